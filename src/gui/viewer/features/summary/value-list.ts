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
import type { RowSelection } from './row-selection';
import type { ValueCounter } from './value-counter';
import { TablePainter } from './painter';

const WHEEL_ROWS = 3;
const DRAWING_INTERVAL_MS = 16;

export class ValueList {
  readonly canvas: Canvas;

  private readonly scrollbar: Scrollbar;
  private readonly painter: TablePainter;
  private readonly drawSoon = throttled(DRAWING_INTERVAL_MS, () => this.draw());
  private top = 0;
  private hasFocus = false;

  /** `open` is called on a double click on a row. */
  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly selection: RowSelection,
    private readonly counter: () => ValueCounter,
    open: (value: string) => void,
    isNarrow: boolean,
  ) {
    const canvas = (this.canvas = parent.canvas('canvas', {
      width: 1,
      height: 1,
      highlightthickness: 1,
    }));
    this.scrollbar = parent.scrollbar('scrolly', { command: (...request) => this.scroll(request) });
    this.painter = new TablePainter(window, canvas, isNarrow);
    pack({ side: 'right', fill: 'y' }, this.scrollbar);
    pack({ side: 'left', fill: 'both', expand: true }, canvas);
    canvas.bind('<Configure>', this.drawSoon);
    canvas.bind('<FocusIn>', () => this.setFocus(true));
    canvas.bind('<FocusOut>', () => this.setFocus(false));
    selection.changed.listen((hasMoved) => {
      const { cursor } = selection;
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
    const { canvas, selection, painter } = this;
    const onRow = (sequence: string, act: (index: number, isOnBox: boolean) => void): void =>
      canvas.bind(sequence, ({ x, y }: TkEvent) => {
        const index = this.top + Math.floor(y / painter.rowHeight) - 1;
        canvas.focus();
        if (index >= this.top && index < selection.rows.length) act(index, x < painter.boxesEnd);
      });
    onRow('<Button-1>', (index, isOnBox) =>
      isOnBox ? selection.toggle(index) : selection.moveTo(index),
    );
    onRow('<Control-Button-1>', (index) => selection.toggle(index));
    onRow('<Control-Double-Button-1>', (index) => selection.toggle(index));
    onRow('<Shift-Button-1>', (index) => selection.moveTo(index, true));
    onRow('<Double-Button-1>', (index, isOnBox) =>
      isOnBox ? selection.toggle(index) : open(selection.rows[index].value),
    );
    canvas.bindWheel('', (notches) => this.scrollTo(this.top + notches * WHEEL_ROWS));
  }

  private bindKeys(): void {
    const { canvas, selection } = this;
    const steps: Record<string, () => number> = {
      Up: () => -1,
      Down: () => 1,
      Prior: () => -this.pageRows,
      Next: () => this.pageRows,
      Home: () => -Infinity,
      End: () => Infinity,
    };
    for (const [key, step] of Object.entries(steps)) {
      canvas.bind(`<Key-${key}>`, () => selection.moveTo(selection.cursor + step()));
      canvas.bind(`<Shift-Key-${key}>`, () => selection.moveTo(selection.cursor + step(), true));
    }
    canvas.bind('<Key-space>', () => selection.toggle(selection.cursor));
    for (const letter of 'aA') canvas.bind(`<Control-Key-${letter}>`, () => selection.toggleAll());
  }

  private setFocus(hasFocus: boolean): void {
    this.hasFocus = hasFocus;
    this.drawSoon();
  }

  private scroll([action, amount, unit]: ScrollRequest): void {
    if (action === 'moveto') this.scrollTo(Number(amount) * this.selection.rows.length);
    else this.scrollTo(this.top + Number(amount) * (unit === 'pages' ? this.pageRows : 1));
  }

  private scrollTo(top: number): void {
    this.top = Math.max(0, Math.min(Math.round(top), this.selection.rows.length - this.pageRows));
    this.drawSoon();
  }

  private draw(): void {
    if (!this.canvas.exists) return;
    const count = Math.max(1, this.selection.rows.length);
    this.top = Math.max(0, Math.min(this.top, count - this.pageRows));
    this.painter.paint(this.counter(), this.selection, this.top, this.hasFocus);
    this.scrollbar.set(this.top / count, Math.min(1, (this.top + this.pageRows) / count));
  }
}
