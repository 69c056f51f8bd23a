// Reads what `journalctl --output=export` prints, which is three times as quick to get as its JSON.
import { isUtf8 } from 'node:buffer';

/** Each value is valid UTF-8, held with a character for each byte. */
export type JournalEntry = ReadonlyMap<string, string>;

const LENGTH_BYTES = 8;
/** A longer value is a core dump or the like, and is not held in memory. */
const LONGEST_VALUE = 16 * 2 ** 20;
/** This matches a whole character of UTF-8 past ASCII, or else a byte that is no text. */
const SEQUENCE_OR_ODD_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^\t\n\r\x1b -~]/g;

function isText(bytes: string): boolean {
  return !bytes.includes('\0') && isUtf8(Buffer.from(bytes, 'latin1'));
}

function withOddBytesSpelt(bytes: string): string {
  return bytes.replace(SEQUENCE_OR_ODD_BYTE, (found) =>
    found.length > 1 && isText(found)
      ? found
      : Buffer.from(found, 'latin1').toString('hex').replace(/../g, '\\x$&'),
  );
}

function sizeOfData(length: number): string {
  return `[${length} bytes of data]`;
}

export class ExportReader {
  private entry = new Map<string, string>();
  /** The start of a field whose end has not come. */
  private rest = '';
  /** `rest` is not looked at again until it has this length. */
  private needed = 0;
  private toSkip = 0;

  /** Returns the entries that a chunk completes. */
  take(chunk: Buffer): JournalEntry[] {
    const entries: JournalEntry[] = [];
    const text = (this.rest += chunk.toString('latin1'));
    if (text.length < this.needed) return entries;
    this.needed = 0;
    let at = this.toSkip;
    for (let end; (end = text.indexOf('\n', at)) >= 0;) {
      if (end === at) {
        if (this.entry.size > 0) entries.push(this.entry);
        this.entry = new Map();
        at++;
        continue;
      }
      const line = text.slice(at, end);
      const equals = line.indexOf('=');
      if (equals >= 0) this.add(line.slice(0, equals), line.slice(equals + 1));
      const next = equals >= 0 ? end + 1 : this.addBinary(line, text, end + 1);
      if (next < 0) break;
      at = next;
    }
    this.toSkip = Math.max(0, at - text.length);
    this.rest = text.slice(at);
    return entries;
  }

  /** Such a value comes after its length. This returns where the next field starts, or -1 if more is needed. */
  private addBinary(name: string, text: string, at: number): number {
    const start = at + LENGTH_BYTES;
    if (start > text.length) return -1;
    const length = Number(Buffer.from(text.slice(at, start), 'latin1').readBigUInt64LE());
    const end = start + length;
    if (length > LONGEST_VALUE) this.add(name, sizeOfData(length));
    else if (end >= text.length) {
      this.needed = length;
      return -1;
    } else {
      const value = text.slice(start, end);
      const isShown = name === 'MESSAGE' || isText(value);
      this.add(name, isShown ? withOddBytesSpelt(value) : sizeOfData(length));
    }
    return end + 1;
  }

  private add(name: string, value: string): void {
    const earlier = this.entry.get(name);
    const between = name === 'MESSAGE' ? '\n' : ', ';
    this.entry.set(name, earlier === undefined ? value : earlier + between + value);
  }
}
