// Counts the judged log and its baseline, and learns one set of patterns from both.
import { logOf } from '../../log/log';
import { UserError } from '../../system/errors';
import type { Source } from '../../text/input/source';
import type { Clock } from '../count/clock';
import { Count, type TakenLines } from '../count/count';
import { CensusTables } from '../count/census-tables';
import type { Table } from '../count/table';
import { Totals } from '../count/totals';
import type { Survey } from '../filter/survey';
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

export async function surveyedSide(
  subject: Subject,
  survey: Survey,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<CountedSide> {
  await untilCounted(survey, abort, onProgress);
  return countedSide(subject, survey.totals.sums[2].tables[0], survey);
}

export async function countSides(
  subjects: readonly Subject[],
  abort: AbortSignal,
  onProgress: Progress,
): Promise<CountedSide[]> {
  const turn = { index: 0, logs: subjects.length };
  const totals = new Totals((): [CensusTables] => [new CensusTables(turn)]);
  const counts: Count[] = [];
  for (const [index, { source, lines }] of subjects.entries()) {
    turn.index = index;
    // Each log chooses its own clock.
    totals.found.clear();
    const count = new Count(source.document, totals, { lines, isHasty: true });
    const report: Progress = (done) => onProgress((index + done) / subjects.length);
    await untilCounted(count, abort, report).finally(() => count.stop());
    counts.push(count);
  }
  return subjects.map((each, at) => countedSide(each, totals.sums[0].tables[at], counts[at]));
}
