// One `HOST:PATH` or `HOST:journal:`, from its first reading to the last poll of its files.
import { setTimeout as pause } from 'node:timers/promises';
import { DAY } from '../../../log/time/civil-time';
import { now } from '../../../system/clock';
import { UserError, reasonOf } from '../../../system/errors';
import { isCopyOf, livePath } from '../../../text/input/follow/rotated-copies';
import type { Address } from '../address';
import { hasJournalName } from '../journal-file';
import { type JournalHost, journalOfFiles, systemJournal } from '../journal';
import type { SourceRequest, StreamedFile } from '../streamed-file';
import { ConnectionLostError } from './connection';
import { Copier, mayBeLog } from './copies';
import { type RemoteFile, SLOW_DISK_MS, askIfFolder, list, remotePath } from './files';
import { type CopiedFile, type RemoteTarget, RemoteFollower } from './follower';
import type { RemoteHost } from './host';
import { runOn } from './program';

const POLL_MS = 500;
/** The pause between polls is this multiple of the time that the last poll took, within limits. */
const PAUSE_OVER_POLL_TIME = 4;
const LONGEST_PAUSE_MS = 10_000;
/** A larger file is sampled first, so that a binary one is not fetched. */
const BYTES_WORTH_SAMPLING = 256 * 1024;
/** Files that are rotated while they are fetched are fetched again, up to this many times in all. */
const MOST_ATTEMPTS = 3;
/** A copy last modified this long before `--since` holds no wanted entry, whatever its zone. */
const ZONE_MARGIN = 2 * DAY;

/** A group of files that have come from a host, and wait to join the merge. */
export interface FetchedFiles {
  readonly isFolder: boolean;
  readonly files: readonly StreamedFile[];
  readonly journals: readonly StreamedFile[];
  readonly leftOut: readonly { path: string; reason: string; isNamed: boolean }[];
}

export interface RemoteRequest extends SourceRequest {
  readonly merge: boolean;
  readonly rotated: boolean;
  /** If the user names an encoding, no file is left out as binary. */
  readonly encoding?: string;
}

export class RemoteOperand {
  readonly fetched: FetchedFiles[] = [];
  readonly copier: Copier;
  state: 'reading' | 'following' | 'ended' = 'reading';

  /** Reading ends when `stopped` is aborted, and the copies last until `closed` is. */
  constructor(
    private readonly address: Address,
    readonly host: RemoteHost,
    private readonly request: RemoteRequest,
    private readonly signals: { readonly stopped: AbortSignal; readonly closed: AbortSignal },
    private readonly onChange: () => void,
  ) {
    this.copier = new Copier(host, signals.closed, onChange);
    void this.run();
  }

  private async run(): Promise<void> {
    const { kind, path } = this.address;
    try {
      const follower = await this.withReconnects(() => this.read(), this.request.follow);
      this.state = follower ? 'following' : 'ended';
      this.onChange();
      if (follower) await this.follow(follower);
    } catch (error) {
      const name = `${this.host.name}:${kind === 'journal' ? 'journal:' : ''}${path}`;
      const leftOut = [{ path: name, reason: reasonOf(error), isNamed: true }];
      if (!this.signals.stopped.aborted) this.addFetched({ leftOut });
    }
    this.state = 'ended';
    this.onChange();
  }

  /**
   * With `retries`, repeats `work` after a lost connection. A host that has never answered is not tried
   * again, since the cause may be a refused log-in.
   */
  private async withReconnects<Result>(
    work: () => Promise<Result>,
    retries?: boolean,
  ): Promise<Result> {
    for (let pauseMs = POLL_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      try {
        return await work();
      } catch (error) {
        if (!retries || !(error instanceof ConnectionLostError) || !this.host.hasAnswered)
          throw error;
      }
      await pause(pauseMs, undefined, { signal: this.signals.stopped });
    }
  }

  private async follow(follower: RemoteFollower): Promise<void> {
    const { stopped } = this.signals;
    try {
      for (let pauseMs = POLL_MS; ;) {
        await pause(pauseMs, undefined, { signal: stopped });
        const start = now();
        const { added, isBehind } = await this.withReconnects(() => follower.catchUp(), true);
        if (added.length > 0)
          this.addFetched({
            isFolder: follower.target.isFolder,
            files: added.map((each) => this.streamed(each)),
          });
        const wanted = Math.max(POLL_MS, PAUSE_OVER_POLL_TIME * (now() - start));
        pauseMs = isBehind ? POLL_MS / 10 : Math.min(wanted, LONGEST_PAUSE_MS);
      }
    } finally {
      follower.end();
    }
  }

