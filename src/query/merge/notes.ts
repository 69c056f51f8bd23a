// Collects a merge's notes for the user: failures, guesses, files left out, and doubts about dates and zones.
import { printable } from '../../system/file-names';
import { Signal } from '../../system/signal';
import type { SourceNote } from '../../text/input/source';
import type { FileCursor } from './file-cursor';
import { unstampedNotes } from './file-notes';
import type { FileSeries, LogFile } from './log-file';
import type { MergeRequest } from './request';
import type { SeriesCursor } from './series';
import { namesSource } from './source-choices';
import { type Coverage, zoneHints } from './zone-hints';

/** The times that a series has covered so far, or nothing if it has had no stamps. */
function coverageOf({ cursors }: SeriesCursor): Coverage[] {
  const stamped = cursors.filter(({ firstTime }) => !Number.isNaN(firstTime));
  if (stamped.length === 0) return [];
  const { file, lastTime: last, namesZone } = stamped[stamped.length - 1];
  const hasZone = namesZone || file.zone !== undefined;
  return [{ ...file, first: stamped[0].firstTime, last, hasZone }];
}

export class MergeNotes {
  readonly changed: Signal = new Signal();
  readonly all: SourceNote[] = [];

  /** The files with no stamps that no note has mentioned yet. */
  private readonly unstamped: LogFile[] = [];
  private hasCheckedZones = false;

  constructor(private readonly request: MergeRequest) {}

  add(kind: SourceNote['kind'], text: string): void {
    const note = { kind, text: printable(text) };
    // A file that is opened again gives the same guesses and failures.
    const mayRepeat = kind === 'guess' || kind === 'failure';
    if (mayRepeat && this.all.some((old) => old.text === note.text)) return;
    this.all.push(note);
    this.changed.emit();
  }

  /** Notes each `--zone-of` and `--syntax-of` that matches no source. */
  checkChoices(series: readonly FileSeries[]): void {
    const { baselineOf, sourceChoices = [] } = this.request;
    // A baseline need not have every source of the log that is compared with it.
    if (baselineOf) return;
    for (const choice of sourceChoices)
      if (!series.some((files) => namesSource(choice, files[files.length - 1].path)))
        this.add(
          'zone',
          `--${choice.kind}-of names ${choice.source}, which is none of these sources.`,
        );
  }

  /** Notes the files that seem to be in another time zone. Only the first call checks. */
  checkZones(series: readonly SeriesCursor[]): void {
    if (this.hasCheckedZones || !this.request.merge) return;
    this.hasCheckedZones = true;
    for (const hint of zoneHints(series.flatMap(coverageOf))) this.add('zone', hint);
  }

  /** Notes what was guessed about an open file whose format is known. */
  addGuesses(cursor: FileCursor): void {
    const { file, log } = cursor;
    const { guessedEncoding } = cursor.open();
    if (log.doubt) this.add('guess', `${file.name}: ${log.doubt}`);
    if (guessedEncoding)
      this.add('guess', `${file.name} is read as ${guessedEncoding}, which is a guess.`);
  }

  /** Notes what went wrong in a file that has been read as far as it can be. */
  addProblems(cursor: FileCursor, problem: string | undefined): void {
    const { file } = cursor;
    const unparsed = cursor.source && cursor.log.unparsedNote;
    if (unparsed) this.add('unparsed', `${file.name}: ${unparsed}`);
    const doubt = cursor.source && cursor.log.earlyDoubt;
    if (doubt) this.add('dates', `${file.name}: ${doubt}`);
    if (problem !== undefined) this.add('failure', `${file.path.replace(/:$/, '')}: ${problem}`);
  }

  /** Files with no stamps wait for `flushUnstamped`, so that many can share one note. */
  queueUnstamped(file: LogFile): void {
    this.unstamped.push(file);
  }

  flushUnstamped(): void {
    if (this.unstamped.length === 0) return;
    const named = new Set(this.request.operands.map(({ path }) => path));
    const files = this.unstamped
      .splice(0)
      .map(({ name, path }) => ({ name, isNamed: named.has(path) }));
    for (const text of unstampedNotes(files)) this.add('no-stamps', text);
  }
}
