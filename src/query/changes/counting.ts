// Counts the judged log and its baseline, and learns one set of patterns from both.
import { logOf } from '../../log/log';
import { UserError } from '../../system/errors';
import type { Source } from '../../text/input/source';
import type { Clock } from '../count/clock';
import { Count, type TakenLines } from '../count/count';
import { CensusTable } from '../count/census-tables';
import type { Table } from '../count/table';
import { Totals } from '../count/totals';
import { type EntryIndex, indexOfLog } from '../entry-index/entry-index';
import { type Census, censusOfTable } from './census';
import type { Progress, Side } from './sides';

/** A log that is to be counted, and what the filters take of it. */
export interface Subject {
  readonly source: Source;
  readonly lines?: TakenLines;
  readonly isBaseline: boolean;
}

export interface CountedSide {
  readonly side: Side;
  readonly census: Census;
  readonly clock: Clock;
}

export function sideOf({ source: { document }, lines, isBaseline }: Subject): Side {
  return { document, taken: lines?.takenEntries, format: logOf(document).format, isBaseline };
}

async function untilCounted(count: Count, abort: AbortSignal, onProgress: Progress): Promise<void> {
  while (count.isBusy) {
    await count.changed.next(abort);
    onProgress(count.progress);
  }
  if (count.failure !== undefined) throw count.failure as Error;
}

function countedSide(subject: Subject, table: Table, { totals, clock }: Count): CountedSide {
  if (table.isFull)
    throw new UserError(
      'This log has too many patterns to be judged. Narrow it with --until or --level.',
    );
  const side = sideOf(subject);
  return {
    side: { ...side, format: { ...side.format, patterns: totals.rules } },
    census: censusOfTable(table, side.document.index),
    clock,
  };
}

/** Waits until the index of a log has all its text. */
async function indexed(
  { source }: Subject,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<EntryIndex> {
  const index = indexOfLog(source.document).hold(abort, () => onProgress(index.progress));
  while (index.pass.isBusy) await index.pass.changed.next(abort);
  if (index.pass.failure !== undefined) throw index.pass.failure as Error;
  return index;
}

/** The indexes are held until `abort`. */
export async function countSides(
  subjects: readonly Subject[],
  abort: AbortSignal,
  onProgress: Progress,
): Promise<CountedSide[]> {
  const indexes: EntryIndex[] = [];
  for (const [at, subject] of subjects.entries())
    indexes.push(
      await indexed(subject, abort, (done) => onProgress((at + done) / subjects.length)),
    );
  const [{ skeletons }, good] = [indexes[0], indexes.at(1)];
  const rules = await (good ? skeletons.learnWith(good.skeletons) : skeletons.learn());
  const sides: CountedSide[] = [];
  for (const subject of subjects) {
    const totals = new Totals((): [CensusTable] => [new CensusTable()], rules);
    const count = new Count(subject.source.document, totals, {
      lines: subject.lines,
      isSnapshot: true,
    });
    await untilCounted(count, abort, () => undefined).finally(() => count.stop());
    sides.push(countedSide(subject, totals.sums[0].table, count));
  }
  return sides;
}
