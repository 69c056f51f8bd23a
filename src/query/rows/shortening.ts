// Decides which parts of a row of columns are hidden: most of each long id, what all sources' names share,
// and whatever does not fit its column. The row's text stays whole, for searching and copying.
import { BETWEEN_COLUMNS, type ColumnLayout, THE_REST } from './columns';
import type { Glyphs, StyleRun } from './glyphs';
import type { Cut, Row } from './rows';

const ELLIPSIS = '…';
const KEPT_OF_ID = 8;
export const WIDEST_SOURCE = 15;

/** An id is a UUID, or 16 or more hexadecimal digits that are not all decimal. */
const ID = String.raw`(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?=\d{0,64}[a-f])[\da-f]{16,})(?![a-z\d])`;
/** Matches the further ids and placeholders that fill a bracket after an id. They are hidden with it. */
const REST_OF_BRACKET = String.raw`(?: (?:${ID}|-|default|none|null)){1,8}(?=\])`;
/** Matches the span ids that follow a trace id. They are hidden with it. */
const SPANS = String.raw`(?:,? (?:parent|span)[\w.-]{0,12}[:=] ?${ID}){1,2}`;
const IDS = new RegExp(String.raw`(?<![a-z\d])(${ID})(?:${REST_OF_BRACKET}|${SPANS})?`, 'gi');
/** Ids that are padded with zeros, and UUIDs that start with the time, differ only towards their end. */
const STARTS_LIKE_OTHERS = /^0000|^0.{7}-.{4}-7/;
const EXTENSION = /(?<=.)\.(log|txt|out|jsonl?)$/;

/** The prefix and the suffix that the names of all sources share, ignoring their extensions. */
export interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

/** Finds the whole words that all names start and end with. Returns none if every name fits its column. */
export function sharedAffixes(sources: readonly string[]): Affixes {
  const names = [...new Set(sources.map((name) => name.replace(EXTENSION, '')))];
  if (names.length < 2 || names.every(({ length }) => length <= WIDEST_SOURCE))
    return { prefix: '', suffix: '' };
  const [first] = names;
  const separators = Array.from(first.matchAll(/[-_./: ]/g), ({ index }) => index);
  const prefix =
    separators
      .map((at) => first.slice(0, at + 1))
      .findLast((start) => names.every((name) => name.startsWith(start) && name !== start)) ?? '';
  const suffix = separators
    .map((at) => first.slice(at))
    .find((end) => names.every((name) => name.slice(prefix.length + 1).endsWith(end)));
  return { prefix, suffix: suffix ?? '' };
}

function idCuts(cell: string): Cut[] {
  return Array.from(cell.matchAll(IDS)).flatMap(({ index, 0: all, 1: id }) => {
    const idEnd = index + id.length;
    const end = index + all.length;
    if (!STARTS_LIKE_OTHERS.test(id)) return { from: index + KEPT_OF_ID, to: end, shown: ELLIPSIS };
    const head = { from: index, to: idEnd - KEPT_OF_ID, shown: ELLIPSIS };
    return end > idEnd ? [head, { from: idEnd, to: end, shown: ELLIPSIS }] : head;
  });
}

export function withShortIds(text: string): string {
  return idCuts(text).reduceRight(
    (cut, { from, to, shown }) => cut.slice(0, from) + shown + cut.slice(to),
    text,
  );
}

function sourceCuts(cell: string, { prefix, suffix }: Affixes): Cut[] {
  const stem = cell.replace(EXTENSION, '');
  const from = stem.startsWith(prefix) ? prefix.length : 0;
  const to = stem.length - (stem.slice(from).endsWith(suffix) ? suffix.length : 0);
  return [
    { from: 0, to: from, shown: ELLIPSIS },
    { from: to, to: cell.length, shown: to < stem.length ? ELLIPSIS : '' },
  ].filter((cut) => cut.from < cut.to);
}

function lengthAfter(cell: string, cuts: readonly Cut[]): number {
  return cuts.reduce((sum, { from, to, shown }) => sum - (to - from) + shown.length, cell.length);
}

/** Maps an index in the drawn text to an index in the cell's whole text. */
function placeOfDrawn(index: number, cell: string, cuts: readonly Cut[]): number {
  let at = index;
  for (const { from, to, shown } of cuts) {
    if (at < from + shown.length) return Math.min(at, from);
    at += to - from - shown.length;
  }
  return /[\udc00-\udfff]/.test(cell.charAt(at)) ? at - 1 : at;
}

/** Adds the cut that brings a cell down to a width, and leaves `tail` characters after it. */
function clipped(cell: string, cuts: readonly Cut[], width: number, tail: number): readonly Cut[] {
  const length = lengthAfter(cell, cuts);
  if (length <= width) return cuts;
  const from = placeOfDrawn(width - 1 - tail, cell, cuts);
  const to = tail > 0 ? placeOfDrawn(length - tail, cell, cuts) : cell.length;
  return [
    ...cuts.filter((cut) => cut.to <= from),
    { from, to, shown: ELLIPSIS },
    ...cuts.filter((cut) => cut.from >= to),
  ];
}

