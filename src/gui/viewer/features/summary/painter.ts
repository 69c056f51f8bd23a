// Draws the summary's table on a canvas: the headings, and the rows that are in view.
import {
  type AppWindow,
  THEME_COLORS,
  WHITE,
  blend,
  contrast,
  isDark,
  legibleOn,
  readableOn,
  toHex,
} from '../../../../kit';
import { type GroupFigures, type RankedValue, splitPair } from '../../../../query';
import { firstWhere } from '../../../../text';
import type { Canvas, Rgb } from '../../../../tk';
import { grouped } from '../../../../system/numbers';
import type { RowSelection } from './row-selection';
import type { ValueCounter } from './value-counter';
import { figureText, isGone, restText, shareText, shortTimes, valueText } from './wording';

export const TABLE_FONT = 'fontTEMP_summary';

/** Lengths in pixels at 96 dpi. */
const FONT_SIZE = 12;
const GAP = 14;
const ROW_PADDING = 3;
const BOX = 11;
const BOX_MARGIN = 7;
const SPARKLINE_WIDTH = 96;
const NARROWEST_VALUE = 240;

const LEAST_CONTRAST = 7;

/** `name` is also the canvas tag of the column's items. */
interface TableColumn {
  readonly name: string;
  readonly heading: string;
  readonly isNumber?: boolean;
  width: number;
  text?(row: RankedValue): string;
}

/** Call before a widget uses the font, or Tk caches a fallback font under its name. */
export function defineTableFont({ app, style, settings }: AppWindow): void {
  const size = -(settings.guiFONT_SMALLsize ?? FONT_SIZE);
  app.fonts.define(
    TABLE_FONT,
    style.scaled(style.available({ ...style.textFont, size, weight: 'normal' }, true)),
  );
}

export class TablePainter {
  rowHeight = 1;

  constructor(
    private readonly window: AppWindow,
    private readonly canvas: Canvas,
    /** In a narrow table, a bar under each value replaces the columns of shares. */
    private readonly isNarrow: boolean,
  ) {
    this.restyle();
  }

  /** A click to the left of this x is on a row's tick box. */
  get boxesEnd(): number {
    return this.px(BOX + 2 * BOX_MARGIN);
  }

  restyle(): void {
    const { app, colors } = this.window;
    defineTableFont(this.window);
    this.rowHeight = app.fonts.lineHeight(TABLE_FONT) + 2 * this.px(ROW_PADDING);
    this.canvas.configure({ background: toHex(colors.field) });
  }

  /** Draws from the row `top`. The headings take the height of one row. */
  paint(counter: ValueCounter, selection: RowSelection, top: number, hasFocus: boolean): void {
    const { canvas, rowHeight } = this;
    const { colors } = this.window;
    const highlight = this.selectionColor;
    const width = canvas.measure('width');
    const columns = this.columnsFor(counter, width);
    canvas.clear();
    this.fill(0, 0, width, rowHeight, colors.hover);
    let x = this.boxesEnd;
    const lefts = columns.map(
      (column) => (x += column.width + this.px(GAP)) - column.width - this.px(GAP),
    );
    columns.forEach((column, at) =>
      this.write(column, column.heading, lefts[at], 0, colors.text, 'heading'),
    );
    selection.rows
      .slice(top, top + Math.ceil(canvas.measure('height') / rowHeight) - 1)
      .forEach((row, index) => {
        const y = (index + 1) * rowHeight;
        const isTicked = selection.ticked.has(row.value);
        let background = isTicked ? blend(colors.field, highlight, 0.4) : colors.field;
        if (top + index === selection.cursor)
          background = blend(colors.field, highlight, hasFocus ? 1 : 0.65);
        this.fill(0, y, width, rowHeight, background);
        if (this.isNarrow && row.count > 0) {
          const length = Math.ceil(row.share * (width - this.boxesEnd));
          const line = this.px(2);
          this.fill(
            this.boxesEnd,
            y + rowHeight - line,
            length,
            line,
            blend(background, colors.accent, 0.6),
          );
        }
        this.drawBox(y, isTicked, background);
        columns.forEach((column, at) => {
          const color = readableOn(this.colorOf(column, row), background);
          if (
            column.name === 'rest' ? row.shareOfRest === 0 : column.name === 'share' && isGone(row)
          )
            this.drawBadge(column, row, lefts[at], y);
          else if (column.text)
            this.write(column, column.text(row), lefts[at], y, color, column.name);
          else this.drawSparkline(row.slices, lefts[at], y, color);
        });
      });
  }

