// Keeps what any of several stages keeps. They all see the same lines.
import { LineSet } from '../../text/core/line-set';
import type { Filter } from './filter';
import type { EntryBounds, FilterResult, Stage } from './stage';

function writeUnion(target: LineSet, sets: readonly LineSet[], from: number, to: number): void {
  const [bits, ...others] = sets.map((set) => set.read(from, to));
  for (const other of others) for (let at = 0; at < bits.length; at++) bits[at] |= other[at];
  target.write(from, to, bits);
}

export class Union implements FilterResult {
  readonly matched: LineSet = new LineSet();
  readonly starred?: LineSet;
  readonly selected: LineSet = new LineSet();
  readonly gaps: LineSet = new LineSet();

  constructor(
    readonly filter: Filter,
    private readonly stages: readonly Stage[],
  ) {
    if (stages.some(({ starred }) => starred)) this.starred = new LineSet();
  }

  derive(from: number, to: number, entries: EntryBounds | undefined): number {
    const { stages } = this;
    const changed = Math.min(...stages.map((stage) => stage.derive(from, to, entries)));
    for (const key of ['matched', 'starred', 'selected'] as const) {
      const target = this[key];
      if (target)
        writeUnion(
          target,
          stages.flatMap((stage) => stage[key] ?? []),
          changed,
          to,
        );
    }
    this.gaps.fill(changed, to, false);
    for (const stage of stages)
      for (
        let line = stage.gaps.next(changed);
        line !== undefined && line < to;
        line = stage.gaps.next(line + 1)
      )
        if (this.endsContext(stage, line)) this.gaps.fill(line, line + 1, true);
    return changed;
  }

  settledBefore(inputSettled: number, openEntry: number | undefined): number {
    return Math.min(...this.stages.map((stage) => stage.settledBefore(inputSettled, openEntry)));
  }

  get sets(): LineSet[] {
    const { matched, starred, selected, gaps, stages } = this;
    return [matched, starred ?? [], selected, gaps, ...stages.map(({ sets }) => sets)].flat();
  }

  close(): void {
    for (const set of this.sets) set.close();
  }

  /** Whether the context that ends at a line is that of the latest match. Only then does an empty row follow. */
  private endsContext(stage: Stage, line: number): boolean {
    const own = stage.matched.previous(line) ?? -1;
    return this.stages.every(
      ({ selected, matched }) => !selected.has(line) || (matched.previous(line) ?? -1) <= own,
    );
  }
}
