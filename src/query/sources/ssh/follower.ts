// Follows a host's files by polling a listing of them. A file is identified by its inode and by its text,
// so no line is lost or repeated when it is renamed, truncated or compressed, even while the connection
// is down.
import { isCopyOf, livePath, plainName } from '../../../text/input/follow/rotated-copies';
import type { Chunks } from '../../../text/input/raw/input';
import { unpackedIfNeeded } from '../../../text/input/raw/streams';
import type { TextSample } from '../../../text/input/text-sample';
import { type Copier, type Copy, ENDS_BYTES, mayBeLog } from './copies';
import { type FileRange, type RemoteFile, isPacked, list, receive } from './files';
import { FollowedFile } from './followed-file';
import { bytesOf } from './sections';

/** A listing may miss a file that is being renamed, so a file is given up only after this many listings. */
const LISTINGS_TO_MISS = 2;
/** The starts of this many texts are remembered, to tell their copies from new files. */
const MOST_HEADS = 20_000;

export interface RemoteTarget {
  readonly path: string;
  readonly isFolder: boolean;
}

export interface CopiedFile {
  readonly file: RemoteFile;
  readonly copy: Copy;
  readonly followed?: FollowedFile;
}

function versionOf({ inode, size, modifiedAt }: RemoteFile): string {
  return `${inode} ${size} ${modifiedAt}`;
}

function keyOf(head: Buffer): string {
  return head.toString('latin1', 0, ENDS_BYTES);
}

async function* after(chunks: Chunks, offset: number): Chunks {
  for await (const chunk of chunks) {
    if (offset < chunk.length) yield chunk.subarray(Math.max(0, offset));
    offset -= chunk.length;
  }
}

export class RemoteFollower {
  private readonly followed = new Set<FollowedFile>();
  /** The samples of the files that are not followed, by `versionOf`. */
  private samples = new Map<string, TextSample | undefined>();
  /**
   * The first bytes of the texts that have been read to their ends, or were already old when following
   * began.
   */
  private readonly heads = new Set<string>();

  constructor(
    readonly target: RemoteTarget,
    private readonly copier: Copier,
    private readonly abort: AbortSignal,
  ) {}

  /** A compressed file is taken to be finished. */
  follow(file: RemoteFile, copy: Copy): CopiedFile {
    const followed = isPacked(file) ? undefined : new FollowedFile(file, copy);
    if (followed) this.followed.add(followed);
    return { file, copy, followed };
  }

  /** Marks the files of the first listing as old, except those that are followed. */
  async start(files: readonly RemoteFile[]): Promise<void> {
    for (const { bytes } of (await this.sampleOthers(files)).values()) this.remember(bytes);
  }

  /** Fetches what was appended, and returns the new files. Safe to call again after a lost connection. */
  async catchUp(): Promise<{ added: CopiedFile[]; isBehind: boolean }> {
    const { files } = await list(this.copier.host, this.target, this.abort);
    const unsettled = await this.fetchGrowth(files);
    const isBehind = unsettled.size > 0;
    const others = await this.sampleOthers(files);
    for (const each of this.followed)
      if (each.missedListings > 0 && !(await this.findText(each, others)))
        unsettled.add(each.logPath);
    // A log's new file waits until its earlier files have been read to their ends.
    const fresh = [...others].filter(([file]) => !unsettled.has(livePath(file.path)));
    const added = await this.admit(
      new Map(fresh.filter(([file, sample]) => this.isNew(file, sample))),
    );
    return { added, isBehind };
  }

  end(): void {
    for (const each of this.followed) this.retire(each);
  }

  /** Returns the logs that have more to fetch. */
  private async fetchGrowth(files: readonly RemoteFile[]): Promise<Set<string>> {
    const byInode = new Map(files.map((file) => [file.inode, file]));
    const byPath = new Map(files.map((file) => [file.path, file]));
    const wanted = new Map<FileRange, FollowedFile>();
    const behind = new Set<string>();
    for (const each of this.followed) {
      const { inode, path } = each.file;
      // Two file systems may give out the same inode.
      const now = byPath.get(path)?.inode === inode ? byPath.get(path) : byInode.get(inode);
      if (now && now.size < each.size) each.rejectedInodes.add(inode);
      each.missedListings = now && !each.rejectedInodes.has(inode) ? 0 : each.missedListings + 1;
      const range = now && each.missedListings === 0 ? each.rangeToFetch(now) : undefined;
      if (range) wanted.set(range, each);
      else if (now && each.missedListings === 0 && now.size > each.size && each.hasReader)
        behind.add(each.logPath);
    }
    for (const [range, got] of await receive(
      this.copier.host,
      [...wanted.keys()],
      this.abort,
      bytesOf,
    )) {
      const each = wanted.get(range) as FollowedFile;
      if (got.moved) behind.add(each.logPath);
      if (got.moved || got.problem !== undefined) continue;
      if (!each.add(range.file, got.result)) each.rejectedInodes.add(range.file.inode);
      if (each.size < range.file.size || each.rejectedInodes.has(range.file.inode))
        behind.add(each.logPath);
    }
    return behind;
  }

