// The text widget and its scrollbars. The widget holds only one page, however many rows there are.
import { Signal } from '../../../system/signal';
import {
  type Fold,
  type Position,
  type Range,
  type Row,
  type Rows,
  ROW_START,
  comparePositions,
  rowEnd,
} from '../../../query';
import { type OriginFile, FileChangedError } from '../../../text';
import type { FontSpec, Fonts, Rgb, ScrollRequest } from '../../../tk';
import type { MainArea } from '../frames/main-area';
import type { View } from '../model/view';
import { type LabelMode, labelText, labelledFiles } from './file-labels';
import { FlatLayout } from './flat-layout';
import { FontRuler } from './font-ruler';
import { type LineLayout, type ScreenLine, TAB_COLUMNS } from './layout';
import { type Highlights, foldAt, foldMark, gutterText, marginOf, paintPage } from './page';
import { fractionAt, positionAt } from './scroll-fractions';
import { ShownPage } from './shown-page';
import { TagStyles } from './tag-styles';
import { Viewport } from './viewport';
import { WrappedLayout } from './wrapped-layout';

const FEWEST_GUTTER_DIGITS = 3;

export interface PaneOptions {
  readonly fonts: Fonts;
  readonly fontName: string;
  highlights(): Required<Highlights>;
  labelMode(): LabelMode;
  /** Whether a view that comes to the end should stay there as rows are added. */
  sticksToEnd(): boolean;
  /** A position whose row, if it is in view, is kept in view when the widget is resized. */
  anchor(): Position | undefined;
}

export interface PaneShape {
  readonly wraps: boolean;
  readonly numbersLines: boolean;
}

/** The positions in the text that are under a point of the widget. */
export interface PointerTarget {
  readonly character: Position;
  /** The boundary between characters that is nearest to the point. */
  readonly boundary: Position;
}

export class TextPane implements View {
  readonly drawn: Signal = new Signal();
  /** The user, or a jump, has moved the view. */
  readonly moved: Signal = new Signal();
  /** Fires when the page cannot be read because the file has changed. */
  readonly readFailed: Signal = new Signal();
  /** The colour, the font or the scrollbar's side has changed. */
  readonly restyled: Signal = new Signal();

  /** The page as it was last drawn. */
  private lines: readonly ScreenLine[] = [];
  private isPinned = false;
  private shape: PaneShape = { wraps: false, numbersLines: false };
  private backgroundColor: Rgb = [0, 0, 0];
  private readonly styles: TagStyles;
  private ruler: FontRuler;
  private layout!: LineLayout;
  private viewport!: Viewport;
  private box = { x: 0, y: 0, width: 1, height: 1 };
  private gutter = { digits: 0, fileCount: 0, foldsWidth: 0, namesWidth: 0, width: 0 };
  /** The length of each drawn line's margin, in characters. */
  private marginLengths: readonly number[] = [];
  /** The margin takes no room for folds until one is in view. The margin shrinks again only after a jump. */
  private widestFoldMark = '';
  private hasJumped = false;
  private column = 0;
  private widestColumns = 0;
  private isScheduled = false;
  private isFrozen = false;
  private readonly shown: ShownPage;

  constructor(
    private readonly area: MainArea,
    private rows: Rows,
    private readonly options: PaneOptions,
  ) {
    this.styles = new TagStyles(area.text, options.fonts);
    this.shown = new ShownPage(area.text);
    this.ruler = new FontRuler(options.fonts, options.fontName);
    this.layOut();
    area.text.bind('<Configure>', () => this.resize());
    area.scrollY.configure({
      command: (...request: ScrollRequest) => this.scrollVertically(...request),
    });
    area.scrollX.configure({
      command: (...request: ScrollRequest) => this.scrollSideways(...request),
    });
  }

  get top(): Position | undefined {
    return this.viewport.top;
  }

  get visibleRows(): Row[] {
    return this.lines.map(({ row }) => row);
  }

  get isPinnedToEnd(): boolean {
    return this.isPinned;
  }

  get hasSize(): boolean {
    return this.box.height > 1;
  }

