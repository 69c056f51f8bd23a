// The summary's list of values: its scrolling, and the mouse and the keys that choose in it.
import { type AppWindow, toHex } from '../../../../kit';
import { throttled } from '../../../../system/pacing';
import {
  type Canvas,
  type Frame,
  type ScrollRequest,
  type Scrollbar,
  type TkEvent,
  pack,
} from '../../../../tk';
import type { Choice } from './choice';
import type { Counting } from './counting';
import { Painter } from './painter';

const WHEEL_ROWS = 3;
const DRAWING_INTERVAL_MS = 16;

export class ValueList {
  readonly canvas: Canvas;

  private readonly scrollbar: Scrollbar;
  private readonly painter: Painter;
  private readonly drawSoon = throttled(DRAWING_INTERVAL_MS, () => this.draw());
  private top = 0;
  private hasFocus = false;

  /** `open` is for a double click on a row. */
  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly choice: Choice,
    private readonly counting: () => Counting,
    open: (value: string) => void,
    isNarrow: boolean,
  ) {
    const canvas = (this.canvas = parent.canvas('canvas', {
      width: 1,
      height: 1,
      highlightthickness: 1,
    }));
    this.scrollbar = parent.scrollbar('scrolly', { command: (...request) => this.scroll(request) });
    this.painter = new Painter(window, canvas, isNarrow);
    pack({ side: 'right', fill: 'y' }, this.scrollbar);
    pack({ side: 'left', fill: 'both', expand: true }, canvas);
    canvas.bind('<Configure>', this.drawSoon);
    canvas.bind('<FocusIn>', () => this.setFocus(true));
    canvas.bind('<FocusOut>', () => this.setFocus(false));
    choice.changed.listen((hasMoved) => {
      const { cursor } = choice;
      this.scrollTo(
        hasMoved ? Math.max(cursor - this.pageRows + 1, Math.min(cursor, this.top)) : this.top,
      );
    });
    this.bindMouse(open);
    this.bindKeys();
    this.restyle();
  }

  restyle(): void {
    const { border, accent } = this.window.colors;
    this.painter.restyle();
    this.canvas.configure({ highlightbackground: toHex(border), highlightcolor: toHex(accent) });
    this.drawSoon();
  }

  private get pageRows(): number {
    return Math.max(1, Math.floor(this.canvas.measure('height') / this.painter.rowHeight) - 1);
  }

  private bindMouse(open: (value: string) => void): void {
    const { canvas, choice, painter } = this;
    const onRow = (sequence: string, act: (index: number, isOnBox: boolean) => void): void =>
      canvas.bind(sequence, ({ x, y }: TkEvent) => {
        const index = this.top + Math.floor(y / painter.rowHeight) - 1;
        canvas.focus();
        if (index >= this.top && index < choice.rows.length) act(index, x < painter.boxesEnd);
      });
    onRow('<Button-1>', (index, isOnBox) =>
      isOnBox ? choice.toggle(index) : choice.moveTo(index),
    );
    onRow('<Control-Button-1>', (index) => choice.toggle(index));
    onRow('<Control-Double-Button-1>', (index) => choice.toggle(index));
    onRow('<Shift-Button-1>', (index) => choice.moveTo(index, true));
    onRow('<Double-Button-1>', (index, isOnBox) =>
      isOnBox ? choice.toggle(index) : open(choice.rows[index].value),
    );
    canvas.bindWheel('', (notches) => this.scrollTo(this.top + notches * WHEEL_ROWS));
  }

  private bindKeys(): void {
    const { canvas, choice } = this;
    const steps: Record<string, () => number> = {
      Up: () => -1,
      Down: () => 1,
      Prior: () => -this.pageRows,
      Next: () => this.pageRows,
      Home: () => -Infinity,
      End: () => Infinity,
    };
    for (const [key, step] of Object.entries(steps)) {
      canvas.bind(`<Key-${key}>`, () => choice.moveTo(choice.cursor + step()));
      canvas.bind(`<Shift-Key-${key}>`, () => choice.moveTo(choice.cursor + step(), true));
    }
    canvas.bind('<Key-space>', () => choice.toggle(choice.cursor));
    for (const letter of 'aA') canvas.bind(`<Control-Key-${letter}>`, () => choice.toggleAll());
  }

  private setFocus(hasFocus: boolean): void {
    this.hasFocus = hasFocus;
    this.drawSoon();
  }

  private scroll([action, amount, unit]: ScrollRequest): void {
    if (action === 'moveto') this.scrollTo(Number(amount) * this.choice.rows.length);
    else this.scrollTo(this.top + Number(amount) * (unit === 'pages' ? this.pageRows : 1));
  }

  private scrollTo(top: number): void {
    this.top = Math.max(0, Math.min(Math.round(top), this.choice.rows.length - this.pageRows));
    this.drawSoon();
  }

  private draw(): void {
    if (!this.canvas.exists) return;
    const count = Math.max(1, this.choice.rows.length);
    this.top = Math.max(0, Math.min(this.top, count - this.pageRows));
    this.painter.paint(this.counting(), this.choice, this.top, this.hasFocus);
    this.scrollbar.set(this.top / count, Math.min(1, (this.top + this.pageRows) / count));
  }
}
