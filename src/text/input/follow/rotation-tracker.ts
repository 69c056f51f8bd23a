// Works out what became of a followed file. It may have been renamed, or copied and truncated, and
// more than once since the last look. The copies beside it then hold lines that were never seen.
import type { Stats } from 'node:fs';
import { type FileInput, identityOf, statsOf } from '../raw/file-input';
import type { TextReader } from '../reading/text-reader';
import { headOf } from './file-head';
import { type RotatedCopy, kindOfCopy, plainName, rotatedCopies } from './rotated-copies';

export interface Successors {
  /** The path that the followed text has now, if it was found. */
  readonly newPath?: string;
  /** The copy that holds the followed file's text, if that file has been rewritten. */
  readonly recovered?: TextReader;
  /** The files that had the name after the followed one, oldest first. There is at least one. */
  readonly later: readonly TextReader[];
}

const FILES_REMEMBERED = 4;
/** Some compressors and file systems keep a time to the second only. */
const CLOCK_SLACK_MS = 1000;

/** Identifies a file's text, whatever the file is named. */
interface Fingerprint {
  readonly head?: Buffer;
  readonly stats: Stats;
}

const fingerprints = new WeakMap<RotatedCopy, Fingerprint>();

/** Cached, so that a copy is read only once for each listing of its folder. */
function fingerprintOf(copy: RotatedCopy): Fingerprint {
  const fingerprint = fingerprints.get(copy) ?? { head: headOf(copy.path), stats: copy.stats };
  fingerprints.set(copy, fingerprint);
  return fingerprint;
}

/** An empty file that has been compressed has a size, but no text. */
function hasText({ head, stats }: Fingerprint): boolean {
  return (head?.length ?? stats.size) > 0;
}

function isSameFile(a: Pick<Fingerprint, 'stats'>, b: Pick<Fingerprint, 'stats'>): boolean {
  return identityOf(a.stats) === identityOf(b.stats);
}

/**
 * Whether two files start with the same text. If the copy's text cannot be read, their modification times
 * are compared, since compressors preserve those.
 */
function startsAlike(copy: Fingerprint, file: Fingerprint): boolean {
  if (!copy.head) return Math.abs(copy.stats.mtimeMs - file.stats.mtimeMs) < 1;
  if (!file.head) return false;
  const shared = Math.min(copy.head.length, file.head.length);
  return shared > 0 && copy.head.compare(file.head, 0, shared, 0, shared) === 0;
}

/** Whether a file starts with the text of a copy, judging by their first bytes. */
function isTakenFrom(copy: RotatedCopy, file: Fingerprint): boolean {
  const fingerprint = fingerprintOf(copy);
  return (fingerprint.head?.length ?? 0) <= file.stats.size && startsAlike(fingerprint, file);
}

function describe(copies: readonly RotatedCopy[]): string {
  return copies.map(({ path, stats }) => `${path} ${stats.ino} ${stats.size}`).join('\n');
}

/** Returns a key for a copy that survives a rename, but not a write. */
function versionOf({ stats }: RotatedCopy): string {
  return `${identityOf(stats)} ${stats.size} ${stats.mtimeMs}`;
}

function pathsByVersion(copies: readonly RotatedCopy[]): Map<string, string> {
  return new Map(copies.map((copy) => [versionOf(copy), copy.path]));
}

/** A compressor may round a time down, so less than a millisecond does not count. */
function byTime(a: RotatedCopy, b: RotatedCopy): number {
  return Math.floor(a.stats.mtimeMs) - Math.floor(b.stats.mtimeMs);
}

export class RotationTracker {
  /** The most recent files that were already seen before the followed one. */
  private seen: Fingerprint[];
  /** The paths, by version, of the copies that were there when the followed file was opened. */
  private earlier: Map<string, string>;

  constructor(
    private readonly path: string,
    private readonly open: (path: string) => TextReader,
  ) {
    const copies = rotatedCopies(path);
    const newest = [copies.toSorted(byTime), copies].flatMap((all) => all.slice(-FILES_REMEMBERED));
    this.seen = [...new Set(newest)].map(fingerprintOf);
    this.earlier = pathsByVersion(copies);
  }

  /** Whether the file has the log's name, or that of one of its copies. */
  hasNameFor(file: FileInput): boolean {
    return file.isAt(this.path) || rotatedCopies(this.path).some((copy) => isSameFile(copy, file));
  }

  /** Whether a copy has turned up with text that no earlier one had. */
  hasNewCopy(): boolean {
    return rotatedCopies(this.path).some(
      (copy) =>
        !this.earlier.has(versionOf(copy)) &&
        hasText(fingerprintOf(copy)) &&
        !this.holdsSeenText(copy),
    );
  }

