// The interface that a whole file and an extract share, so scrolling, searching, selecting and saving are
// written once. A row is named by a key. Keys rise down the page, and stay valid while the text grows.
import type { Signal } from '../../system/signal';
import type { TextBytes } from '../../text/core/bytes';
import type { Document } from '../../text/document';
import type { Extract } from '../filter/extract';
import type { SearchTerm } from '../../text/match/term';
import type { Probe } from '../../text/scan/probe';

/** An `at` that lies before everything in its row. */
export const ROW_START = -Infinity;

export interface Row {
  readonly key: number;
  readonly kind: 'line' | 'heading' | 'gap';
  /** Text that is not the file's, such as an extract's line number. */
  readonly prefix: string;
  readonly suffix: string;
  /** Where the line starts in the document. */
  readonly offset: number;
  /**
   * With `start` and `length`, the text shown, without a line end: the document's own, or that of the
   * columns.
   */
  readonly text: TextBytes;
  readonly start: number;
  readonly length: number;
  /** A cache key that tells apart different renderings of one line, which may be equally long. */
  readonly variant?: string;
  /** The parts of the text that are replaced when the row is drawn, in order. */
  readonly cuts?: readonly Cut[];
  /** Where each column's value lies, by the column's name, as `at`s. */
  readonly cells?: ReadonlyMap<string, readonly [from: number, to: number]>;
  /** How many characters the row's wrapped lines are indented by. */
  readonly hangingIndent?: number;
}

/** A part of a text, and what is drawn in its place. */
export interface Cut {
  readonly from: number;
  readonly to: number;
  readonly shown: string;
}

/**
 * A place between characters. From 0 to the row's length, `at` counts the line's bytes. Below that
 * it counts back through the prefix, and above it on through the suffix.
 */
export interface Position {
  readonly row: number;
  readonly at: number;
}

export interface Range {
  readonly from: Position;
  readonly to: Position;
}

/** The heading of a visible column. Its start and width are in characters. */
export interface Heading {
  readonly name: string;
  readonly start: number;
  readonly width: number;
}

/** A range of rows that can be collapsed into its first row. */
export interface Fold {
  readonly kind: 'trace' | 'run';
  readonly id: number;
  readonly key: number;
  readonly lastKey: number;
  /** The lines after a trace's first, or the entries of a run. */
  readonly count: number;
  readonly isOpen: boolean;
}

export interface Folding {
  /** The folds that a row is part of, the outer one first. */
  foldsOver(key: number): Fold[];
  /** The row itself or, if it is folded away, the one that stands for it. */
  shownKey(key: number): number;
  /** The last of the rows that a row stands for. */
  lastUnder(key: number): number;
}

export interface Rows {
  readonly document: Document;
  /** Emitted when there are more rows, or more is known of them. */
  readonly changed: Signal;
  /** Set if the rows are an extract's. Each then starts with its line number, unless `isBare`. */
  readonly extract?: Extract;
  /** Whether an extract's rows are shown without line numbers. */
  readonly isBare?: boolean;
  readonly headings?: readonly Heading[];
  readonly folding?: Folding;
  /** Whether a scan is under way. */
  readonly isBusy: boolean;
  /** Whether every line that the document has now has been looked at. */
  readonly isComplete: boolean;
  /** How much of the document has been scanned, from 0 to 1. */
  readonly progress: number;
  /** What ended the scan, if it failed. */
  readonly failure?: unknown;
  /** How many of the document's lines are known to be shown. */
  readonly lineCount: number;
  /** How many of the shown lines are matches, and not only context. */
  readonly matchCount: number;
  /** The rows of the lines before this one will not change. */
  readonly settledLines: number;
  showsLine(line: number): boolean;
  /** These four give undefined where there is no such row, or it is not known yet. */
  first(): number | undefined;
  last(): number | undefined;
  next(key: number): number | undefined;
  previous(key: number): number | undefined;
  row(key: number): Row;
  /** The row's line in the file, from 0, if it has one and it is known yet. */
  lineOf(key: number): number | undefined;
  /** The first row at or after a line that the index has counted. */
  keyFromLine(line: number): number | undefined;
  /** The row of the nth line that starts in a block, if that line is shown. */
  keyInBlock(block: number, index: number): number | undefined;
  /** Whether it is known yet which of a block's lines are shown. */
  hasDecided(block: number): boolean;
  /** How much lies before a row, from 0 to 1. */
  fractionBefore(key: number): number;
  keyAtFraction(fraction: number): number | undefined;
  /** Whole rows as UTF-8, up to but without `to`. Use each chunk before asking for the next. */
  chunks(from: number, to: number): Iterable<Uint8Array>;
  /** As `chunks`, for the rows of the lines from `from` to before `to`. */
  chunksOfLines(from: number, to: number): Iterable<Uint8Array>;
  /** Rows that show other text than the document's give the probe that searches that text. */
  probeFor?(term: SearchTerm): Probe;
  /** Widens the columns for some rows, and tells whether any had to be. */
  makeRoomFor?(keys: readonly number[]): boolean;
  /** Gives up any scan that is under way. */
  stop(): void;
  /** Restarts a scan that was stopped, where that can be done. */
  resume?(): void;
  close(): void;
}

export function comparePositions(a: Position, b: Position): number {
  return a.row - b.row || a.at - b.at || 0;
}

export function rowStart(row: Row): number {
  return 0 - row.prefix.length;
}

export function rowEnd(row: Row): number {
  return row.length + row.suffix.length;
}
