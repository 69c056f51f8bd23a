// Shows the first line of each entry as aligned columns. Keys, line numbers and every other line are
// those of the rows beneath, so marks, copying and jumps work as they do there.
import { Cache } from '../../system/cache';
import { textIn } from '../../text/core/bytes';
import { type Clock, clockOf, timeGetter } from '../count/clock';
import { wallAt } from '../count/entry-time';
import { patternsOf } from '../count/patterns';
import type { Document } from '../../text/document';
import { type ColumnLayout, cellReader, fittingWidths, headingsOf, joinCells } from './columns';
import { type EntryOrigin, NO_ORIGIN } from '../../log/fields';
import type { LogFormat } from '../../log/record/format';
import { logOf } from '../../log/log';
import type { SearchTerm } from '../../text/match/term';
import { type Origins, nameOf, sourceNameOf } from '../../text/core/origins';
import type { Probe } from '../../text/scan/probe';
import { CellShortener, WIDEST_SOURCE, mainColumnOf, sharedAffixes } from './shortening';
import { columnTask } from './column-task';
import { chunksByRow, overlay } from './overlay';
import { type ReadableStyle, listsRequests, readableCellReader } from './readable-cells';
import { fileOfRow } from './row-file';
import type { Heading, Row, Rows } from './rows';

/** Options for columns that are formatted for a person, with headings and abridged cells. */
export interface Readable extends Pick<ReadableStyle, 'since'> {
  /** The widths that the user has set, by the column's name. They may change at any time. */
  readonly chosenWidths?: ReadonlyMap<string, number>;
}

type RenderedRow = Pick<Row, 'cuts' | 'cells' | 'hangingIndent'> & { readonly bytes: Buffer };

interface FittedColumns {
  readonly format: LogFormat;
  readonly hadText: boolean;
  readonly style?: ReadableStyle;
  readonly cellsOf: ReturnType<typeof cellReader>;
  readonly layout: Required<ColumnLayout>;
  readonly fileCount: number;
  readonly shortener?: CellShortener;
}

const SAMPLED_ROWS = 60;
/** How many blocks are sampled to learn whether the log spans years: at first, and each time it has grown. */
const BLOCKS_SAMPLED_FOR_YEARS = { first: 8, later: 2 } as const;

function longestName(origins: Origins, key: 'file' | 'source'): string {
  const names = origins.files.map(key === 'file' ? nameOf : sourceNameOf);
  return names.reduce((a, b) => (b.length > a.length ? b : a), origins.placeOf(0)[key] ?? '');
}

/** A column that has any value has room for its heading too. */
function widthsWithHeadings(
  names: readonly string[],
  samples: readonly string[][],
  shortener: CellShortener,
): number[] {
  const lengthOf = (name: string, cell: string): number =>
    Math.min(shortener.lengthOf(name, cell), name === 'source' ? WIDEST_SOURCE : Infinity);
  return fittingWidths(names, samples, lengthOf).map((width, column) =>
    samples.some((cells) => cells[column]) ? Math.max(width, names[column].length + 1) : 0,
  );
}

export function inColumns(inner: Rows, names: readonly string[], readable?: Readable): Rows {
  return overlay(inner, new ColumnRows(inner, names, readable));
}

class ColumnRows implements Partial<Rows> {
  readonly document: Document;
  private fitted?: FittedColumns;
  private readonly closing = new AbortController();
  private texts = new Cache<string, RenderedRow | undefined>(512);
  private readonly years = new Set<number>();
  private sizeSampledForYears = 0;
  private cells = new Cache<string, string[][]>(256);

  constructor(
    private readonly inner: Rows,
    private readonly names: readonly string[],
    private readonly readable?: Readable,
  ) {
    this.document = inner.document;
    if (!names.includes('pattern')) return;
    // The column of patterns is empty until they have been learnt.
    const patterns = patternsOf(this.document);
    patterns.changed.listenUntil(
      this.closing.signal,
      () => patterns.areKnown && inner.changed.emit(),
    );
    patterns.learn(this.closing.signal);
  }

