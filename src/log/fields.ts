// Gives the value of any field of an entry by its name.
import { LONGEST_VALUE, Region } from '../text/kernel/kernel';
import { exceptionOf } from './exception';
import { DASH, DOT, ZERO, isDigit } from './line/ascii';
import { HEADER_FIELDS, headerFields } from './header-fields';
import { patternOfEntry } from './patterns/finder';
import type { EntryRecord } from './record/record';
import { requestIdOf } from './request-id';
import { LEVEL_NAMES } from './levels/levels';
import { ValueKind, keyOf, type FieldList, type Key } from './line/field-list';

/** The built-in fields, which any log may have. A leading dot asks for the log's own key of the same name. */
export const COMMON_FIELDS: readonly string[] = [
  'time',
  'level',
  'message',
  'pattern',
  'file',
  'line',
];

/** The file and line at which an entry starts. Only the thread that has counted the lines knows them. */
export interface EntryOrigin {
  readonly file: string;
  /** The value of the field `source`, for an entry that has no such key. */
  readonly source?: string;
  /** Counted from 1. */
  readonly line: number;
}

/** A placeholder for callers that ask for neither `file` nor `line`. */
export const NO_ORIGIN: EntryOrigin = { file: '', line: 0 };

export function isOriginField(name: string): boolean {
  return name === 'file' || name === 'line';
}

/** The log's own key for a field name, or undefined for a common field. */
export function ownKeyOf(name: string): Key | undefined {
  return COMMON_FIELDS.includes(name) ? undefined : keyOf(name.replace(/^\./, ''));
}

/** The name by which a user asks for one of the log's own keys. */
export function nameOfOwnKey(key: string): string {
  return COMMON_FIELDS.includes(key) || key.startsWith('.') ? `.${key}` : key;
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** A double holds any integer of this many digits exactly. */
const EXACT_DIGITS = 15;

/** Parses a decimal number, and gives NaN for any other text. */
export function numberOf(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

type FieldGetter = (record: EntryRecord, origin: EntryOrigin) => string | undefined;

const BUILT_IN: Readonly<Record<string, FieldGetter>> = {
  time: (record) => record.timeText() || undefined,
  level: (record) => LEVEL_NAMES[record.level()] || undefined,
  message: (record) => record.messageText(),
  pattern: patternOfEntry,
  file: (_, { file }) => file,
  line: (_, { line }) => String(line),
};

/** Derived fields. A key of the same name in the log overrides one, unless its value is an object. */
const DERIVED = new Map<string, FieldGetter>([
  ['exception', exceptionOf],
  ['request', requestIdOf],
  ['source', (_, { source }) => source],
  ...HEADER_FIELDS.map((name): [string, FieldGetter] => [
    name,
    (record) => headerFields(record).get(name),
  ]),
]);

/** Reads one named field from any record, whether the field is built in or the log's own. */
export class Field {
  /** After `find`, the value lies between these addresses in the kernel's memory, with no escapes. */
  start = 0;
  end = 0;

  private readonly key?: Key;
  private readonly derived?: FieldGetter;

  constructor(readonly name: string) {
    this.key = ownKeyOf(name);
    this.derived = DERIVED.get(name);
  }

  /** The index of the log's own field that gives the value, or -1. */
  indexIn(fields: FieldList): number {
    const index = this.key ? fields.find(this.key) : -1;
    return this.derived && index >= 0 && fields.kind(index) === ValueKind.object ? -1 : index;
  }

  /** Gives undefined if the entry has no such field. */
  text(record: EntryRecord, origin: EntryOrigin = NO_ORIGIN): string | undefined {
    if (!this.key) return BUILT_IN[this.name](record, origin);
    const fields = record.fields();
    const index = this.indexIn(fields);
    return index < 0 ? this.derived?.(record, origin) : fields.text(index);
  }

  /** Tells whether the entry has the field, and sets `start` and `end`. An unescaped value is not copied. */
  find(record: EntryRecord, origin?: EntryOrigin): boolean {
    if (this.key) {
      const fields = record.fields();
      const index = this.indexIn(fields);
      if (index < 0 && !this.derived) return false;
      if (index >= 0 && !fields.isEncoded(index)) {
        this.start = fields.valueStart(index);
        this.end = fields.valueEnd(index);
        return true;
      }
    }
    const text = this.text(record, origin);
    this.start = Region.value;
    this.end = Region.value + record.bytes.write(text ?? '', Region.value, LONGEST_VALUE);
    return text !== undefined;
  }

  /** After `find`, gives the value if that is a short decimal number, and otherwise NaN. */
  shortNumber({ bytes }: EntryRecord): number {
    const { start, end } = this;
    const first = bytes[start] === DASH ? start + 1 : start;
    if (end <= first || end - first > EXACT_DIGITS || !isDigit(bytes[first])) return NaN;
    let value = 0;
    let scale = 0;
    for (let at = first; at < end; at++) {
      if (isDigit(bytes[at])) {
        value = value * 10 + bytes[at] - ZERO;
        scale *= 10;
      } else if (bytes[at] === DOT && scale === 0) scale = 1;
      else return NaN;
    }
    return (first > start ? -value : value) / (scale || 1);
  }

  /** Gives NaN if the entry lacks the field, or its value is not a number. */
  number(record: EntryRecord): number {
    if (!this.find(record)) return NaN;
    const short = this.shortNumber(record);
    return Number.isNaN(short)
      ? numberOf(record.bytes.toString('latin1', this.start, this.end))
      : short;
  }
}

/** Whether a column shows one of the log's own keys, by itself or in an object. */
function isInColumn(name: string, column: string): boolean {
  if (DERIVED.has(column)) return name === column;
  return !COMMON_FIELDS.includes(column) && `${name}.`.startsWith(`${column.replace(/^\./, '')}.`);
}

/** An entry's own fields, except those that the `shown` columns already display. */
export function otherFields(
  record: EntryRecord,
  shown: readonly string[],
): [key: string, value: string][] {
  const used = record.parser
    .builtInFields()
    .flatMap(([name, index]) => (shown.includes(name) ? index : []));
  const fields = record.fields();
  const others: [string, string][] = [];
  for (let index = 0; index < fields.count; index++) {
    const isBranch =
      fields.kind(index) === ValueKind.object &&
      index + 1 < fields.count &&
      fields.parent(index + 1) === index;
    if (isBranch || used.includes(index)) continue;
    const name = fields.name(index);
    if (!shown.some((column) => isInColumn(name, column))) others.push([name, fields.text(index)]);
  }
  return others;
}
