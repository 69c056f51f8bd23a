// Draws the timeline. Each layer has a tag, so that pointing and scrolling do not redraw the bars.
import type { AppWindow } from '../../../../kit';
import { LEVEL_NAMES } from '../../../../log';
import { type Bar, type Episode, type TimeRange, ticksOf, wallAt } from '../../../../query';
import type { Box, Canvas, Point } from '../../../../tk';
import { grouped } from '../../../../system/numbers';
import { type Curves, CURVES, scaleOf } from './curves';
import { type TimelineColors, timelineColors } from './colors';
import { type Plot, type BarRange, sum, wholeCount } from './plot';
import { dateOf, abbreviated } from './wording';

// Lengths in pixels at 96 dpi.
const MARGIN = 6;
const PLOT_HEIGHT = 76;
const NARROWEST_BAR = 5;
const TICK_LENGTH = 4;
const TICK_SPACING = 100;
const SWATCH = 9;
const WORD_GAP = 14;

export type Control = 'numbers' | 'widths';

const OWN_SCALE = ' (right scale)';

export class TimelinePainter {
  private readonly font: string;
  private colors!: TimelineColors;
  private lineHeight = 0;
  private gutter = 0;
  private width = 0;
  private isSlim = false;
  /** Where the control that chooses a number lies, with its legend. */
  private control?: Box;
  /** Where the control that chooses the bars' width lies, to the left of `control`. */
  private widthControl?: Box;

  constructor(
    private readonly canvas: Canvas,
    private readonly window: AppWindow,
  ) {
    this.font = window.style.fonts.small;
    this.restyle();
  }

  get mostBars(): number {
    return Math.max(2, Math.floor((this.width - 2 * this.gutter) / this.px(NARROWEST_BAR)));
  }

  /** Bars of a width that was chosen may be as narrow as a pixel. */
  get mostChosenBars(): number {
    return Math.max(2, this.width - 2 * this.gutter);
  }

  restyle(): void {
    this.colors = timelineColors(this.window.colors);
    this.lineHeight = this.window.app.fonts.lineHeight(this.font);
    this.gutter = this.widthOf('800M') + this.px(MARGIN + 2);
    this.canvas.configure({ background: this.colors.background, height: this.height });
  }

  /** A slim strip has room only for the message that says why there are no bars. */
  setSlim(isSlim: boolean): void {
    if (isSlim === this.isSlim) return;
    this.isSlim = isSlim;
    this.canvas.configure({ height: this.height });
  }

  controlAt(x: number, y: number): Control | undefined {
    const isOn = (area: Box | undefined): boolean => !!area && x >= area.left && y < area.bottom;
    return isOn(this.control) ? 'numbers' : isOn(this.widthControl) ? 'widths' : undefined;
  }

  /** The point at which a control's menu opens. */
  menuCorner(control: Control): Point {
    const area = control === 'numbers' ? this.control : this.widthControl;
    return { x: area?.left ?? this.gutter, y: area?.bottom ?? 0 };
  }

  /** Clears the canvas, and measures its width again. */
  clear(): void {
    this.canvas.clear();
    this.control = this.widthControl = undefined;
    this.width = this.canvas.measure('width');
  }

  /** A note's line is taken from the height of the bars, so that the text below never moves. */
  plotArea(hasNote: boolean): Box {
    return {
      left: this.gutter,
      top: this.baseline - this.px(PLOT_HEIGHT) + (hasNote ? this.lineHeight : 0),
      right: Math.max(this.gutter + 1, this.width - this.gutter),
      bottom: this.baseline,
    };
  }

  emptyMessage(text: string): void {
    const x = Math.max(this.px(MARGIN), (this.width - this.widthOf(text)) / 2);
    if (this.isSlim) this.write(text, this.px(MARGIN), this.px(2), this.colors.quietText, 'note');
    else this.write(text, x, (this.baseline + this.px(MARGIN)) / 2, this.colors.text, 'note');
  }

  note(text: string): void {
    this.write(text, this.gutter, this.px(4) + this.lineHeight, this.colors.warning, 'note');
  }

