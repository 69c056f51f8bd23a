// What is on the canvas, with its undo history.
import type { CanvasItem, FontSpec, Point, Rgb } from '../../tk';

/** A line of text keeps its font and colour, so that a click can pick them up. An image keeps its file's path. */
export type Piece = CanvasItem &
  (
    { readonly kind: 'text'; readonly pen: Pen } | { readonly kind: 'image'; readonly path: string }
  );

export interface Pen {
  readonly font: FontSpec;
  readonly color: Rgb;
}

export interface Picture {
  readonly background: Rgb;
  /** The pieces are in stacking order, the lowest first. */
  readonly pieces: readonly Piece[];
}

function within(position: number, size: number, room: number): number {
  return Math.max(Math.min(0, room - size), Math.min(position, Math.max(0, room - size)));
}

/**
 * Returns the nearest position at which an item is wholly on the canvas or, if the item is larger, covers it.
 */
export function keptOnCanvas({ x, y }: Point, size: Point, canvas: Point): Point {
  return { x: within(x, size.x, canvas.x), y: within(y, size.y, canvas.y) };
}

export class Drawing {
  private readonly past: Picture[] = [];

  constructor(
    public picture: Picture,
    private readonly onChange: () => void,
  ) {}

  count(kind: Piece['kind']): number {
    return this.picture.pieces.filter((piece: Piece) => piece.kind === kind).length;
  }

  add(piece: Piece): void {
    this.change({ pieces: [...this.picture.pieces, piece] });
  }

  remove(index: number): void {
    this.change({ pieces: this.picture.pieces.toSpliced(index, 1) });
  }

  move(index: number, to: Point): void {
    const { pieces } = this.picture;
    this.change({ pieces: pieces.with(index, { ...pieces[index], ...to }) });
  }

  raiseLines(): void {
    const level = (piece: Piece): number => Number(piece.kind === 'text');
    this.change({
      pieces: this.picture.pieces.toSorted((a: Piece, b: Piece) => level(a) - level(b)),
    });
  }

  /** A change with no effect is not added to the undo history. */
  change(changes: Partial<Picture>): void {
    const next = { ...this.picture, ...changes };
    if (JSON.stringify(next) === JSON.stringify(this.picture)) return;
    this.past.push(this.picture);
    this.picture = next;
    this.onChange();
  }

  undo(): void {
    this.picture = this.past.pop() ?? this.picture;
    this.onChange();
  }
}
