// Updates the list of readers for a followed name as its file grows, is rotated or is truncated.
import { now } from '../../../system/clock';
import { UserError } from '../../../system/errors';
import { type FileInput, statsOf } from '../raw/file-input';
import { endsInLineFeed } from '../reading/joined-text';
import type { TextReader } from '../reading/text-reader';
import { laterInRing, rotatedCopies } from './rotated-copies';
import { type Successors, RotationTracker } from './rotation-tracker';

export interface FollowOutcome {
  /** Oldest first. The caller must close any reader that has left the list. */
  readonly readers: readonly TextReader[];
  /** The file was rewritten on disk, and could not be opened again. */
  readonly isRewritten?: boolean;
  /** A rotation is under way, so the caller should check again soon. */
  readonly isUnsettled?: boolean;
  /** Why the next file cannot be read. */
  readonly problem?: string;
  /**
   * The new path to follow. In a ring of numbered files, the current file's name changes at each rotation.
   */
  readonly nextPath?: string;
}

/** After a rotation, the writer gets this long to finish a half-written line. */
const HALF_LINE_MS = 1000;
/**
 * Late lines in the rotated file are picked up at this interval, so that the two files interleave in
 * batches.
 */
const LATE_LINES_MS = 1000;

export class Follower {
  private readonly rotations?: RotationTracker;
  private lateLinesTakenAt = -Infinity;

  /** With no `path`, a descriptor is followed, and there are no rotations. */
  constructor(
    private readonly path: string | undefined,
    private readonly open: (path?: string) => TextReader,
  ) {
    this.rotations = path === undefined ? undefined : new RotationTracker(path, open);
  }

  /** The last of `readers` is the one that is followed, and `file` is its file. */
  catchUp(readers: readonly TextReader[], file: FileInput): FollowOutcome {
    const { path } = this;
    // The name is checked first, so that the checks below see all that was written to the file before it
    // lost the name.
    const successor = path === undefined || file.isAt(path) ? undefined : statsOf(path);
    const wasEmpty = file.head.length === 0;
    if (this.checkForRewrite(file)) return this.switchFiles(readers, file, true);
    this.takeLateLines(readers, wasEmpty);
    if (!successor) return this.switchFilesInRing(readers, file) ?? { readers };
    const isWriting = Math.abs(Date.now() - file.stats.mtimeMs) < HALF_LINE_MS;
    if (successor.size === 0 && isWriting && !endsInLineFeed(readers[readers.length - 1].text))
      return { readers, isUnsettled: true };
    return this.switchFiles(readers, file, false);
  }

  /** Returns whether the file has been rewritten. If it has only grown, its new bytes become readable. */
  private checkForRewrite(file: FileInput): boolean {
    const { rotations } = this;
    if (file.head.length === 0 && rotations) {
      // An empty file has no text to compare, so only a new copy shows that it was filled and then
      // truncated.
      if (!file.hasFirstText) return rotations.hasNewCopy();
      if (rotations.hasNameFor(file) || rotations.hasNewCopy()) return true;
    }
    return file.check() === 'rewritten';
  }

  private switchFilesInRing(
    readers: readonly TextReader[],
    file: FileInput,
  ): FollowOutcome | undefined {
    if (this.path === undefined || file.isAt(this.path)) return undefined;
    // The file has been renamed, so its writer has finished. Take in its last lines.
    file.check();
    const paths = laterInRing(this.path, file.stats);
    if (paths.length === 0) return undefined;
    const later: TextReader[] = [];
    try {
      for (const path of paths) later.push(this.open(path));
    } catch (error) {
      for (const reader of later) reader.close();
      if (!(error instanceof UserError)) throw error;
      // The ring may have turned again since it was listed.
      return paths.every((path) => statsOf(path))
        ? { readers, problem: error.message }
        : { readers, isUnsettled: true };
    }
    const { origin } = readers[readers.length - 1];
    origin.path =
      rotatedCopies(this.path).find((copy) => file.isAt(copy.path))?.path ?? origin.path;
    return { readers: [...readers, ...later], nextPath: paths.at(-1) };
  }

  private takeLateLines(readers: readonly TextReader[], atOnce: boolean): void {
    if (!atOnce && now() - this.lateLinesTakenAt < LATE_LINES_MS) return;
    this.lateLinesTakenAt = now();
    readers.at(-2)?.file?.check();
  }

  private switchFiles(
    readers: readonly TextReader[],
    file: FileInput,
    isRewritten: boolean,
  ): FollowOutcome {
    const followed = readers[readers.length - 1];
    const isLost = isRewritten && file.head.length > 0;
    try {
      const found: Successors | undefined = this.rotations
        ? this.rotations.find(file, isRewritten)
        : { later: [this.open()] };
      if (!found) return { readers, isRewritten: isLost, isUnsettled: true };
      // The old files are checked last, so that nothing written before the new file appeared is missed.
      this.takeLateLines(readers, true);
      if (!isRewritten) file.check();
      followed.origin.path = found.newPath ?? followed.origin.path;
      if (found.recovered) {
        followed.origin.identity = found.recovered.origin.identity;
        found.recovered.origin = followed.origin;
      }
      const own = isRewritten ? found.recovered : followed;
      return { readers: [...readers.slice(0, -1), ...(own ? [own] : []), ...found.later] };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { readers, isRewritten: isLost, problem: error.message };
    }
  }
}
