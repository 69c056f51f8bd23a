import type { Word } from './interp';
import type { TagOptions, TextOptions } from './options';
import { Widget, optionWords } from './widget';

export interface TextRun {
  readonly text: string;
  readonly tags: readonly string[];
}

/** Lines and columns count from 0. A column is an index into the line as a JavaScript string. */
export interface TextIndex {
  readonly line: number;
  readonly column: number;
}

/** The character that starts the top row, and how many pixels of that row are out of view. */
export interface ScrollPosition {
  readonly line: number;
  /** Tk's own column number, not a JavaScript index. */
  readonly column: number;
  readonly hiddenPixels: number;
}

export class Text extends Widget<TextOptions> {
  /** Replaces the content and leaves the widget read-only. */
  show(content: string): void {
    this.replaceLines(0, Infinity, [{ text: content, tags: [] }]);
  }

  /** Replaces the lines from `from` to before `to`, and leaves the widget read-only. */
  replaceLines(from: number, to: number, runs: readonly TextRun[]): void {
    const words: Word[] = [];
    for (const run of runs) words.push(run.text, run.tags);
    this.configure({ state: 'normal' });
    this.call('delete', `${from + 1}.0`, to === Infinity ? 'end - 1 char' : `${to + 1}.0`);
    if (words.length > 0) this.call('insert', `${from + 1}.0`, ...words);
    this.configure({ state: 'disabled' });
  }

  configureTag(tag: string, options: TagOptions): void {
    this.call('tag', 'configure', tag, ...optionWords(options));
  }

  lowerTag(tag: string, below: string): void {
    this.call('tag', 'lower', tag, below);
  }

  /** Sets the tab stops, in pixels. Tk adds further stops at the distance between the last two. */
  setTabs(stops: readonly number[]): void {
    if (stops.join(' ') !== this.cget('tabs')) this.configure({ tabs: stops });
  }

  raiseTag(tag: string): void {
    this.call('tag', 'raise', tag);
  }

  deleteTags(tags: Iterable<string>): void {
    for (const tag of tags) this.call('tag', 'delete', tag);
  }

  /** Scrolls to this many pixels below the start of the content. */
  scrollToPixel(pixels: number): void {
    this.call('yview', '1.0');
    if (pixels > 0) this.call('yview', 'scroll', pixels, 'pixels');
  }

  get scrollPosition(): ScrollPosition {
    const index = this.call('index', '@0,0');
    const [line, column] = index.split('.').map(Number);
    const top = this.interp.callForList(this.path, 'dlineinfo', index).at(1);
    const hiddenPixels = top === undefined ? 0 : this.innerBox().y - Number(top);
    return { line: line - 1, column, hiddenPixels };
  }

  scrollTo({ line, column, hiddenPixels }: ScrollPosition): void {
    this.call('yview', `${line + 1}.${column}`);
    if (hiddenPixels > 0) this.call('yview', 'scroll', hiddenPixels, 'pixels');
  }

  /** Puts the selected text, if there is any, on the clipboard. */
  copySelection(): void {
    this.interp.call('tk_textCopy', this.path);
  }

  /** Moves a tag to one whole line, which counts from 0, and scrolls that line into view. */
  markLine(tag: string, line: number): void {
    this.call('tag', 'remove', tag, '1.0', 'end');
    this.call('tag', 'add', tag, `${line + 1}.0`, `${line + 2}.0`);
    this.call('see', `${line + 1}.0`);
  }

  /** The character under a point, and whether the point is in its right half. */
  characterAt(x: number, y: number): TextIndex & { readonly rightHalf: boolean } {
    const index = this.call('index', `@${x},${y}`);
    const line = Number(index.split('.')[0]);
    // Tk's own column counts code points in some versions.
    const column = this.call('get', `${line}.0`, index).length;
    const [left, , width] = this.interp.callForList(this.path, 'bbox', index).map(Number);
    return { line: line - 1, column, rightHalf: x - left >= width / 2 };
  }

  /** The area that is left for the text, inside the border and padding. */
  innerBox(): { x: number; y: number; width: number; height: number } {
    const pixels = (option: string): number => this.pixels(this.call('cget', option));
    const frame = pixels('-borderwidth') + pixels('-highlightthickness');
    const x = frame + pixels('-padx');
    const y = frame + pixels('-pady');
    return { x, y, width: this.measure('width') - 2 * x, height: this.measure('height') - 2 * y };
  }
}
