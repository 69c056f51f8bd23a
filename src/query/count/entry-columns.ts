// Reads the entries of one block into columns, one for each field or time that a count groups by.
// Tables with the same dimension share its column, so each value is read once.
import { Field, ownKeyOf } from '../../log/fields';
import { LEVEL_NAMES, Level } from '../../log/levels/levels';
import { patternOfEntry, writeSkeleton } from '../../log/patterns/finder';
import type { EntryRecord } from '../../log/record/record';
import type { BlockWalker, Visit } from '../../log/record/walk';
import { hasBit } from '../../text/core/bits';
import { ValueTable, grown, viewOf } from '../../text/core/value-table';
import { Region, kernel } from '../../text/kernel/kernel';
import { type Clock, timeGetter } from './entry-time';
import type { Dimension } from './table';

/**
 * Each line's number in its file, and that file's index in `names` and `sources`. Only the main thread knows
 * them. Without `files`, the walker gives the file's index.
 */
export interface TaskOrigins {
  readonly lines?: Float64Array;
  readonly files?: Uint32Array;
  readonly names: readonly string[];
  readonly sources: readonly string[];
}

export interface Column {
  /** A number for each entry: a time, a measured number, or an index into `values`. */
  cells: Float64Array;
  readonly values: ValueTable;
}

interface ReadColumn extends Column {
  /** Whether the column is also read for the entries that the filters left out. */
  readonly isForAll: boolean;
  readonly read: Reader;
}

/** `line` counts from the task's first. */
type Reader = (record: EntryRecord, line: number) => number;
export type FieldDimension = Extract<Dimension, { kind: 'field' }>;

/** The entries of one block, which a count reads from the text or from the index. */
export interface BlockEntries {
  readonly size: number;
  /** The line of each entry, within its block. */
  readonly lines: Uint16Array | Uint32Array;
  /** Holds 1 for each entry that the filters took. */
  readonly taken: Uint8Array;
  /** The fields that some entry has had. */
  readonly found: ReadonlySet<string>;
  ofField(dimension: FieldDimension, isForAll: boolean): Column;
  ofTimes(clock: Clock, isForAll: boolean): Column;
  ofNumbers?(key: string, isForAll: boolean): Column;
}

/** A thread's tasks reuse these columns, since growing them costs more than filling them. */
const spareColumns = new Map<number, Column>();

export class EntryColumns implements BlockEntries {
  size = 0;
  lines: Uint32Array = new Uint32Array(0);
  taken: Uint8Array = new Uint8Array(0);
  readonly found: Set<string> = new Set();

  private readonly columns: ReadColumn[] = [];
  private readonly byName = new Map<string, Column>();
  private firstLine = 0;

  /** `takenLines` has a bit for each line of the task that the filters took. Without it, all are taken. */
  constructor(
    private readonly walker: BlockWalker,
    private readonly origins: TaskOrigins,
    private readonly takenLines?: Uint32Array,
  ) {}

  readonly visit: Visit = (record, startsEntry, lineInBlock) => {
    if (!startsEntry) return;
    const { columns, takenLines } = this;
    const entry = this.size++;
    const line = this.firstLine + lineInBlock;
    const isTaken = !takenLines || hasBit(takenLines, line);
    this.lines[entry] = lineInBlock;
    this.taken[entry] = isTaken ? 1 : 0;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      if (isTaken || column.isForAll) column.cells[entry] = column.read(record, line);
    }
  };

  /** Forgets the last block. `firstLine` counts from the task's first. */
  beginBlock(firstLine: number, lineCount: number): void {
    this.size = 0;
    this.firstLine = firstLine;
    this.lines = grown(this.lines, lineCount);
    this.taken = grown(this.taken, lineCount);
    for (const column of this.columns) column.cells = grown(column.cells, lineCount);
  }

  /** An entry that lacks the field has an empty value. */
  ofField(dimension: FieldDimension, isForAll: boolean): Column {
    return this.column(`field ${JSON.stringify(dimension)}`, isForAll, (values) =>
      this.fieldReader(dimension, values),
    );
  }

  /** An entry that has no time has NaN. */
  ofTimes(clock: Clock, isForAll: boolean): Column {
    return this.column(`time ${clock.steadyFrom}`, isForAll, () => timeGetter(clock));
  }

  /** An entry that has no such number has NaN. */
  ofNumbers(key: string, isForAll: boolean): Column {
    return this.column(`number ${key}`, isForAll, () => {
      const field = new Field(key);
      let isFound = false;
      return (record) => {
        if (!isFound && (isFound = field.find(record))) this.found.add(key);
        return field.number(record);
      };
    });
  }

  private column(what: string, isForAll: boolean, create: (values: ValueTable) => Reader): Column {
    const name = `${isForAll} ${what}`;
    const known = this.byName.get(name);
    if (known) return known;
    const { cells = new Float64Array(0), values = new ValueTable() } =
      spareColumns.get(this.columns.length) ?? {};
    values.clear();
    const column = { cells, values, isForAll, read: create(values) };
    spareColumns.set(this.columns.length, column);
    this.byName.set(name, column);
    this.columns.push(column);
    return column;
  }

  private fieldReader(dimension: FieldDimension, values: ValueTable): Reader {
    const { key, onlyLiterals } = dimension;
    const { found, walker } = this;
    const { lines, files, names, sources } = this.origins;
    const { bytes } = kernel();
    const memory = viewOf(bytes);
    const known: number[] = [];
    let blank: number | undefined;
    const ofNothing = (): number => (blank ??= values.addText(''));
    function ofBytes(start: number, end: number): number {
      const { size } = values;
      const value = values.add(memory, start, end);
      if (value === size || value === blank) found.add(key);
      return value;
    }
    const ofText = (text: string): number =>
      ofBytes(Region.window, Region.window + bytes.write(text, Region.window));
    function ofFile(texts: readonly string[], line: number): number {
      const file = files ? files[line] : walker.fileIndex;
      return (known[file] ??= ofText(texts[file]));
    }
    if (onlyLiterals) {
      const ownKey = ownKeyOf(key);
      return (record) => {
        const fields = record.fields();
        const index = ownKey ? fields.find(ownKey) : -1;
        if (index < 0 || !fields.isLiteral(index)) return ofNothing();
        return ofBytes(fields.valueStart(index), fields.valueEnd(index));
      };
    }
    if (key === 'line') return (_, line) => ofText(String(lines?.[line]));
    if (key === 'file') return (_, line) => ofFile(names, line);
    if (key === 'pattern' && !walker.format.patterns)
      return (record) => ofBytes(Region.skeleton, writeSkeleton(record));
    if (key === 'pattern') {
      const patterns = new Map<string, number>();
      return (record) => {
        const text = patternOfEntry(record) as string;
        return patterns.get(text) ?? (patterns.set(text, ofText(text)).get(text) as number);
      };
    }
    if (key === 'level')
      return (record) => {
        const level = record.level();
        return level === Level.none ? ofNothing() : (known[level] ??= ofText(LEVEL_NAMES[level]));
      };
    const field = new Field(key);
    return (record, line) => {
      if (!field.find(record)) return key === 'source' ? ofFile(sources, line) : ofNothing();
      return ofBytes(field.start, field.end);
    };
  }
}
