// Reads ustar, GNU and pax headers. Tar libraries read every byte and give no offsets; with
// offsets, a member of a plain tar is read where it lies.
import { decodeName } from '../../../system/file-names';
import { DamageError } from '../raw/compression';
import type { Chunks } from '../raw/input';
import { type ArchiveCursor, collect } from './cursor';
import { type ArchiveEntry, innerName } from './entry';
import { TAR_BLOCK_BYTES as BLOCK, archiveKindOf } from './sniff';

const LONGEST_EXTENSION = 1 << 20;
const FILE_TYPES = '\u000007S';
/** Links, devices, folders and FIFOs have no data, whatever size they state. */
const EMPTY_TYPES = '123456';

type Extension = Map<string, string>;

/**
 * A tar ends after a complete member, with no end blocks. Some writers omit them, so nothing may be missing.
 */
export class NoEndBlocksError extends Error {}

export function cutShort(): DamageError {
  return new DamageError('tar', 'unexpected end of file');
}

function textIn(bytes: Buffer, from: number, length: number): string {
  const field = bytes.subarray(from, from + length);
  return decodeName(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
}

/** Octal or, with the top bit set, binary. */
function numberIn(header: Buffer, from: number): number {
  if (header[from] < 0x80) return parseInt(textIn(header, from, 12), 8) || 0;
  return header[from] === 0x80 ? Number(header.readBigUInt64BE(from + 4)) : 0;
}

function nameIn(header: Buffer): string {
  const hasPrefix = header.toString('latin1', 257, 263) === 'ustar\0';
  return `${hasPrefix ? textIn(header, 345, 155) : ''}/${textIn(header, 0, 100)}`;
}

/** Each record is "LENGTH KEY=VALUE\n". */
function addPaxRecords(records: Buffer, extension: Extension): void {
  for (let at = 0; at < records.length;) {
    const length = parseInt(records.toString('latin1', at, at + 12), 10);
    if (!(length > 0)) return;
    const found = /^\d+ ([^=]+)=(.*)\n$/s.exec(decodeName(records.subarray(at, at + length)));
    if (found) extension.set(found[1], found[2]);
    at += length;
  }
}

async function bytesAt(cursor: ArchiveCursor, from: number, length: number): Promise<Buffer> {
  const { bytes, damage } = await collect(cursor.between(from, from + length));
  if (damage) throw damage;
  return bytes;
}

function entryOf(header: Buffer, extension: Extension, start: number): ArchiveEntry {
  const stated = (key: string): number | undefined => {
    const value = Number(extension.get(key));
    return Number.isFinite(value) && value >= 0 ? value : undefined;
  };
  const type = String.fromCharCode(header[156]);
  const isSparse = type === 'S' || [...extension.keys()].some((key) => key.includes('.sparse.'));
  return {
    name: innerName(extension.get('GNU.sparse.name') ?? extension.get('path') ?? nameIn(header)),
    size: EMPTY_TYPES.includes(type) ? 0 : Math.floor(stated('size') ?? numberIn(header, 124)),
    modifiedAt: (stated('mtime') ?? numberIn(header, 136)) * 1000,
    start,
    unreadableReason: isSparse ? 'stored as a sparse file' : undefined,
  };
}

/**
 * Yields the regular files. The cursor may be used to read each one before the next is asked for. After the
 * last, this may throw a DamageError or a NoEndBlocksError.
 */
export async function* tarEntries(cursor: ArchiveCursor): AsyncGenerator<ArchiveEntry> {
  let extension: Extension = new Map();
  for (let at = 0, expectsEntry = false; ;) {
    // The byte before the header shows whether the last member is whole.
    const before = Math.min(at, 1);
    const bytes = await bytesAt(cursor, at - before, before + BLOCK);
    if (at > 0 && bytes.length === before && !expectsEntry) throw new NoEndBlocksError();
    const header = bytes.subarray(before);
    if (header.length > 0 && header.every((byte) => byte === 0)) return;
    if (header.length < BLOCK) throw cutShort();
    if (archiveKindOf(header) !== 'tar') throw new DamageError('tar', 'a header is not valid');
    at += BLOCK;
    const type = String.fromCharCode(header[156]);
    // The map of a sparse file may go on in further blocks.
    for (let goesOn = type === 'S' && header[482] > 0; goesOn; at += BLOCK)
      goesOn = (await bytesAt(cursor, at, BLOCK))[504] > 0;
    let size = numberIn(header, 124);
    expectsEntry = 'xLK'.includes(type);
    if ('xLKg'.includes(type)) {
      if (size > LONGEST_EXTENSION) throw new DamageError('tar', 'a header is too long');
      const data = await bytesAt(cursor, at, size);
      if (type === 'x') addPaxRecords(data, extension);
      if (type === 'L') extension.set('path', textIn(data, 0, size));
    } else {
      const entry = entryOf(header, extension, at);
      extension = new Map();
      size = entry.size;
      if (FILE_TYPES.includes(type) && !nameIn(header).endsWith('/')) yield entry;
    }
    at += Math.ceil(size / BLOCK) * BLOCK;
  }
}

export async function* tarData(cursor: ArchiveCursor, { start, size }: ArchiveEntry): Chunks {
  let given = 0;
  for await (const chunk of cursor.between(start, start + size)) {
    given += chunk.length;
    yield chunk;
  }
  if (given < size) throw cutShort();
}