/**
 * How many characters a clipped cell keeps at its end. A time loses its date first, and a source keeps both
 * ends, since either may tell it from others.
 */
function tailOf(name: string, width: number): number {
  if (name === 'time') return width - 1;
  return name === 'source' ? Math.floor(width / 3) : 0;
}

/** The column that may overflow its width: the message, or else the last named field. */
export function mainColumnOf(names: readonly string[]): number {
  return names.includes('message')
    ? names.indexOf('message')
    : names.findLastIndex((name) => name !== THE_REST);
}

export class CellShortener {
  /** `chosenWidths` holds the widths that the user has set, by the column's name. */
  constructor(
    private readonly affixes: Affixes,
    private readonly chosenWidths: ReadonlyMap<string, number> = new Map(),
  ) {}

  /** How many characters a cell takes in a column that has room for it. */
  lengthOf(name: string, cell: string): number {
    return lengthAfter(cell, this.cutsOf(name, cell));
  }

  /** The widths as they are drawn. A column with no values has width 0, whatever the user chose. */
  widthsOf({ names, widths }: Required<ColumnLayout>): number[] {
    return widths.map((width, column) => width && (this.chosenWidths.get(names[column]) ?? width));
  }

  /**
   * Returns the cuts, cell ranges and indent with which to draw the text that `joinCells` makes of these
   * cells.
   */
  shorten(
    cells: readonly string[],
    layout: Required<ColumnLayout>,
  ): Required<Pick<Row, 'cuts' | 'cells' | 'hangingIndent'>> {
    const { names } = layout;
    const widths = this.widthsOf(layout);
    const main = mainColumnOf(names);
    const last = cells.findLastIndex((cell) => cell.trim() !== '');
    const row = { cuts: [] as Cut[], cells: new Map<string, [number, number]>(), hangingIndent: 0 };
    let start = 0;
    cells.slice(0, last + 1).forEach((whole, column) => {
      const name = names[column];
      const width = widths[column];
      if (width === 0 && whole === '') return;
      const cell = column === last ? whole.trimEnd() : whole;
      const isBounded =
        width > 0 && (this.chosenWidths.has(name) || (column !== main && name !== THE_REST));
      const tail = tailOf(name, width);
      const cuts = clipped(cell, this.cutsOf(name, cell), isBounded ? width : Infinity, tail);
      let index = 0;
      let offset = start;
      const offsetOf = (at: number): number => {
        offset += Buffer.byteLength(cell.slice(index, at));
        index = at;
        return offset;
      };
      for (const { from, to, shown } of cuts)
        row.cuts.push({ from: offsetOf(from), to: offsetOf(to), shown });
      const end = offsetOf(cell.length);
      row.cells.set(name, [start, end]);
      const gapTo = (columnWidth: number, length: number): number =>
        Math.max(0, columnWidth - length) + BETWEEN_COLUMNS.length;
      const gap = gapTo(width, lengthAfter(cell, cuts));
      start = end + gapTo(layout.widths[column], cell.length);
      if (column < last && gap !== start - end)
        row.cuts.push({ from: end, to: start, shown: ' '.repeat(gap) });
      if (column < main) row.hangingIndent += lengthAfter(cell, cuts) + gap;
    });
    return row;
  }

  private cutsOf(name: string, cell: string): Cut[] {
    return name === 'source' ? sourceCuts(cell, this.affixes) : idCuts(cell);
  }
}

/** Applies a row's cuts to its glyphs. An ellipsis covers the positions of all the text that it hides. */
export function withCutsApplied(glyphs: Glyphs, cuts: readonly Cut[] = []): Glyphs {
  if (cuts.length === 0) return glyphs;
  let text = '';
  const places: number[] = [];
  const runs: StyleRun[] = [];
  let next = 0;
  for (let index = 0; index < glyphs.text.length; index++) {
    const at = glyphs.places[index];
    while (glyphs.runs[runs.length]?.from <= index)
      runs.push({ ...glyphs.runs[runs.length], from: text.length });
    while (cuts[next]?.to <= at) next++;
    const cut = cuts.at(next);
    if (!cut || at < cut.from) {
      text += glyphs.text[index];
      places.push(at);
    } else if (at === cut.from && glyphs.places[index - 1] !== at) {
      text += cut.shown;
      for (let unit = 0; places.length < text.length; unit++)
        places.push(Math.min(at + unit, cut.to - 1));
    }
  }
  places.push(glyphs.places[glyphs.text.length]);
  return { text, places, runs };
}
