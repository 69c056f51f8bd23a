// Decodes values that a log writes as arrays of bytes, or between colour codes.
import type { LevelWord } from '../../levels/levels';
import { BACKSLASH, OPEN_BRACKET, SEMICOLON, find, isDigit, isLetter } from '../../line/ascii';
import { type FieldList, ValueKind } from '../../line/field-list';
import type { Scratch } from '../../line/scratch';

const COLOUR = /\x1b\[[\d;]*[mK]/g;
const BYTE_ARRAY = /^\[(\s*\d{1,3}\s*,)*\s*\d{1,3}\s*\]$/;
/** The longest way to write the escape character is `\u001b`. */
const LONGEST_ESCAPE = 6;

/** Replaces a field's value. The new text may hold line ends. */
export function replaceValue(
  fields: FieldList,
  index: number,
  text: string,
  scratch: Scratch,
): void {
  const start = scratch.top;
  scratch.addText(text.replaceAll('"', '""'));
  fields.setValue(index, start, scratch.close(), ValueKind.doubled);
}

/** Decodes an array of bytes as text, without colour codes. Returns undefined if the numbers are not text. */
export function textOfBytes(fields: FieldList, index: number): string | undefined {
  if (fields.kind(index) !== ValueKind.array || !BYTE_ARRAY.test(fields.text(index)))
    return undefined;
  const numbers = fields.text(index).slice(1, -1).split(',').map(Number);
  const text = Buffer.from(numbers).toString();
  const isText =
    numbers.every((number) => number < 256) &&
    2 * text.replace(/[\p{Cc}\ufffd]/gu, '').length > text.length;
  return isText ? text.replace(COLOUR, '') : undefined;
}

/** Skips the colour codes at the start of a string, however their escape character is written. */
function skipColours(bytes: Buffer, start: number, end: number): number {
  while (bytes[start] === BACKSLASH) {
    let at = find(bytes, OPEN_BRACKET, start, Math.min(end, start + LONGEST_ESCAPE));
    if (at >= end || bytes[at++] !== OPEN_BRACKET) break;
    while (at < end && (isDigit(bytes[at]) || bytes[at] === SEMICOLON)) at++;
    if (at >= end || !isLetter(bytes[at])) break;
    start = at + 1;
  }
  return start;
}

/** The level that a field's value states in words, which may stand between colour codes. */
export function levelOfWords(word: LevelWord, fields: FieldList, index: number): number {
  const { bytes } = fields;
  const start = fields.valueStart(index);
  const end = fields.valueEnd(index);
  if (bytes[start] !== BACKSLASH) return word.read(bytes, start, end);
  const first = skipColours(bytes, start, end);
  return word.read(bytes, first, find(bytes, BACKSLASH, first, end));
}
