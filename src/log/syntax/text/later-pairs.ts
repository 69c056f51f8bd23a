// Makes fields of the pairs on the lines below an entry's first, such as `# Rows_sent: 1` or `user=ann`.
import { HASH, isBlank } from '../../line/ascii';
import { isTraceLine } from '../../line/trace-line';
import type { Workspace } from '../syntax';

/** Limits that bound the work for one entry, and keep it within the look-ahead that is always available. */
export const MOST_LATER_LINES = 100;
const LONGEST_LINE = 1000;

const KEY = String.raw`[A-Za-z_][\w@-]{0,60}`;
const NEXT_KEY = String.raw`${KEY}:(?: |$)`;
/** A value of one word ends at the next key. A longer one ends only at a key after two blanks. */
const COLON_PAIR = new RegExp(
  String.raw`(${KEY}):(?:(?=\s\s+${NEXT_KEY}|\s*$)|\s+(\S+(?=\s+${NEXT_KEY})|.*?(?=\s\s+${NEXT_KEY}|\s*$)))`,
  'g',
);
const FIRST_KEY = new RegExp(String.raw`^[#\s]*(?=${KEY}:\s+\S|[A-Za-z_][\w.@-]*(=))`);
/** An unindented line with such a key may be a logfmt entry of its own. */
const KEY_OF_ENTRY = /(^|\s)(time|timestamp|ts|level|lvl|severity|msg|message)=/;

/** Adds the pairs of a line that starts with one, and returns whether it does. */
export function addPairsOfLine(
  { fields, scratch }: Workspace,
  start: number,
  end: number,
): boolean {
  const { bytes } = fields;
  const line = bytes.toString('latin1', start, Math.min(end, start + LONGEST_LINE));
  const [prefix, equals] = FIRST_KEY.exec(line) ?? [];
  if (prefix === undefined || isTraceLine(line.slice(prefix.length))) return false;
  if (!isBlank(bytes[start]) && bytes[start] !== HASH && KEY_OF_ENTRY.test(line)) return false;
  // The line is copied, since an envelope may unwrap the next line into the same memory.
  const copy = scratch.top;
  if (scratch.room <= line.length) return false;
  scratch.add(start, start + line.length);
  const copyEnd = scratch.close();
  if (equals) fields.addPairs(copy, copyEnd);
  else
    for (const { 0: pair, 1: key, 2: value = '', index } of line.matchAll(COLON_PAIR)) {
      const valueEnd = copy + index + pair.length;
      fields.addNamed(key, valueEnd - value.length, valueEnd);
    }
  return true;
}
