// The lines above a rotated file's first entry are either the rest of an entry that the rotation cut,
// or the file's own: a banner, or a row of names. Only the first kind joins the entry before it.
import { type TextBytes, FileChangedError, readBytes } from '../../text/core/bytes';
import { isTraceLine } from '../line/trace-line';
import type { EntryRecord } from './record';

/** A file's first line that is not blank is looked for in this many bytes. */
const OPENING_BYTES = 1024;
const OPENING_LENGTH = 100;
/** A frame of a trace, or an exception by its dotted name. */
const FRAME =
  /^\s+(at |File "|from |\.\.\. \d+ )|^\s*#\d|^[\w./*()-]+\(.*\)$|^\w+(\.\w+)*\.[A-Z]\w+(:|$)/;
/** An indented line or a closing bracket continues an entry. ASCII art does not. */
const LATER_LINE = /^\s+.*[\p{L}\d]|^\s*[[\]{}),;^~ ]+$/u;

/** The start of the first non-blank line from an offset on, or '' if the text is no longer available. */
export function openingAt(text: TextBytes, offset: number): string {
  try {
    const head = readBytes(text, offset, Math.min(text.size, offset + OPENING_BYTES)).toString();
    const line = head.split(/[\r\n]/).find((each) => /\S/.test(each)) ?? '';
    return line.slice(0, OPENING_LENGTH);
  } catch (error) {
    if (error instanceof FileChangedError) return '';
    throw error;
  }
}

function withoutNumbers(line: string): string {
  return line.replace(/\d+/g, '0');
}

/**
 * Whether a file starts with a banner or a header row. The record holds its first line, which starts no
 * entry. `opening` is the start of this file, and `earlierOpening` that of the file before it.
 */
export function startsWithBanner(
  { parser }: EntryRecord,
  opening: string,
  earlierOpening: string,
): boolean {
  // A container runtime rotates the file without the program's knowledge, so there is no banner.
  if (parser.ownsLine && 'payloads' in parser.layout) return false;
  if (opening === '' || FRAME.test(opening)) return false;
  if (isTraceLine(opening) && !opening.startsWith('#')) return false;
  return withoutNumbers(opening) === withoutNumbers(earlierOpening) || !LATER_LINE.test(opening);
}