  get background(): Rgb {
    return this.backgroundColor;
  }

  get pageLines(): number {
    return Math.ceil(this.box.height / this.ruler.lineHeight);
  }

  get size(): { x: number; y: number; width: number; height: number } {
    return this.box;
  }

  /** Replaces the rows, and scrolls to the top. */
  setRows(rows: Rows): void {
    this.rows = rows;
    this.lines = [];
    this.widestFoldMark = '';
    this.viewport.top = undefined;
    this.viewport.offset = 0;
    this.layOut();
  }

  /** The caller must already have configured the widget's named font as `font`. */
  setAppearance(background: Rgb, font: FontSpec): void {
    this.backgroundColor = background;
    this.styles.setAppearance(background, font);
    this.ruler = new FontRuler(this.options.fonts, this.options.fontName);
    this.shown.forget();
    this.layOut();
    this.restyled.emit();
  }

  setShape(shape: PaneShape): void {
    this.shape = shape;
    if (this.rows.folding) this.resize();
    else this.layOut();
  }

  swapScrollbarSide(): void {
    this.area.swapSides();
    this.restyled.emit();
  }

  alternateHitStyle(): void {
    this.styles.alternateHitStyle();
  }

  unpin(): void {
    this.isPinned = false;
  }

  bringToTop(position: Position): void {
    this.hasJumped = true;
    this.move((viewport) => viewport.moveTo(position));
  }

  centre(position: Position): void {
    this.hasJumped = true;
    this.move((viewport) => viewport.centre(position));
  }

  scrollPixels(pixels: number): void {
    this.move((viewport) => viewport.scrollPixels(pixels));
  }

  toLeftEdge(): void {
    this.scrollSideways('moveto', '0');
  }

  setFrozen(isFrozen: boolean): void {
    this.isFrozen = isFrozen;
    this.redraw();
  }

  toStart(): void {
    this.column = 0;
    this.move((viewport: Viewport) => viewport.moveTo(undefined));
  }

  toEnd(): void {
    this.column = 0;
    this.move((viewport: Viewport) => viewport.toEnd());
    this.isPinned = true;
  }

  /** Also shows `linesBeyond` screen lines after the range, or before it if that is negative. */
  reveal(range: Range, linesBeyond: number): void {
    this.move((viewport: Viewport) => {
      viewport.see(viewport.step(range.from, linesBeyond));
      viewport.see(range.from);
      this.column = this.layout.columnShowing(range, this.column);
    });
  }

  scrollVertically(...[action, amount, unit]: ScrollRequest): void {
    this.move((viewport: Viewport) => {
      if (action === 'moveto')
        viewport.moveTo(positionAt(this.rows, Number(amount)) ?? viewport.top);
      else if (unit === 'pages') viewport.scrollPages(Number(amount));
      else viewport.scrollLines(Number(amount));
    });
  }

  scrollSideways(...[action, amount, unit]: ScrollRequest): void {
    const step = unit === 'pages' ? Math.max(1, this.pageColumns - 2) : 1;
    const column =
      action === 'moveto'
        ? Number(amount) * this.widestColumns
        : this.column + Number(amount) * step;
    this.column = Math.max(0, Math.round(column));
    this.redraw();
  }

  targetAt(x: number, y: number): PointerTarget | undefined {
    const { line, column, rightHalf } = this.area.text.characterAt(x, y);
    const last = this.lines.at(-1);
    if (!last) return undefined;
    if (line >= this.lines.length) {
      const end = { row: last.row.key, at: rowEnd(last.row) + 1 };
      return { character: end, boundary: end };
    }
    const { row, glyphs, held, drawn } = this.lines[line];
    const index = Math.max(
      drawn[0],
      Math.min(drawn[1], held[0] + column - this.marginLengths[line]),
    );
    let boundary = index;
    if (rightHalf && x - this.box.x >= this.gutter.width) {
      while (boundary < drawn[1] && glyphs.places[boundary] === glyphs.places[index]) boundary++;
    }
    return {
      character: { row: row.key, at: glyphs.places[index] },
      boundary: { row: row.key, at: glyphs.places[boundary] },
    };
  }

