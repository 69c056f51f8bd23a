// An entry may come in parts, with lines of other streams or files between them.
import { firstWhere } from './bisect';

/** The first line of a later part, and the last line of the part before it. */
export type LatePart = readonly [line: number, after: number];

/** The later parts of a text's entries, in the order of their lines. */
export class LateParts {
  private readonly lines: number[] = [];
  private readonly afters: number[] = [];

  /** Returns the line that a part goes on from, if a part starts at `line`. */
  after(line: number): number | undefined {
    const index = this.indexFrom(line);
    return this.lines[index] === line ? this.afters[index] : undefined;
  }

  between(from: number, to: number): LatePart[] {
    const first = this.indexFrom(from);
    return this.lines
      .slice(first, this.indexFrom(to))
      .map((line, at) => [line, this.afters[first + at]]);
  }

  /** Replaces the parts from line `from` on with `parts`. */
  replaceFrom(from: number, parts: Iterable<LatePart> = []): void {
    this.lines.length = this.afters.length = this.indexFrom(from);
    for (const [line, after] of parts) {
      this.lines.push(line);
      this.afters.push(after);
    }
  }

  private indexFrom(line: number): number {
    return firstWhere(0, this.lines.length, (index) => this.lines[index] >= line);
  }
}
