// The timeline's widget, and what the pointer and the keys do in it.
import type { AppWindow } from '../../../../kit';
import { type Episode, type TimeRange, wallAt } from '../../../../query';
import { type Canvas, type Frame, type Menu, type MenuItem, BREAK } from '../../../../tk';
import type { TimeCounter } from './time-counter';
import type { Curves } from './curves';
import { type Control, TimelinePainter } from './painter';
import { type BarRange, Plot, sum } from './plot';
import { entries, period, stepLength, stepName, zoneOf } from './wording';

export interface StripActions {
  goTo(time: number): unknown;
  /** The time at `to` is not in the range. */
  extract(range: TimeRange): unknown;
  turnOff(): void;
  /** The times of the top and the bottom row in view. */
  viewTimes(): TimeRange | undefined;
  episodes(): readonly Episode[];
  /** The entries of the menu that chooses a number. */
  numbers(): MenuItem[];
  /** The bar width that the user chose, in milliseconds. */
  barWidth(): number | undefined;
  chooseBarWidth(step: number | undefined): void;
}

/** A press that moves by fewer pixels is a click. */
const LEAST_DRAG = 4;
const MOUSE_HINT = 'Click to go there, drag to extract';
const IN_PLACE_HINT = 'Click to go there, drag to keep a range';
const KEY_HINT = 'Arrows move, Shift widens, Return opens';

