import type { FrameOptions } from './options';
import { Widget, optionWords } from './widget';

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

interface RectangleOptions {
  fill: string;
  outline: string;
}

export class Canvas extends Widget<FrameOptions> {
  createRectangle({ left, top, right, bottom }: Box, options: RectangleOptions): void {
    this.call('create', 'rectangle', left, top, right, bottom, ...optionWords(options));
  }

  clear(): void {
    this.call('delete', 'all');
  }
}
