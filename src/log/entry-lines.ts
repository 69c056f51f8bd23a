// Finds the entry that holds a line, by the same rule as filters use, with no pass over the log. A "late
// part" is a line that continues an entry after lines from other senders.
import { now } from '../system/clock';
import { nextTurn } from '../system/pacing';
import { blockAt, lineEndLengthBefore } from '../text/core/bytes';
import type { Document } from '../text/document';
import { type LogFormat, reachOf } from './record/format';
import { type Log, logOf } from './log';
import { BlockWalker } from './record/walk';

/** A longer search is left to `findStartOfEntry`, so that no window waits for it. */
const LONGEST_SEARCH_MS = 10;
/** The start of an entry is usually this near, so these lines are tried before the whole block is loaded. */
const LINES_TRIED_SINGLY = 4;

/**
 * For each block that has been searched, the offset of its last line that starts an entry or a late part, or
 * -1.
 */
const lastStarts = new WeakMap<LogFormat, Map<number, number>>();

/** Gives 0 if the line starts an entry, or else the distance back to the line that it continues. */
function linesBackAt(log: Log, offset: number): number {
  const { record, startsEntry } = log.readLine(offset);
  return startsEntry ? 0 : record.linesBack;
}

/** The offset of the line that is `lines` lines before `offset`. The lines need not have been counted. */
function offsetBefore({ index }: Document, offset: number, lines: number): number {
  for (; lines > 0 && offset > 0; lines--) offset = index.startOfLineAt(offset - 1) ?? 0;
  return offset;
}

/** The offset of the last entry or late part that starts in a block at or before `offset`, or -1. */
function lastStartIn(document: Document, format: LogFormat, block: number, offset: number): number {
  const { text, index } = document;
  const count = index.startsUpTo(block, offset);
  const walker = new BlockWalker(text, format);
  let found = -1;
  if (count > 0) walker.load(block);
  for (let line = count - 1; line >= 0 && found < 0; line--)
    walker.visitLines(
      line,
      line + 1,
      (record, startsEntry) => (startsEntry || record.linesBack > 1) && (found = line),
    );
  return found < 0 ? found : index.startInBlock(block, found);
}

/** Searches back as far as the block that holds `lowest` or, with no bound, for LONGEST_SEARCH_MS. */
function searchLastStart(document: Document, offset: number, lowest: number): number | undefined {
  const { text, index } = document;
  const log = logOf(document);
  const { format } = log;
  let block = blockAt(text, offset);
  const count = index.startsUpTo(block, offset);
  for (let line = count - 1; line >= Math.max(0, count - LINES_TRIED_SINGLY); line--) {
    const at = index.startInBlock(block, line);
    if (at === 0 || linesBackAt(log, at) !== 1) return at;
  }
  const known = lastStarts.get(format) ?? new Map<number, number>();
  lastStarts.set(format, known);
  const deadline = now() + LONGEST_SEARCH_MS;
  let found = lastStartIn(document, format, block, offset);
  while (found < 0 && --block >= 0) {
    if (block < blockAt(text, lowest)) return undefined;
    if (!known.has(block)) {
      known.set(block, lastStartIn(document, format, block, Infinity));
      if (lowest === -Infinity && now() > deadline) return undefined;
    }
    found = known.get(block) as number;
  }
  return Math.max(0, found);
}

/** The start of the entry that holds the line at an offset, or undefined if the search was cut off. */
export function startOfEntry(
  document: Document,
  offset: number,
  lowest: number = -Infinity,
): number | undefined {
  const { text, index, origins } = document;
  for (;;) {
    const start = searchLastStart(document, offset, lowest);
    const [first, last] = [start, offset].map((at) => (at === undefined ? at : index.lineAt(at)));
    const crossed =
      last === undefined ? undefined : origins.breaksBetween((first ?? last) + 1, last + 1).at(-1);
    if (!crossed) {
      const log = logOf(document);
      const back = start && reachOf(log.format) > 0 ? linesBackAt(log, start) : 0;
      if (!start || back <= 1) return start;
      offset = offsetBefore(document, start, back);
      if (blockAt(text, offset) < blockAt(text, lowest)) return undefined;
      continue;
    }
    if (crossed.after === undefined) return index.offsetOf(crossed.line);
    if (index.blockOf(crossed.after) < blockAt(text, lowest)) return undefined;
    offset = index.offsetOf(crossed.after) as number;
  }
}