  /** The files that are not followed, oldest first. One that is being compressed counts once. */
  private async sampleOthers(files: readonly RemoteFile[]): Promise<Map<RemoteFile, TextSample>> {
    const held = [...this.followed].filter(({ missedListings }) => missedListings === 0);
    const inodes = new Set(held.map(({ file }) => file.inode));
    const paths = new Set(files.map(({ path }) => path));
    const others = files
      .filter((file) => file.size > 0 && !inodes.has(file.inode))
      .filter(({ path }) => plainName(path) === path || !paths.has(plainName(path)))
      .sort((a, b) => a.modifiedAt - b.modifiedAt || (a.path < b.path ? 1 : -1));
    const found = await this.copier.sample(
      others.filter((file) => !this.samples.get(versionOf(file))),
    );
    const sampleOf = (file: RemoteFile): TextSample | undefined =>
      found.get(file) ?? this.samples.get(versionOf(file));
    this.samples = new Map(others.map((file) => [versionOf(file), sampleOf(file)]));
    return new Map(
      others.flatMap((file) => (sampleOf(file) ? [[file, sampleOf(file) as TextSample]] : [])),
    );
  }

  /** Looks for a lost file's text among the other files. Returns true once no more of that text will come. */
  private async findText(
    lost: FollowedFile,
    others: Map<RemoteFile, TextSample>,
  ): Promise<boolean> {
    const [file, sample] =
      [...others].find(
        ([each, { bytes }]) =>
          lost.isStartOf(bytes) && (isPacked(each) || !lost.rejectedInodes.has(each.inode)),
      ) ?? [];
    if (!file || !sample) {
      if (lost.missedListings >= LISTINGS_TO_MISS) this.retire(lost);
      return lost.missedListings >= LISTINGS_TO_MISS;
    }
    others.delete(file);
    if (!isPacked(file)) {
      // The next listing checks that the text goes on where it was left.
      lost.file = { ...file, modifiedAt: NaN };
      return false;
    }
    const got = (await this.copier.copy([file])).get(file);
    if (!got || got.moved) return false;
    const read = got.problem === undefined ? got.result.read : undefined;
    this.remember(sample.bytes);
    this.retire(lost, read && ((abort) => after(unpackedIfNeeded(read(abort), abort), lost.size)));
    return true;
  }

  private isNew(file: RemoteFile, sample: TextSample): boolean {
    const { path, isFolder } = this.target;
    if (!mayBeLog(sample) || !(isFolder || file.path === path || isCopyOf(path, file.path)))
      return false;
    const logPath = livePath(file.path);
    if (file.path === (isFolder ? logPath : path) && !isPacked(file)) return true;
    // A copy that is being made has the start of a file that is still followed.
    const isCopied = (each: FollowedFile): boolean =>
      each.logPath === logPath &&
      (each.isStartOf(sample.bytes) || each.head.includes(sample.bytes));
    return !this.heads.has(keyOf(sample.bytes)) && ![...this.followed].some(isCopied);
  }

  private async admit(samples: Map<RemoteFile, TextSample>): Promise<CopiedFile[]> {
    const copies = await this.copier.copy([...samples.keys()]);
    if ([...copies.values()].some(({ moved }) => moved)) return [];
    return [...samples].flatMap(([file, { bytes }]) => {
      const got = copies.get(file);
      if (!got || got.problem !== undefined) return [];
      if (isPacked(file)) this.remember(bytes);
      // The previous file is still followed, since its writer may take a while to learn of the rotation.
      const earlier = [...this.followed]
        .filter(({ logPath }) => logPath === livePath(file.path))
        .sort((a, b) => a.file.modifiedAt - b.file.modifiedAt);
      if (file.path === livePath(file.path))
        for (const old of earlier.slice(0, -1)) this.retire(old);
      return this.follow(file, got.result);
    });
  }

  private retire(file: FollowedFile, rest?: (abort: AbortSignal) => Chunks): void {
    this.followed.delete(file);
    this.remember(file.head);
    file.end(rest);
  }

  private remember(head: Buffer): void {
    this.heads.add(keyOf(head));
    const [oldest] = this.heads;
    if (this.heads.size > MOST_HEADS) this.heads.delete(oldest);
  }
}
