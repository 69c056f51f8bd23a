// Lists the files of an archive on disk, each with a way to read it later.
import { closeSync, fstatSync, openSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { encodeName } from '../../system/file-names';
import type { Bytes } from '../bytes';
import { FileChangedError, bytesIn } from '../bytes';
import { compressionOf } from '../input/compression';
import { identityOf } from '../input/file-input';
import type { Chunks } from '../input/input';
import { SMALL_CHUNK_BYTES } from '../input/input';
import { READ_FLAGS, unpackedIfNeeded } from '../input/streams';
import { StreamCursor, hold, replay, seekingCursor } from './cursor';
import type { Entry } from './entry';
import { chunksOf } from './file-chunks';
import type { ArchiveKind } from './sniff';
import { tarData, tarEntries } from './tar';
import { zipData, zipEntries } from './zip';

/** This holds the first block of any compression. */
const HEAD_BYTES = 1 << 20;

export interface Member extends Entry {
  /** At least its start. It must be read before the next member is asked for. */
  readonly head: Chunks;
  /** Its bytes stay in memory for as long as `read` is kept. */
  readonly isHeld?: boolean;
  readonly read: (abort: AbortSignal) => Chunks;
}

export interface Archive {
  readonly path: string;
  readonly stats: Stats;
  readonly kind: ArchiveKind;
  readonly isPacked: boolean;
}

async function* whileOpen<Item>(
  { path, stats }: Archive,
  use: (bytes: Bytes) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const fd = openSync(encodeName(path), READ_FLAGS);
  try {
    const now = fstatSync(fd);
    if (identityOf(now) !== identityOf(stats) || now.mtimeMs !== stats.mtimeMs)
      throw new FileChangedError();
    yield* use(bytesIn(fd, 0, now.size));
  } finally {
    closeSync(fd);
  }
}

async function* whileUnpacked<Item>(
  archive: Archive,
  abort: AbortSignal,
  use: (cursor: StreamCursor) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const packed = whileOpen(archive, (bytes) => chunksOf(bytes, 0, bytes.size, abort));
  const cursor = new StreamCursor(unpackedIfNeeded(packed, abort));
  try {
    yield* use(cursor);
  } finally {
    await cursor.close();
  }
}

async function* seekableMembers<Listed extends Entry>(
  archive: Archive,
  abort: AbortSignal,
  list: (bytes: Bytes) => AsyncIterable<Listed>,
  data: (bytes: Bytes, entry: Listed, abort: AbortSignal) => Chunks,
): AsyncGenerator<Member> {
  for await (const entry of whileOpen(archive, list)) {
    const read = (stop: AbortSignal): Chunks =>
      whileOpen(archive, (bytes) => data(bytes, entry, stop));
    yield { ...entry, head: read(abort), read };
  }
}

/** A program that unpacks a member reads ahead in its own time, so it must not get the cursor. */
async function* headOf(cursor: StreamCursor, { start, size }: Entry, abort: AbortSignal): Chunks {
  const held = await hold(cursor.between(start, start + Math.min(size, HEAD_BYTES)));
  yield* replay(held, abort);
  if (!compressionOf(held.bytes)) yield* cursor.between(start + HEAD_BYTES, start + size);
}

async function* packedMembers(
  archive: Archive,
  cursor: StreamCursor,
  room: () => number,
  abort: AbortSignal,
): AsyncGenerator<Member> {
  for await (const entry of tarEntries(cursor)) {
    if (entry.size <= room()) {
      const held = await hold(tarData(cursor, entry));
      const read = (stop: AbortSignal): Chunks => replay(held, stop);
      yield { ...entry, head: read(abort), read, isHeld: true };
      if (held.damage) throw held.damage;
    } else {
      const read = (stop: AbortSignal): Chunks =>
        whileUnpacked(archive, stop, (again) => tarData(again, entry));
      yield { ...entry, head: headOf(cursor, entry, abort), read };
    }
  }
  await cursor.finish();
}

/**
 * Gives what can be found before it throws a DamageError. A member of a compressed tar is kept in
 * memory if it fits in `room`. Otherwise each reading unpacks all that lies before it.
 */
export function membersOf(
  archive: Archive,
  room: () => number,
  abort: AbortSignal,
): AsyncIterable<Member> {
  if (archive.kind === 'zip')
    return seekableMembers(archive, abort, zipEntries, (bytes, entry, stop) =>
      zipData(bytes, entry, stop, SMALL_CHUNK_BYTES),
    );
  if (archive.isPacked)
    return whileUnpacked(archive, abort, (cursor) => packedMembers(archive, cursor, room, abort));
  return seekableMembers(
    archive,
    abort,
    (bytes) => tarEntries(seekingCursor(bytes, abort)),
    (bytes, entry, stop) => tarData(seekingCursor(bytes, stop), entry),
  );
}