/**
 * The start of the entry that holds a line, if that is at most a block before it. No parser looks
 * further ahead, and a text that is read once no longer has what lies further back.
 */
export function nearStartOfEntry(document: Document, line: number): number | undefined {
  const offset = document.index.offsetOf(line) as number;
  const lowest = offset - document.text.blockSize;
  const start = startOfEntry(document, offset, lowest);
  return start !== undefined && start >= lowest ? start : undefined;
}

export async function findStartOfEntry(
  document: Document,
  offset: number,
  abort: AbortSignal,
): Promise<number> {
  for (; ; abort.throwIfAborted()) {
    const start = startOfEntry(document, offset);
    if (start !== undefined) return start;
    await nextTurn();
  }
}

/** Yields the offsets of an entry's lines after the first, including its late parts. */
export function* restOfEntry(document: Document, start: number): Generator<number> {
  const { text, index, origins } = document;
  const log = logOf(document);
  for (let at = start; ;) {
    const last = at;
    const line = index.lineAt(at) ?? Infinity;
    const late = origins.breaksBetween(line + 1, Infinity).find(({ after }) => after === line);
    const isCut = !late && origins.breaksBetween(line + 1, line + 2).length > 0;
    at = (late ? index.offsetOf(late.line) : index.startAfter(at)) ?? text.size;
    if (isCut || at >= text.size || linesBackAt(log, at) !== 1)
      at = latePartAfter(document, last) ?? text.size;
    if (at >= text.size) return;
    yield at;
  }
}

/** The offset of the late part that continues the line at an offset, if there is one. */
function latePartAfter(document: Document, offset: number): number | undefined {
  const { text, index } = document;
  const log = logOf(document);
  const reach = reachOf(log.format);
  for (let step = 1; step <= reach; step++) {
    offset = index.startAfter(offset) ?? text.size;
    if (offset >= text.size) break;
    if (step > 1 && linesBackAt(log, offset) === step) return offset;
  }
  return undefined;
}

/** These fields depend on an entry's later lines, so they are known only when it has ended. */
export const TRACE_FIELDS: readonly string[] = ['pattern', 'exception'];

/**
 * Returns how many of the first `lines` can no longer be read differently. Where senders interleave, a new
 * line can change how an earlier one is read, so the last lines are held back while text is unread or
 * arriving in bulk.
 */
export function linesOutOfReach(document: Document, lines: number): number {
  const { index, isFinal } = document;
  const log = logOf(document);
  const reach = log.isReady ? reachOf(log.format) : 0;
  if (reach === 0) return lines;
  const isBehind = !index.isComplete || lines < index.lineCount - Number(!isFinal);
  return isBehind || (!isFinal && log.isStillArriving) ? Math.max(0, lines - 2 * reach) : lines;
}

/**
 * Returns how many of a growing text's first `lines` belong to complete entries. With `trace`, the last entry
 * is held back in case a stack trace follows: until the log is quiet (`briefly`), or until the next entry
 * starts (`always`).
 */
export function linesOfClosedEntries(
  document: Document,
  lines: number,
  trace?: 'briefly' | 'always',
): number {
  const { text, index, isFinal } = document;
  lines = linesOutOfReach(document, lines);
  // An unfinished last line may never be finished, so only the entry that it belongs to waits for it.
  const unfinished = Number(!isFinal && lines > 0 && lineEndLengthBefore(text, text.size) === 0);
  const sawAll = index.isComplete && lines >= index.lineCount - unfinished;
  if (lines === 0 || (isFinal && sawAll)) return lines;
  const log = logOf(document);
  const start = nearStartOfEntry(document, lines - 1);
  if (start === undefined) return lines;
  // Nothing marks the end of the `key=value` lines under an entry, so they are waited for like a trace.
  const hasPairs = 'hasLaterPairs' in log.readLine(start).record.parser.payload.layout;
  const isOpen =
    !sawAll ||
    trace === 'always' ||
    (!hasPairs && log.isCutShort(start)) ||
    ((!!trace || hasPairs) && !log.isQuiet);
  return isOpen ? (index.lineAt(start) as number) : lines;
}