  get headings(): Heading[] | undefined {
    const { shortener, layout } = this.fit();
    return shortener && headingsOf({ ...layout, widths: shortener.widthsOf(layout) });
  }

  next(key: number): number | undefined {
    return this.inner.next(key);
  }

  /**
   * Widens columns to fit some rows. The message column keeps its width, as messages vary too much between
   * pages.
   */
  makeRoomFor(keys: readonly number[]): boolean {
    const fitted = this.fit();
    const { style, shortener } = fitted;
    if (!style || !shortener) return false;
    if (!style.showsYear && this.spansYears(style.clock)) {
      this.fitted = undefined;
      return true;
    }
    const { names } = this;
    const { format, cellsOf, layout } = fitted;
    const samples = keys.flatMap((key) => {
      const { kind, offset, length } = this.inner.row(key);
      if (kind !== 'line') return [];
      const origin = this.originOf(key);
      return this.cells.get(
        `${offset} ${length} ${origin.line} ${origin.source} ${format.patterns?.id}`,
        () => {
          const { record, startsEntry } = logOf(this.document).readLine(offset, format);
          return startsEntry && record.isWhole ? [cellsOf(record, origin)] : [];
        },
      );
    });
    const widths = widthsWithHeadings(names, samples, shortener).map((needed, column) => {
      const width = layout.widths[column];
      return width > 0 && column === mainColumnOf(names) ? width : Math.max(width, needed);
    });
    if (widths.join() === layout.widths.join()) return false;
    this.fitted = { ...fitted, layout: { names, widths } };
    return true;
  }

  close(): void {
    this.closing.abort();
    this.inner.close();
  }

  row(key: number): Row {
    const row = this.inner.row(key);
    // Only a block of a longer line is parsed, so columns would lose the rest.
    if (row.kind !== 'line' || (this.readable && row.length >= row.text.blockSize)) return row;
    const { format, layout, cellsOf, shortener, fileCount } = this.fit();
    const origin = this.originOf(key);
    const widths = [layout.widths, [...(this.readable?.chosenWidths ?? [])]];
    const variant = `${origin.line} ${origin.source} ${widths.join()} ${fileCount} ${format.patterns?.id}`;
    const shown = this.texts.get(`${row.offset} ${row.length} ${variant}`, () => {
      const { record, startsEntry } = logOf(this.document).readLine(row.offset, format);
      if (!startsEntry || !record.isWhole) return undefined;
      const line = this.readable && record.lineText().trimEnd();
      const cells = cellsOf(record, origin);
      const text = joinCells(cells, layout.widths);
      // If the columns give the same text as the line, the line itself is shown, which keeps its ANSI colours.
      return text === line
        ? undefined
        : { bytes: Buffer.from(text), ...shortener?.shorten(cells, layout) };
    });
    if (!shown) return row;
    const { bytes, ...drawing } = shown;
    const text = textIn(bytes, row.text.blockSize);
    return { ...row, ...drawing, text, start: 0, length: bytes.length, variant };
  }

  probeFor(term: SearchTerm): Probe {
    const { format, layout, style } = this.fit();
    return {
      key: `columns ${JSON.stringify([layout, style, term, format.patterns?.id])}`,
      taskFor: (text, firstBlock, blockCount) =>
        columnTask({
          text,
          format,
          layout,
          style,
          term,
          origins: this.originsIn(firstBlock, blockCount),
          firstBlock,
          blockCount,
        }),
    };
  }

  chunks(from: number, to: number): Iterable<Uint8Array> {
    return chunksByRow(this, from, to);
  }

  chunksOfLines(from: number, to: number): Iterable<Uint8Array> {
    return this.chunks(
      this.inner.keyFromLine(from) ?? Infinity,
      this.inner.keyFromLine(to) ?? Infinity,
    );
  }

