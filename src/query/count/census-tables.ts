// The count from which "what changed" is judged: by source, pattern, level and step.
import { SECOND } from '../../log/time/civil-time';
import { type Grouping, type PackedTable, PATTERN, Table } from './table';
import type { Sum } from './totals';

const MOST_STEPS = 400;
/** With more rows, the steps get longer, until no more than `STEPS_OF_LARGE_TABLE` are in use. */
const ROOMY_ROWS = 100_000;
const STEPS_OF_LARGE_TABLE = 60;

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

export class CensusTable implements Sum {
  readonly table: Table = new Table(GROUPING);

  get grouping(): Grouping {
    return this.table.grouping;
  }

  add(packed: PackedTable, patterns?: readonly string[]): void {
    const table = this.table.add(packed, patterns);
    while (table.size > ROOMY_ROWS) if (!table.lengthenStep(STEPS_OF_LARGE_TABLE)) break;
  }

  /** A step that was chosen from samples would depend on how quickly a merge fills. */
  expect(): void {}
}
