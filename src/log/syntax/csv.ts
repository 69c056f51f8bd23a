// CSV and TSV with a row of names, as spreadsheets save them. A quoted cell may hold line ends.
import { LF } from '../../text/core/bytes';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { Level, LevelWord } from '../levels/levels';
import { COLON, COMMA, QUOTE, find } from '../line/ascii';
import { CellFlag } from '../line/field-list';
import { counted } from './keyed/evidence';
import { USUAL_KEYS, voteOnKeys } from './keyed/key-vote';
import { type KeyedLayout, KeyedParser } from './keyed/keyed-parser';
import type { Layout, Poll, Syntax } from './syntax';
import type { TextParser } from './text/text-parser';

interface Table {
  readonly syntax: string;
  readonly separator: number;
  readonly names: readonly string[];
  /** The row of names, and the lines above it. */
  readonly heading: readonly string[];
}

type CsvLayout = Table & KeyedLayout;

const SEPARATORS = ',;\t|';
const MOST_LINES_ABOVE = 12;
/** From a line in the middle of the text, the start of its row is looked for so far back. */
const MOST_LINES_BACK = 2000;
const LINES_FOR_STAMPS = 40;
const SHARE_OF_ROWS = 0.8;
const NAME = /^[\p{L}_@#$%][^="]{0,59}$/u;
const FRACTION_AFTER_COMMA = /^[^"]*:\d\d,\d{3}[ \]:]/;
const FRACTION_OR_CELL = /^[^"]*:\d\d,\d{3},/;
const NAME_OF_TIME = /\b(time|date)|(time|stamp)$/i;

class CsvParser extends KeyedParser<CsvLayout> {
  private readonly heading: readonly Buffer[] = this.layout.heading.map((line) =>
    Buffer.from(line),
  );
  /** The serials of the line that was read last, and of the last line of its row. */
  private lastKnown = NaN;
  private rowEnd = NaN;

  /** A date and a clock may stand in two cells. The cell after a clock is never its fraction. */
  override stampLimit(field: number): number {
    const { bytes, fields } = this;
    const end = fields.valueEnd(field);
    const hasClock = find(bytes, COLON, fields.valueStart(field), end) < end;
    return hasClock || field + 1 === fields.count ? end : fields.valueEnd(field + 1);
  }

  protected startsEntry(): boolean {
    const { serial } = this.workspace.neighbours;
    if (serial !== this.lastKnown + 1) this.rowEnd = serial + this.linesLeftOfRow() - 1;
    this.lastKnown = serial;
    this.ownsLine = serial <= this.rowEnd || this.isHeading();
    if (this.ownsLine) return false;
    const { fields, firstField } = this;
    this.linesJoined = this.listRow(0, this.start, this.end);
    this.rowEnd = serial + this.linesJoined - 1;
    let filled = firstField;
    while (filled < fields.count && fields.valueEnd(filled) === fields.valueStart(filled)) filled++;
    const cells = fields.count - firstField;
    // A row may leave out its last cells. A line with few is more likely of a trace, or another layout.
    return (
      filled < fields.count && cells > 1 && (2 * cells > this.layout.names.length || !!this.stamp())
    );
  }

  protected list(): boolean {
    return true;
  }

  private isHeading(): boolean {
    const { bytes, start, end, heading } = this;
    for (const line of heading)
      if (
        line.length === end - start &&
        line[0] === bytes[start] &&
        line.compare(bytes, start, end) === 0
      )
        return true;
    return false;
  }

  private listCells(start: number, end: number): number {
    this.fields.cutAt(this.firstField);
    return this.fields.addCells(start, end, this.layout.separator, this.layout.names);
  }

  /** Lists the row that starts at a neighbour, and returns how many lines it has. A quote that never closes is text. */
  private listRow(step: number, start: number, end: number): number {
    if (!(this.listCells(start, end) & CellFlag.unclosed)) return 1;
    const { scratch, neighbours } = this.workspace;
    const first = scratch.top;
    scratch.add(start, end);
    const firstEnd = scratch.top;
    for (
      let count = 1;
      scratch.top - first < BLOCK_SIZE && neighbours.moveTo(step + count);
      count++
    ) {
      scratch.addByte(LF);
      const added = scratch.top;
      scratch.add(neighbours.start, neighbours.end);
      if (!this.bytes.subarray(added, scratch.top).includes('"')) continue;
      const flags = this.listCells(first, scratch.top);
      if (flags & CellFlag.unclosed) continue;
      if (flags & CellFlag.misquoted) break;
      scratch.close();
      return count + 1;
    }
    this.listCells(first, firstEnd);
    return 1;
  }

  /** It goes back to a line that is a whole row by itself, and then on from row to row. */
  private linesLeftOfRow(): number {
    const { neighbours, scratch } = this.workspace;
    const { top } = scratch;
    const isWholeRow = (): boolean =>
      this.listCells(neighbours.start, neighbours.end) === 0 &&
      this.fields.count - this.firstField === this.layout.names.length;
    let step = 0;
    while (step > -MOST_LINES_BACK && neighbours.moveTo(step - 1) && !isWholeRow()) step--;
    while (step < 0 && neighbours.moveTo(step)) {
      step += this.listRow(step, neighbours.start, neighbours.end);
      scratch.top = top;
    }
    return Math.max(0, step);
  }
}

/** The line at an index as a row of names, if it could be one. */
function tableAt(lines: readonly string[], index: number, separator: string): Table | undefined {
  if (/^ +\S/.test(lines[index]) && index > 0) return undefined;
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}]*))[${separator}]`, 'gy');
  const names = [...(lines[index] + separator).matchAll(cell)].map(([, quoted, bare]) =>
    (quoted?.replaceAll('""', '"') ?? bare).trim(),
  );
  while (names.at(-1) === '') names.pop();
  const given = names.filter(Boolean);
  const word = new LevelWord();
  const isLevel = (name: string): boolean =>
    name.length > 1 &&
    name === name.toUpperCase() &&
    word.read(Buffer.from(name), 0, name.length) !== Level.none;
  const isName = (name: string): boolean =>
    NAME.test(name) && !/\d:\d\d/.test(name) && !isLevel(name);
  if (given.length < 2 || 3 * given.length < 2 * names.length || !given.every(isName))
    return undefined;
  return {
    syntax: 'csv',
    separator: separator.charCodeAt(0),
    names: names.map((name, at) =>
      name && names.indexOf(name) === at ? name : `${name || 'column'}${at + 1}`,
    ),
    heading: lines.slice(0, index + 1),
  };
}

/** Whether the comma in `10:00:00,120` would be taken for the end of a cell. Before another comma, only a cell too many shows that. */
function splitsStamps({ heading }: Table, rows: readonly string[]): boolean {
  const cellsIn = (line: string): number => line.replace(/"[^"]*"/g, '').split(',').length;
  const split = rows.filter((row) => FRACTION_OR_CELL.test(row));
  return (
    rows.slice(0, 2).some((row) => FRACTION_AFTER_COMMA.test(row)) ||
    (2 * split.length > rows.length &&
      split.every((row) => cellsIn(row) > cellsIn(heading[heading.length - 1])))
  );
}

/** Whether words follow the stamp within the first cell of most lines, as they do in a log of text. */
function runsOnAfterStamps({ separator }: Table, rows: Poll, asText: Layout): boolean {
  let count = 0;
  const entries = rows.eachEntry(asText, ({ bytes, start, end, stampEnd }: TextParser) => {
    const rest = bytes.toString('latin1', stampEnd, find(bytes, separator, start, end));
    count += Number(bytes[start] !== QUOTE && /\s\S+\s+\S/.test(rest.replace(/\(.*\)/, '')));
  });
  return 2 * count > entries;
}

/** Most lines must be its rows, and its names must be unlike their values or else be well known. */
function fits(head: Poll, table: Table): boolean {
  const below = head.lines.slice(table.heading.length);
  // What stands above the names is a title, and never an entry of a log.
  const above = head.pollOf(head.lines.slice(0, table.heading.length));
  const first = head.pollOf(below.slice(0, LINES_FOR_STAMPS));
  const asText = { syntax: 'plain', stamps: first.textStamps().stamps };
  const known = [...USUAL_KEYS.levelKeys, ...USUAL_KEYS.messageKeys];
  const isKnown = table.names.some((name) => known.includes(name.toLowerCase()));
  if (asText.stamps.length > 0) {
    if (above.countEntries(asText) > 0) return false;
    const mayBeBanner = !isKnown && !NAME_OF_TIME.test(table.names[0]);
    if (mayBeBanner && runsOnAfterStamps(table, first, asText)) return false;
  }
  if (table.separator === COMMA && splitsStamps(table, first.lines.map(String))) return false;
  const layout: CsvLayout = { ...table, stamps: [], levelKeys: [], messageKeys: [] };
  const numeric = table.names.map(() => 0);
  let lines = 0;
  let isNameRepeated = false;
  const rows = head.eachEntry(layout, ({ fields, linesJoined }) => {
    lines += linesJoined;
    for (let index = 0; index < fields.count; index++)
      numeric[index] += Number(/^[-+]?\d|\d:\d\d/.test(fields.text(index)));
    isNameRepeated ||= fields.text(0) === table.names[0];
  });
  const others = below.filter((line) =>
    /^[^\s,;|]|^[,;|\t]+[^\s,;|]/.test(line.toString('latin1', 0, 80)),
  );
  const hasTypes = isKnown || numeric.some((count) => count >= SHARE_OF_ROWS * rows);
  return rows > 0 && !isNameRepeated && hasTypes && lines >= (SHARE_OF_ROWS * others.length) / 2;
}

export const csv: Syntax<CsvLayout> = {
  name: 'csv',
  detect({ head, depth }, isForced) {
    const lines = head.lines
      .slice(0, depth === 0 ? MOST_LINES_ABOVE : 0)
      .map((line) => line.toString());
    const tables = lines.flatMap((_, index) =>
      [...SEPARATORS].flatMap((separator) => tableAt(lines, index, separator) ?? []),
    );
    tables.sort((a, b) => b.names.length - a.names.length);
    const table = tables.find((each) => fits(head, each)) ?? (isForced ? tables[0] : undefined);
    if (!table) return undefined;
    const found = voteOnKeys(head, table);
    const rows = counted(head.countEntries(found.layout), 'row');
    const evidence = `Line ${table.heading.length} names ${table.names.length} columns, above ${rows}.`;
    return { ...found, evidence };
  },
  parser: (layout, workspace) => new CsvParser(layout, workspace),
};
