// The layout of a text that was merged from several logs, as plain data that can be sent to a worker. A run
// is a stretch of lines from one file, and is read by that file's format.
import { firstWhere } from '../../text/core/bisect';
import { type Bytes, readInto } from '../../text/core/bytes';

/**
 * The numbers that describe a run, in the order in which they are stored. Runs that follow each other
 * in one log, even across a rotation, have the offset of the first of them as their `logStart`.
 */
export const RunWord = {
  offset: 0,
  line: 1,
  lineInFile: 2,
  reference: 3,
  source: 4,
  logStart: 5,
} as const;
export const WORDS_PER_RUN = 6;
export const BYTES_PER_RUN: number = 8 * WORDS_PER_RUN;

const MOST_FORMATS = 2 ** 20;

/** The runs of a merged text. The table is only appended to. */
export interface RunTable {
  runs: Bytes;
  /** For each block of the text, the index of the run that holds its first byte. */
  firstRuns: Float64Array;
  blockCount: number;
}

/** Packs the indices of a file and of its format into a run's `source`. */
export function sourceOf(file: number, format: number): number {
  return file * MOST_FORMATS + format;
}

export function fileOf(source: number): number {
  return Math.floor(source / MOST_FORMATS);
}

export function formatIndexOf(source: number): number {
  return source - fileOf(source) * MOST_FORMATS;
}

/** The index in `runs` of the first number of the run that holds an offset. */
export function runAtOffset(runs: Float64Array, offset: number): number {
  const isLater = (run: number): boolean => runs[run * WORDS_PER_RUN + RunWord.offset] > offset;
  return WORDS_PER_RUN * (firstWhere(1, runs.length / WORDS_PER_RUN, isLater) - 1);
}

/** The index in `runs` of the first run whose `logStart` is greater than the given one. */
export function runAfterLog(runs: Float64Array, logStart: number): number {
  const isLater = (run: number): boolean => runs[run * WORDS_PER_RUN + RunWord.logStart] > logStart;
  return WORDS_PER_RUN * firstWhere(0, runs.length / WORDS_PER_RUN, isLater);
}

/** The numbers of the runs that overlap a block, and of `more` runs after those. */
export function runsOfBlock(
  { runs, firstRuns, blockCount }: RunTable,
  block: number,
  more: number = 0,
): Float64Array {
  const from = firstRuns[block] * BYTES_PER_RUN;
  const to = Math.min(
    runs.size,
    block + 1 < blockCount ? (firstRuns[block + 1] + 1 + more) * BYTES_PER_RUN : Infinity,
  );
  const words = new Float64Array((to - from) / 8);
  readInto(runs, from, to, new Uint8Array(words.buffer));
  return words;
}
