// Learns which words of a log's messages are variable. Forms (see `formOf`) that differ in just one word are
// a family, such as `user ann left` and `user bob left`. In a family with enough different words, that word
// becomes a wildcard. This can create new families, so learning goes in rounds.
import type { Budget } from '../../text/match/budget';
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

/** A form with the families of its words. Most forms outlast a round, so these are worked out once. */
interface Form {
  readonly text: string;
  readonly families: readonly number[];
  /** The families in which this form counts as evidence. */
  readonly evidence: readonly number[];
}

function withFamilies(text: string): Form {
  const words = wordsOf(text);
  const all = familiesOf(words);
  return {
    text,
    families: all.filter((family) => !Number.isNaN(family)),
    evidence: all.filter(
      (family, index) => !Number.isNaN(family) && !PARTICIPLE.test(words[index]),
    ),
  };
}

/** The sizes of the families of two or more forms. Families of one can number millions, so are not kept. */
function sizesOfFamilies(forms: readonly Form[]): Map<number, number> {
  const sorted = new Float64Array(forms.reduce((sum, { evidence }) => sum + evidence.length, 0));
  let count = 0;
  for (const { evidence } of forms) for (const family of evidence) sorted[count++] = family;
  sorted.sort();
  const sizes = new Map<number, number>();
  for (let at = 1; at < count; at++)
    if (sorted[at] === sorted[at - 1]) sizes.set(sorted[at], (sizes.get(sorted[at]) ?? 1) + 1);
  return sizes;
}

function familiesToJoin(forms: readonly Form[], budget: Budget): Set<number> {
  const sizes = sizesOfFamilies(forms);
  const found = new Set<number>();
  const isUndecided = (family: number): boolean => sizes.has(family) && !found.has(family);
  for (const { text, families } of forms) {
    budget.check();
    if (!families.some(isUndecided)) continue;
    const words = wordsOf(text);
    familiesOf(words).forEach((family, index) => {
      if (isUndecided(family) && (sizes.get(family) as number) >= varietyNeeded(words, index))
        found.add(family);
    });
  }
  return found;
}

function generalizedForms(
  forms: ReadonlyMap<string, Form>,
  variableFamilies: VariableFamilies,
  budget: Budget,
): Map<string, Form> {
  const next = new Map<string, Form>();
  for (const form of forms.values()) {
    budget.check();
    const mayChange = form.families.some((family) => variableFamilies.has(family));
    const text = mayChange ? generalized(form.text, variableFamilies) : form.text;
    if (!next.has(text)) next.set(text, forms.get(text) ?? withFamilies(text));
  }
  return next;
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
  const isRequest = (skeleton: string): boolean => skeleton.startsWith(REQUEST);
  learnFolders(skeletons.filter(isRequest), variableFamilies, budget);
  let forms = new Map<string, Form>();
  for (const skeleton of skeletons.filter((each) => !isRequest(each))) {
    budget.check();
    const text = formOf(withoutException(skeleton));
    if (!forms.has(text)) forms.set(text, withFamilies(text));
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const known = variableFamilies.size;
    for (const family of familiesToJoin([...forms.values()], budget)) variableFamilies.add(family);
    if (variableFamilies.size === known) break;
    forms = generalizedForms(forms, variableFamilies, budget);
  }
  return variableFamilies;
}

export function patternOfSkeleton(skeleton: string, variableFamilies: VariableFamilies): string {
  if (skeleton.startsWith(REQUEST)) return patternText(formOfRequest(skeleton, variableFamilies));
  const [message, exception] = skeleton.split(BEFORE_EXCEPTION);
  const text = patternText(generalized(formOf(message), variableFamilies));
  return exception ? `${text} [${exception}]`.trimStart() : text;
}
