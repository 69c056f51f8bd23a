// The fields of one line, as places in the kernel's memory. JSON, `key=value` pairs and the tokens
// of known layouts all go in one list, so that every field is looked up in the same way.
import { Region, kernel } from '../../text/kernel/kernel';
import {
  APOSTROPHE,
  BAR,
  CLOSE_BRACE,
  COMMA,
  DOT,
  EQUALS,
  OPEN_BRACE,
  QUOTE,
  SEMICOLON,
  byteSet,
  closingQuote,
  endOfWord,
  find,
  isDigit,
} from './ascii';

/** `escaped` has backslash escapes, and `doubled` has CSV's `""`. The kernel uses the same numbers. */
export const ValueKind = { plain: 0, escaped: 1, doubled: 2, object: 3, array: 4 } as const;
/** What `addCells` found in a row. assembly/cells.ts uses the same numbers. */
export const CellFlag = { unclosed: 1, misquoted: 2, tooMany: 4, coded: 8 } as const;
/** The options of `addCells`. assembly/cells.ts uses the same numbers. */
export const CellOption = { ignoresQuotes: 1, keepsBlanks: 2, findsBackslashes: 4 } as const;
const CELL_FLAG_BITS = 4;

const WORDS_PER_FIELD = 6;
const Word = { keyStart: 0, keyEnd: 1, valueStart: 2, valueEnd: 3, parent: 4, kind: 5 } as const;
const NONE = -1;
/** The key address of a field whose name comes from the syntax, and is not in the line. */
const NAMED = 0;

export const KEY_BYTES: Uint8Array = byteSet(
  'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-@',
);
const BEFORE_KEY = byteSet(' \t,;|([{');
const OPENERS = byteSet('([{');
const CLOSERS = byteSet(')]}');
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

/** A field's name, ready to be compared with bytes. */
export interface Key {
  readonly name: string;
  readonly bytes: Buffer;
  /** Only a dotted name can refer to a nested field. */
  readonly isDotted: boolean;
  readonly mayBeEscaped: boolean;
}

