import type { FrameOptions } from './options';
import { Widget, optionWords } from './widget';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** An item is placed by its top left corner. */
export type CanvasItem = Point &
  (
    | { readonly kind: 'text'; readonly text: string; readonly font: string; readonly fill: string }
    | { readonly kind: 'image'; readonly image: string }
  );

export class Canvas extends Widget<FrameOptions> {
  createRectangle({ left, top, right, bottom }: Box, fill: string, tags: string = ''): void {
    const options = optionWords({ fill, outline: '', tags });
    this.call('create', 'rectangle', left, top, right, bottom, ...options);
  }

  createLine(corners: readonly Point[], fill: string, width: number): void {
    const places = corners.flatMap(({ x, y }) => [x, y]);
    this.call('create', 'line', places, ...optionWords({ fill, width }));
  }

  createPolygon(corners: readonly Point[], fill: string, tags: string): void {
    const places = corners.flatMap(({ x, y }) => [x, y]);
    this.call('create', 'polygon', places, ...optionWords({ fill, tags }));
  }

  /** Adds an item to the canvas, and returns its id. */
  create(item: CanvasItem, tags: string): number {
    const own =
      item.kind === 'text'
        ? { text: item.text, font: item.font, fill: item.fill }
        : { image: item.image };
    const options = optionWords({ ...own, anchor: 'nw', tags });
    return Number(this.call('create', item.kind, item.x, item.y, ...options));
  }

  moveTo(id: number, { x, y }: Point): void {
    this.call('coords', id, x, y);
  }

  boxOf(id: number): Box {
    const [left, top, right, bottom] = this.interp.callForList(this.path, 'bbox', id).map(Number);
    return { left, top, right, bottom };
  }

  /** Returns the id of the topmost item within `reach` pixels, if there is one. */
  itemNear({ x, y }: Point, reach: number): number | undefined {
    const box = [x - reach, y - reach, x + reach, y + reach];
    return this.interp
      .callForList(this.path, 'find', 'overlapping', ...box)
      .map(Number)
      .at(-1);
  }

  /** Puts the items that have a tag behind all the others. */
  lower(tag: string): void {
    this.call('lower', tag);
  }

  /** Deletes the items that have a tag. The default deletes every item. */
  clear(tag: string = 'all'): void {
    this.call('delete', tag);
  }
}
