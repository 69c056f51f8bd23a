// The title-block maker's state, as it is saved with a session. Saved commands contain these fields, so none
// may be removed.
import type { FontSpec, Point, Rgb } from '../../tk';
import { checkState, fieldsOf, readState, textOf } from '../tool-state';
import type { Pen, Piece } from './drawing';

export type SavedPiece = Point &
  ({ readonly text: string; readonly pen: Pen } | { readonly path: string });

export interface SavedDrawing {
  readonly pen: Pen;
  readonly background: Rgb;
  readonly pieces: readonly SavedPiece[];
  /** `line` and `fileName` are the texts of the two entries. */
  readonly line: string;
  readonly fileName: string;
  /** Tells whether the picture has been written as a PNG since it last changed. */
  readonly isSaved: boolean;
}

const LARGEST_INT = 2 ** 31 - 1;

export function savedPiece(piece: Piece): SavedPiece {
  const { x, y } = piece;
  return piece.kind === 'text'
    ? { x, y, text: piece.text, pen: piece.pen }
    : { x, y, path: piece.path };
}

function numberOf(value: unknown, lowest: number, highest: number): number {
  checkState(Number.isInteger(value) && Number(value) >= lowest && Number(value) <= highest);
  return value as number;
}

function listOf(value: unknown): unknown[] {
  checkState(Array.isArray(value));
  return value as unknown[];
}

function colorOf(value: unknown): Rgb {
  const channel = (index: number): number => numberOf(listOf(value)[index], 0, 255);
  return [channel(0), channel(1), channel(2)];
}

function fontOf(value: unknown): FontSpec {
  const { family, size, weight, slant, underline, overstrike } = fieldsOf(value);
  return {
    family: textOf(family),
    size: numberOf(size, -1000, 1000),
    weight: weight === 'bold' ? 'bold' : 'normal',
    slant: slant === 'italic' ? 'italic' : 'roman',
    underline: underline === true,
    overstrike: overstrike === true,
  };
}

function penOf(value: unknown): Pen {
  const { font, color } = fieldsOf(value);
  return { font: fontOf(font), color: colorOf(color) };
}

function pieceOf(value: unknown): SavedPiece {
  const { x, y, text, pen, path } = fieldsOf(value);
  const coordinate = (each: unknown): number => numberOf(each, -LARGEST_INT, LARGEST_INT);
  const place = { x: coordinate(x), y: coordinate(y) };
  return path === undefined
    ? { ...place, text: textOf(text), pen: penOf(pen) }
    : { ...place, path: textOf(path) };
}

export function readDrawing(state: string): SavedDrawing {
  const { pen, background, pieces, line, fileName, isSaved } = readState(state);
  return {
    pen: penOf(pen),
    background: colorOf(background),
    pieces: listOf(pieces).map(pieceOf),
    line: textOf(line),
    fileName: textOf(fileName),
    isSaved: isSaved === true,
  };
}