  /** The fold whose mark, or whose count after the text, is under a point. */
  foldMarkAt(x: number, y: number): Fold | undefined {
    const line = this.lines.at(this.area.text.characterAt(x, y).line);
    if (!line) return undefined;
    const at = this.targetAt(x, y)?.character.at ?? 0;
    const isOnCount = at > line.row.length && at < rowEnd(line.row);
    return isOnCount || x - this.box.x < this.gutter.foldsWidth
      ? foldAt(line, this.rows)
      : undefined;
  }

  /** Where in the widget a column of the text starts, as it is scrolled now. */
  xOfColumn(column: number): number {
    return this.box.x + this.gutter.width + (column - this.column) * this.ruler.columnWidth;
  }

  /** The column of the text whose start is nearest to a place in the widget. */
  columnAtX(x: number): number {
    return Math.round((x - this.xOfColumn(0)) / this.ruler.columnWidth);
  }

  /** Schedules a redraw in a microtask, so that several changes draw the page only once. */
  redraw(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    queueMicrotask(() => {
      this.isScheduled = false;
      if (this.area.text.exists && !this.isFrozen) this.catchingErrors(() => this.draw());
    });
  }

  private resize(): void {
    const place = this.options.anchor();
    let line: Position | undefined;
    if (place && this.hasSize)
      this.catchingErrors(() => {
        const starts = this.viewport.lines.filter(({ row }) => row === place.row);
        line = starts.findLast((start) => comparePositions(start, place) <= 0) ?? starts.at(0);
      });
    this.layOut();
    this.catchingErrors(() => line && this.keepInView(line));
  }

  /** A view that is pinned to the end is unpinned only if it cannot show both the end and `place`. */
  private keepInView(place: Position): void {
    const { viewport } = this;
    if (this.isPinned) viewport.toEnd();
    if (this.isPinned && viewport.lines.some(({ row }) => row === place.row)) return;
    this.isPinned = false;
    viewport.see(place);
  }

  private layOut(): void {
    const { rows, ruler, viewport } = this;
    const { height, width } = (this.box = this.area.text.innerBox());
    const digits = this.gutterDigits();
    const files = this.namedFiles();
    const { labelMode } = this;
    const padding = labelMode === 'bars' ? Math.ceil(ruler.columnWidth / 2) : ruler.columnWidth;
    const widths = files.map((file) => ruler.measure(labelText(file, labelMode)) + padding);
    const namesWidth = Math.max(0, ...widths);
    const rest = gutterText(digits, 0) || (files.length > 0 ? ' ' : '');
    const foldsWidth = this.widestFoldMark ? ruler.measure(`${this.widestFoldMark} `) : 0;
    this.gutter = {
      digits,
      foldsWidth,
      fileCount: files.length,
      namesWidth,
      width: foldsWidth + namesWidth + (rest === '' ? 0 : ruler.measure(rest)),
    };
    this.layout = new (this.shape.wraps ? WrappedLayout : FlatLayout)(
      rows,
      ruler,
      Math.max(1, width - this.gutter.width),
    );
    this.viewport = new Viewport(this.layout, Math.max(1, height), ruler.lineHeight);
    this.catchingErrors(() =>
      this.viewport.moveTo(viewport?.top, Math.min(viewport?.offset ?? 0, ruler.lineHeight - 1)),
    );
    this.redraw();
  }

  private move(change: (viewport: Viewport) => void): void {
    this.isPinned = false;
    this.catchingErrors(() => change(this.viewport));
    this.moved.emit();
    this.redraw();
  }

  private get pageColumns(): number {
    return Math.floor((this.box.width - this.gutter.width) / this.ruler.columnWidth);
  }

  /** Whether each row starts with its own file name and line number, as an extract's do unless `isBare`. */
  private get hasPrefixes(): boolean {
    return !!this.rows.extract && !this.rows.isBare;
  }

  private gutterDigits(): number {
    if (!this.shape.numbersLines || this.hasPrefixes) return 0;
    return Math.max(FEWEST_GUTTER_DIGITS, String(this.rows.document.index.lineCount).length);
  }

