// A strip beside the scrollbar that shows where in the file the last extract's matches lie.
import { blend, legibleOn, toHex } from '../../../../kit';
import type { Extract } from '../../../../query';
import type { Canvas, Rgb, TkEvent } from '../../../../tk';
import type { MainArea } from '../../frames/main-area';
import { type Band, bandsOf } from './density';

const WIDTH = 10;
const BAND_HEIGHT = 3;
/** The sparsest band still gets this share of the strip's width and colour. */
const FAINTEST = 0.35;

export class MatchStrip {
  private canvas?: Canvas;
  private bands?: readonly Band[];
  private background: Rgb = [0, 0, 0];

  constructor(
    private readonly area: MainArea,
    private readonly scale: number,
    private readonly goToLine: (line: number) => unknown,
  ) {}

  /** With no extract, hides the strip. */
  show(extract: Extract | undefined): void {
    this.bands = extract && bandsOf(extract);
    this.draw();
  }

  /** Call when the background has changed, or the scrollbar has changed sides. */
  draw(background: Rgb = this.background): void {
    this.background = background;
    if (!this.bands) return this.canvas?.hide();
    const canvas = (this.canvas ??= this.createCanvas());
    const isRight = this.area.side === 'right';
    // The strip lies between the scrollbar's arrows, which are square.
    const inset = this.area.scrollY.measure('width');
    canvas.place({
      in: this.area.scrollY.path,
      bordermode: 'outside',
      anchor: isRight ? 'ne' : 'nw',
      relx: isRight ? 0 : 1,
      y: inset,
      width: this.width,
      relheight: 1,
      height: -2 * inset,
    });
    const backing = blend(background, legibleOn(background), 0.15);
    const color: Rgb = legibleOn(background)[0] === 0 ? [0xb0, 0, 0] : [0xff, 0xc0, 0x40];
    canvas.configure({ background: toHex(backing) });
    canvas.clear();
    // The densest are drawn last, so that their neighbours cannot hide them.
    for (const { fraction, density } of this.bands.toSorted((a, b) => a.density - b.density)) {
      const strength = FAINTEST + (1 - FAINTEST) * density;
      const top = Math.round(fraction * this.span(canvas));
      const box = {
        left: Math.round(this.width * (1 - strength)),
        top,
        right: this.width,
        bottom: top + BAND_HEIGHT * this.scale,
      };
      canvas.createRectangle(box, toHex(blend(backing, color, strength)));
    }
  }

  private get width(): number {
    return Math.round(WIDTH * this.scale);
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
