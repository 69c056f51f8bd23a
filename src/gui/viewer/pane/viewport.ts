// Which screen lines are in view. The widget holds one page only, so this does the arithmetic that
// Tk's text widget does for a whole file, to the pixel.
import { type Position, comparePositions } from '../../../query';
import type { LineOrder } from './layout';

export class Viewport {
  /** The first screen line in view, or undefined while there are no lines. */
  top?: Position;
  /** How many pixels of the top line are out of view. */
  offset = 0;

  constructor(
    private readonly order: LineOrder,
    private readonly height: number,
    private readonly lineHeight: number,
  ) {}

  /** Lists the screen lines that are in view, wholly or in part. */
  get lines(): Position[] {
    const lines: Position[] = [];
    const count = Math.ceil((this.height + this.offset) / this.lineHeight);
    this.top ??= this.order.first();
    for (let line = this.top; line && lines.length < count; line = this.order.next(line))
      lines.push(line);
    return lines;
  }

  get isAtEnd(): boolean {
    const { lines } = this;
    const isWhole = lines.length * this.lineHeight - this.offset <= this.height;
    return lines.length === 0 || (isWhole && !this.order.next(lines[lines.length - 1]));
  }

  moveTo(position: Position | undefined, offset: number = 0): void {
    this.top = position && this.order.lineHolding(position);
    this.offset = offset;
    this.settle();
  }

  toEnd(): void {
    this.moveTo(this.order.last() ?? this.top);
  }

  scrollPixels(pixels: number): void {
    this.shift(pixels);
    this.settle();
  }

  scrollLines(count: number): void {
    this.scrollPixels(count * this.lineHeight);
  }

  /** Successive pages overlap by two lines, unless the window is tiny. */
  scrollPages(count: number): void {
    const { height, lineHeight } = this;
    const short = Math.max(Math.floor((3 * height) / 4), Math.min(lineHeight, height));
    this.scrollPixels(count * (4 * lineHeight >= height ? short : height - 2 * lineHeight));
  }

  /**
   * Scrolls like Tk's `see`: a line near the view is brought to the nearest edge, and a distant one is
   * centred.
   */
  see(position: Position): void {
    const { height, lineHeight, lines } = this;
    const line = this.order.lineHolding(position);
    const indexOf = (wanted: Position): number =>
      lines.findIndex((shown: Position) => comparePositions(shown, wanted) === 0);
    const index = indexOf(line);
    if (index === 0) return this.moveTo(line);
    if (index > 0 && (index + 1) * lineHeight - this.offset <= height) return;
    const near = Math.max(Math.floor(height / 3), 3 * lineHeight) + Math.ceil(lineHeight / 2);
    const nearLines = Math.ceil(near / lineHeight) - 1;
    if (this.top && comparePositions(line, this.top) < 0) {
      if (comparePositions(this.step(this.top, -nearLines), line) <= 0) return this.moveTo(line);
    } else if (indexOf(this.step(line, -nearLines)) >= 0) {
      return this.putBottomAt(line, height);
    }
    this.centre(line);
  }

  centre(position: Position): void {
    this.putBottomAt(
      this.order.lineHolding(position),
      Math.floor((this.height + this.lineHeight) / 2),
    );
  }

  /** Returns the screen line `count` lines from `line`, stopping at either end. */
  step(line: Position, count: number): Position {
    return this.walk(this.order.lineHolding(line), count).line;
  }

  private walk(line: Position, count: number): { line: Position; stepsLeft: number } {
    let stepsLeft = Math.abs(count);
    for (; stepsLeft > 0; stepsLeft--) {
      const next = count > 0 ? this.order.next(line) : this.order.previous(line);
      if (!next) break;
      line = next;
    }
    return { line, stepsLeft };
  }

  private putBottomAt(line: Position, y: number): void {
    this.top = line;
    this.offset = 0;
    this.scrollPixels(this.lineHeight - y);
  }

  private shift(pixels: number): void {
    this.top ??= this.order.first();
    if (!this.top) return;
    const count = Math.floor((this.offset + pixels) / this.lineHeight);
    const { line, stepsLeft } = this.walk(this.top, count);
    this.top = line;
    this.offset = stepsLeft > 0 ? 0 : this.offset + pixels - count * this.lineHeight;
  }

  /** Scrolls back if there is blank space at the bottom, beyond the one empty line that ends a Tk text. */
  private settle(): void {
    const spare = this.height + this.offset - (this.lines.length + 1) * this.lineHeight;
    if (spare > 0) this.shift(-spare);
  }
}
