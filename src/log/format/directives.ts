// A directive is a line that says how to read the lines after it, such as W3C's `#Fields:`. Each one that
// changes the layout or the date gets an anchor.
import { lineEnds, loadBlock, startOfLine } from '../../text/core/blocks';
import { type TextBytes, blockAt, blockCount } from '../../text/core/bytes';
import { kernel } from '../../text/kernel/kernel';
import { type DateAnchor, positionOf } from '../record/format';
import type { Layout, Syntax } from '../syntax/syntax';

export class Directives {
  readonly anchors: DateAnchor[];
  /** Whether a directive has given a date. */
  hasDate = false;

  private readonly layouts = new Map<string, Layout>();
  private knownBytes = 0;
  private position = -1;

  /** Until a directive gives a date, stamps lie near `wall`. */
  constructor(
    private readonly rules: NonNullable<Syntax['directives']>,
    private readonly layout: Layout,
    wall: number,
  ) {
    this.anchors = [{ position: -1, wall }];
  }

  /** Reads the directives in the text that was appended since the last call. */
  extend(text: TextBytes): void {
    if (text.size <= this.knownBytes) return;
    const { bytes } = kernel();
    const { mark } = this.rules;
    for (
      let block = blockAt(text, Math.max(0, this.knownBytes - text.blockSize));
      block < blockCount(text);
      block++
    ) {
      const { address, length, lineCount, to } = loadBlock(text, block, { acceptsCrlf: true });
      if (!bytes.subarray(address, address + length).includes(mark)) continue;
      const ends = lineEnds(lineCount);
      // The last line may not have been written whole.
      for (let line = 0; line < lineCount - Number(to > text.size); line++) {
        const start = address + startOfLine(ends, line);
        if (bytes[start] === mark.charCodeAt(0))
          this.take(
            positionOf(block, line),
            bytes.toString('utf8', start, address + ends[line]).trimEnd(),
          );
      }
    }
    this.knownBytes = text.size;
  }

  private take(position: number, line: string): void {
    if (position <= this.position) return;
    this.position = position;
    const last = this.anchors[this.anchors.length - 1];
    const { layout: given, wall = last.wall } = this.rules.read(line, this.layout);
    const key = JSON.stringify(given);
    if (given && !this.layouts.has(key)) this.layouts.set(key, given);
    const layout = given ? this.layouts.get(key) : last.layout;
    this.hasDate ||= wall !== last.wall;
    if (wall !== last.wall || layout !== last.layout) this.anchors.push({ position, wall, layout });
  }
}
