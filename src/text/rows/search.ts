// The next hit in any rows. Workers mark the lines that match, block by block from the start of the
// search, and the first marked line that is shown is then searched for the exact place.
import { nextBit, previousBit } from '../bits';
import { blockAt, blockCount } from '../bytes';
import type { Pattern } from '../match/pattern';
import { perform, scan } from '../scan/scanner';
import type { ScanResult } from '../scan/tasks';
import type { Position, Range, Row, Rows } from './rows';

export interface SearchRequest {
  readonly pattern: Pattern;
  readonly backward: boolean;
  /** The search starts here. By default it starts at the top or, going backward, at the end. */
  readonly from?: Position;
  /** Set this if the last hit was empty and right at `from`, so that it is not found again. */
  readonly skipEmpty?: boolean;
  readonly abort: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

async function hitInRow(
  rows: Rows,
  row: Row,
  { pattern, backward, abort, skipEmpty = false }: SearchRequest,
  at?: number,
): Promise<Range | undefined> {
  if (at !== undefined && (backward ? at <= 0 : at > row.length)) return undefined;
  const within = Math.max(0, Math.min(row.length + 1, at ?? (backward ? Infinity : 0)));
  const task = {
    kind: 'locate',
    text: rows.document.text,
    pattern,
    lineStart: row.start,
    from: row.start + within,
    backward,
    skipEmpty: skipEmpty && at !== undefined,
  } as const;
  const span = await perform(task, abort);
  const position = (offset: number): Position => ({ row: row.key, at: offset - row.start });
  return span && { from: position(span.start), to: position(span.end) };
}

/** The marked lines of a result in the order of the search, each as its block and its place there. */
function* markedLines(result: ScanResult, backward: boolean): Generator<[number, number]> {
  const { firstBlock, lineCounts, hits } = result;
  let line = backward ? previousBit(hits, hits.length * 32 - 1) : nextBit(hits, 0);
  for (; line >= 0; line = backward ? previousBit(hits, line - 1) : nextBit(hits, line + 1)) {
    let block = 0;
    let index = line;
    while (index >= lineCounts[block]) index -= lineCounts[block++];
    yield [firstBlock + block, index];
  }
}

/** The row itself if it is a line, or else the nearest line before it. */
function lineRowAt(rows: Rows, key: number | undefined): Row | undefined {
  while (key !== undefined && rows.row(key).kind !== 'line') key = rows.previous(key);
  return key === undefined ? undefined : rows.row(key);
}

export async function findNext(rows: Rows, request: SearchRequest): Promise<Range | undefined> {
  const { pattern, backward, from, abort } = request;
  const { text, index } = rows.document;
  const startRow = lineRowAt(rows, from?.row);
  if (from && !startRow && backward) return undefined;
  if (from && startRow) {
    const hit = await hitInRow(
      rows,
      startRow,
      request,
      startRow.key === from.row ? from.at : Infinity,
    );
    if (hit) return hit;
  }

  const startBlock = startRow && blockAt(text, startRow.start);
  const startIndex = startRow ? index.startsUpTo(startBlock as number, startRow.start) - 1 : 0;
  const fromBlock = backward ? 0 : (startBlock ?? 0);
  const toBlock = backward && startBlock !== undefined ? startBlock + 1 : blockCount(text);
  let scanned = 0;
  for await (const result of scan({ text, pattern, fromBlock, toBlock, backward }, abort)) {
    for (const [block, place] of markedLines(result, backward)) {
      if (block === startBlock && (backward ? place >= startIndex : place <= startIndex)) continue;
      while (!rows.hasDecided(block)) await rows.changed.next(abort);
      const key = rows.keyInBlock(block, place);
      const hit = key === undefined ? undefined : await hitInRow(rows, rows.row(key), request);
      if (hit) return hit;
    }
    scanned += result.lineCounts.length;
    request.onProgress?.(scanned / (toBlock - fromBlock));
  }
  return undefined;
}
