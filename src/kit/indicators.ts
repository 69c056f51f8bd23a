// Draws the boxes of check and radio buttons. Tk 8.6's own have one size and a sunken edge.
import type { Application, Rgb } from '../tk';
import { blend, toHex } from './colors';

export interface IndicatorColors {
  readonly behind: Rgb;
  readonly edge: Rgb;
  readonly fill: Rgb;
  readonly mark?: Rgb;
}

/** A shape gives the distance of a point from its edge, which is negative inside. */
type Shape = (x: number, y: number) => number;

/** The shapes are in pixels at 96 dpi, around the middle of a square of this size. */
const SIZE = 16;

function stroke(fromX: number, fromY: number, toX: number, toY: number): Shape {
  const width = toX - fromX;
  const height = toY - fromY;
  return (x: number, y: number): number => {
    const along = ((x - fromX) * width + (y - fromY) * height) / (width ** 2 + height ** 2);
    const share = Math.min(1, Math.max(0, along));
    return Math.hypot(x - fromX - share * width, y - fromY - share * height) - 1;
  };
}

const TICK = [stroke(-3.5, 0.2, -1, 2.8), stroke(-1, 2.8, 3.6, -2.8)];

const SHAPES: Readonly<Record<'check' | 'radio', { box: Shape; mark: Shape }>> = {
  check: {
    box: (x, y) => Math.hypot(Math.max(0, Math.abs(x) - 4), Math.max(0, Math.abs(y) - 4)) - 3,
    mark: (x, y) => Math.min(...TICK.map((part: Shape) => part(x, y))),
  },
  radio: { box: (x, y) => Math.hypot(x, y) - 7, mark: (x, y) => Math.hypot(x, y) - 3 },
};

/** Returns the name of an image, which is drawn once for each interpreter. */
export function indicatorImage(
  { interp }: Application,
  kind: keyof typeof SHAPES,
  { behind, edge, fill, mark }: IndicatorColors,
  scale: number,
): string {
  const name = `indicator-${kind}${[behind, edge, fill, ...(mark ? [mark] : [])].map(toHex).join('')}`;
  if (interp.callForList('image', 'names').includes(name)) return name;
  const size = Math.round(SIZE * scale);
  const places = Array.from({ length: size }, (_, at) => (at + 0.5 - size / 2) / scale);
  const cover = (distance: number): number => Math.min(1, Math.max(0, 0.5 - distance * scale));
  const pixel = (x: number, y: number): string => {
    const distance = SHAPES[kind].box(x, y);
    const box = blend(blend(behind, edge, cover(distance)), fill, cover(distance + 1));
    return toHex(mark ? blend(box, mark, cover(SHAPES[kind].mark(x, y))) : box);
  };
  interp.call('image', 'create', 'photo', name);
  interp.call(
    name,
    'put',
    places.map((y) => places.map((x) => pixel(x, y)).join(' ')),
  );
  return name;
}
