// Some whole lines of one file, as plain text, with the time of each.
import type { TextBytes } from '../../text/core/bytes';
import type { LogFormat } from '../../log/record/format';
import type { RepeatedHour } from '../../log/time/zone';
import type { OriginFile } from '../../text/core/origins';

/** Stands for the time of a line that has none. Sorting before all times keeps it with the previous line. */
export const WITH_PREVIOUS = -Infinity;

const SPARE_BYTES = 32;

export class Batch {
  text: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(this.text.buffer);
  /** Where each line starts, and then where the last one ends. */
  starts: Uint32Array = new Uint32Array(1);
  times: Float64Array = new Float64Array(0);
  /** The first line that starts an entry, or Infinity if none does. */
  firstStart = 0;
  /** Whether the lines before `firstStart` are a new file's header, and not the rest of a cut entry. */
  hasBanner = false;
  count = 0;
  /** The first line that has not been merged yet. */
  next = 0;
  /** A line that is too long to hold is a batch by itself, and is read from its file when it is merged. */
  longLine?: { readonly text: TextBytes; readonly offset: number };
  file!: OriginFile;
  format!: LogFormat;
  firstInFile = 0;
  /** The reference time from which a stamp's missing year or date is inferred. */
  reference = 0;
  /** The first hour that the file's clock repeats, as at the end of summer time. */
  repeatedHour?: RepeatedHour;

  reserveLines(count: number): void {
    if (count <= this.times.length) return;
    this.times = new Float64Array(Math.ceil(count * 1.25));
    this.starts = new Uint32Array(this.times.length + 1);
  }

  /** The text is followed by spare bytes, so that it can be copied in whole words. */
  setText(text: Uint8Array): void {
    if (text.length + SPARE_BYTES > this.text.length) {
      this.text = Buffer.allocUnsafeSlow(Math.ceil(text.length * 1.05) + SPARE_BYTES);
      this.view = new DataView(this.text.buffer);
    }
    this.text.set(text);
  }
}
