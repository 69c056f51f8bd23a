// A strip beside the scrollbar that shows where in the file the last extract's matches lie.
import { blend, legibleOn, toHex } from '../../../../kit';
import type { Extract } from '../../../../text';
import type { Canvas, Rgb, TkEvent } from '../../../../tk';
import type { MainArea } from '../../frames/main-area';

const WIDTH = 10;
const BANDS = 600;
const BAND_HEIGHT = 2;

interface Band {
  readonly fraction: number;
  /** The line of its first match. */
  readonly line: number;
}

/** A picture of the extract, so that the strip can outlive its window. */
function bandsOf({ result, document }: Extract): Band[] {
  const { index, text } = document;
  const expectedLines = (index.lineCount * text.size) / Math.max(1, index.countedBytes);
  const bandLines = Math.max(1, Math.ceil(expectedLines / BANDS));
  const bands: Band[] = [];
  for (let line = result.matched.next(0); line !== undefined;) {
    bands.push({ fraction: line / Math.max(1, expectedLines - 1), line });
    line = result.matched.next(line - (line % bandLines) + bandLines);
  }
  return bands;
}

/** The result is in pixels. Bands that touch are drawn as one. */
function stripes(bands: readonly Band[], span: number): [top: number, bottom: number][] {
  const merged: [number, number][] = [];
  for (const { fraction } of bands) {
    const top = Math.round(fraction * span);
    const last = merged.at(-1);
    if (last && last[1] >= top) last[1] = top + BAND_HEIGHT;
    else merged.push([top, top + BAND_HEIGHT]);
  }
  return merged;
}

export class Strip {
  private canvas?: Canvas;
  private bands?: readonly Band[];
  private background: Rgb = [0, 0, 0];

  constructor(
    private readonly area: MainArea,
    private readonly goToLine: (line: number) => unknown,
  ) {}

  /** With no extract, the strip goes. */
  show(extract: Extract | undefined): void {
    this.bands = extract && bandsOf(extract);
    this.draw();
  }

  /** Call it when the colour has changed, or the scrollbar has changed sides. */
  draw(background: Rgb = this.background): void {
    this.background = background;
    if (!this.bands) return this.canvas?.hide();
    const canvas = (this.canvas ??= this.createCanvas());
    const isRight = this.area.side === 'right';
    // Between the scrollbar's arrows, which are as tall as it is wide.
    const inset = this.area.scrollY.measure('width');
    canvas.place({
      in: this.area.scrollY.path,
      bordermode: 'outside',
      anchor: isRight ? 'ne' : 'nw',
      relx: isRight ? 0 : 1,
      y: inset,
      width: WIDTH,
      relheight: 1,
      height: -2 * inset,
    });
    canvas.configure({ background: toHex(blend(background, legibleOn(background), 0.15)) });
    canvas.clear();
    const fill = legibleOn(background)[0] === 0 ? '#B00000' : '#FFC040';
    for (const [top, bottom] of stripes(this.bands, this.span(canvas))) {
      canvas.createRectangle({ left: 1, top, right: WIDTH - 1, bottom }, fill);
    }
  }

  private span(canvas: Canvas): number {
    return Math.max(1, canvas.measure('height') - BAND_HEIGHT);
  }

  private createCanvas(): Canvas {
    const canvas = this.area.frame.canvas('overview', { highlightthickness: 0, cursor: 'hand2' });
    const goToNearest = ({ y }: TkEvent): unknown => {
      const clicked = y / this.span(canvas);
      const distance = ({ fraction }: Band): number => Math.abs(fraction - clicked);
      const [nearest] = (this.bands ?? []).toSorted(
        (a: Band, b: Band) => distance(a) - distance(b),
      );
      return nearest && this.goToLine(nearest.line);
    };
    canvas.bind('<Configure>', () => this.draw());
    canvas.bind('<Button-1>', goToNearest);
    canvas.bind('<B1-Motion>', goToNearest);
    return canvas;
  }
}
