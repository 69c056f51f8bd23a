// Makes one Document of the texts of several files, one after another, with no copy.
import {
  type Bytes,
  FileChangedError,
  LF,
  NO_BYTES,
  bytesIn,
  joinBytes,
  readBytes,
} from '../../core/bytes';
import { Document } from '../../document';
import type { Reading } from './reading';

const LINE_END: Bytes = bytesIn(Uint8Array.of(LF), 0, 1);

/** Returns false for a file that has been truncated, which the next check of that file handles. */
export function endsInLineFeed(bytes: Bytes): boolean {
  try {
    return bytes.size === 0 || readBytes(bytes, bytes.size - 1, bytes.size)[0] === LF;
  } catch (error) {
    if (error instanceof FileChangedError) return false;
    throw error;
  }
}

export class JoinedText {
  readonly document: Document = new Document();

  private bytes: Bytes = NO_BYTES;
  private readonly taken = new Map<Reading, number>();
  /** The reading whose text ends the document, unless that has been closed off with a line end. */
  private open?: Reading;

  /**
   * Adds what is new in the readings, which are oldest first. An older file may still grow, since
   * its writer takes a while to learn of a rotation. Those late lines go at the end.
   */
  catchUp(readings: readonly Reading[], mayGrow: boolean): void {
    const newest = readings[readings.length - 1];
    for (const reading of readings) {
      const isOvertaken = this.open && readings.indexOf(this.open) > readings.indexOf(reading);
      if (isOvertaken && !this.canInterrupt(reading)) continue;
      this.take(reading);
      if (reading.isBusy) break;
      if (reading !== newest && reading === this.open) this.closeOff();
    }
    const isFinal = !mayGrow && readings.every((reading) => reading.isFinal);
    const busy = readings.find((reading) => reading.isBusy);
    const arrival = !busy || isFinal ? 'idle' : busy.isStored ? 'unpacking' : 'piped';
    this.document.update(this.bytes, isFinal, arrival);
  }

  releaseBefore(readings: readonly Reading[], offset: number, isStarved: boolean): void {
    const needed = Math.max(0, this.bytes.size - offset);
    for (const reading of readings)
      reading.decoding.releaseBefore((this.taken.get(reading) ?? 0) - needed, isStarved);
  }

  private hasNews(reading: Reading): boolean {
    return reading.text.size > (this.taken.get(reading) ?? 0);
  }

  /** Whether an older file's late lines can be appended now without splitting a line. */
  private canInterrupt(reading: Reading): boolean {
    return this.hasNews(reading) && endsInLineFeed(this.bytes) && endsInLineFeed(reading.text);
  }

  private take(reading: Reading): void {
    if (!this.hasNews(reading)) return;
    if (reading !== this.open) this.document.origins.add(reading.origin, this.bytes.size);
    this.open = reading;
    this.bytes = joinBytes(this.bytes, reading.text, this.taken.get(reading) ?? 0);
    this.taken.set(reading, reading.text.size);
  }

  private closeOff(): void {
    if (!endsInLineFeed(this.bytes)) this.bytes = joinBytes(this.bytes, LINE_END, 0);
    this.open = undefined;
  }
}
