// Counts the judged log and its baseline, and learns one set of patterns from both.
import { logOf } from '../../log/log';
import { SECOND } from '../../log/time/civil-time';
import { UserError } from '../../system/errors';
import type { Source } from '../../text/input/source';
import type { Clock } from '../count/clock';
import { Count, type TakenLines } from '../count/count';
import {
  type Grouping,
  type Namer,
  type PackedTable,
  PATTERN,
  Table,
  stepIn,
} from '../count/table';
import { type Sum, Totals } from '../count/totals';
import { type Census, censusOfTable } from './census';
import type { Progress, Side } from './sides';

const MOST_STEPS = 400;
/** With more rows, the steps get longer. */
const ROOMY_ROWS = 100_000;

const GROUPING: Grouping = {
  by: [
    { kind: 'field', key: 'source', ignoresOwnKey: true },
    PATTERN,
    { kind: 'field', key: 'level' },
    { kind: 'step', step: SECOND, mostSteps: MOST_STEPS },
  ],
  keepsTimes: true,
  keepsPlaces: true,
};

/** A table for each log. What is counted goes to that of the log whose turn it is. */
class Tables implements Sum {
  constructor(
    private readonly turn: { index: number },
    readonly tables: readonly Table[],
  ) {}

  get grouping(): Grouping {
    return this.tables[this.turn.index].grouping;
  }

  add(packed: PackedTable, patterns?: readonly string[]): void {
    const table = this.tables[this.turn.index].add(packed, patterns);
    const { step = SECOND } = stepIn(table.grouping) ?? {};
    if (table.size > ROOMY_ROWS) table.expect(2 * MOST_STEPS * step);
  }

  async regroup(name: Namer): Promise<Tables> {
    return new Tables(this.turn, await Promise.all(this.tables.map((each) => each.regroup(name))));
  }

  /** A step that was chosen from samples would depend on how quickly a merge fills. */
  expect(): void {}
}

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

export async function countSides(
  subjects: readonly Subject[],
  abort: AbortSignal,
  onProgress: Progress,
): Promise<CountedSide[]> {
  const turn = { index: 0 };
  const totals = new Totals((): [Tables] => [
    new Tables(
      turn,
      subjects.map(() => new Table(GROUPING)),
    ),
  ]);
  const clocks: Clock[] = [];
  for (const [index, { source, lines }] of subjects.entries()) {
    turn.index = index;
    // Each log chooses its own clock.
    totals.found.clear();
    const count = new Count(source.document, totals, { lines, isHasty: true });
    try {
      do {
        await count.changed.next(abort);
        if (count.failure !== undefined) throw count.failure as Error;
        onProgress((index + count.progress) / subjects.length);
      } while (count.isBusy);
    } finally {
      count.stop();
    }
    clocks.push(count.clock);
  }
  return subjects.map((subject, index) => {
    const table = totals.sums[0].tables[index];
    if (table.isFull)
      throw new UserError(
        'This log has too many patterns, or covers too long a time, to be judged. Narrow it with --until or --level.',
      );
    const side = sideOf(subject);
    return {
      side: { ...side, format: { ...side.format, patterns: totals.rules } },
      census: censusOfTable(table, side.document.index),
      clock: clocks[index],
    };
  });
}
