// Copies a host's files into a private file of this machine.
import { UserError, reasonOf } from '../../../system/errors';
import { MemberSpool, NoRoomError } from '../../../text/input/archive/member-spool';
import { archiveKindOf } from '../../../text/input/archive/sniff';
import { type Chunks, SMALL_CHUNK_BYTES } from '../../../text/input/raw/input';
import type { MemberReader } from '../../../text/input/raw/range-input';
import { unpackedIfNeeded } from '../../../text/input/raw/streams';
import { type TextSample, isText, sampleOf } from '../../../text/input/text-sample';
import { type FileRange, type Received, type RemoteFile, isPacked, receive } from './files';
import type { RemoteHost } from './host';
import { bytesOf } from './sections';

const HEAD_BYTES = 4096;
/** The most that is copied of a file under /proc. Those report a size of 0, and some have no end. */
const LARGEST_PROC_FILE = 16 << 20;
/** This much of a compressed file is enough to unpack its start. */
const PACKED_HEAD_BYTES = 256 * 1024;

/** This many bytes are kept from each end of a copy, to check that a followed file is still the same text. */
export const ENDS_BYTES = 1024;

export interface Copy {
  readonly read: MemberReader;
  readonly size: number;
  /** The copy's first and last bytes, up to `ENDS_BYTES` of each. */
  readonly head: Buffer;
  readonly tail: Buffer;
}

export function extended<Ends extends Omit<Copy, 'read'>>(ends: Ends, chunk: Buffer): Ends {
  const { head, tail, size } = ends;
  return {
    ...ends,
    size: size + chunk.length,
    head: head.length < ENDS_BYTES ? Buffer.concat([head, chunk]).subarray(0, ENDS_BYTES) : head,
    tail: Buffer.concat([tail, chunk.subarray(-ENDS_BYTES)]).subarray(-ENDS_BYTES),
  };
}

export function mayBeLog(sample: TextSample): boolean {
  return isText(sample) || archiveKindOf(sample.bytes) !== undefined;
}

async function* once(bytes: Buffer): Chunks {
  yield await Promise.resolve(bytes);
}

function closedCopy(): Chunks {
  throw new UserError('The local copy is gone. F5 reads the file from the host again.');
}

export class Copier {
  bytesRead = 0;
  bytesToRead = 0;

  private readonly spool: MemberSpool;

  /** The copies last until `abort` is aborted. */
  constructor(
    readonly host: RemoteHost,
    private readonly abort: AbortSignal,
    private readonly onProgress: () => void,
  ) {
    this.spool = new MemberSpool(abort);
  }

  /** Stores a stream as it arrives. Throws if the stream fails or there is no room for it. */
  private async keep(chunks: Chunks, size: number): Promise<Copy> {
    let ends: Omit<Copy, 'read'> = { size: 0, head: Buffer.alloc(0), tail: Buffer.alloc(0) };
    let failure: Error | undefined;
    const note = (chunk: Buffer): void => {
      ends = extended(ends, chunk);
      this.bytesRead += chunk.length;
      this.onProgress();
    };
    async function* noted(): Chunks {
      try {
        for await (const chunk of chunks) {
          note(chunk);
          yield chunk;
        }
      } catch (error) {
        failure = error as Error;
      }
    }
    const read = await this.spool.keep(noted(), size, closedCopy).catch((error: unknown) => {
      if (!(error instanceof NoRoomError)) throw error;
      throw new UserError(
        `no temporary copy can be kept (${reasonOf(error)}). Free some disk space, or point TMPDIR elsewhere`,
      );
    });
    if (failure) throw failure;
    return { ...ends, read };
  }

  /** Copies as much of each file as was listed. */
  async copy(files: readonly RemoteFile[]): Promise<Map<RemoteFile, Received<Copy>>> {
    const sizeOf = ({ path, size }: RemoteFile): number =>
      path.startsWith('/proc/') ? LARGEST_PROC_FILE : size;
    const ranges = files.map((file) => ({ file, from: 0, size: sizeOf(file) }));
    for (const { size } of files) this.bytesToRead += size;
    const copies = await receive(this.host, ranges, this.abort, (bytes, { file: { size } }) =>
      this.keep(bytes, size),
    );
    return new Map([...copies].map(([{ file }, copy]) => [file, copy]));
  }

  /** The start of each file's text. A file that has moved, or cannot be read, has none. */
  async sample(files: readonly RemoteFile[]): Promise<Map<RemoteFile, TextSample>> {
    const samples = await this.sampleRanges(
      files.map((file) => ({
        file,
        from: 0,
        size: isPacked(file) ? PACKED_HEAD_BYTES : HEAD_BYTES,
      })),
    );
    // A log that was truncated under its writer starts with a hole, and has its text at the end.
    const sparse = files.filter(
      (file) => samples.get(file)?.bytes.length === 0 && file.size > HEAD_BYTES,
    );
    const ends = sparse.map((file) => ({ file, from: file.size - HEAD_BYTES, size: HEAD_BYTES }));
    return new Map([...samples, ...(await this.sampleRanges(ends))]);
  }

  private async sampleRanges(ranges: readonly FileRange[]): Promise<Map<RemoteFile, TextSample>> {
    const { host, abort } = this;
    const received = await receive(host, ranges, abort, async (bytes) => {
      const text = unpackedIfNeeded(once(await bytesOf(bytes)), abort, SMALL_CHUNK_BYTES);
      return sampleOf(text).catch(() => undefined);
    });
    const samples = new Map<RemoteFile, TextSample>();
    for (const [{ file }, each] of received)
      if (each.problem === undefined && each.result && !each.moved) samples.set(file, each.result);
    return samples;
  }
}
