// Where entries share a line of a file, its text has a row for each. This tells which line a row is of.
import { firstWhere } from './bisect';

/** Rows and lines count from 0. It grows by a line that is broken, however many rows that makes. */
export class SharedLines {
  /** The line that the layout has come to. */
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

  /** For a line that is yet to come, it gives a row that is yet to come. */
  firstRowOf(line: number): number {
    const { brokenLines } = this;
    const next = firstWhere(0, brokenLines.length, (index) => brokenLines[index] >= line);
    return line + this.rowsAddedBy(next);
  }

  private rowsAddedBy(count: number): number {
    return count === 0 ? 0 : this.lastRows[count - 1] - this.brokenLines[count - 1];
  }
}