  private addFetched(files: Partial<FetchedFiles>): void {
    this.fetched.push({ isFolder: false, files: [], journals: [], leftOut: [], ...files });
    this.onChange();
  }

  private get machine(): JournalHost {
    const { name } = this.host;
    return { name, run: (words, abort) => runOn(name, words, abort) };
  }

  /** Makes the first copy of the operand. Returns a follower if its files are to be followed. */
  private async read(): Promise<RemoteFollower | undefined> {
    const { host, request, address } = this;
    const { stopped } = this.signals;
    if (address.kind === 'journal') {
      await host.connect(stopped);
      return void this.addFetched({
        journals: [this.onHost(systemJournal(address.path, request, this.machine))],
      });
    }
    const path = remotePath(address.path);
    const target = { path, isFolder: await this.isFolder(path) };
    if (target.isFolder && !request.merge) throw new UserError('a folder, which --merge opens');
    for (let attempt = 1; ; attempt++) {
      const { files, denied } = await list(host, target, stopped, SLOW_DISK_MS);
      const wanted = this.wantedFiles(files, target);
      const journals = wanted.filter((file) => hasJournalName(file.path));
      const logs = await this.withoutBinaries(
        wanted.filter((file) => !journals.includes(file)),
        target,
      );
      const copies = await this.copier.copy(logs);
      if (attempt < MOST_ATTEMPTS && [...copies.values()].some(({ moved }) => moved)) continue;
      const follower = request.follow
        ? new RemoteFollower(target, this.copier, stopped)
        : undefined;
      const leftOut = [...denied];
      const copied: CopiedFile[] = [];
      for (const file of wanted) {
        const got = copies.get(file);
        if (got && got.problem === undefined)
          copied.push(follower?.follow(file, got.result) ?? { file, copy: got.result });
        else if (!journals.includes(file))
          leftOut.push({ path: file.path, reason: got?.problem ?? 'binary' });
      }
      await follower?.start(files);
      const named = journals.map((file) => ({ path: file.path, isNamed: !target.isFolder }));
      this.addFetched({
        isFolder: target.isFolder,
        files: copied.map((each) => this.streamed(each)),
        journals: journalOfFiles(named, request, this.machine).map((each) => this.onHost(each)),
        leftOut: leftOut.map((each) => ({
          ...each,
          path: this.nameOf(each.path),
          isNamed: each.path === path,
        })),
      });
      return follower;
    }
  }

  /** An answer that the command line got is used only once, so that a reload asks again. */
  private async isFolder(path: string): Promise<boolean> {
    const { host } = this;
    const known = host.folderAnswers.get(path);
    host.folderAnswers.delete(path);
    return (await known) ?? askIfFolder(host, path, this.signals.stopped);
  }

  private wantedFiles(
    files: readonly RemoteFile[],
    { path, isFolder }: RemoteTarget,
  ): RemoteFile[] {
    const { rotated, since = -Infinity } = this.request;
    const seen = new Set<string>();
    return files.filter((file) => {
      if (file.path === path) return true;
      const isOld = livePath(file.path) !== file.path && file.modifiedAt + ZONE_MARGIN < since;
      const belongs = isFolder || (rotated && isCopyOf(path, file.path));
      // Links may lead to one file by several paths.
      const identity = `${file.inode} ${file.size} ${file.modifiedAt}`;
      return belongs && !isOld && seen.size < seen.add(identity).size;
    });
  }

  /** Drops the large files whose samples are binary. Small files are checked after they are copied. */
  private async withoutBinaries(
    files: readonly RemoteFile[],
    { path }: RemoteTarget,
  ): Promise<RemoteFile[]> {
    const isDoubtful = (file: RemoteFile): boolean =>
      file.size > BYTES_WORTH_SAMPLING && file.path !== path && this.request.encoding === undefined;
    const samples = await this.copier.sample(files.filter(isDoubtful));
    return files.filter((file) => {
      const sample = samples.get(file);
      return !sample || mayBeLog(sample);
    });
  }

  private nameOf(path: string): string {
    return `${this.host.name}:${path}`;
  }

  private onHost(file: StreamedFile): StreamedFile {
    return { ...file, path: this.nameOf(file.path) };
  }

  private streamed({ file, copy, followed }: CopiedFile): StreamedFile {
    return {
      path: this.nameOf(file.path),
      modifiedAt: file.modifiedAt,
      size: copy.size,
      zone: this.host.zone,
      read: copy.read,
      follow: followed && ((abort) => followed.follow(abort)),
    };
  }
}