  /**
   * Finds the files that succeeded the followed one. Returns undefined if there are none yet, or the copies
   * are still being moved. Throws a UserError if a file cannot be opened.
   */
  find(followed: FileInput, isRewritten: boolean): Successors | undefined {
    const copies = rotatedCopies(this.path);
    const opened: TextReader[] = [];
    const open = (path: string): TextReader => opened[opened.push(this.open(path)) - 1];
    let found: Successors | undefined;
    try {
      const live = statsOf(this.path) && open(this.path);
      const isLive = (copy: RotatedCopy): boolean => !!live?.file && isTakenFrom(copy, live.file);
      const { own, unseen } = this.findOwnCopy(this.inOrder(copies), followed, isRewritten);
      // A file that has been copied but not yet truncated must not be read twice.
      const missed = unseen.filter(
        (copy) => hasText(fingerprintOf(copy)) && !isLive(copy) && !this.isSeenDisplaced(copy),
      );
      const recovered = own && isRewritten && !isLive(own) ? open(own.path) : undefined;
      const later = [...missed.map((copy) => open(copy.path)), ...(live ? [live] : [])];
      const seen = [...(own ? [own] : []), ...missed].map(fingerprintOf);
      if (later.length === 0 || !this.isListingCurrent(copies, own)) return undefined;
      this.seen = [...this.seen, ...seen].filter(hasText);
      this.seen = this.seen.slice(-FILES_REMEMBERED);
      this.earlier = pathsByVersion(copies);
      return (found = { newPath: own?.path, recovered, later });
    } catch (error) {
      if (this.isListingCurrent(copies)) throw error;
      return undefined;
    } finally {
      if (!found) for (const reader of opened) reader.close();
    }
  }

  /** Whether the copies are unchanged since they were listed. The followed file may go on growing. */
  private isListingCurrent(copies: readonly RotatedCopy[], own?: RotatedCopy): boolean {
    const settle = (copy: RotatedCopy): RotatedCopy =>
      own && isSameFile(copy, own) ? { ...copy, stats: own.stats } : copy;
    return describe(rotatedCopies(this.path).map(settle)) === describe(copies);
  }

  /**
   * Sorts the copies oldest first. The order of their names is used if it puts the new copies last and, for
   * numbered names, the earlier copies were renumbered. Otherwise the numbers count upwards or wrap around,
   * and modification times decide.
   */
  private inOrder(copies: readonly RotatedCopy[]): readonly RotatedCopy[] {
    const isEarlier = (copy: RotatedCopy): boolean => this.earlier.has(versionOf(copy));
    const earlier = copies.filter(isEarlier);
    const added = copies.filter((copy) => !isEarlier(copy));
    const named = copies.filter((copy) => !this.isDisplaced(copy));
    const isNew = (copy: RotatedCopy): boolean =>
      !isEarlier(copy) && !(plainName(copy.path) !== copy.path && this.holdsSeenText(copy));
    const isMisnamed = named.some(
      (copy, index) => index > 0 && isEarlier(copy) && isNew(named[index - 1]),
    );
    const isUnmoved =
      earlier.every((copy) => this.earlier.get(versionOf(copy)) === copy.path) &&
      added.every(
        (copy) => kindOfCopy(copy.logPath, copy.path) === 'numbered' && !this.holdsSeenText(copy),
      );
    if (!isMisnamed && !isUnmoved) return copies;
    const countsUpwards = named.slice(-1).some(isEarlier);
    return [...earlier.sort(byTime), ...(countsUpwards ? added.reverse() : added).sort(byTime)];
  }

  /**
   * Whether a copy holds the text of an earlier file. Its time is no guide, since compressing may have reset
   * it.
   */
  private holdsSeenText(copy: RotatedCopy): boolean {
    const fingerprint = fingerprintOf(copy);
    return this.seen.some((file) => startsAlike(fingerprint, file));
  }

  private isDisplaced(copy: RotatedCopy): boolean {
    return kindOfCopy(copy.logPath, copy.path) === 'displaced';
  }

  /**
   * Searches back from the newest copy for the one with the followed text (`own`), and lists those after it
   * (`unseen`). The search stops at anything older.
   */
  private findOwnCopy(
    copies: readonly RotatedCopy[],
    followed: FileInput,
    isRewritten: boolean,
  ): { own?: RotatedCopy; unseen: RotatedCopy[] } {
    const renamed = isRewritten ? -1 : copies.findIndex((copy) => isSameFile(copy, followed));
    if (renamed >= 0) return { own: copies[renamed], unseen: copies.slice(renamed + 1) };
    let own: RotatedCopy | undefined;
    let index = copies.length - 1;
    for (; index >= 0; index--) {
      const copy = fingerprintOf(copies[index]);
      if (!hasText(copy)) continue;
      if (this.wasSeen(copy)) break;
      const isOld = copy.stats.mtimeMs < followed.stats.mtimeMs - CLOCK_SLACK_MS;
      // If little of the followed file was read, several copies may start with that text.
      const mayBeOwn = !own || (!isOld && !!copy.head && !startsAlike(copy, fingerprintOf(own)));
      if (mayBeOwn && startsAlike(copy, followed)) own = copies[index];
      else if (isOld) break;
    }
    return { own, unseen: copies.slice((own ? copies.indexOf(own) : index) + 1) };
  }

  /**
   * Whether a displaced file was already seen. It is ordered by time, so a tie can put it among the new
   * copies.
   */
  private isSeenDisplaced(copy: RotatedCopy): boolean {
    return this.isDisplaced(copy) && this.wasSeen(fingerprintOf(copy));
  }

  private wasSeen(copy: Fingerprint): boolean {
    return this.seen.some(
      (file) =>
        startsAlike(copy, file) &&
        (isSameFile(copy, file) || copy.stats.mtimeMs < file.stats.mtimeMs + CLOCK_SLACK_MS),
    );
  }
}