/** Characters that JSON often has as Unicode escapes: non-ASCII in Python, HTML's in Go and .NET. */
export const OFTEN_ESCAPED: RegExp = /["'<>&+=]|[^ -~]/;

export function keyOf(name: string): Key {
  // A backslash has an escape of its own, and so has a slash in PHP.
  const mayBeEscaped = OFTEN_ESCAPED.test(name) || /[\\/]/.test(name);
  return { name, bytes: Buffer.from(name), isDotted: name.includes('.'), mayBeEscaped };
}

/** An escape that JSON does not have is left as it was written. */
export function unescape(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(
    /\\(?:u([\da-f]{4})|(["'\\/\]nrtbf]))/gi,
    (all, code?: string, letter?: string) =>
      code
        ? String.fromCharCode(parseInt(code, 16))
        : /[A-Z]/.test(letter ?? '')
          ? all
          : (ESCAPES[letter ?? ''] ?? letter ?? ''),
  );
}

/** The list lies in the kernel's memory, and is valid until another line is listed at the same address. */
export class FieldList {
  readonly bytes: Buffer = kernel().bytes;
  count = 0;

  private readonly table: Int32Array;
  /** The keys of the fields that a syntax names, and the line does not hold. */
  private readonly names: string[] = [];
  /** For each object of JSON that was listed, the index of its first field and the one after its last. */
  private readonly objects: number[] = [];
  private objectWords = 0;
  private rowNames: readonly string[] = [];
  private rowStart: number = NONE;

  constructor(private readonly address: number = Region.fields) {
    this.table = new Int32Array(this.bytes.buffer, address, (Region.output - address) / 4);
  }

  /** Forgets the fields from an index on. */
  cutAt(count: number): void {
    this.count = count;
    while (this.objectWords > 0 && this.objects[this.objectWords - 2] >= count)
      this.objectWords -= 2;
  }

  add(keyStart: number, keyEnd: number, valueStart: number, valueEnd: number, kind: number): void {
    const { table } = this;
    const at = this.count++ * WORDS_PER_FIELD;
    table[at + Word.keyStart] = keyStart;
    table[at + Word.keyEnd] = keyEnd;
    table[at + Word.valueStart] = valueStart;
    table[at + Word.valueEnd] = valueEnd;
    table[at + Word.parent] = NONE;
    table[at + Word.kind] = kind;
  }

  addNamed(name: string, start: number, end: number, kind: number = ValueKind.plain): void {
    this.names[this.count] = name;
    this.rowStart = NONE;
    this.add(NAMED, NAMED, start, end, kind);
  }

  setValue(index: number, start: number, end: number, kind: number): void {
    const at = index * WORDS_PER_FIELD;
    this.table[at + Word.valueStart] = start;
    this.table[at + Word.valueEnd] = end;
    this.table[at + Word.kind] = kind;
  }

  /** Returns whether the text is one whole object. If not, the fields before the fault are added. */
  addJson(start: number, end: number): boolean {
    const count = kernel().listJsonMembers(start, end, this.address, this.count, Region.output);
    this.objects[this.objectWords++] = this.count;
    this.objects[this.objectWords++] = this.count = count < 0 ? -1 - count : count;
    return count >= 0;
  }

  /**
   * Adds the cells of a table's row, and returns their `CellFlag`s. The last cell takes the rest of the row.
   */
  addCells(
    start: number,
    end: number,
    separator: number,
    names: readonly string[],
    options: number,
  ): number {
    const first = this.count;
    const found = kernel().listCells(
      start,
      end,
      separator,
      this.address + 4 * WORDS_PER_FIELD * first,
      names.length,
      options,
    );
    this.count += found >> CELL_FLAG_BITS;
    // Every row has the same names, so they are seldom written again.
    if (names !== this.rowNames || first !== this.rowStart)
      names.forEach((name, at) => (this.names[first + at] = name));
    this.rowNames = names;
    this.rowStart = first;
    return found & ((1 << CELL_FLAG_BITS) - 1);
  }

  /** Adds the `key=value` pairs of a line, and the object of JSON that may end it, after `body`. */
  addLoose(start: number, body: number, end: number): void {
    const { bytes, count } = this;
    const brace = bytes[end - 1] === CLOSE_BRACE ? find(bytes, OPEN_BRACE, body, end) : end;
    const isJson = brace < end && this.addJson(brace, end);
    if (!isJson) this.cutAt(count);
    this.addPairs(start, isJson ? brace : end);
  }

  addPairs(start: number, end: number): void {
    const { bytes } = this;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== EQUALS) continue;
      let key = at;
      while (key > start && KEY_BYTES[bytes[key - 1]] === 1) key--;
      if (key === at || isDigit(bytes[key]) || (key > start && BEFORE_KEY[bytes[key - 1]] === 0))
        continue;
      const value = at + 1;
      const closing =
        value < end && (bytes[value] === QUOTE || bytes[value] === APOSTROPHE)
          ? closingQuote(bytes, value, end)
          : end;
      const isQuoted = closing < end;
      const valueEnd = isQuoted ? closing : this.endOfBareValue(value, end);
      this.add(
        key,
        at,
        isQuoted ? value + 1 : value,
        valueEnd,
        isQuoted ? ValueKind.escaped : ValueKind.plain,
      );
      at = valueEnd - 1;
    }
  }

  /**
   * The index of the first field of that name from `first` on, or -1. Within an object of JSON the
   * last counts. A dot in the name may stand for a nested object.
   */
  find({ name, bytes: key, isDotted, mayBeEscaped }: Key, first: number = 0): number {
    const { table, bytes } = this;
    const { length } = key;
    const lastByte = key[length - 1];
    let found = NONE;
    for (let index = first, end = this.count; index < end; index++) {
      const at = index * WORDS_PER_FIELD;
      const keyEnd = table[at + Word.keyEnd];
      if (keyEnd === NAMED) {
        if (this.names[index] === name) return index;
        continue;
      }
      const mayFit = isDotted || keyEnd - table[at + Word.keyStart] === length;
      if (mayFit && bytes[keyEnd - 1] === lastByte && this.hasPath(index, key, length)) {
        found = index;
        // Inside a JSON object the search goes on, to find a duplicate key. Elsewhere `end` is -1, which
        // stops it.
        end = this.endOfObject(index);
      }
    }
    if (found !== NONE || !mayBeEscaped) return found;
    for (let index = this.count - 1; index >= first; index--)
      if (this.name(index) === name) return index;
    return NONE;
  }

  /** The two ends of a key that the line holds. */
  keyStart(index: number): number {
    return this.table[index * WORDS_PER_FIELD + Word.keyStart];
  }

  keyEnd(index: number): number {
    return this.table[index * WORDS_PER_FIELD + Word.keyEnd];
  }

  valueStart(index: number): number {
    return this.table[index * WORDS_PER_FIELD + Word.valueStart];
  }

  valueEnd(index: number): number {
    return this.table[index * WORDS_PER_FIELD + Word.valueEnd];
  }

  kind(index: number): number {
    return this.table[index * WORDS_PER_FIELD + Word.kind];
  }

  /** The index of the object that holds a field, or -1. */
  parent(index: number): number {
    return this.table[index * WORDS_PER_FIELD + Word.parent];
  }

  /** The index of an object's first member, or -1. */
  firstChild(index: number): number {
    return index + 1 < this.count && this.parent(index + 1) === index ? index + 1 : NONE;
  }

  /** A field's dotted name, including the keys of its parents. */
  name(index: number): string {
    const at = index * WORDS_PER_FIELD;
    if (this.table[at + Word.keyEnd] === NAMED) return this.names[index];
    const own = unescape(
      this.bytes.toString('utf8', this.table[at + Word.keyStart], this.table[at + Word.keyEnd]),
    );
    return this.parent(index) === NONE ? own : `${this.name(this.parent(index))}.${own}`;
  }

  /** A number keeps its digits, and an object or an array is given as it was written. */
  text(index: number): string {
    const text = this.bytes.toString('utf8', this.valueStart(index), this.valueEnd(index));
    if (this.kind(index) === ValueKind.doubled) return text.replaceAll('""', '"');
    return this.kind(index) === ValueKind.escaped ? unescape(text) : text;
  }

  /** Whether a value needs unescaping. */
  isEncoded(index: number): boolean {
    return this.kind(index) === ValueKind.escaped || this.kind(index) === ValueKind.doubled;
  }

  /** Whether a value comes from JSON and is not a string. */
  isLiteral(index: number): boolean {
    const isBare = !this.isEncoded(index) && this.bytes[this.valueStart(index) - 1] !== QUOTE;
    return isBare && this.endOfObject(index) !== NONE;
  }

  isNull(index: number): boolean {
    const start = this.valueStart(index);
    // No other literal of four bytes starts with an n.
    return (
      this.bytes[start] === 0x6e && this.valueEnd(index) === start + 4 && this.isLiteral(index)
    );
  }

  /** The index after the object of JSON that holds a field, or -1. */
  private endOfObject(index: number): number {
    const { objects } = this;
    for (let at = 0; at < this.objectWords; at += 2)
      if (objects[at] <= index && index < objects[at + 1]) return objects[at + 1];
    return NONE;
  }

  /** Punctuation that belongs to the sentence around a value is not part of it. */
  private endOfBareValue(start: number, limit: number): number {
    const { bytes } = this;
    let end = endOfWord(bytes, start, limit);
    for (let at = start, depth = 0; at < end; at++) {
      depth += OPENERS[bytes[at]] - CLOSERS[bytes[at]];
      const isSeparator =
        depth === 0 && (bytes[at] === COMMA || bytes[at] === SEMICOLON || bytes[at] === BAR);
      if (depth < 0 || (isSeparator && this.startsPair(at + 1, end))) end = at;
    }
    return end;
  }

  private startsPair(at: number, end: number): boolean {
    const start = at;
    while (at < end && KEY_BYTES[this.bytes[at]] === 1) at++;
    return start === end || (at > start && at < end && this.bytes[at] === EQUALS);
  }

  private hasPath(index: number, key: Buffer, keyEnd: number): boolean {
    const { table, bytes } = this;
    const at = index * WORDS_PER_FIELD;
    const start = table[at + Word.keyStart];
    const parent = table[at + Word.parent];
    const from = keyEnd - (table[at + Word.keyEnd] - start);
    if (parent === NONE ? from !== 0 : from < 1 || key[from - 1] !== DOT) return false;
    for (let offset = from; offset < keyEnd; offset++)
      if (key[offset] !== bytes[start + offset - from]) return false;
    return parent === NONE || this.hasPath(parent, key, from - 1);
  }
}
