// Finds a time in a log. The order of the entries is checked first, since the log may be newest first, a
// little shuffled, or several runs put together.
import { UserError } from '../../system/errors';
import { blockCount } from '../../text/core/bytes';
import type { Document } from '../../text/document';
import { scan } from '../../text/scan/scanner';
import { HOUR } from '../../log/time/civil-time';
import { existingIndex } from '../entry-index/entry-index';
import { type SeekResult, type TimedLine, seekTask } from './entry-tasks';
import { seekInIndex } from './index-answers';
import { type Log, logOf } from '../../log/log';
import type { Bound } from '../../log/time/user-time';

export interface FoundTime {
  /** The start of the earliest entry that is not before the time or, failing that, of the latest. */
  readonly offset: number;
  readonly isPastEnd: boolean;
}

/** A smaller log is read whole, which takes under a second. */
const MOST_BLOCKS_READ_WHOLE = 1024;
const BLOCKS_SAMPLED = 64;
/** A wall time and a time in UTC are never further apart than this. */
const WIDEST_OFFSET = 14 * HOUR;

/** In a large log whose samples are in order, only the blocks around the time need to be read. */
function blocksToRead(
  log: Log,
  count: number,
  { value, isWall }: Bound,
): [from: number, to: number] {
  if (count <= MOST_BLOCKS_READ_WHOLE) return [0, count];
  const sampled = new Map<number, number[]>();
  log.sampleEntries(BLOCKS_SAMPLED, (record, block) =>
    (sampled.get(block) ?? sampled.set(block, []).get(block))?.push(record.wall()),
  );
  const blocks = [...sampled.keys()];
  const middles = [...sampled.values()].map((walls) => walls[walls.length >> 1]);
  const direction = [1, -1].find((sign) =>
    middles.every((wall, index) => index === 0 || sign * (wall - middles[index - 1]) >= 0),
  );
  if (!direction) return [0, count];
  const margin = isWall ? 0 : WIDEST_OFFSET;
  const before = middles.findLastIndex((wall) => direction * (value - wall) > margin);
  const after = middles.findIndex((wall) => direction * (wall - value) > margin);
  return [blocks[before - 1] ?? 0, after < 0 ? count : (blocks[after + 1] ?? count - 1) + 1];
}

async function seekInText(
  document: Document,
  bound: Bound,
  [fromBlock, toBlock]: [from: number, to: number],
  abort: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<SeekResult> {
  const { text } = document;
  const { format } = logOf(document);
  const taskFor = (firstBlock: number, blocks: number): ReturnType<typeof seekTask> => {
    onProgress?.((firstBlock - fromBlock) / (toBlock - fromBlock));
    return seekTask({ text, format, bound, firstBlock, blockCount: blocks });
  };
  let nearest: TimedLine | undefined;
  let latest: TimedLine | undefined;
  for await (const result of scan({ fromBlock, toBlock, taskFor }, abort)) {
    if (result.nearest && !(nearest && nearest.value <= result.nearest.value))
      nearest = result.nearest;
    if (result.latest && !(latest && latest.value > result.latest.value)) latest = result.latest;
  }
  return { nearest, latest };
}

/** Whether the last blocks of a log that is in order hold an entry that is not before a time. */
export async function endsAfter(
  document: Document,
  typed: string,
  abort: AbortSignal,
): Promise<boolean> {
  const count = blockCount(document.text);
  const bound = logOf(document).boundOf(typed);
  return !!(await seekInText(document, bound, [Math.max(0, count - 2), count], abort)).nearest;
}

/** Throws a UserError if the text is not a time, or the log has no timestamps. */
export async function findTime(
  document: Document,
  typed: string,
  abort: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<FoundTime> {
  const log = logOf(document);
  const bound = log.boundOf(typed);
  const count = log.format.stamps.length > 0 ? blockCount(document.text) : 0;
  const index = existingIndex(log.format);
  const { nearest, latest } = index?.covers(count)
    ? seekInIndex(index, count, bound)
    : await seekInText(document, bound, blocksToRead(log, count, bound), abort, onProgress);
  const found = nearest ?? latest;
  if (!found) throw new UserError('This file has no timestamps that xpg can read.');
  return { offset: document.index.startInBlock(found.block, found.line), isPastEnd: !nearest };
}
