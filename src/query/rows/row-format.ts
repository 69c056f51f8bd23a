// An extract's rows as text: `*12 : text ` for a match, ` 13 : text ` for any other line. In a log
// of several files, the number is that of `web.log:12`.
import { type PlainBlock, lineEnds, loadBlock, startOfLine } from '../../text/core/blocks';
import { FileChangedError } from '../../text/core/bytes';
import { Region, kernel, wordsAt } from '../../text/kernel/kernel';
import { piecesOfLine } from '../../text/core/plain-text';
import type { Extract } from '../filter/extract';

export const ROW_SUFFIX = ' ';

const CHUNK_BYTES = 2 << 20;
const ROW_BITS_BYTES = 64 * 1024;

export function isStarred({ result }: Extract, line: number): boolean {
  return !!result.starred?.has(line);
}

export function rowPrefix(extract: Extract, line: number): string {
  return `${isStarred(extract, line) ? '*' : ' '}${extract.document.origins.labelOf(line)} : `;
}

/** What follows a row's text, with the empty row after it if it has one. */
export function rowEnding({ result }: Extract, line: number): string {
  return `${ROW_SUFFIX}\n${result.gaps.has(line) ? '\n' : ''}`;
}

function* longRow(
  extract: Extract,
  line: number,
  start: number,
  isPlain: boolean,
): Generator<Uint8Array> {
  if (!isPlain) yield Buffer.from(rowPrefix(extract, line));
  for (const { plain } of piecesOfLine(extract.document.text, start)) yield plain;
  yield Buffer.from(isPlain ? '\n' : rowEnding(extract, line));
}

/** The rows of a loaded block that starts with line `first`, each with the label of its own place. */
function labelledRows(
  extract: Extract,
  block: PlainBlock,
  first: number,
  from: number,
  to: number,
): Buffer {
  const { selected } = extract.result;
  const { bytes } = kernel();
  const ends = lineEnds(block.lineCount);
  let rows = '';
  for (let line = selected.next(from) ?? to; line < to; line = selected.next(line + 1) ?? to) {
    const text = bytes.toString(
      'utf8',
      block.address + startOfLine(ends, line - first),
      block.address + ends[line - first],
    );
    rows += rowPrefix(extract, line) + text + rowEnding(extract, line);
  }
  return Buffer.from(rows);
}

/**
 * Yields the rows of the lines from `from` to `to`. With `isPlain` each row is its text alone. Use each
 * chunk before asking for the next.
 */
export function* formatRows(
  extract: Extract,
  from: number,
  to: number,
  isPlain: boolean = false,
): Generator<Uint8Array> {
  const simd = kernel();
  const { selected, starred, gaps } = extract.result;
  const { index, origins } = extract.document;
  const [selectedBits, matchedBits, gapBits] = [0, 1, 2].map(
    (set: number) => Region.rowBits + set * ROW_BITS_BYTES,
  );
  // The block is loaded anew for each chunk, since the kernel may be used in between.
  for (
    let line = selected.next(from);
    line !== undefined && line < to;
    line = selected.next(line)
  ) {
    const number = index.blockOf(line);
    const first = index.firstLineOf(number);
    const isLabelled = origins.hasLabels || !!origins.runAt(line).file.sharedLines;
    const block = loadBlock(extract.document.text, number, { acceptsCrlf: !isLabelled });
    if (line >= first + block.lineCount) {
      if (block.longLine === undefined || line > first + block.lineCount)
        throw new FileChangedError();
      yield* longRow(extract, line++, block.longLine, isPlain);
      continue;
    }
    if (isLabelled && !isPlain) {
      const from = line;
      line = Math.min(to, first + block.lineCount);
      yield labelledRows(extract, block, first, from, line);
      continue;
    }
    const run = isPlain ? { from: 0, to, firstInFile: 0 } : origins.runAt(line);
    const end = Math.min(to, first + block.lineCount, run.to);
    const wordCount = Math.ceil((end - first) / 32);
    wordsAt(selectedBits, wordCount).set(selected.read(first, end));
    wordsAt(gapBits, wordCount).set(gaps.read(first, end));
    if (starred) wordsAt(matchedBits, wordCount).set(starred.read(first, end));
    else wordsAt(matchedBits, wordCount).fill(0);
    lineEnds(block.lineCount);
    const outputEnd = simd.formatRows(
      block.address,
      Region.lineEnds,
      line - first,
      end - first,
      first + 1 + run.firstInFile - run.from,
      selectedBits,
      matchedBits,
      gapBits,
      Region.output,
      Region.output + CHUNK_BYTES,
      Number(isPlain),
    );
    line = first + simd.formattedUpTo();
    yield simd.bytes.subarray(Region.output, outputEnd);
  }
}
