// Updates the list of readings for a followed name as its file grows, is rotated or is truncated.
import { now } from '../../../system/clock';
import { UserError } from '../../../system/errors';
import { type FileInput, statsOf } from '../raw/file-input';
import { endsInLineFeed } from '../reading/joined-text';
import type { Reading } from '../reading/reading';
import { laterInRing, rotatedCopies } from './rotated-copies';
import { type Successors, Succession } from './succession';

export interface FollowOutcome {
  /** Oldest first. The caller must close any reading that has left the list. */
  readonly readings: readonly Reading[];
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
  private readonly succession?: Succession;
  private lateLinesTakenAt = -Infinity;

  /** With no `path`, it follows a descriptor, which has no successors. */
  constructor(
    private readonly path: string | undefined,
    private readonly open: (path?: string) => Reading,
  ) {
    this.succession = path === undefined ? undefined : new Succession(path, open);
  }

  /** The last of `readings` is the one that is followed, and `file` is its file. */
  catchUp(readings: readonly Reading[], file: FileInput): FollowOutcome {
    const { path } = this;
    // The name is checked first, so that the checks below see all that was written to the file before it
    // lost the name.
    const successor = path === undefined || file.isAt(path) ? undefined : statsOf(path);
    const wasEmpty = file.head.length === 0;
    if (this.checkForRewrite(file)) return this.moveOn(readings, file, true);
    this.takeLateLines(readings, wasEmpty);
    if (!successor) return this.moveOnInRing(readings, file) ?? { readings };
    const isWriting = Math.abs(Date.now() - file.stats.mtimeMs) < HALF_LINE_MS;
    if (successor.size === 0 && isWriting && !endsInLineFeed(readings[readings.length - 1].text))
      return { readings, isUnsettled: true };
    return this.moveOn(readings, file, false);
  }

  /** Returns whether the file has been rewritten. If it has only grown, that is taken in. */
  private checkForRewrite(file: FileInput): boolean {
    const { succession } = this;
    if (file.head.length === 0 && succession) {
      // An empty file has no text to compare, so only a new copy shows that it was filled and then
      // truncated.
      if (!file.hasFirstText) return succession.hasNewCopy();
      if (succession.hasNameFor(file) || succession.hasNewCopy()) return true;
    }
    return file.check() === 'rewritten';
  }

  private moveOnInRing(readings: readonly Reading[], file: FileInput): FollowOutcome | undefined {
    if (this.path === undefined || file.isAt(this.path)) return undefined;
    // The file has been renamed, so its writer has finished. Take in its last lines.
    file.check();
    const paths = laterInRing(this.path, file.stats);
    if (paths.length === 0) return undefined;
    const later: Reading[] = [];
    try {
      for (const path of paths) later.push(this.open(path));
    } catch (error) {
      for (const reading of later) reading.close();
      if (!(error instanceof UserError)) throw error;
      // The ring may have turned again since it was listed.
      return paths.every((path) => statsOf(path))
        ? { readings, problem: error.message }
        : { readings, isUnsettled: true };
    }
    const { origin } = readings[readings.length - 1];
    origin.path =
      rotatedCopies(this.path).find((copy) => file.isAt(copy.path))?.path ?? origin.path;
    return { readings: [...readings, ...later], nextPath: paths.at(-1) };
  }

  private takeLateLines(readings: readonly Reading[], atOnce: boolean): void {
    if (!atOnce && now() - this.lateLinesTakenAt < LATE_LINES_MS) return;
    this.lateLinesTakenAt = now();
    readings.at(-2)?.file?.check();
  }

  private moveOn(
    readings: readonly Reading[],
    file: FileInput,
    isRewritten: boolean,
  ): FollowOutcome {
    const followed = readings[readings.length - 1];
    const isLost = isRewritten && file.head.length > 0;
    try {
      const found: Successors | undefined = this.succession
        ? this.succession.find(file, isRewritten)
        : { later: [this.open()] };
      if (!found) return { readings, isRewritten: isLost, isUnsettled: true };
      // The old files are checked last, so that nothing written before the new file appeared is missed.
      this.takeLateLines(readings, true);
      if (!isRewritten) file.check();
      followed.origin.path = found.newPath ?? followed.origin.path;
      if (found.rescued) {
        followed.origin.identity = found.rescued.origin.identity;
        found.rescued.origin = followed.origin;
      }
      const own = isRewritten ? found.rescued : followed;
      return { readings: [...readings.slice(0, -1), ...(own ? [own] : []), ...found.later] };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { readings, isRewritten: isLost, problem: error.message };
    }
  }
}
