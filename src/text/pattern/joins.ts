// Forms that differ in one word only are a family. Where a family shows that word to vary, it is
// joined: the word becomes a value. Joining may make new families, so it goes in rounds.
import type { Budget } from '../match/budget';
import { MARK, formOf, hasLetters, joinValues, patternText, wordsOf } from './words';

/** The families to be joined, each by its hash. It is all that has been learnt of a log's patterns. */
export type Joins = ReadonlySet<number>;

/** Learning takes so many skeletons, the first that a log has. Later ones go by what they taught. */
export const SKELETONS_LEARNT = 20_000;

const MOST_ROUNDS = 6;
/** Two or three words in one place are more often states, such as `opened` and `closed`. */
const WORDS_THAT_VARY = 4;
/** A message's first word is most often its verb or its subject. */
const FIRST_WORDS_THAT_VARY = 8;

const BEFORE_NAMES = /^(user|username|login|account|hostname|host)$/i;
/** Such a word says what happened, so it is no sign that its place varies. */
const PARTICIPLE = /^\p{L}{3,}(ed|ing)\.?$/u;

interface Place {
  readonly index: number;
  readonly family: number;
}

function hashOf(word: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < word.length; at++) {
    hash = Math.imul(hash ^ word.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ (hash >>> 13), 0x85ebca6b);
}

/** The words that could vary, each with a hash of all the other words and their places. */
function placesIn(words: readonly string[]): Place[] {
  const low = words.map((word, index) => hashOf(word, 2 * index + 1));
  const high = words.map((word, index) => hashOf(word, -2 * index - 2));
  const [lowSum, highSum] = [low, high].map((hashes) =>
    hashes.reduce((sum, hash) => (sum + hash) | 0, 0),
  );
  return words.flatMap((word, index) =>
    word === MARK || hasLetters(word)
      ? {
          index,
          family:
            ((highSum - high[index]) >>> 11) * 2 ** 32 + ((lowSum - low[index] + index) >>> 0),
        }
      : [],
  );
}

function joined(form: string, joins: Joins): string {
  const words = wordsOf(form);
  const place = placesIn(words).find(
    ({ index, family }) => words[index] !== MARK && joins.has(family),
  );
  return place ? joined(joinValues(words.with(place.index, MARK).join('')), joins) : form;
}

/** How many different words a place needs, to be taken for a value. */
function varietyNeeded(words: readonly string[], index: number): number {
  const context = words.filter((word, other) => other !== index && hasLetters(word)).length;
  const isName = words[index + 1] === '=' || words[index + 1] === '(';
  if (context === 0 || isName) return Infinity;
  if (context < 2) return FIRST_WORDS_THAT_VARY;
  const before = words.slice(0, index).findLast(hasLetters);
  if (words[index] === MARK || BEFORE_NAMES.test(before ?? '')) return 2;
  return before === undefined ? FIRST_WORDS_THAT_VARY : WORDS_THAT_VARY;
}

function familiesToJoin(forms: ReadonlySet<string>, budget: Budget): number[] {
  const sizes = new Map<number, number>();
  const listed = [...forms].map((form) => {
    budget.check();
    const words = wordsOf(form);
    const places = placesIn(words);
    for (const { index, family } of places)
      if (!PARTICIPLE.test(words[index])) sizes.set(family, (sizes.get(family) ?? 0) + 1);
    return { words, places };
  });
  return listed.flatMap(({ words, places }) =>
    places.flatMap(({ index, family }) => {
      const size = sizes.get(family) ?? 0;
      return size > 1 && size >= varietyNeeded(words, index) ? family : [];
    }),
  );
}

/** The order of the skeletons does not matter. */
export function learnJoins(skeletons: readonly string[], budget: Budget): Joins {
  const joins = new Set<number>();
  const changeEach = (texts: Iterable<string>, change: (text: string) => string): Set<string> =>
    new Set(
      Array.from(texts, (text) => {
        budget.check();
        return change(text);
      }),
    );
  let forms = changeEach(skeletons, formOf);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const known = joins.size;
    for (const family of familiesToJoin(forms, budget)) joins.add(family);
    if (joins.size === known) break;
    forms = changeEach(forms, (form) => joined(form, joins));
  }
  return joins;
}

export function patternOfSkeleton(skeleton: string, joins: Joins): string {
  return patternText(joined(formOf(skeleton), joins));
}