  /** The classic theme's selection is a darker shade, so a pale one is used if text on it is hard to read. */
  private get selectionColor(): Rgb {
    const { field, selection, text } = this.window.colors;
    return contrast(text, selection) >= LEAST_CONTRAST || isDark(field)
      ? selection
      : blend(field, WHITE, 0.6);
  }

  /** In a narrow window, the columns after the value are dropped until the value has room. */
  private columnsFor(
    { key, spec, snapshot, isCompared, order }: ValueCounter,
    width: number,
  ): TableColumn[] {
    const { second, summed } = spec;
    const timeOf = shortTimes(snapshot);
    const most = snapshot.values.reduce((count, row) => Math.max(count, row.count), 0);
    const timed = snapshot.values.find(({ first }) => !Number.isNaN(first));
    const sized = (
      name: string,
      heading: string,
      widest: string,
      text: TableColumn['text'],
      isNumber?: boolean,
    ): TableColumn => ({
      name,
      heading,
      text,
      isNumber,
      width: Math.max(this.measure(heading), this.measure(widest)),
    });
    const value: TableColumn = {
      name: 'value',
      heading: valueText(key),
      width: 0,
      text: (row) => valueText(second === undefined ? row.value : splitPair(row.value)[0]),
    };
    const longest = (text: TableColumn['text']): string =>
      snapshot.values
        .map((row) => text?.(row) ?? '')
        .reduce((a, b) => (b.length > a.length ? b : a), '');
    const figure = (name: keyof GroupFigures, heading: string): TableColumn => {
      const text = (row: RankedValue): string => figureText(row.figures?.[name]);
      return sized(name, heading, longest(text), text, true);
    };
    const columns = [
      sized('count', 'Count', grouped(most), (row) => grouped(row.count), true),
      sized(
        'share',
        'Share',
        '>99.9%',
        (row) => (isGone(row) ? 'gone' : shareText(row.share)),
        true,
      ),
    ];
    if (isCompared && snapshot.entriesInRest > 0)
      columns.push(sized('rest', 'In rest', '>99.9%', (row) => restText(row, snapshot), true));
    if (this.isNarrow) {
      // A narrow table keeps "In rest" only when sorted by difference, and "Share" only for "gone" badges.
      if (order !== 'different') columns.length = 2;
      if (!snapshot.values.some(isGone)) columns.splice(1, 1);
    }
    if (summed !== undefined) columns.push(figure('sum', 'Sum'));
    columns.push(value);
    if (summed !== undefined)
      columns.push(
        figure('median', 'Median'),
        figure('percentile99', 'p99'),
        figure('maximum', 'Max'),
      );
    if (timed)
      columns.push(
        { name: 'when', heading: 'When', width: this.px(SPARKLINE_WIDTH) },
        sized('first', 'First', timeOf(timed.first), (row) => timeOf(row.first)),
        sized('last', 'Last', timeOf(timed.first), (row) => timeOf(row.last)),
      );
    const room = (): number =>
      columns.reduce((left, each) => left - each.width - this.px(GAP), width - this.boxesEnd);
    while (room() < this.px(NARROWEST_VALUE) && columns.at(-1) !== value) columns.pop();
    value.width = Math.max(0, room());
    if (second === undefined) return columns;
    // Each of the two value columns gets half the room, plus whatever the other does not need.
    const text = (row: RankedValue): string => valueText(splitPair(row.value)[1]);
    const partner = sized('second', valueText(second), longest(text), text);
    const shared = Math.max(0, value.width - this.px(GAP));
    const needed = sized('value', value.heading, longest(value.text), value.text).width;
    value.width = Math.min(needed, Math.max(Math.floor(shared / 2), shared - partner.width));
    partner.width = shared - value.width;
    return columns.toSpliced(columns.indexOf(value) + 1, 0, partner);
  }

