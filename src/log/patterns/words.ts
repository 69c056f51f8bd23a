// Splits a skeleton into words, and marks the values that only context reveals, such as a number's unit.
import { WILDCARD } from './wildcards';

/** Stands for a value in a skeleton. The kernel writes the same byte. */
export const MARK = '\x01';

/** A word is a run of letters, a mark, one space or one punctuation character. */
const WORD = /[^\0-\x20"'(),:;<=>[\]{|}]+|[^]/gu;
const LETTER = /\p{L}/u;
const DATE_NAME = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
const UNIT =
  '(?:[kKMGT]i?[Bb]|B|bytes?|[mnu]?s|secs?|seconds?|mins?|minutes?|hours?|[AP]M|UTC|GMT|[A-Z]{1,2}[SD]T)';

const HIDDEN_VALUES = new RegExp(
  Object.values({
    date: `\\b(?:${DATE_NAME},? )+(?=${MARK})`,
    unit: `(?<=${MARK} )(?:${UNIT}|${DATE_NAME})(?![\\w=-])`,
    hexadecimal: '\\b(?:[a-f]{8,}|[A-F]{8,})\\b',
    partOfAddress: `(?<=[${MARK}a-f]:)[a-f]{1,4}\\b|\\b[a-f]{2,4}(?=:[${MARK}a-f])`,
    drive: `\\b[A-Z](?=:${MARK})`,
    mailbox: '(?<![\\w.-])[\\w.-]+@[\\w-]+',
    fileOrHost: '(?<![\\w.-])[\\w-][\\w.-]*\\.[a-z]{2,4}(?![\\w(-]|\\.\\w)',
    quotedSetting: '(?<==")[^\\s"]+(?=")',
  }).join('|'),
  'g',
);
/** A pattern holds no control character, so what is printed can be pasted into a filter. */
const BLANKS = /[\s\0\x02-\x1f\x7f-\x9f]+/g;
/** The kernel splits at every non-ASCII byte, so values in these alphabets must be put together again. */
const WORD_CHARACTER = '[\\p{sc=Latin}\\p{sc=Greek}\\p{sc=Cyrillic}\\p{sc=Inherited}_.@-]';
const SPLIT_VALUE = new RegExp(
  `(?<!${WORD_CHARACTER})(?:${WORD_CHARACTER}*${MARK}|(?<==)${WORD_CHARACTER})(?:${WORD_CHARACTER}|${MARK})*`,
  'gu',
);
const BRACKETED_MARK = `(?:\\(${MARK}?\\)|\\[${MARK}?\\]|\\{${MARK}?\\})`;
const RUN_OF_VALUES = new RegExp(
  `(?:^[*-]+ )?(?:<(?=${MARK}(?!>)))?${MARK}(?:[ :,=*|-]*${MARK}| ?${BRACKETED_MARK})*`,
  'g',
);

/** Values with no word between them count as one, so that a list has one pattern at any length. */
export function joinValues(text: string): string {
  // The first pass collapses the values inside brackets, so that the second can absorb the brackets.
  return text.replace(RUN_OF_VALUES, MARK).replace(RUN_OF_VALUES, MARK);
}

/** A skeleton's form: its pattern before it is compared with any other skeleton. */
export function formOf(skeleton: string): string {
  const text = skeleton.replace(BLANKS, ' ').trim();
  const whole = /[^\0-\x7f]/.test(text) ? text.replace(SPLIT_VALUE, MARK) : text;
  return joinValues(whole.replace(HIDDEN_VALUES, MARK));
}

export function wordsOf(form: string): string[] {
  return form.match(WORD) ?? [];
}

export function hasLetters(word: string): boolean {
  return word !== ' ' && word !== MARK && LETTER.test(word);
}

export function hashOf(word: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < word.length; at++) {
    hash = Math.imul(hash ^ word.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ (hash >>> 13), 0x85ebca6b);
}

export function hashOfText(text: string): number {
  return (hashOf(text, 1) >>> 11) * 2 ** 32 + (hashOf(text, -2) >>> 0);
}

export function patternText(form: string): string {
  return form.replaceAll(MARK, WILDCARD);
}