export class TimelineStrip {
  readonly canvas: Canvas;
  private readonly painter: TimelinePainter;
  private counter?: TimeCounter;
  private plot?: Plot;
  private curves?: Curves;
  private menu?: Menu;
  // The selection is kept as times, since the bars change while a log is counted or followed.
  private pointed?: number;
  private anchor?: number;
  private press?: { readonly x: number; readonly time: number };
  private hasFocus = false;

  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly actions: StripActions,
    private readonly isFixed: boolean,
  ) {
    const options = { highlightthickness: 0, borderwidth: 0, width: 1, cursor: 'crosshair' };
    this.canvas = parent.canvas('timeline', options);
    this.painter = new TimelinePainter(this.canvas, window);
    window.restyled.listen(() => {
      this.painter.restyle();
      this.draw();
    });
    this.canvas.bind('<Configure>', () => this.draw());
    this.bindPointer();
    this.bindKeys();
  }

  setCounter(counter: TimeCounter | undefined): void {
    this.counter = counter;
    this.pointed = this.anchor = this.press = undefined;
    this.draw();
  }

  focus(): void {
    this.canvas.focus();
  }

  openMenu(control: Control): void {
    const { canvas, window } = this;
    const { x, y } = this.painter.menuCorner(control);
    const items = control === 'numbers' ? this.actions.numbers() : this.widthItems();
    this.menu ??= window.app.root.menu('plotmenu', {
      font: window.style.fonts.small,
      tearoff: false,
    });
    this.menu.replaceItems(items);
    this.menu.popUp(canvas.measure('rootx') + x, canvas.measure('rooty') + y + 2);
  }

  draw(): void {
    const { painter, counter } = this;
    painter.clear();
    this.plot = undefined;
    if (!counter) return;
    const step = this.actions.barWidth();
    const bars = counter.bars(painter.mostBars, { step, most: painter.mostChosenBars });
    painter.setSlim(this.isFixed && !bars && counter.lacksStamps);
    if (!bars) return painter.emptyMessage(counter.emptyMessage);
    const curves = (this.curves = counter.curves(bars));
    const noNumbers =
      curves && !curves.figures.some(Boolean)
        ? `No entry here has a number in ${curves.key}.`
        : undefined;
    const mismatch =
      step && step !== bars.step
        ? `Bars of ${stepLength(step)} are too fine for this range, so these are wider.`
        : undefined;
    const note = counter.incompleteNote ?? noNumbers ?? mismatch ?? counter.omissions(bars);
    this.plot = new Plot(bars, painter.plotArea(note !== undefined), this.window.style.scale);
    painter.chart(this.plot, curves);
    painter.episodes(this.plot, this.actions.episodes());
    if (note) painter.note(note);
    this.markView();
    if (this.hasFocus && this.pointed === undefined) this.pointAtView();
    else this.drawSelection();
  }

  markView(): void {
    if (this.plot) this.painter.viewMark(this.plot, this.actions.viewTimes());
  }

  private widthItems(): MenuItem[] {
    return [undefined, ...(this.plot?.data.possibleSteps ?? [])].map((step) => ({
      label: step ? stepLength(step) : 'Automatic',
      run: () => this.actions.chooseBarWidth(step),
    }));
  }

  private get chosen(): BarRange | undefined {
    const { plot, pointed, anchor } = this;
    if (!plot || pointed === undefined) return undefined;
    const ends = [plot.barAt(pointed), plot.barAt(anchor ?? pointed)];
    return { first: Math.min(...ends), last: Math.max(...ends) };
  }

  private drawSelection(): void {
    const { plot, chosen, counter, painter, curves } = this;
    if (!plot || !counter) return;
    const { step, clock } = plot.data;
    const range = chosen ?? plot.all;
    const total = plot.totalOf(range);
    const { from, to } = plot.timesOf(range);
    const count = entries(sum(total.levels));
    const parts = [count, `a bar for each ${stepName(step)}`, zoneOf(clock)];
    const title = chosen
      ? `${period(wallAt(clock, from), wallAt(clock, to), step)}:  ${count}`
      : parts.filter(Boolean).join(', ');
    painter.selection(plot, chosen);
    if (curves || this.isFixed)
      painter.legend(curves, range.first === range.last ? range.first : undefined);
    if (this.isFixed) painter.widths();
    const mouseHint = this.isFixed ? IN_PLACE_HINT : MOUSE_HINT;
    painter.caption(plot, title, total, this.hasFocus ? KEY_HINT : mouseHint, !!curves);
  }

  private choose(pointed: number | undefined, anchor?: number): void {
    this.pointed = pointed;
    this.anchor = anchor;
    this.drawSelection();
  }

  private pointAtView(): void {
    this.choose(this.actions.viewTimes()?.from ?? this.plot?.data.start);
  }

  /** Extracts the selected range or, for a single bar, goes to its time. */
  private act(): unknown {
    const { plot, chosen, anchor } = this;
    if (!plot || !chosen) return undefined;
    const range = plot.timesOf(chosen);
    this.choose(this.pointed);
    return anchor === undefined ? this.actions.goTo(range.from) : this.actions.extract(range);
  }

  private bindPointer(): void {
    const { canvas, window } = this;
    canvas.bind('<Motion>', ({ x, y }) => {
      const { press } = this;
      const isOnControl = !press && this.painter.controlAt(x, y);
      canvas.configure({ cursor: isOnControl ? 'hand2' : 'crosshair' });
      const isDrag =
        press &&
        (this.anchor !== undefined || Math.abs(x - press.x) >= LEAST_DRAG * window.style.scale);
      if (isDrag) this.choose(this.plot?.timeAt(x), press.time);
      else if (!press) this.choose(isOnControl ? undefined : this.plot?.timeAt(x));
    });
    canvas.bind('<Leave>', () => !this.press && !this.hasFocus && this.choose(undefined));
    canvas.bind('<Button-1>', ({ x, y }) => {
      if (this.painter.controlAt(x, y)) return;
      this.press = this.plot && { x, time: this.plot.timeAt(x) };
      this.choose(this.press?.time);
    });
    canvas.bind('<ButtonRelease-1>', ({ x, y }) => {
      const control = this.painter.controlAt(x, y);
      if (!this.press) return control && this.openMenu(control);
      this.press = undefined;
      return this.act();
    });
    window.app.root.bind('<Key-Escape>', () => {
      this.press = undefined;
      this.choose(undefined);
    });
  }

  private bindKeys(): void {
    const { canvas } = this;
    const move = (bars: number, widens: boolean): typeof BREAK => {
      const { plot, pointed } = this;
      if (!plot) return BREAK;
      const here = plot.barAt(pointed ?? -Infinity);
      const { start, step } = plot.data;
      const there = start + step * plot.barAt(start + step * (here + bars));
      this.choose(there, widens ? (this.anchor ?? start + step * here) : undefined);
      return BREAK;
    };
    const moves = { Left: -1, Right: 1, Prior: -10, Next: 10, Home: -Infinity, End: Infinity };
    for (const [name, bars] of Object.entries(moves))
      for (const key of [name, `KP_${name}`]) {
        canvas.bind(`<Key-${key}>`, () => move(bars, false));
        canvas.bind(`<Shift-Key-${key}>`, () => move(bars, true));
      }
    for (const key of ['Return', 'KP_Enter']) canvas.bind(`<Key-${key}>`, () => this.act());
    canvas.intercept('Key-t', () => this.actions.turnOff());
    canvas.intercept('Key-v', () => this.openMenu('numbers'));
    if (this.isFixed) canvas.intercept('Key-B', () => this.openMenu('widths'));
    canvas.bind('<FocusIn>', () => {
      this.hasFocus = true;
      this.pointAtView();
    });
    canvas.bind('<FocusOut>', () => {
      this.hasFocus = false;
      if (!this.press) this.choose(undefined);
    });
  }
}
