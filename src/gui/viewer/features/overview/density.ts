// The positions and the density of an extract's matches in its file.
import type { Extract } from '../../../../query';

export interface Band {
  /** The band's place in the file, from 0 to 1. */
  readonly fraction: number;
  /** The line of its first match. */
  readonly line: number;
  /** From just above 0, for the fewest matches, to 1. */
  readonly density: number;
}

const BANDS = 300;
/** Evenly spread matches get a density of 1 / HEADROOM, so that a cluster stands out. */
const HEADROOM = 4;

/** The bands that hold a match. The result is a snapshot, so it can outlive the extract's window. */
export function bandsOf({ result: { matched }, document: { index, text } }: Extract): Band[] {
  const expectedLines = (index.lineCount * text.size) / Math.max(1, index.countedBytes);
  const bandLines = Math.max(1, Math.ceil(expectedLines / BANDS));
  const counted: { line: number; count: number }[] = [];
  for (let line = matched.next(0); line !== undefined;) {
    const end = line - (line % bandLines) + bandLines;
    counted.push({ line, count: matched.rank(end) - matched.rank(line) });
    line = matched.next(end);
  }
  const even = (matched.size * bandLines) / Math.max(1, index.lineCount);
  const full = Math.min(bandLines, Math.max(HEADROOM * even, ...counted.map(({ count }) => count)));
  return counted.map(({ line, count }) => ({
    fraction: line / Math.max(1, expectedLines - 1),
    line,
    density: count / full,
  }));
}
