// Counts the values of one field, or the pairs of two, among the taken entries and among the rest. It also
// records when each value occurs.
import { pacer } from '../../system/pacing';
import { paired } from './pairs';
import { Sparklines } from './sparklines';
import {
  type Dimension,
  type Grouping,
  type PackedTable,
  ROWS_PER_TURN,
  TAKEN,
  Table,
  takenIn,
} from './table';
import type { Sum } from './totals';

export class Breakdown implements Sum {
  readonly taken: Table;
  readonly rest: Table;
  readonly sparklines: Sparklines = new Sparklines();

  private readonly fields: readonly Dimension[];

  /** With a `second` key each value is a pair, which `partsOf` splits. `measures` names a numeric field. */
  constructor(
    key: string,
    second?: string,
    private readonly measures?: string,
  ) {
    const keys = second === undefined ? [key] : [key, second];
    this.fields = keys.map((each) => ({ kind: 'field', key: each }));
    const by: Dimension[] = [{ kind: 'field', key: keys.join() }];
    this.taken = new Table({ by, keepsTimes: true, keepsPlaces: true, measures });
    this.rest = new Table({ by, keepsPlaces: true });
  }

  get grouping(): Grouping {
    const step: Dimension = { kind: 'step', step: this.sparklines.step, mostSteps: Infinity };
    const { fields, measures } = this;
    return { by: [...fields, step, TAKEN], keepsTimes: true, keepsPlaces: true, measures };
  }

  expect(length: number): void {
    this.sparklines.expect(length);
  }

  async add(packed: PackedTable, patterns?: readonly string[]): Promise<void> {
    const pace = pacer();
    if (this.fields.length === 1) return this.addRows(packed, patterns, pace);
    const pairs = await paired(packed, this.taken.grouping.by[0], patterns, pace);
    return this.addRows(pairs, undefined, pace);
  }

  private async addRows(
    packed: PackedTable,
    patterns: readonly string[] | undefined,
    pace: () => Promise<void>,
  ): Promise<void> {
    const { counts, times, figures } = packed;
    const takenRows = new Int32Array(figures ? counts.length : 0).fill(-1);
    const isTaken = takenIn(packed);
    const [toTaken, toRest] = [this.taken, this.rest].map((each) => each.adder(packed, patterns));
    for (let from = 0; from < counts.length; from++) {
      if ((from + 1) % ROWS_PER_TURN === 0) await pace();
      const row = (isTaken(from) ? toTaken : toRest)(from);
      if (figures && isTaken(from)) takenRows[from] = row;
      if (Number.isNaN(times[2 * from])) continue;
      this.sparklines.add(
        isTaken(from) ? row : -1,
        counts[from],
        times[2 * from],
        times[2 * from + 1],
      );
    }
    if (!figures) return;
    this.taken.figures.add(figures, takenRows);
    // A ranking may have scored these rows since they were counted, and must do so again.
    for (const row of takenRows) if (row >= 0) this.taken.count(row, 0);
  }
}
