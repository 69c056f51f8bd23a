// The fields of an entry as cells that keep their types, for JSON and CSV.
import { type EntryOrigin, Field, otherFields, ownKeyOf } from '../../log/fields';
import { type FieldList, keyOf } from '../../log/line/field-list';
import type { EntryRecord } from '../../log/record/record';
import { zoneNamed } from '../../log/time/zone';
import { type Cell, jsonObject, literalCell, numberCell } from './cells';

export type CellReader = (record: EntryRecord, origin: EntryOrigin) => Cell;

function cellAt(fields: FieldList, index: number): Cell {
  const text = fields.text(index);
  return fields.isLiteral(index) ? literalCell(text) : text;
}

/**
 * Writes all times with the local offset of the first, so that they sort as text across a change of the
 * clocks.
 */
function timeOnOneClock(): CellReader {
  let offset: number | undefined;
  return (record) => {
    const time = record.time();
    if (Number.isNaN(time)) return undefined;
    return record.timeText((offset ??= zoneNamed(undefined).offsetAtUtc(time)));
  };
}

/** With `hasOneClock`, times are brought to one offset, as those of a merge must be. */
export function typedReader(name: string, hasOneClock: boolean): CellReader {
  if (name === 'line') return (_, { line }) => numberCell(line);
  if (name === 'time' && hasOneClock) return timeOnOneClock();
  const field = new Field(name);
  const key = ownKeyOf(name);
  return (record, origin) => {
    const index = key ? field.indexIn(record.fields()) : -1;
    return index < 0 ? field.text(record, origin) : cellAt(record.fields(), index);
  };
}

/** The cell of a field that is known to be in the list. The log may spell its name with escapes. */
function cellNamed(fields: FieldList, name: string): Cell {
  return cellAt(fields, fields.find({ ...keyOf(name), mayBeEscaped: true }));
}

/** The fields that `*` stands for, by their dotted names. */
export function otherCells(record: EntryRecord, shown: readonly string[]): Map<string, Cell> {
  const fields = record.fields();
  const names = otherFields(record, shown).map(([name]) => name);
  return new Map(names.map((name) => [name, cellNamed(fields, name)]));
}

/** The entry's own fields as one object, nested as they were, except for its time, level and message. */
export function ownFieldsCell(record: EntryRecord): Cell {
  const used = record.parser.builtInFields().map(([, index]) => index);
  const fields = record.fields();
  const cells = new Map<string, Cell>();
  for (let index = 0; index < fields.count; index++) {
    if (fields.parent(index) >= 0 || used.includes(index)) continue;
    const name = fields.name(index);
    cells.set(name, cells.has(name) ? cellNamed(fields, name) : cellAt(fields, index));
  }
  return { text: jsonObject([...cells.keys()], [...cells.values()]) };
}
