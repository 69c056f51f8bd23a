// Finds the logs that appear in a followed folder.
import { join } from 'node:path';
import { now } from '../../system/clock';
import { namesIn } from '../../system/file-names';
import { identityOf, isFolder, statsOf } from '../../text/input/raw/file-input';
import { isCopyOf, isOfRing, plainName } from '../../text/input/follow/rotated-copies';
import { isLocal } from '../sources/address';
import { type NamedPath, asFolder } from './file-labels';
import type { LogFile } from './log-file';

const POLL_MS = 500;
/** A large folder is scanned less often, so that scanning takes at most this share of the time. */
const SHARE_OF_TIME = 0.05;

export class FolderWatcher {
  /** The time to wait before the next `find`. */
  pollMs: number = POLL_MS;

  private readonly folders: readonly NamedPath[];
  private readonly startedAt = Date.now();
  /** Each path that has been seen, and whether it is a folder. */
  private readonly seen = new Map<string, boolean>();
  /** The files that were left out as empty. They count as new once they hold text. */
  private readonly empty = new Set<string>();

  /** Construct this before the folders are first listed, so that no file appears unseen in between. */
  constructor(operands: readonly NamedPath[]) {
    this.folders = operands.filter((each) => isLocal(each) && isFolder(each.path)).map(asFolder);
    this.scan();
  }

  get hasFolders(): boolean {
    return this.folders.length > 0;
  }

  awaitText(files: readonly { readonly path: string }[]): void {
    for (const { path } of files) this.empty.add(path);
  }

  /** Returns the new files, except rotated copies and new names of the `known` files. */
  find(known: readonly Pick<LogFile, 'path' | 'identity' | 'covers'>[]): NamedPath[] {
    return this.scan().filter(({ path }) => {
      const stats = statsOf(path);
      const isKnown = (file: (typeof known)[number]): boolean =>
        file.path === path ||
        !!file.covers?.(path) ||
        isCopyOf(file.path, path) ||
        isOfRing(file.path, path) ||
        plainName(path) === file.path ||
        // A removed file's inode number may be reused, so the birth time is checked too.
        (!!stats && file.identity === identityOf(stats) && stats.birthtimeMs < this.startedAt);
      return !known.some(isKnown);
    });
  }

  private scan(): NamedPath[] {
    const found: NamedPath[] = [];
    const startedAt = now();
    const visited = new Set<string>();
    const visit = ({ path: folder, ...choices }: NamedPath): void => {
      const stats = statsOf(folder);
      if (!stats || visited.size === visited.add(identityOf(stats)).size) return;
      for (const path of pathsIn(folder)) {
        if (this.empty.has(path) && statsOf(path)?.size) {
          this.empty.delete(path);
          this.seen.delete(path);
        }
        if (!this.seen.has(path)) {
          this.seen.set(path, isFolder(path));
          if (!this.seen.get(path)) found.push({ ...choices, path });
        }
        if (this.seen.get(path)) visit({ ...choices, path });
      }
    };
    const isFirst = this.seen.size === 0;
    this.folders.forEach(visit);
    if (!isFirst) this.pollMs = Math.max(POLL_MS, (now() - startedAt) / SHARE_OF_TIME);
    return found;
  }
}

function pathsIn(folder: string): string[] {
  try {
    return namesIn(folder)
      .sort()
      .map((name) => join(folder, name));
  } catch {
    // `listFiles` has already reported a folder that cannot be read.
    return [];
  }
}