  private get labelMode(): LabelMode {
    return this.options.labelMode();
  }

  /** The files to name in the margin: none if the rows have prefixes. */
  private namedFiles(): readonly OriginFile[] {
    return this.hasPrefixes ? [] : labelledFiles(this.rows);
  }

  /** Runs code that reads the file, and reports its errors instead of throwing them. */
  private catchingErrors(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof FileChangedError) this.readFailed.emit();
      else this.area.text.interp.onError(error);
    }
  }

  private draw(): void {
    const { digits, fileCount, foldsWidth, namesWidth } = this.gutter;
    if (this.gutterDigits() !== digits || this.namedFiles().length !== fileCount)
      return this.layOut();
    const { viewport, layout, rows, styles } = this;
    if (this.isPinned) viewport.toEnd();
    const { top } = viewport;
    const topRow = top && rows.folding?.shownKey(top.row);
    if (topRow !== undefined && topRow !== top?.row)
      viewport.moveTo({ row: topRow, at: ROW_START });
    const starts = viewport.lines;
    const highlights = this.options.highlights();
    // Wider columns would move the text from under a selection.
    if (highlights.selected.length === 0 && rows.makeRoomFor?.(starts.map(({ row }) => row)))
      return this.layOut();
    const linesAt = (column: number): ScreenLine[] =>
      starts.map((start: Position) => layout.screenLine(start, column));
    this.lines = linesAt(this.column);
    if (this.makeRoomForFolds()) return this.layOut();
    // As in Tk, the view goes no further sideways than the widest line of the page.
    this.widestColumns = Math.max(0, ...this.lines.map((line: ScreenLine) => line.columns));
    const furthest = Math.max(0, this.widestColumns - this.pageColumns);
    if (this.column > furthest) this.lines = linesAt((this.column = furthest));

    if (styles.limitStyles()) this.shown.forget();
    const parts = {
      ...highlights,
      rows,
      gutterDigits: digits,
      namesFiles: fileCount > 0,
      marksFolds: foldsWidth > 0,
      labelMode: this.labelMode,
      styleTag: styles.styleTag.bind(styles),
    };
    const tab = TAB_COLUMNS * this.ruler.columnWidth;
    const firstStop = this.gutter.width + tab - ((this.column * this.ruler.columnWidth) % tab);
    this.area.text.setTabs([
      ...(foldsWidth > 0 ? [foldsWidth] : []),
      ...(fileCount > 0 ? [foldsWidth + namesWidth] : []),
      firstStop,
      firstStop + tab,
    ]);
    this.marginLengths = this.lines.map((line) =>
      marginOf(line, parts).reduce((sum, { text }) => sum + text.length, 0),
    );
    this.shown.update(paintPage(this.lines, parts), viewport.offset);
    this.setScrollbars(starts);
    if (this.options.sticksToEnd() && viewport.isAtEnd) this.isPinned = true;
    this.drawn.emit();
  }

  /** Finds the widest fold mark on the page, and returns whether the margin's width must change. */
  private makeRoomForFolds(): boolean {
    const before = this.widestFoldMark;
    if (this.hasJumped) this.widestFoldMark = '';
    this.hasJumped = false;
    for (const line of this.lines) {
      const fold = foldAt(line, this.rows);
      const mark = fold ? foldMark(fold) : '';
      if (mark.length > this.widestFoldMark.length) this.widestFoldMark = mark;
    }
    return this.widestFoldMark !== before;
  }

  private setScrollbars(starts: readonly Position[]): void {
    const { rows, column, pageColumns } = this;
    const after = starts.length > 0 ? this.layout.next(starts[starts.length - 1]) : undefined;
    this.area.scrollY.set(
      starts.length > 0 ? fractionAt(rows, starts[0]) : 0,
      after ? fractionAt(rows, after) : 1,
    );
    const total = Math.max(1, this.widestColumns, pageColumns);
    this.area.scrollX.set(column / total, (column + pageColumns) / total);
  }
}
