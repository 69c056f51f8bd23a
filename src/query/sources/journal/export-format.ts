// Reads what `journalctl --output=export` prints, which is three times as quick to get as its JSON.
import { isUtf8 } from 'node:buffer';
import { EQUALS } from '../../../log/line/ascii';
import { LF } from '../../../text/core/bytes';
import { type JournalField, JournalEntry, fieldNamed } from './entry';

const LENGTH_BYTES = 8;
const LARGEST_HASH = 2 ** 30 - 1;
/** A longer value is a core dump or the like, and is not held in memory. */
const LONGEST_VALUE = 16 * 2 ** 20;
/** Matches a multi-byte UTF-8 sequence, or else a single byte that is not text. */
const SEQUENCE_OR_ODD_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^\t\n\r\x1b -~]/g;

function isText(bytes: string): boolean {
  return !bytes.includes('\0') && isUtf8(Buffer.from(bytes, 'latin1'));
}

function withOddBytesEscaped(bytes: string): string {
  return bytes.replace(SEQUENCE_OR_ODD_BYTE, (found) =>
    found.length > 1 && isText(found)
      ? found
      : Buffer.from(found, 'latin1').toString('hex').replace(/../g, '\\x$&'),
  );
}

export class ExportReader {
  private entry = new JournalEntry();
  /** The fields that have been seen, by the hash of their names. */
  private readonly fields = new Map<number, JournalField>();
  /** The pieces of a field whose end has not arrived yet. */
  private rest: Buffer[] = [];
  /** `rest` is not looked at again until this many more bytes have come. */
  private needed = 0;
  private toSkip = 0;

  /** Returns the entries that a chunk completes. */
  take(chunk: Buffer): JournalEntry[] {
    const entries: JournalEntry[] = [];
    const bytes = this.withRest(chunk);
    if (!bytes) return entries;
    const text = bytes.toString('latin1');
    let at = this.toSkip;
    for (let end; (end = text.indexOf('\n', at)) >= 0;) {
      if (end === at) {
        if (this.entry.microseconds) entries.push(this.entry);
        this.entry = new JournalEntry();
        at++;
        continue;
      }
      let nameEnd = at;
      let hash = 0;
      for (let byte; (byte = bytes[nameEnd]) !== EQUALS && byte !== LF; nameEnd++)
        hash = (Math.imul(hash, 67) + byte) & LARGEST_HASH;
      let field = this.fields.get(hash);
      if (field?.name.length !== nameEnd - at || !text.startsWith(field.name, at))
        this.fields.set(hash, (field = fieldNamed(bytes.toString('latin1', at, nameEnd))));
      const next = nameEnd < end ? end + 1 : this.addBinary(field, bytes, end + 1);
      if (next < 0) break;
      if (nameEnd < end && field.isKept) this.entry.add(field, text.slice(nameEnd + 1, end));
      at = next;
    }
    this.toSkip = Math.max(0, at - bytes.length);
    this.rest = [Buffer.from(bytes.subarray(at))];
    return entries;
  }

  private withRest(chunk: Buffer): Buffer | undefined {
    this.needed = Math.max(0, this.needed - chunk.length);
    if (this.needed === 0) return Buffer.concat([...this.rest, chunk]);
    this.rest.push(Buffer.from(chunk));
    return undefined;
  }

  /**
   * Reads a binary value, which follows its length. Returns where the next field starts, or -1 if more is
   * needed.
   */
  private addBinary(field: JournalField, bytes: Buffer, at: number): number {
    const start = at + LENGTH_BYTES;
    if (start > bytes.length) return -1;
    const length = Number(bytes.readBigUInt64LE(at));
    const end = start + length;
    const isHeld = field.isKept && length <= LONGEST_VALUE;
    if (isHeld && end >= bytes.length) {
      this.needed = end + 1 - bytes.length;
      return -1;
    }
    const value = isHeld ? bytes.toString('latin1', start, end) : '';
    const isShown = isHeld && (field.property === 'message' || isText(value));
    if (field.isKept)
      this.entry.add(field, isShown ? withOddBytesEscaped(value) : `[${length} bytes of data]`);
    return end + 1;
  }
}
