// A document may hold the text of several files. This module tracks which file each line came from.
import { basename } from 'node:path';
import { printable, readableName } from '../../system/file-names';
import { firstWhere } from './bisect';
import type { LineIndex } from './line-index';
import type { SharedLines } from './shared-lines';

/** The user's options for how one file is read. */
export interface FormatOverrides {
  /** The time zone of timestamps that have none. The default is the local zone. */
  readonly zone?: string;
  /** The name of the file's syntax. By default the syntax is detected. */
  readonly syntax?: string;
}

/** A file or a stream. The object is the identity of that text, and survives a rename or a rereading. */
export interface OriginFile extends FormatOverrides {
  /** The last known path of the file. */
  path: string;
  /** The name that distinguishes the file from the others in a merged log. */
  readonly name?: string;
  /** The name that the file shares with its rotated copies. */
  readonly source?: string;
  /** Set if JSON entries that shared a line were split, so that the text has more lines than the file. */
  sharedLines?: SharedLines;
  /** The file's device and inode. A stream has none. */
  identity?: string;
  /** The file's modification time. Undefined for a stream, where it means now. */
  readonly modifiedAt?: number;
}

/** Lines of a document, from `from` to before `to`, that follow each other in one file. */
export interface Run {
  readonly file: OriginFile;
  readonly from: number;
  /** Infinity while the end is not known. */
  readonly to: number;
  /** The line in the file's text at which the run starts, from 0. */
  readonly firstInFile: number;
}

/** A line that does not continue the line before it, even if it does not look like the start of an entry. */
export interface EntryBreak {
  readonly line: number;
  /** An earlier line, whose entry this line continues. If undefined, the line starts a new entry. */
  readonly after?: number;
}

/** The value of the `file` field. */
export function nameOf({ name, path }: OriginFile): string {
  return name ?? readableName(basename(path));
}

/** The value of the `source` field, where the log has none of its own. */
export function sourceNameOf(file: OriginFile): string {
  return file.source ?? nameOf(file);
}

/** Converts a line of a file's text (from 0) to the line number that the user sees (from 1). */
export function numberOfLine({ sharedLines }: OriginFile, lineInFile: number): number {
  return (sharedLines?.lineOf(lineInFile) ?? lineInFile) + 1;
}

/** The inverse of `numberOfLine`: returns the first line of the text that has this number. */
export function lineNumbered(file: OriginFile | undefined, number: number): number {
  return file?.sharedLines?.firstRowOf(number - 1) ?? number - 1;
}

/** Where a line is from. `line` counts from 1. */
export interface LinePlace {
  readonly file: string;
  readonly source?: string;
  readonly line: number;
}

/**
 * How many lines of each file a reader has consumed. The counts carry over when following replaces the
 * document.
 */
export class LinesDone extends WeakMap<OriginFile, number> {
  /** Returns the first document line of a run that the reader has not consumed. It may lie past the run. */
  firstNewIn({ file, from, firstInFile }: Run): number {
    return from + Math.max(0, (this.get(file) ?? 0) - firstInFile);
  }
}

/** Maps a document's lines to their files. Stretches of text are added in order, and each starts a line. */
export class Origins {
  /**
   * The files that rows are labelled with. A followed file and its rotations count as one, and are not
   * listed.
   */
  readonly files: OriginFile[] = [];

  /**
   * Set by the code that parses the text as a log. Returns whether the file that starts at `offset` opens
   * with a banner, rather than with the rest of the previous file's last entry. `earlierOffset` is where the
   * previous file starts. Undefined means not yet known.
   */
  startsWithBanner?: (offset: number, earlierOffset: number) => boolean | undefined;

  private readonly stretches: { readonly file: OriginFile; readonly start: number }[] = [];
  private readonly runs: Run[] = [];
  private readonly breaks: EntryBreak[] = [];
  /** The indices of the runs that start a later file, and have not been checked for a banner. */
  private readonly uncheckedRuns: number[] = [];

  constructor(protected readonly index: LineIndex) {}

  /** Whether rows say which file they are from. */
  get hasLabels(): boolean {
    return this.files.length > 1;
  }

  get newestFile(): OriginFile | undefined {
    return this.stretches.at(-1)?.file;
  }

  /** The name of a counted line's file, and the line's number there, from 1. */
  placeOf(line: number): LinePlace {
    if (this.countedRuns().length === 0) return { file: '', line: line + 1 };
    const { file, from, firstInFile } = this.runAt(line);
    const number = numberOfLine(file, firstInFile + line - from);
    return { file: nameOf(file), source: sourceNameOf(file), line: number };
  }

  /** What an extract's row shows before its text: `12`, or `web.log:12`. */
  labelOf(line: number): string {
    const place = this.placeOf(line);
    return this.hasLabels ? `${printable(place.file)}:${place.line}` : String(place.line);
  }

  /** An entry goes on across a rotation, unless a banner or an older file's late lines come between. */
  breaksBetween(from: number, to: number): EntryBreak[] {
    this.countedRuns();
    this.findBanners(to);
    const { breaks } = this;
    const indexOf = (line: number): number =>
      firstWhere(0, breaks.length, (index) => breaks[index].line >= line);
    return breaks.slice(indexOf(from), indexOf(to));
  }

  /** Breaks must be added in line order. */
  addBreak(entryBreak: EntryBreak): void {
    this.breaks.push(entryBreak);
  }

  add(file: OriginFile, start: number): void {
    this.stretches.push({ file, start });
  }

  /** The run that holds a line which has been counted. */
  runAt(line: number): Run {
    const runs = this.countedRuns();
    return runs[firstWhere(0, runs.length - 1, (index) => runs[index].to > line)];
  }

  /** The number that a counted line has in its own file's text, from 0. */
  lineInFile(line: number): number {
    const { from, firstInFile } = this.runAt(line);
    return firstInFile + line - from;
  }

  /** Returns where a file's line is in the document, if the count has come that far. */
  lineOf(file: OriginFile, lineInFile: number): number | undefined {
    const run = this.countedRuns().findLast(
      (each) => each.file === file && each.firstInFile <= lineInFile,
    );
    const line = run && run.from + lineInFile - run.firstInFile;
    return run && line !== undefined && line < Math.min(run.to, this.index.lineCount)
      ? line
      : undefined;
  }

  countedRuns(): readonly Run[] {
    const { runs, stretches } = this;
    while (runs.length < stretches.length) {
      const { file, start } = stretches[runs.length];
      const from = start === 0 ? 0 : this.index.lineAt(start);
      if (from === undefined) break;
      const last = runs.pop();
      if (last) runs.push({ ...last, to: from });
      const earlier = runs.findLast((run) => run.file === file);
      const firstInFile = earlier ? earlier.firstInFile + earlier.to - earlier.from : 0;
      if (earlier) this.addBreak({ line: from, after: earlier.to - 1 });
      else if (last) this.uncheckedRuns.push(runs.length);
      runs.push({ file, from, to: Infinity, firstInFile });
    }
    return runs;
  }

  private findBanners(beforeLine: number): void {
    const { uncheckedRuns, runs, stretches, breaks, startsWithBanner } = this;
    while (startsWithBanner && uncheckedRuns.length > 0) {
      const [run] = uncheckedRuns;
      const line = runs[run].from;
      if (line >= beforeLine) return;
      const hasBanner = startsWithBanner(stretches[run].start, stretches[run - 1].start);
      if (hasBanner === undefined) return;
      uncheckedRuns.shift();
      if (hasBanner)
        breaks.splice(breaks.findLastIndex((each) => each.line < line) + 1, 0, { line });
    }
  }
}
