// Lists the text files in an archive, with a reader for each.
import { reasonOf } from '../../system/errors';
import { closeSync, fstatSync } from 'node:fs';
import { openUnnamedFile, writeAll } from '../../system/files';
import { pacer } from '../../system/pacing';
import { MemberSpool, NoRoomError } from '../../text/input/archive/member-spool';
import { type Archive, type Member, membersOf } from '../../text/input/archive/members';
import { NoEndBlocksError } from '../../text/input/archive/tar';
import { DamageError } from '../../text/input/raw/compression';
import type { Chunks } from '../../text/input/raw/input';
import type { MemberReader } from '../../text/input/raw/range-input';
import { byPath } from '../sources/path-order';

/** At most this many zip members are unpacked during the merge, as each takes memory. The rest are spooled. */
const MOST_STREAMS = 8;
const NO_END = 'a tar with no end blocks, so it may have been cut between two files';

export interface ArchivedLog {
  /** The archive's path, and then the name inside it. */
  readonly path: string;
  readonly modifiedAt: number;
  readonly size: number;
  readonly read: MemberReader;
}

export interface ArchiveHost {
  /** Says why a member that starts with these bytes is not a log. Throws if they cannot be read. */
  obstacleIn(head: Chunks): Promise<string | undefined>;
  /** Records that a member is left out. `reason` is a phrase or an error. */
  leaveOutMember(path: string, reason: unknown): void;
  /** Throws if `coming` more files would exceed the limit on files. */
  checkCount(coming: number): void;
}

export interface ArchiveListing {
  readonly files: readonly ArchivedLog[];
  /** Why no file at all was found, if that was an error. */
  readonly error?: unknown;
  /** Warnings about an archive that did give files. Each `reason` completes "NAME is …". */
  readonly warnings: readonly { readonly reason: string; readonly isLoss: boolean }[];
}

function lossReason(error: unknown): string {
  return error instanceof DamageError
    ? `damaged (${error.detail}). What could be read of it is merged`
    : `merged only in part: ${reasonOf(error)}`;
}

function slownessReason({ message }: NoRoomError): string {
  return `unpacked again for its files, which can be slow, since no temporary copy can be kept (${message}). Free some disk space, or point TMPDIR elsewhere`;
}

export class ArchiveFiles {
  private readonly spool: MemberSpool;
  private streams = 0;

  /** Unpacked members take disk space until `abort` is aborted. */
  constructor(
    private readonly host: ArchiveHost,
    private readonly abort: AbortSignal,
  ) {
    this.spool = new MemberSpool(abort);
  }

  async list(archive: Archive): Promise<ArchiveListing> {
    const { host, abort } = this;
    const pace = pacer(abort);
    const found = new Map<string, ArchivedLog>();
    let noRoom: NoRoomError | undefined;
    let error: unknown;
    let lacksEnd = false;
    try {
      for await (const member of membersOf(archive, abort)) {
        await pace();
        const { name, modifiedAt, size } = member;
        const path = `${archive.path}/${name}`;
        const obstacle = await this.obstacleOf(member);
        if (obstacle) {
          host.leaveOutMember(path, obstacle);
          continue;
        }
        if (found.has(path))
          host.leaveOutMember(path, 'an earlier version of a file in the archive');
        const read = await this.readerOf(member, archive).catch((thrown: unknown) => {
          if (!(thrown instanceof NoRoomError)) throw thrown;
          noRoom ??= thrown;
          return member.read;
        });
        found.set(path, { path, modifiedAt, size, read });
        host.checkCount(found.size);
      }
    } catch (thrown) {
      abort.throwIfAborted();
      // An error about too many files is thrown again here, so that it is not reported as damage.
      host.checkCount(found.size);
      if (thrown instanceof NoEndBlocksError) lacksEnd = true;
      else error = thrown;
    }
    if (found.size === 0) return { files: [], error, warnings: [] };
    return {
      files: [...found.values()].sort(byPath),
      warnings: [
        ...(noRoom ? [{ reason: slownessReason(noRoom), isLoss: false }] : []),
        ...(lacksEnd ? [{ reason: NO_END, isLoss: false }] : []),
        ...(error ? [{ reason: lossReason(error), isLoss: true }] : []),
      ],
    };
  }

  private async obstacleOf(member: Member): Promise<unknown> {
    try {
      return member.unreadableReason ?? (await this.host.obstacleIn(member.head));
    } catch (error) {
      this.abort.throwIfAborted();
      return error;
    }
  }

  private async readerOf({ whole, size, read }: Member, { kind }: Archive): Promise<MemberReader> {
    if (read.openRange || (kind === 'zip' && ++this.streams <= MOST_STREAMS)) return read;
    return this.spool.keep(whole, size, read);
  }
}

/** Copies a remote or streamed archive to an unnamed file, which lasts until `abort` is aborted. */
export async function storedCopyOf(
  bytes: Chunks,
  abort: AbortSignal,
): Promise<Pick<Archive, 'stats' | 'storedAt'>> {
  const fd = openUnnamedFile();
  abort.addEventListener('abort', () => closeSync(fd), { once: true });
  for await (const chunk of bytes) writeAll(fd, chunk);
  return { stats: fstatSync(fd), storedAt: `/proc/self/fd/${fd}` };
}
