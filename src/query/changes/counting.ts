// Counts the judged log and its baseline, with one set of patterns that is learnt from both.
import { logOf } from '../../log/log';
import type { Source } from '../../text/input/source';
import { type Clock, type TimeRange, clockOf, steadied } from '../count/clock';
import type { TakenLines } from '../count/count';
import { type EntryIndex, indexOfLog } from '../entry-index/entry-index';
import { takeCensus } from './census';
import { Stretch } from './evidence';
import type { UserRow } from './meanings/user-table';
import { readSeries } from './series';
import type { Side } from './sides';

/** A log that is to be counted, and what the filters take of it. */
export interface Subject {
  readonly source: Source;
  readonly lines?: TakenLines;
  readonly isBaseline: boolean;
}

export interface IndexedSide {
  readonly side: Side;
  readonly index: EntryIndex;
  readonly clock: Clock;
  /** Counts and reads the entries of a range of time, whose end is left out. */
  stretchOf(range: TimeRange, userRows: readonly UserRow[]): Promise<Stretch>;
}

export function sideOf({ source: { document }, lines, isBaseline }: Subject): Side {
  return { document, taken: lines?.takenEntries, format: logOf(document).format, isBaseline };
}

/** The logs must have been indexed. */
export async function indexSides(
  subjects: readonly Subject[],
  abort: AbortSignal,
): Promise<IndexedSide[]> {
  const indexes = subjects.map(({ source }) => indexOfLog(source.document));
  const [{ skeletons }] = indexes;
  const good = indexes.at(1);
  const patterns = await (good ? skeletons.learnWith(good.skeletons) : skeletons.learn());
  return subjects.map((subject, at): IndexedSide => {
    const index = indexes[at];
    const side = { ...sideOf(subject), format: { ...index.format, patterns } };
    const clock = steadied(clockOf(side.document), logOf(side.document));
    return {
      side,
      index,
      clock,
      async stretchOf(range: TimeRange, userRows: readonly UserRow[]): Promise<Stretch> {
        const names = await index.skeletons.namesBy(patterns);
        const tallies = await takeCensus(side, { index, names, clock, range }, abort);
        return new Stretch(await readSeries(tallies, side, userRows, abort));
      },
    };
  });
}
