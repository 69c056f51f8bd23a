import { isUtf8 } from 'node:buffer';
import type * as Yauzl from 'yauzl';
import { reasonOf } from '../../system/errors';
import { decodeName } from '../../system/file-names';
import { loadLate } from '../../system/load-late';
import type { Bytes } from '../bytes';
import { readBytes, readInto } from '../bytes';
import { DamageError } from '../input/compression';
import { gunzip } from '../input/gunzip';
import type { Chunks } from '../input/input';
import type { Entry } from './entry';
import { innerName } from './entry';
import { chunksOf } from './file-chunks';

export interface ZipEntry extends Entry {
  readonly method: number;
  readonly packedSize: number;
  readonly crc: number;
}

const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED_FLAG = 1;
const SIZES_FOLLOW_FLAG = 8;
const SYMBOLIC_LINK = 0o12;
const LOCAL_HEADER_BYTES = 30;
const LOCAL_SIGNATURE = 0x04034b50;
const GZIP_HEADER = Buffer.from('1f8b0800000000000003', 'hex');

function yauzl(): typeof Yauzl {
  return loadLate<typeof Yauzl>('yauzl');
}

function readerOf(bytes: Bytes): Yauzl.RandomAccessReader {
  class Reader extends yauzl().RandomAccessReader {
    override read(
      buffer: Buffer,
      offset: number,
      length: number,
      position: number,
      done: (error: Error | null) => void,
    ): void {
      try {
        if (position + length > bytes.size) throw new Error('unexpected end of file');
        readInto(bytes, position, position + length, buffer, offset);
        setImmediate(done, null);
      } catch (error) {
        setImmediate(done, error as Error);
      }
    }
  }
  return new Reader();
}

function obstacleOf(flags: number, method: number): string | undefined {
  if (flags & ENCRYPTED_FLAG) return 'encrypted';
  if (method === STORED || method === DEFLATED) return undefined;
  return `packed by zip method ${method}, which xpg does not read`;
}

async function* listedEntries(zip: Yauzl.ZipFile): AsyncGenerator<ZipEntry> {
  for await (const entry of zip.eachEntry()) {
    const { generalPurposeBitFlag: flags, fileNameRaw, compressionMethod: method } = entry;
    // Many programs write UTF-8 and do not set the flag that says so.
    const name = isUtf8(fileNameRaw)
      ? fileNameRaw.toString().replaceAll('\\', '/')
      : yauzl().getFileNameLowLevel(flags, fileNameRaw, entry.extraFields, false);
    if (name.endsWith('/') || entry.externalFileAttributes >>> 28 === SYMBOLIC_LINK) continue;
    const local = await zip.readLocalFileHeaderPromise(entry, { minimal: true }).catch(() => null);
    yield {
      name: innerName(name),
      size: entry.uncompressedSize,
      modifiedAt: entry.getLastModDate().getTime(),
      start: local?.fileDataStart ?? 0,
      obstacle: local ? obstacleOf(flags, method) : 'its header is damaged',
      method,
      packedSize: entry.compressedSize,
      crc: entry.crc32,
    };
  }
}

/** A zip that was cut short has lost its list, but each file has a header of its own. */
function* salvagedEntries(bytes: Bytes): Generator<ZipEntry> {
  for (let at = 0; at + LOCAL_HEADER_BYTES <= bytes.size;) {
    const nameStart = at + LOCAL_HEADER_BYTES;
    const header = readBytes(bytes, at, nameStart);
    const flags = header.readUInt16LE(6);
    const method = header.readUInt16LE(8);
    const nameEnd = nameStart + header.readUInt16LE(26);
    const start = nameEnd + header.readUInt16LE(28);
    const packedSize = header.readUInt32LE(18);
    const hasSizes = !(flags & SIZES_FOLLOW_FLAG) && packedSize !== 0xffffffff;
    if (header.readUInt32LE(0) !== LOCAL_SIGNATURE || !hasSizes || start > bytes.size) return;
    const name = decodeName(readBytes(bytes, nameStart, nameEnd));
    const date = yauzl().dosDateTimeToDate(header.readUInt16LE(12), header.readUInt16LE(10));
    if (!name.endsWith('/'))
      yield {
        name: innerName(name),
        size: header.readUInt32LE(22),
        modifiedAt: date.getTime(),
        start,
        obstacle: obstacleOf(flags, method),
        method,
        packedSize,
        crc: header.readUInt32LE(14),
      };
    at = start + packedSize;
  }
}

/** Gives the files that can be found before it throws a DamageError. */
export async function* zipEntries(bytes: Bytes): AsyncGenerator<ZipEntry> {
  const options = { decodeStrings: false, validateEntrySizes: false, autoClose: false };
  const zip = await yauzl()
    .fromRandomAccessReaderPromise(readerOf(bytes), bytes.size, options)
    .catch(() => undefined);
  if (!zip) {
    yield* salvagedEntries(bytes);
    throw new DamageError('zip', 'its list of files is missing');
  }
  try {
    yield* listedEntries(zip);
  } catch (error) {
    throw new DamageError('zip', reasonOf(error));
  }
}

/** Gzip is the same deflated data, before the same checksum. */
async function* asGzip(packed: Chunks, { crc, size }: ZipEntry): Chunks {
  yield GZIP_HEADER;
  yield* packed;
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc, 0);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  yield trailer;
}

async function* packedData(bytes: Bytes, entry: ZipEntry, abort: AbortSignal): Chunks {
  const end = entry.start + entry.packedSize;
  yield* chunksOf(bytes, entry.start, end, abort);
  if (end > bytes.size) throw new DamageError('zip', 'unexpected end of file');
}

export async function* zipData(
  bytes: Bytes,
  entry: ZipEntry,
  abort: AbortSignal,
  chunkBytes?: number,
): Chunks {
  const packed = packedData(bytes, entry, abort);
  if (entry.method === STORED || entry.packedSize === 0) {
    yield* packed;
    return;
  }
  try {
    // The copy lets a member that is itself compressed be handed on to a program.
    for await (const chunk of gunzip(asGzip(packed, entry), chunkBytes)) yield Buffer.from(chunk);
  } catch (error) {
    throw error instanceof DamageError ? new DamageError('zip', error.complaint) : error;
  }
}
