// Opens an archive that holds exactly one file as if it were that file.
import { UserError } from '../../../system/errors';
import { printable, readableName } from '../../../system/file-names';
import { pastablePath } from '../../../system/programs';
import { type Bytes, bytesIn } from '../../core/bytes';
import { DamageError } from '../raw/compression';
import type { Chunks } from '../raw/input';
import { unpackedIfNeeded } from '../raw/streams';
import {
  type Collected,
  type StreamCursor,
  collect,
  replay,
  seekingCursor,
  throughStream,
} from './cursor';
import type { ArchiveEntry } from './entry';
import type { ArchiveKind } from './sniff';
import { NoEndBlocksError, tarData, tarEntries } from './tar';
import { zipData, zipEntries } from './zip';

const NAMES_SHOWN = 3;
const MOST_BUFFERED_MB = 64;
const MOST_BUFFERED_BYTES = MOST_BUFFERED_MB << 20;
/** macOS adds a `._NAME` file with the attributes of each real file. */
const APPLE_DOUBLE = /(^|\/)\._[^/]*$/;

interface OnlyMember<Listed> {
  readonly entry: Listed;
  readonly damage?: DamageError;
}

/** Counts the files of an archive. `path` is undefined if the archive came through a pipe. */
class Contents<Listed extends ArchiveEntry> {
  private readonly first: Listed[] = [];
  private count = 0;
  private damage?: DamageError;

  constructor(private readonly path: string | undefined) {}

  /** Counts all the entries, and yields only the first file, while it can still be read. */
  async *scan(entries: AsyncIterable<Listed>): AsyncGenerator<Listed> {
    try {
      for await (const entry of entries) {
        if (APPLE_DOUBLE.test(entry.name)) continue;
        if (++this.count <= NAMES_SHOWN) this.first.push(entry);
        if (this.count === 1 && !entry.unreadableReason) yield entry;
      }
    } catch (error) {
      if (error instanceof DamageError) this.damage = error;
      else if (!(error instanceof NoEndBlocksError)) throw error;
    }
  }

  /** Throws a UserError unless there was one file, which can be read. */
  only(): OnlyMember<Listed> {
    const { first, count, damage, path } = this;
    if (count === 0) throw damage ?? new UserError('This archive holds no files.');
    const names = first.map(({ name }) => printable(readableName(name))).join(', ');
    if (count > 1) {
      const more = count > NAMES_SHOWN ? ` and ${count - NAMES_SHOWN} more` : '';
      const command = path
        ? `use: xpg --merge ${pastablePath(path)}`
        : 'save it as a file, and use: xpg --merge FILE';
      throw new UserError(
        `This ${damage ? 'damaged ' : ''}archive holds ${count} files: ${names}${more}. ` +
          `To read them as one log, ${command}`,
      );
    }
    const [entry] = first;
    if (entry.unreadableReason)
      throw new UserError(`Cannot read ${names} in this archive: ${entry.unreadableReason}.`);
    return { entry, damage };
  }
}

async function* textOfOnly<Listed extends ArchiveEntry>(
  entries: AsyncIterable<Listed>,
  data: (entry: Listed) => Chunks,
  path: string | undefined,
  abort: AbortSignal,
): Chunks {
  const contents = new Contents<Listed>(path);
  for (const scan = contents.scan(entries); !(await scan.next()).done;) abort.throwIfAborted();
  const { entry, damage } = contents.only();
  yield* unpackedIfNeeded(data(entry), abort);
  if (damage) throw damage;
}

export function onlyMemberOfFile(
  kind: ArchiveKind,
  bytes: Bytes,
  path: string | undefined,
  abort: AbortSignal,
): Chunks {
  if (kind === 'zip')
    return textOfOnly(zipEntries(bytes), (entry) => zipData(bytes, entry, abort), path, abort);
  const cursor = seekingCursor(bytes, abort);
  return textOfOnly(tarEntries(cursor), (entry) => tarData(cursor, entry), path, abort);
}

/** A zip has its list of files at its end, so all of it is needed first. */
async function zipInMemory(cursor: StreamCursor): Promise<Bytes> {
  const { bytes, damage } = await collect(cursor.between(0, MOST_BUFFERED_BYTES + 1));
  if (damage) throw damage;
  if (bytes.length > MOST_BUFFERED_BYTES)
    throw new UserError(
      `A zip of over ${MOST_BUFFERED_MB} MB must be saved as a plain file first.`,
    );
  return bytesIn(bytes, 0, bytes.length);
}

/**
 * Yields the only file of a streamed archive, holding it back until no second file has turned up. A file too
 * large to hold is read again from `again`. A pipe has no `again`, so there a large file is yielded at once.
 */
export function onlyMemberOfStream(
  kind: ArchiveKind,
  chunks: Chunks,
  { path, again }: { readonly path?: string; readonly again?: () => Chunks },
  abort: AbortSignal,
): Chunks {
  return throughStream(chunks, async function* (cursor) {
    if (kind === 'zip') {
      yield* onlyMemberOfFile(kind, await zipInMemory(cursor), path, abort);
      return;
    }
    const contents = new Contents(path);
    let collected: Collected | undefined;
    for await (const first of contents.scan(tarEntries(cursor))) {
      if (first.size <= MOST_BUFFERED_BYTES) collected = await collect(tarData(cursor, first));
      else if (!again) yield* unpackedIfNeeded(tarData(cursor, first), abort);
    }
    const { entry, damage } = contents.only();
    if (collected) yield* unpackedIfNeeded(replay(collected, abort), abort);
    else if (again)
      yield* unpackedIfNeeded(
        throughStream(again(), (fresh) => tarData(fresh, entry)),
        abort,
      );
    if (damage) throw damage;
    await cursor.finish();
  });
}
