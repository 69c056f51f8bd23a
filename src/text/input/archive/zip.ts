import { isUtf8 } from 'node:buffer';
import type * as Zlib from 'node:zlib';
import type * as Yauzl from 'yauzl';
import { reasonOf } from '../../../system/errors';
import { decodeName } from '../../../system/file-names';
import { loadLate } from '../../../system/load-late';
import { pacer } from '../../../system/pacing';
import { type Bytes, readBytes, readInto } from '../../core/bytes';
import { DamageError } from '../raw/compression';
import { gunzip } from '../raw/gunzip';
import type { Chunks } from '../raw/input';
import { type ArchiveEntry, innerName } from './entry';
import { chunksOf } from './file-chunks';

interface ZipEntry extends ArchiveEntry {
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
const SIZES_SIGNATURE = Buffer.from('504b0708', 'hex');
const SEARCH_BYTES = 1 << 16;
const MOST_BLOCK_BYTES = 0xffff;
/** A member up to this size is unpacked in one step, as handing it to another thread takes longer. */
const SMALL_MEMBER_BYTES = 1 << 15;
const MIN_ZLIB_CHUNK_BYTES = 64;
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
      unreadableReason: local ? obstacleOf(flags, method) : 'its header is damaged',
      method,
      packedSize: entry.compressedSize,
      crc: entry.crc32,
    };
  }
}

interface Sizes extends Pick<ZipEntry, 'size' | 'packedSize' | 'crc'> {
  /** Where the next header starts. */
  readonly next: number;
}

/** Reads the data descriptor at `at`, if its packed size matches the length of the data since `start`. */
function sizesAt(bytes: Bytes, start: number, at: number): Sizes | undefined {
  const record = readBytes(bytes, at, Math.min(bytes.size, at + 24));
  const packedSize = at - start;
  if (record.length < 16 || record.readUInt32LE(8) !== packedSize % 2 ** 32) return undefined;
  const isWide =
    record.length === 24 &&
    Number(record.readBigUInt64LE(8)) === packedSize &&
    record.readUInt32LE(16) !== LOCAL_SIGNATURE;
  const size = isWide ? Number(record.readBigUInt64LE(16)) : record.readUInt32LE(12);
  return { size, packedSize, crc: record.readUInt32LE(4), next: at + (isWide ? 24 : 16) };
}

/**
 * Finds the data descriptor that follows a member in a streamed zip. In a truncated zip there may be none.
 */
async function sizesAfter(bytes: Bytes, start: number): Promise<Sizes> {
  const pace = pacer();
  for (let from = start; from < bytes.size; from += SEARCH_BYTES) {
    await pace();
    const to = Math.min(bytes.size, from + SEARCH_BYTES + SIZES_SIGNATURE.length);
    const part = readBytes(bytes, from, to);
    for (let at = -1; (at = part.indexOf(SIZES_SIGNATURE, at + 1)) >= 0;) {
      const sizes = sizesAt(bytes, start, from + at);
      if (sizes) return sizes;
    }
  }
  return { size: bytes.size - start, packedSize: Infinity, crc: 0, next: Infinity };
}

/** Lists a truncated zip, which has lost its central directory, from its local headers. */
async function* salvagedEntries(bytes: Bytes): AsyncGenerator<ZipEntry> {
  for (let at = 0; at + LOCAL_HEADER_BYTES <= bytes.size;) {
    const nameStart = at + LOCAL_HEADER_BYTES;
    const header = readBytes(bytes, at, nameStart);
    const flags = header.readUInt16LE(6);
    const method = header.readUInt16LE(8);
    const nameEnd = nameStart + header.readUInt16LE(26);
    const start = nameEnd + header.readUInt16LE(28);
    const packedSize = header.readUInt32LE(18);
    if (header.readUInt32LE(0) !== LOCAL_SIGNATURE || start > bytes.size) return;
    const sizesFollow = (flags & SIZES_FOLLOW_FLAG) !== 0;
    if (!sizesFollow && packedSize === 0xffffffff) return;
    const { next, ...sizes }: Sizes = sizesFollow
      ? await sizesAfter(bytes, start)
      : {
          size: header.readUInt32LE(22),
          packedSize,
          crc: header.readUInt32LE(14),
          next: start + packedSize,
        };
    const name = decodeName(readBytes(bytes, nameStart, nameEnd));
    const date = yauzl().dosDateTimeToDate(header.readUInt16LE(12), header.readUInt16LE(10));
    if (!name.endsWith('/'))
      yield {
        name: innerName(name),
        modifiedAt: date.getTime(),
        start,
        unreadableReason: obstacleOf(flags, method),
        method,
        ...sizes,
      };
    at = next;
  }
}

/** Yields every file that can be found, and then throws a DamageError if the zip is damaged. */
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

function blockHeader(length: number, isLast: boolean): Buffer {
  const header = Buffer.alloc(5, Number(isLast));
  header.writeUInt16LE(length, 1);
  header.writeUInt16LE(MOST_BLOCK_BYTES - length, 3);
  return header;
}

/** Puts stored bytes in deflate's uncompressed blocks, so that zlib checks them like any others. */
async function* asDeflated(stored: Chunks): Chunks {
  for await (const chunk of stored) {
    const parts: Buffer[] = [];
    for (let at = 0; at < chunk.length; at += MOST_BLOCK_BYTES) {
      const block = chunk.subarray(at, at + MOST_BLOCK_BYTES);
      parts.push(blockHeader(block.length, false), block);
    }
    yield Buffer.concat(parts);
  }
  yield blockHeader(0, true);
}

function gzipTrailer({ crc, size }: ZipEntry): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc, 0);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}

/** Wraps a member as gzip, which uses the same deflate data and the same CRC. */
async function* asGzip(packed: Chunks, entry: ZipEntry): Chunks {
  yield GZIP_HEADER;
  yield* packed;
  yield gzipTrailer(entry);
}

/**
 * Unpacks a small member in one call. Returns undefined for a large or damaged one, which must be streamed.
 */
function smallData(bytes: Bytes, entry: ZipEntry): Buffer | undefined {
  const { start, size, packedSize, method } = entry;
  if (Math.max(size, packedSize) > SMALL_MEMBER_BYTES || start + packedSize > bytes.size)
    return undefined;
  const packed = readBytes(bytes, start, start + packedSize);
  const header = method === STORED || packedSize === 0 ? [blockHeader(packedSize, true)] : [];
  try {
    return loadLate<typeof Zlib>('node:zlib').gunzipSync(
      Buffer.concat([GZIP_HEADER, ...header, packed, gzipTrailer(entry)]),
      { maxOutputLength: SMALL_MEMBER_BYTES, chunkSize: size + MIN_ZLIB_CHUNK_BYTES },
    );
  } catch {
    return undefined;
  }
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
  const small = smallData(bytes, entry);
  if (small) return yield* small.length > 0 ? [small] : [];
  const packed = packedData(bytes, entry, abort);
  const deflated = entry.method === STORED || entry.packedSize === 0 ? asDeflated(packed) : packed;
  try {
    // The copy lets a member that is itself compressed be handed on to a program.
    for await (const chunk of gunzip(asGzip(deflated, entry), chunkBytes)) yield Buffer.from(chunk);
  } catch (error) {
    throw error instanceof DamageError ? new DamageError('zip', error.detail) : error;
  }
}