  private originOf(key: number): EntryOrigin {
    const line = this.inner.lineOf(key);
    const { origins } = this.document;
    const origin = line === undefined ? NO_ORIGIN : origins.placeOf(line);
    if (origin.source !== undefined || !this.readable || !origins.hasLabels) return origin;
    const file = fileOfRow(this.inner, key);
    return file ? { ...origin, file: nameOf(file), source: sourceNameOf(file) } : origin;
  }

  /**
   * The origins of the blocks' first line, and of each later line whose origin may not follow from the one
   * before.
   */
  private originsIn(firstBlock: number, blockCount: number): Map<number, EntryOrigin> {
    const { text, index, origins } = this.document;
    const counted = Math.ceil(index.countedBytes / text.blockSize);
    const first = index.firstLineOf(Math.min(firstBlock, counted));
    const end = index.firstLineOf(Math.min(firstBlock + blockCount, counted));
    const places = new Map([[0, origins.placeOf(first)]]);
    for (let line = first; line < end;) {
      const { file, to } = origins.runAt(line);
      places.set(line - first, origins.placeOf(line));
      line = file.sharedLines ? line + 1 : to;
    }
    return places;
  }

  private spansYears(clock: Clock): boolean {
    const { size } = this.document.text;
    if (this.years.size < 2 && size !== this.sizeSampledForYears && this.names.includes('time')) {
      const blocks = BLOCKS_SAMPLED_FOR_YEARS[this.sizeSampledForYears > 0 ? 'later' : 'first'];
      const timeOf = timeGetter(clock);
      this.sizeSampledForYears = size;
      logOf(this.document).sampleEntries(blocks, (record) => {
        const year = new Date(wallAt(clock, timeOf(record))).getUTCFullYear();
        if (!Number.isNaN(year)) this.years.add(year);
      });
    }
    return this.years.size > 1;
  }

  private styleOf(format: LogFormat, { since }: Readable): ReadableStyle {
    const clock = clockOf(this.document);
    const keepsLines =
      !format.mix && format.stamps.length === 0 && format.layouts[0].syntax === 'plain';
    const showsYear = this.spansYears(clock);
    return { since, clock, keepsLines, showsYear, listsRequests: listsRequests(format) };
  }

  /**
   * Fits the widths to lines sampled across the document. The result is kept until the format or the files
   * change.
   */
  private fit(): FittedColumns {
    const log = logOf(this.document);
    const { format } = patternsOf(this.document);
    const { text, index, origins } = this.document;
    const hadText = text.size > 0;
    const { names, readable, fitted } = this;
    const fileCount = readable ? origins.files.length : 0;
    if (fitted?.format === format && fitted.hadText === hadText && fitted.fileCount === fileCount)
      return fitted;
    if (fitted && fitted.format !== format) {
      this.years.clear();
      this.sizeSampledForYears = 0;
    }
    const style = readable && this.styleOf(format, readable);
    const cellsOf = style ? readableCellReader(names, style) : cellReader(names);
    const origin = {
      file: longestName(origins, 'file'),
      source: longestName(origins, 'source'),
      line: text.size,
    };
    const samples = Array.from({ length: text.size > 0 ? SAMPLED_ROWS : 0 }, (_, sample) => {
      const offset = index.startOfLineAt(Math.floor((sample * text.size) / SAMPLED_ROWS));
      const line = offset === undefined ? undefined : log.readLine(offset, format);
      return line?.startsEntry ? [cellsOf(line.record, origin)] : [];
    }).flat();
    const shortener =
      readable &&
      new CellShortener(sharedAffixes(origins.files.map(sourceNameOf)), readable.chosenWidths);
    const widths = shortener
      ? widthsWithHeadings(names, samples, shortener)
      : fittingWidths(names, samples);
    const layout = { names, widths };
    this.texts = new Cache(512);
    this.cells = new Cache(256);
    return (this.fitted = { format, hadText, style, cellsOf, layout, fileCount, shortener });
  }
}
