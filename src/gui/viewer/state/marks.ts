// The marked lines of one file, kept under its real path. On disk, lines count from 1.
import { realpathSync } from 'node:fs';
import { Store } from './store';

type AllMarks = Record<string, number[]>;

function isAllMarks(value: unknown): value is AllMarks {
  const isLines = (lines: unknown): boolean =>
    Array.isArray(lines) && lines.every(Number.isSafeInteger);
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    Object.values(value).every(isLines)
  );
}

const store = new Store<AllMarks>('marks', {}, isAllMarks);

function withLine(lines: readonly number[], line: number, isMarked: boolean): number[] {
  const others = lines.filter((other: number) => other !== line);
  return (isMarked ? [...others, line] : others).sort((a: number, b: number) => a - b);
}

export class Marks {
  /** In order, from 0. */
  lines: readonly number[] = [];
  private readonly key?: string;

  /** Marks in a pipe, which has no path, are not kept. */
  constructor(path: string | undefined) {
    this.key = path && realpathSync(path);
    if (this.key) this.lines = (store.read()[this.key] ?? []).map((line: number) => line - 1);
  }

  /** Returns what the user should be told, if anything. */
  async toggle(line: number): Promise<string | undefined> {
    const { key } = this;
    const isMarked = !this.lines.includes(line);
    this.lines = withLine(this.lines, line, isMarked);
    if (!key) return undefined;
    return store.update(({ [key]: stored = [], ...others }: AllMarks) => {
      const lines = withLine(stored, line + 1, isMarked);
      return lines.length > 0 ? { ...others, [key]: lines } : others;
    });
  }
}