  chart(plot: Plot, curves: Curves | undefined): void {
    this.scales(plot, !curves);
    for (const index of plot.data.bars.keys()) this.bar(plot, index);
    if (plot.hasTwoScales) this.outline(plot);
    this.axis(plot);
    if (curves) this.curves(plot, curves);
  }

  /** Draws the control that chooses a number. For a single bar, the legend has its figures. */
  legend(curves: Curves | undefined, bar: number | undefined): void {
    const { canvas, colors } = this;
    const y = this.px(4);
    const figures = bar === undefined ? undefined : curves?.figures[bar];
    canvas.clear('legend');
    let left = this.width - this.px(MARGIN);
    const put = (text: string, fill: string): void => {
      left -= this.widthOf(text);
      this.write(text, left, y, fill, 'legend');
    };
    put(`${curves?.key ?? 'Plot a number'} ▾`, colors.accent);
    for (const { figure, name } of curves ? CURVES.toReversed() : []) {
      left -= this.px(WORD_GAP);
      put(figures ? `${name} ${abbreviated(figures[figure])}` : name, colors.quietText);
      const top = y + Math.round(this.lineHeight / 2) - this.px(1);
      const right = left - this.px(4);
      left = right - this.px(WORD_GAP);
      canvas.createRectangle(
        { left, top, right, bottom: top + this.px(2) },
        colors[figure],
        'legend',
      );
    }
    this.control = { left, top: 0, right: this.width, bottom: y + this.lineHeight };
  }

  /** Draws the control that chooses the bars' width, after the legend has been drawn. */
  widths(): void {
    if (!this.control) return;
    const label = 'Bar width ▾';
    const right = this.control.left - this.px(WORD_GAP);
    this.widthControl = { ...this.control, left: right - this.widthOf(label), right };
    this.canvas.clear('widths');
    this.write(label, this.widthControl.left, this.px(4), this.colors.accent, 'widths');
  }

  /** Writes the title and the counts by level, worst first, and then a hint if there is room. */
  caption(plot: Plot, title: string, total: Bar, hint: string, hasCurves: boolean): void {
    const { canvas, colors } = this;
    const y = this.px(4);
    const control = this.widthControl ?? this.control;
    const end = control ? control.left - this.px(WORD_GAP) : this.width;
    canvas.clear('caption');
    let x = this.gutter + this.write(title, this.gutter, y, colors.text, 'caption');
    const hasLevels = sum(total.levels) > total.levels[0];
    const keys = LEVEL_NAMES.map((name, level) => ({
      text: `${name || 'no level'} ${grouped(total.levels[level])}`,
      fill: colors.levels[level],
    }))
      .filter((_, level) => hasLevels && total.levels[level] > 0)
      .reverse();
    const whole = { text: `whole log ${grouped(wholeCount(total))}`, fill: colors.wholeLog };
    if (plot.hasRest) keys.push(whole);
    const fits = (extra: string = ''): boolean =>
      x +
        sum(keys.map(({ text }) => this.px(WORD_GAP + SWATCH + 4) + this.widthOf(text))) +
        this.widthOf(extra) <=
      end;
    if (plot.hasTwoScales && !hasCurves && fits(OWN_SCALE)) whole.text += OWN_SCALE;
    // A clipped count would be misread, so the least severe levels are dropped until the rest fit.
    while (keys.length > 0 && !fits()) keys.splice(plot.hasRest && keys.length > 1 ? -2 : -1, 1);
    const side = this.px(SWATCH);
    const top = y + Math.round((this.lineHeight - side) / 2);
    for (const { text, fill } of keys) {
      const left = x + this.px(WORD_GAP);
      canvas.createRectangle(
        { left, top, right: left + side, bottom: top + side },
        fill,
        'caption',
      );
      x = left + side + this.px(4);
      x += this.write(text, x, y, colors.quietText, 'caption');
    }
    const hintX = Math.min(end, plot.area.right) - this.widthOf(hint);
    if (hintX > x + 2 * this.px(WORD_GAP))
      this.write(hint, hintX, y, colors.quietText, 'caption hint');
  }

