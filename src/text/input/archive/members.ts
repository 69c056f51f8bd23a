// Lists the files of an archive on disk, each with a way to read it later.
import { closeSync, fstatSync, openSync, type Stats } from 'node:fs';
import { encodeName } from '../../../system/file-names';
import { type Bytes, FileChangedError, bytesIn } from '../../core/bytes';
import { compressionOf } from '../raw/compression';
import { identityOf } from '../raw/file-input';
import { type Chunks, SMALL_CHUNK_BYTES } from '../raw/input';
import type { FileRange, MemberReader } from '../raw/range-input';
import { READ_FLAGS, unpackedIfNeeded } from '../raw/streams';
import {
  type Collected,
  type StreamCursor,
  collect,
  replay,
  seekingCursor,
  throughStream,
} from './cursor';
import type { ArchiveEntry } from './entry';
import { chunksOf } from './file-chunks';
import type { ArchiveKind } from './sniff';
import { cutShort, tarData, tarEntries } from './tar';
import { zipData, zipEntries } from './zip';

/** Enough bytes to hold the first block of any compression format. */
const HEAD_BYTES = 1 << 20;
const PIECE_BYTES = 1 << 15;
/** One shared piece of NULs, so that a member's leading hole takes no memory. */
const NUL_PIECE: Collected = { bytes: Buffer.alloc(PIECE_BYTES) };
const COPY_CHUNK_BYTES = 1 << 17;

export interface Member extends ArchiveEntry {
  /** At least the start of the member. Read it before asking for the next member. */
  readonly head: Chunks;
  /** The whole member. It may be read after `head`, but before asking for the next member. */
  readonly whole: Chunks;
  readonly read: MemberReader;
}

export interface Archive {
  readonly path: string;
  readonly stats: Stats;
  readonly kind: ArchiveKind;
  readonly isPacked: boolean;
  /** The path to open, if that differs from `path`. */
  readonly storedAt?: string;
}

/** Opens the archive. Throws a FileChangedError if it has changed since it was listed. */
function openArchive({ path, stats, storedAt = path }: Archive): number {
  const fd = openSync(encodeName(storedAt), READ_FLAGS);
  const now = fstatSync(fd);
  if (identityOf(now) === identityOf(stats) && now.mtimeMs === stats.mtimeMs) return fd;
  closeSync(fd);
  throw new FileChangedError();
}

async function* whileOpen<Item>(
  archive: Archive,
  use: (bytes: Bytes) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const fd = openArchive(archive);
  try {
    yield* use(bytesIn(fd, 0, fstatSync(fd).size));
  } finally {
    closeSync(fd);
  }
}

function whileUnpacked<Item>(
  archive: Archive,
  abort: AbortSignal,
  use: (cursor: StreamCursor) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const packed = whileOpen(archive, (bytes) => chunksOf(bytes, 0, bytes.size, abort));
  return throughStream(unpackedIfNeeded(packed, abort), use);
}

async function* zipMembers(archive: Archive, abort: AbortSignal): AsyncGenerator<Member> {
  for await (const entry of whileOpen(archive, zipEntries)) {
    const read = (stop: AbortSignal, chunkBytes: number = SMALL_CHUNK_BYTES): Chunks =>
      whileOpen(archive, (bytes) => zipData(bytes, entry, stop, chunkBytes));
    yield { ...entry, head: read(abort), whole: read(abort, COPY_CHUNK_BYTES), read };
  }
}

/**
 * Returns where a member lies in a plain tar, or undefined if the tar cannot be opened. Reading the member
 * then reports why.
 */
function rangeIn(archive: Archive, { start, size }: ArchiveEntry): FileRange | undefined {
  const there = Math.max(0, Math.min(size, archive.stats.size - start));
  const damage = there < size ? cutShort() : undefined;
  try {
    return { fd: openArchive(archive), start, size: there, damage };
  } catch {
    return undefined;
  }
}

async function* plainMembers(archive: Archive, abort: AbortSignal): AsyncGenerator<Member> {
  for await (const entry of whileOpen(archive, (bytes) =>
    tarEntries(seekingCursor(bytes, abort)),
  )) {
    const read = Object.assign(
      (stop: AbortSignal): Chunks =>
        whileOpen(archive, (bytes) => tarData(seekingCursor(bytes, stop), entry)),
      { openRange: () => rangeIn(archive, entry) },
    );
    yield { ...entry, head: read(abort), whole: read(abort), read };
  }
}

/** Separate from `memberAtCursor`, so that the closure does not keep that function's buffers alive. */
function packedReader(archive: Archive, entry: ArchiveEntry): MemberReader {
  return (stop) => whileUnpacked(archive, stop, (again) => tarData(again, entry));
}

/**
 * Makes a Member of the entry at a stream's cursor. The member's start, including any leading NULs, is
 * buffered so that both `head` and `whole` can read it.
 */
async function memberAtCursor(
  cursor: StreamCursor,
  entry: ArchiveEntry,
  read: MemberReader,
  abort: AbortSignal,
): Promise<Member> {
  const part = (from: number, to: number): Chunks =>
    tarData(cursor, { ...entry, start: entry.start + from, size: Math.min(to, entry.size) - from });
  const collected: Collected[] = [];
  let collectedTo = 0;
  const collectMore = async (length: number): Promise<Buffer> => {
    const piece = await collect(part(collectedTo, (collectedTo += length)));
    collected.push(piece.bytes.equals(NUL_PIECE.bytes) ? NUL_PIECE : piece);
    return piece.bytes;
  };
  const isCompressed = compressionOf(await collectMore(PIECE_BYTES)) !== undefined;
  while (collected.at(-1) === NUL_PIECE) await collectMore(PIECE_BYTES);
  await collectMore(isCompressed ? HEAD_BYTES : PIECE_BYTES);
  // An external decompressor reads ahead asynchronously, so `head` must not touch the cursor.
  async function* head(): Chunks {
    for (const piece of collected) yield* replay(piece, abort);
  }
  async function* whole(): Chunks {
    yield* head();
    yield* part(collectedTo, Infinity);
  }
  return { ...entry, head: head(), whole: whole(), read };
}

async function* packedMembers(
  archive: Archive,
  cursor: StreamCursor,
  abort: AbortSignal,
): AsyncGenerator<Member> {
  for await (const entry of tarEntries(cursor))
    yield await memberAtCursor(cursor, entry, packedReader(archive, entry), abort);
  await cursor.finish();
}

/**
 * Yields every member that can be found, and may then throw a DamageError or a NoEndBlocksError. In a
 * compressed tar, each `read` unpacks all that lies before the member.
 */
export function membersOf(archive: Archive, abort: AbortSignal): AsyncIterable<Member> {
  if (archive.kind === 'zip') return zipMembers(archive, abort);
  if (!archive.isPacked) return plainMembers(archive, abort);
  return whileUnpacked(archive, abort, (cursor) => packedMembers(archive, cursor, abort));
}
