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
import type { TextReader } from './text-reader';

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
  private readonly taken = new Map<TextReader, number>();
  /** The reader whose text ends the document, until `endLastLine` is called. */
  private open?: TextReader;

  /**
   * Adds the new text of the readers, which are oldest first. An older file may still grow, since its writer
   * takes a while to learn of a rotation. Those late lines go at the end.
   */
  catchUp(readers: readonly TextReader[], mayGrow: boolean): void {
    const newest = readers[readers.length - 1];
    for (const reader of readers) {
      const isOvertaken = this.open && readers.indexOf(this.open) > readers.indexOf(reader);
      if (isOvertaken && !this.canInterrupt(reader)) continue;
      this.take(reader);
      if (reader.isBusy) break;
      if (reader !== newest && reader === this.open) this.endLastLine();
    }
    const isFinal = !mayGrow && readers.every((reader) => reader.isFinal);
    const busy = readers.find((reader) => reader.isBusy);
    const arrival = !busy || isFinal ? 'idle' : busy.isStored ? 'unpacking' : 'piped';
    this.document.update(this.bytes, isFinal, arrival);
  }

  releaseBefore(readers: readonly TextReader[], offset: number, isStarved: boolean): void {
    const needed = Math.max(0, this.bytes.size - offset);
    for (const reader of readers)
      reader.decoding.releaseBefore((this.taken.get(reader) ?? 0) - needed, isStarved);
  }

  private hasNewText(reader: TextReader): boolean {
    return reader.text.size > (this.taken.get(reader) ?? 0);
  }

  /** Whether an older file's late lines can be appended now without splitting a line. */
  private canInterrupt(reader: TextReader): boolean {
    return this.hasNewText(reader) && endsInLineFeed(this.bytes) && endsInLineFeed(reader.text);
  }

  private take(reader: TextReader): void {
    if (!this.hasNewText(reader)) return;
    if (reader !== this.open) this.document.origins.add(reader.origin, this.bytes.size);
    this.open = reader;
    this.bytes = joinBytes(this.bytes, reader.text, this.taken.get(reader) ?? 0);
    this.taken.set(reader, reader.text.size);
  }

  private endLastLine(): void {
    if (!endsInLineFeed(this.bytes)) this.bytes = joinBytes(this.bytes, LINE_END, 0);
    this.open = undefined;
  }
}