  selection(plot: Plot, range: BarRange | undefined): void {
    const { canvas, colors } = this;
    canvas.clear('choice');
    if (!range) return;
    const area = plot.areaOf(range);
    canvas.createRectangle(area, colors.chosen, 'choice behind');
    canvas.lower('behind');
    for (const left of [area.left - this.px(1), area.right - this.px(1)])
      canvas.createRectangle({ ...area, left, right: left + this.px(1) }, colors.accent, 'choice');
  }

  /** Draws a flag at each onset and end. Where labels overlap, the earlier episode in the list keeps its own. */
  episodes(plot: Plot, episodes: readonly Episode[]): void {
    const { canvas, colors } = this;
    const { top, bottom } = plot.area;
    const { from, to } = plot.timesOf(plot.all);
    const labels: Box[] = [];
    const flag = (
      time: number | undefined,
      text: string,
      fill: string,
      side: 'left' | 'right',
    ): void => {
      if (time === undefined || time < from || time > to) return;
      const x = plot.xOf(time);
      const width = this.widthOf(text) + this.px(MARGIN);
      canvas.createRectangle(
        { left: x - this.px(1), top, right: x + this.px(1), bottom },
        fill,
        'episode pole',
      );
      const left = Math.max(0, Math.min(this.width - width, side === 'left' ? x - width : x));
      const box = { left, top, right: left + width, bottom: top + this.lineHeight };
      if (labels.some((other) => other.left < box.right && box.left < other.right)) return;
      labels.push(box);
      canvas.createRectangle(box, fill, 'episode');
      this.write(text, left + this.px(MARGIN / 2), top, colors.background, 'episode flag');
    };
    episodes.forEach(({ onset, end }, rank) => {
      const fill = rank === 0 ? colors.trouble : colors.quietText;
      flag(onset, rank === 0 ? 'Trouble began' : 'Also began', fill, 'left');
      flag(end, 'Ended', fill, 'right');
    });
  }

  /** Marks the top row's time with a vertical line, and underlines the axis up to the bottom row's time. */
  viewMark(plot: Plot, view: TimeRange | undefined): void {
    const { canvas, colors } = this;
    canvas.clear('view');
    if (!view) return;
    const { top, bottom } = plot.area;
    const x = plot.xOf(view.from);
    const [left, right] = [x, plot.xOf(view.to)].sort((a, b) => a - b);
    const size = this.px(4);
    const needle = { left: x, top, right: x + this.px(1), bottom };
    canvas.createRectangle(needle, colors.text, 'view needle');
    const reach = { left, top: bottom, right: right + this.px(1), bottom: bottom + this.px(3) };
    canvas.createRectangle(reach, colors.text, 'view');
    const head = [
      { x: x - size, y: top - size },
      { x: needle.right + size, y: top - size },
      { x: (x + needle.right) / 2, y: top + this.px(2) },
    ];
    canvas.createPolygon(head, colors.text, 'view');
  }

  private get baseline(): number {
    return this.lineHeight + this.px(2 * MARGIN + PLOT_HEIGHT);
  }

  private get height(): number {
    return this.lineHeight + (this.isSlim ? this.px(4) : this.baseline + this.px(TICK_LENGTH + 4));
  }

  /** A curve has a gap where a bar has no number, and an outline that sets it off from the bars. */
  private curves(plot: Plot, curves: Curves): void {
    const { canvas, colors } = this;
    const { top, right, bottom } = plot.area;
    const scale = scaleOf(curves);
    if (!scale) return;
    const { low, high } = scale;
    const yOf = (number: number): number =>
      bottom - ((bottom - top) * (number - low)) / (high - low);
    for (const number of [high, (low + high) / 2, low]) {
      const y = yOf(number) - this.lineHeight / 2;
      this.write(abbreviated(number), right + this.px(3), y, colors.percentile99, 'numbers');
    }
    for (const { figure } of CURVES.toReversed()) {
      const runs: Point[][] = [[]];
      curves.figures.forEach((figures, bar) => {
        const area = plot.areaOf({ first: bar, last: bar });
        const y = yOf(figures?.[figure] ?? NaN);
        if (Number.isFinite(y)) runs[runs.length - 1].push({ x: (area.left + area.right) / 2, y });
        else runs.push([]);
      });
      for (const run of runs.filter(({ length }) => length > 0)) {
        const [{ x, y }] = run;
        const corners = run.length > 1 ? run : [-2, 2].map((by) => ({ x: x + this.px(by), y }));
        canvas.createLine(corners, colors.background, this.px(4));
        canvas.createLine(corners, colors[figure], this.px(2));
      }
    }
  }

