// JSON entries that share a line of a file are split into a row each. This module maps those rows to lines.
import { firstWhere } from './bisect';

/** Rows and lines count from 0. Memory grows with the number of split lines, not with the number of rows. */
export class SharedLines {
  /** The line of the file that the splitter has reached. */
  line = 0;

  private readonly brokenLines: number[] = [];
  private readonly lastRows: number[] = [];

  /** Says that the current line goes on in another row. */
  addBreak(): void {
    const { brokenLines, lastRows, line } = this;
    if (brokenLines.at(-1) !== line) {
      lastRows.push(this.firstRowOf(line));
      brokenLines.push(line);
    }
    lastRows[lastRows.length - 1]++;
  }

  lineOf(row: number): number {
    const { brokenLines, lastRows } = this;
    const next = firstWhere(0, lastRows.length, (index) => lastRows[index] >= row);
    return Math.min(row - this.rowsAddedBy(next), brokenLines.at(next) ?? Infinity);
  }

  /** Returns a line's first row. A line that has not been read yet maps to a row past the end. */
  firstRowOf(line: number): number {
    const { brokenLines } = this;
    const next = firstWhere(0, brokenLines.length, (index) => brokenLines[index] >= line);
    return line + this.rowsAddedBy(next);
  }

  private rowsAddedBy(count: number): number {
    return count === 0 ? 0 : this.lastRows[count - 1] - this.brokenLines[count - 1];
  }
}
