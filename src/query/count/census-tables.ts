// The count from which "what changed" is judged: by source, pattern, level and step.
import { SECOND } from '../../log/time/civil-time';
import { type Grouping, type Namer, type PackedTable, PATTERN, Table } from './table';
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

/** A table for each of some logs. What is counted goes to that of the log whose turn it is. */
export class CensusTables implements Sum {
  constructor(
    private readonly turn: { readonly index: number; readonly logs: number } = {
      index: 0,
      logs: 1,
    },
    readonly tables: readonly Table[] = Array.from(
      { length: turn.logs },
      () => new Table(GROUPING),
    ),
  ) {}

  get grouping(): Grouping {
    return this.tables[this.turn.index].grouping;
  }

  add(packed: PackedTable, patterns?: readonly string[]): void {
    const table = this.tables[this.turn.index].add(packed, patterns);
    while (table.size > ROOMY_ROWS) if (!table.lengthenStep(STEPS_OF_LARGE_TABLE)) break;
  }

  async regroup(name: Namer): Promise<CensusTables> {
    const tables = await Promise.all(this.tables.map((each) => each.regroup(name)));
    return new CensusTables(this.turn, tables);
  }

  /** A step that was chosen from samples would depend on how quickly a merge fills. */
  expect(): void {}
}