  private scales({ area, ownPeak, wholePeak, hasTwoScales }: Plot, isRightFree: boolean): void {
    const { grid, quietText } = this.colors;
    for (const share of [1, 0.5]) {
      const top = Math.round(area.bottom - share * (area.bottom - area.top));
      this.canvas.createRectangle({ ...area, top, bottom: top + this.px(1) }, grid);
      const y = top - this.lineHeight / 2;
      const own = abbreviated(share * ownPeak);
      this.write(own, area.left - this.px(MARGIN) - this.widthOf(own), y, quietText, 'scale');
      if (hasTwoScales && isRightFree)
        this.write(
          abbreviated(share * wholePeak),
          area.right + this.px(MARGIN),
          y,
          quietText,
          'scale',
        );
    }
  }

  /** The most severe level is at the bottom, where its rise and fall are easiest to read. */
  private bar(plot: Plot, index: number): void {
    const { canvas, colors } = this;
    const area = plot.areaOf({ first: index, last: index });
    const wholeHeight = plot.hasRest ? plot.wholeHeight(plot.data.bars[index]) : 0;
    if (wholeHeight > 0)
      canvas.createRectangle({ ...area, top: area.bottom - wholeHeight }, colors.wholeLog, 'whole');
    const right = Math.max(area.left + 1, area.right - this.px(1));
    const heights = plot.levelHeights(index);
    let { bottom } = area;
    for (let level = heights.length - 1; level >= 0; level--) {
      if (heights[level] === 0) continue;
      const box = { left: area.left, top: bottom - heights[level], right, bottom };
      canvas.createRectangle(box, colors.levels[level], `bar ${LEVEL_NAMES[level]}`);
      bottom = box.top;
    }
  }

  /** Outlines the whole log's bars, which an extract's bars may cover when they have their own scale. */
  private outline(plot: Plot): void {
    const corners = plot.data.bars.flatMap((bar, index) => {
      const { left, right, bottom } = plot.areaOf({ first: index, last: index });
      return [left, right].map((x) => ({ x, y: bottom - plot.wholeHeight(bar) }));
    });
    this.canvas.createLine(corners, this.colors.axis, this.px(1));
  }

  /** The first label also gives the date, unless it is a date already. */
  private axis(plot: Plot): void {
    const { canvas, colors } = this;
    const { left, right, bottom: top } = plot.area;
    canvas.createRectangle({ left, top, right, bottom: top + this.px(1) }, colors.axis);
    const { clock } = plot.data;
    const most = Math.min(plot.data.bars.length, (right - left) / this.px(TICK_SPACING));
    const bottom = top + this.px(TICK_LENGTH + 1);
    let free = 0;
    ticksOf(clock, plot.timesOf(plot.all), most).forEach(({ time, label }, index) => {
      const x = plot.xOf(time);
      canvas.createRectangle({ left: x, top, right: x + this.px(1), bottom }, colors.axis);
      const text =
        index === 0 && label.includes(':') ? `${dateOf(wallAt(clock, time))} ${label}` : label;
      const width = this.widthOf(text);
      const start = Math.max(this.px(2), Math.min(this.width - width - this.px(2), x - width / 2));
      if (start < free) return;
      this.write(text, start, bottom, colors.quietText, 'tick');
      free = start + width + this.px(MARGIN);
    });
  }

  /** Returns the width of the text. */
  private write(text: string, x: number, y: number, fill: string, tags: string): number {
    this.canvas.create({ kind: 'text', text, x, y, fill, font: this.font }, tags);
    return this.widthOf(text);
  }

  private widthOf(text: string): number {
    return this.window.app.fonts.measure(this.font, text);
  }

  private px(length: number): number {
    return this.window.style.px(length);
  }
}
