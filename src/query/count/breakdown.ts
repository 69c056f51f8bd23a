// The values of one field among the entries that were taken and among the rest, and when they occur.
import { pacer } from '../../system/pacing';
import { Pictures } from './pictures';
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
  readonly pictures: Pictures = new Pictures();

  private readonly field: Dimension;

  constructor(key: string) {
    this.field = { kind: 'field', key };
    this.taken = new Table({ by: [this.field], keepsTimes: true, keepsPlaces: true });
    this.rest = new Table({ by: [this.field], keepsPlaces: true });
  }

  get grouping(): Grouping {
    const step: Dimension = { kind: 'step', step: this.pictures.step, mostSteps: Infinity };
    return { by: [this.field, step, TAKEN], keepsTimes: true, keepsPlaces: true };
  }

  expect(length: number): void {
    this.pictures.expect(length);
  }

  async add(packed: PackedTable, patterns?: readonly string[]): Promise<void> {
    const pace = pacer();
    const { counts, times } = packed;
    const isTaken = takenIn(packed);
    const [toTaken, toRest] = [this.taken, this.rest].map((each) => each.adder(packed, patterns));
    for (let from = 0; from < counts.length; from++) {
      if ((from + 1) % ROWS_PER_TURN === 0) await pace();
      const row = (isTaken(from) ? toTaken : toRest)(from);
      if (Number.isNaN(times[2 * from])) continue;
      this.pictures.add(
        isTaken(from) ? row : -1,
        counts[from],
        times[2 * from],
        times[2 * from + 1],
      );
    }
  }
}