  private colorOf({ name }: TableColumn, { value }: RankedValue): Rgb {
    const { text, quietText, accent } = this.window.colors;
    if (name === 'when') return accent;

    return ['count', 'share', 'sum', 'second'].includes(name) || (name === 'value' && value !== '')
      ? text
      : quietText;
  }

  private write(
    { width, isNumber }: TableColumn,
    whole: string,
    left: number,
    top: number,
    color: Rgb,
    tag: string,
  ): void {
    const text = this.shortened(whole, width);
    const x = isNumber ? left + width - this.measure(text) : left;
    const y = top + this.px(ROW_PADDING);
    this.canvas.create({ kind: 'text', x, y, text, font: TABLE_FONT, fill: toHex(color) }, tag);
  }

  private shortened(text: string, width: number): string {
    // No character that takes room is narrower than two pixels.
    if (text.length <= width / 2 && this.measure(text) <= width) return text;
    const characters = [...text].slice(0, width / 2);
    const cut = (length: number): string => `${characters.slice(0, length).join('')}…`;
    return cut(firstWhere(0, characters.length, (length) => this.measure(cut(length + 1)) > width));
  }

  private drawBadge(column: TableColumn, row: RankedValue, left: number, top: number): void {
    const background = THEME_COLORS.dark[isGone(row) ? 'accent' : 'warning'];
    const text = column.text?.(row) ?? '';
    const margin = this.px(ROW_PADDING);
    const width = this.measure(text);
    this.fill(
      left + column.width - width - margin,
      top + margin,
      width + 2 * margin,
      this.rowHeight - 2 * margin,
      background,
    );
    this.write(column, text, left, top, legibleOn(background), column.name);
  }

  private drawBox(top: number, isTicked: boolean, background: Rgb): void {
    const { accent, quietText } = this.window.colors;
    const size = this.px(BOX);
    const square = (inset: number, color: Rgb): void =>
      this.fill(
        this.px(BOX_MARGIN) + inset,
        top + Math.floor((this.rowHeight - size) / 2) + inset,
        size - 2 * inset,
        size - 2 * inset,
        color,
      );
    square(0, isTicked ? accent : blend(quietText, background, 0.3));
    square(this.px(1), background);
    if (isTicked) square(this.px(2), accent);
  }

  /** Each row has its own scale, and a single entry still shows. */
  private drawSparkline(slices: readonly number[], left: number, top: number, color: Rgb): void {
    const most = Math.max(0, ...slices);
    if (most === 0) return;
    const width = this.px(SPARKLINE_WIDTH);
    const line = this.px(1);
    const base = top + this.rowHeight - this.px(ROW_PADDING);
    const tallest = this.rowHeight - 2 * this.px(ROW_PADDING);
    this.fill(left, base - line, width, line, this.window.colors.border);
    slices.forEach((count, slice) => {
      if (count === 0) return;
      const [from, to] = [slice, slice + 1].map((edge) =>
        Math.round((edge * width) / slices.length),
      );
      const height = Math.max(2 * line, Math.round((tallest * count) / most));
      this.fill(left + from, base - height, to - from - line, height, color);
    });
  }

  private fill(left: number, top: number, width: number, height: number, color: Rgb): void {
    this.canvas.createRectangle(
      { left, top, right: left + width, bottom: top + height },
      toHex(color),
    );
  }

  private measure(text: string): number {
    return this.window.app.fonts.measure(TABLE_FONT, text);
  }

  private px(pixels: number): number {
    return this.window.style.px(pixels);
  }
}
