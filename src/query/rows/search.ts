// The next hit in any rows. Workers mark the lines that match, block by block from the start of the
// search, and the first marked line that is shown is then searched for the exact place.
import { locateTask } from '../../text/scan/locate';
import { nextBit, previousBit } from '../../text/core/bits';
import { blockAt, blockCount } from '../../text/core/bytes';
import type { SearchTerm } from '../../text/match/term';
import { type Probe, termProbe, scanWith } from '../../text/scan/probe';
import type { ScanResult } from '../../text/scan/scan-result';
import { perform } from '../../text/scan/scanner';
import type { Position, Range, Row, Rows } from './rows';

export interface SearchRequest {
  readonly term: SearchTerm;
  readonly backward: boolean;
  /** The search starts here. By default it starts at the top or, going backward, at the end. */
  readonly from?: Position;
  /** Set this if the last hit was empty and right at `from`, so that it is not found again. */
  readonly skipEmpty?: boolean;
  readonly abort: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

async function hitInRow(
  row: Row,
  { term, backward, abort, skipEmpty = false }: SearchRequest,
  at?: number,
): Promise<Range | undefined> {
  if (at !== undefined && (backward ? at <= 0 : at > row.length)) return undefined;
  const within = Math.max(0, Math.min(row.length + 1, at ?? (backward ? Infinity : 0)));
  const task = locateTask({
    text: row.text,
    term,
    lineStart: row.start,
    from: row.start + within,
    backward,
    skipEmpty: skipEmpty && at !== undefined,
  });
  const span = await perform(task, abort);
  const position = (offset: number): Position => ({ row: row.key, at: offset - row.start });
  return span && { from: position(span.start), to: position(span.end) };
}

/** The marked lines of a result in the order of the search, each as its block and its place there. */
function* markedLines(result: ScanResult, backward: boolean): Generator<[number, number]> {
  const { firstBlock, lineCounts } = result;
  const hits = result.passed?.[0] ?? result.hits;
  let line = backward ? previousBit(hits, hits.length * 32 - 1) : nextBit(hits, 0);
  for (; line >= 0; line = backward ? previousBit(hits, line - 1) : nextBit(hits, line + 1)) {
    let block = 0;
    let index = line;
    while (index >= lineCounts[block]) index -= lineCounts[block++];
    yield [firstBlock + block, index];
  }
}

/** The row itself if it is a line, or else the nearest line before it. */
export function lineRowAt(rows: Rows, key: number | undefined): Row | undefined {
  while (key !== undefined && rows.row(key).kind !== 'line') key = rows.previous(key);
  return key === undefined ? undefined : rows.row(key);
}

/** Yields the keys of the rows that a probe marks, from after `startRow` on, in the order of the search. */
export async function* markedRows(
  rows: Rows,
  probe: Probe,
  startRow: Row | undefined,
  { backward, abort, onProgress }: Omit<SearchRequest, 'term'>,
): AsyncGenerator<number> {
  const { text, index } = rows.document;
  const startBlock = startRow && blockAt(text, startRow.offset);
  const startIndex = startRow ? index.startsUpTo(startBlock as number, startRow.offset) - 1 : 0;
  const fromBlock = backward ? 0 : (startBlock ?? 0);
  const toBlock = backward && startBlock !== undefined ? startBlock + 1 : blockCount(text);
  let scanned = 0;
  for await (const result of scanWith(probe, text, { fromBlock, toBlock, backward }, abort)) {
    for (const [block, place] of markedLines(result, backward)) {
      if (block === startBlock && (backward ? place >= startIndex : place <= startIndex)) continue;
      while (!rows.hasDecided(block)) await rows.changed.next(abort);
      const key = rows.keyInBlock(block, place);
      if (key !== undefined) yield key;
    }
    scanned += result.lineCounts.length;
    onProgress?.(scanned / (toBlock - fromBlock));
  }
}

export async function findNext(rows: Rows, request: SearchRequest): Promise<Range | undefined> {
  const { term, backward, from } = request;
  const startRow = lineRowAt(rows, from?.row);
  if (from && !startRow && backward) return undefined;
  if (from && startRow) {
    const hit = await hitInRow(startRow, request, startRow.key === from.row ? from.at : Infinity);
    if (hit) return hit;
  }
  const probe = rows.probeFor?.(term) ?? termProbe(term);
  for await (const key of markedRows(rows, probe, startRow, request)) {
    const hit = await hitInRow(rows.row(key), request);
    if (hit) return hit;
  }
  return undefined;
}
