// Learns which words of a log's messages are variable. Forms (see `formOf`) that differ in just one word are
// a family, such as `user ann left` and `user bob left`. In a family with enough different words, that word
// becomes a wildcard. This can create new families, so learning goes in rounds.
import type { Budget } from '../../text/match/budget';
import { grown } from '../../text/core/value-table';
import { EXCEPTION_WORD } from '../exception';
import { REQUEST, formOfRequest, learnFolders } from './requests';
import { MARK, formOf, hasLetters, hashOf, joinValues, patternText, wordsOf } from './words';

/** The hashes of the families whose word is variable. Nothing else is learnt about a log's patterns. */
export type VariableFamilies = ReadonlySet<number>;

/** Patterns are learnt from this many of a log's first skeletons, and then applied to the rest. */
export const SKELETONS_LEARNT = 20_000;

/** Separates the message from the exception in a skeleton. */
export const BEFORE_EXCEPTION = '\x02\n\x02';

const MOST_ROUNDS = 6;
/** A position varies once it has this many different words. Fewer are often states: `opened`, `closed`. */
const WORDS_THAT_VARY = 4;
/** The first word needs more variety, since it is usually the message's verb or subject. */
const FIRST_WORDS_THAT_VARY = 8;

const BEFORE_NAMES = /^(user|username|login|account|hostname|host)$/i;
/** A participle says what happened, so it is not counted as evidence that its position varies. */
const PARTICIPLE = /^\p{L}{3,}(ed|ing)\.?$/u;

/**
 * Returns each word's family: a hash of all the other words and their positions. A word that cannot vary gets
 * NaN.
 */
function familiesOf(words: readonly string[]): number[] {
  const low = words.map((word, index) => hashOf(word, 2 * index + 1));
  const high = words.map((word, index) => hashOf(word, -2 * index - 2));
  const [lowSum, highSum] = [low, high].map((hashes) =>
    hashes.reduce((sum, hash) => (sum + hash) | 0, 0),
  );
  return words.map((word, index) =>
    word === MARK || (hasLetters(word) && !EXCEPTION_WORD.test(word))
      ? ((highSum - high[index]) >>> 11) * 2 ** 32 + ((lowSum - low[index] + index) >>> 0)
      : NaN,
  );
}

function generalized(form: string, variableFamilies: VariableFamilies): string {
  if (variableFamilies.size === 0) return form;
  const words = wordsOf(form);
  const place = familiesOf(words).findIndex(
    (family, index) =>
      !Number.isNaN(family) && words[index] !== MARK && variableFamilies.has(family),
  );
  return place < 0
    ? form
    : generalized(joinValues(words.with(place, MARK).join('')), variableFamilies);
}

/** How many different words must occur at a position for it to become a wildcard. */
function varietyNeeded(words: readonly string[], index: number): number {
  const context = words.filter((word, other) => other !== index && hasLetters(word)).length;
  const isName = words[index + 1] === '=' || words[index + 1] === '(';
  if (context === 0 || isName) return Infinity;
  // A message of two words needs as much variety as a first word does.
  if (context < 2) return FIRST_WORDS_THAT_VARY;
  const before = words.slice(0, index).findLast(hasLetters);
  // Two words are enough after a word such as "user", or where another message has a value.
  if (words[index] === MARK || BEFORE_NAMES.test(before ?? '')) return 2;
  return before === undefined ? FIRST_WORDS_THAT_VARY : WORDS_THAT_VARY;
}

/** The sizes of the families of two or more forms. Families of one can number millions, so are not kept. */
function sizesOfFamilies(forms: ReadonlySet<string>, budget: Budget): Map<number, number> {
  let families = new Float64Array(1024);
  let count = 0;
  for (const form of forms) {
    budget.check();
    const words = wordsOf(form);
    families = grown(families, count + words.length);
    familiesOf(words).forEach((family, index) => {
      if (!Number.isNaN(family) && !PARTICIPLE.test(words[index])) families[count++] = family;
    });
  }
  const sizes = new Map<number, number>();
  const sorted = families.subarray(0, count).sort();
  for (let at = 1; at < count; at++)
    if (sorted[at] === sorted[at - 1]) sizes.set(sorted[at], (sizes.get(sorted[at]) ?? 1) + 1);
  return sizes;
}

function familiesToJoin(forms: ReadonlySet<string>, budget: Budget): Set<number> {
  const sizes = sizesOfFamilies(forms, budget);
  const found = new Set<number>();
  for (const form of sizes.size > 0 ? forms : []) {
    budget.check();
    const words = wordsOf(form);
    familiesOf(words).forEach((family, index) => {
      const size = sizes.get(family);
      if (size && !found.has(family) && size >= varietyNeeded(words, index)) found.add(family);
    });
  }
  return found;
}

export function withoutException(skeleton: string): string {
  return skeleton.split(BEFORE_EXCEPTION, 1)[0];
}

/** The order of the skeletons does not matter. */
export function learnVariableFamilies(
  skeletons: readonly string[],
  budget: Budget,
): VariableFamilies {
  const variableFamilies = new Set<number>();
  const changeEach = (texts: Iterable<string>, change: (text: string) => string): Set<string> =>
    new Set(
      Array.from(texts, (text) => {
        budget.check();
        return change(text);
      }),
    );
  const isRequest = (skeleton: string): boolean => skeleton.startsWith(REQUEST);
  learnFolders(skeletons.filter(isRequest), variableFamilies, budget);
  let forms = changeEach(
    skeletons.filter((skeleton) => !isRequest(skeleton)),
    (skeleton) => formOf(withoutException(skeleton)),
  );
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const known = variableFamilies.size;
    for (const family of familiesToJoin(forms, budget)) variableFamilies.add(family);
    if (variableFamilies.size === known) break;
    forms = changeEach(forms, (form) => generalized(form, variableFamilies));
  }
  return variableFamilies;
}

export function patternOfSkeleton(skeleton: string, variableFamilies: VariableFamilies): string {
  if (skeleton.startsWith(REQUEST)) return patternText(formOfRequest(skeleton, variableFamilies));
  const [message, exception] = skeleton.split(BEFORE_EXCEPTION);
  const text = patternText(generalized(formOf(message), variableFamilies));
  return exception ? `${text} [${exception}]`.trimStart() : text;
}
