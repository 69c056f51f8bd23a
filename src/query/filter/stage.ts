// Applies one filter to the lines that the filter before it left. A stage works on bits alone, and any
// range can be worked out again, so a growing file or a change of context needs no second look at the text.
import { nextBit, previousBit, setBit, spreadForward } from '../../text/core/bits';
import type { LateParts } from '../../text/core/late-parts';
import { LineSet } from '../../text/core/line-set';
import { type Filter, needsEntries } from './filter';

function combine(bits: Uint32Array, others: Uint32Array | undefined, invert: boolean): Uint32Array {
  if (!others && !invert) return bits;
  for (let index = 0; index < bits.length; index++) {
    bits[index] = (invert ? ~bits[index] : bits[index]) & (others ? others[index] : -1);
  }
  return bits;
}

/** Where entries lie. An entry in several parts, with other lines between them, still counts as one. */
export interface EntryBounds {
  /** The first line of each entry, and of each late part. */
  readonly starts: LineSet;
  readonly lateParts: LateParts;
}

/** The lines that one filter of a chain selects. */
export interface FilterResult {
  readonly filter: Filter;
  /**
   * The lines that are counted as matches. A text test gives the matching lines, and any other test the first
   * row of each entry that passes. With NOT, they are all the lines that are left.
   */
  readonly matched: LineSet;
  /** The `matched` lines that get a star. With NOT there are none. */
  readonly starred?: LineSet;
  /** The lines that are shown. */
  readonly selected: LineSet;
  /** The lines that an empty row follows. */
  readonly gaps: LineSet;
  readonly sets: readonly LineSet[];
  /** Filters the lines from `from` to `to`, and returns the first line whose row may have changed. */
  derive(from: number, to: number, entries: EntryBounds | undefined): number;
  /**
   * The line before which rows are final, given the line before which the input is. `openEntry` is
   * the start of an entry that may go on past that line.
   */
  settledBefore(inputSettled: number, openEntry: number | undefined): number;
  close(): void;
}

export class Stage implements FilterResult {
  readonly matched: LineSet = new LineSet();
  readonly starred?: LineSet;
  readonly selected: LineSet;
  readonly gaps: LineSet = new LineSet();

  /** The lines that context goes around: the matches, or their whole entries. */
  private readonly keptWithoutContext: LineSet;
  /** For a filter that goes by entries: the lines that match or pass, and all the lines of their entries. */
  private readonly found: LineSet;
  private readonly foundEntries = new LineSet();
  private readonly context: number;

  /** `parent` is undefined for the first stage, which sees every line. */
  constructor(
    readonly filter: Filter,
    private readonly hits: LineSet,
    private readonly parent: LineSet | undefined,
  ) {
    if (!filter.not) this.starred = this.matched;
    this.context = filter.not ? 0 : filter.context;
    this.keptWithoutContext = needsEntries(filter) && !filter.not ? new LineSet() : this.matched;
    this.found = filter.test.kind !== 'text' ? hits : filter.not ? new LineSet() : this.matched;
    this.selected = this.context > 0 ? new LineSet() : this.keptWithoutContext;
  }

  derive(from: number, to: number, entries: EntryBounds | undefined): number {
    const { not, test } = this.filter;
    if (needsEntries(this.filter) && entries) {
      if (test.kind === 'text') this.copyWithinParent(this.hits, this.found, from, to, false);
      from = this.markLateParts(entries, this.markEntries(entries.starts, from, to), to);
      this.copyWithinParent(this.foundEntries, this.keptWithoutContext, from, to, not);
      if (test.kind !== 'text' && !not) this.starFirstRows(entries, from, to);
    } else {
      this.copyWithinParent(this.hits, this.matched, from, to, not);
    }
    return this.context > 0 ? this.addContext(from, to) : from;
  }

  settledBefore(inputSettled: number, openEntry: number | undefined): number {
    const { test } = this.filter;
    const isUndecided =
      test.kind === 'text' &&
      test.records &&
      openEntry !== undefined &&
      (this.found.next(openEntry) ?? Infinity) >= inputSettled;
    const end = isUndecided ? Math.min(openEntry, inputSettled) : inputSettled;
    if (this.context === 0) return end;
    const last = this.keptWithoutContext.previous(end - 1);
    const afterLast = last === undefined ? 0 : Math.min(end, this.rowsAfter(last) + 1);
    return Math.max(afterLast, this.rowsBefore(end));
  }

  get sets(): LineSet[] {
    const { matched, keptWithoutContext, found, foundEntries, selected, gaps } = this;
    return [matched, keptWithoutContext, found, foundEntries, selected, gaps];
  }

  close(): void {
    for (const set of this.sets) set.close();
  }

  private copyWithinParent(
    source: LineSet,
    target: LineSet,
    from: number,
    to: number,
    invert: boolean,
  ): void {
    target.write(from, to, combine(source.read(from, to), this.parent?.read(from, to), invert));
  }

  /**
   * Returns the first line that has changed. The lines before `from` are gone over again only if
   * their entry has gained its first match or lost its last, so a long entry costs linear time.
   */
  private markEntries(entryStarts: LineSet, from: number, to: number): number {
    const { found, foundEntries } = this;
    const start = entryStarts.previous(from - 1) ?? 0;
    const end = Math.min(to, entryStarts.next(from) ?? to);
    const hasMatch = from > 0 && (found.next(start) ?? Infinity) < end;
    if (from > 0 && hasMatch !== foundEntries.has(from - 1)) from = start;
    const starts = entryStarts.read(from, to);
    const seeds = found.read(from, to);
    const inner = combine(starts.slice(), seeds, true);
    // A match within an entry counts from that entry's first line.
    for (let bit = nextBit(inner, 0); bit >= 0;) {
      setBit(seeds, Math.max(0, previousBit(starts, bit)));
      const next = nextBit(starts, bit);
      bit = next < 0 ? next : nextBit(inner, next);
    }
    foundEntries.write(from, to, spreadForward(seeds, starts, hasMatch && from > start));
    return from;
  }

  /** If one part of an entry is found, marks its other parts too. Returns the first line that has changed. */
  private markLateParts({ starts, lateParts }: EntryBounds, from: number, to: number): number {
    const { foundEntries } = this;
    const fill = (first: number, value: boolean): void =>
      foundEntries.fill(first, Math.min(to, starts.next(first + 1) ?? to), value);
    const fresh = lateParts.between(starts.previous(from) ?? 0, to);
    for (const [line, after] of this.filter.test.kind === 'text' ? fresh.toReversed() : []) {
      let earlier: number | undefined = foundEntries.has(line) ? after : undefined;
      for (
        ;
        earlier !== undefined && !foundEntries.has(earlier);
        earlier = lateParts.after(earlier)
      ) {
        earlier = starts.previous(earlier) ?? 0;
        fill(earlier, true);
        from = Math.min(from, earlier);
      }
    }
    for (const [line, after] of fresh) fill(line, foundEntries.has(after));
    return from;
  }

  private starFirstRows(
    { starts: entryStarts, lateParts }: EntryBounds,
    from: number,
    to: number,
  ): void {
    const kept = this.keptWithoutContext.read(from, to);
    const starts = entryStarts.read(from, to);
    const hasRow =
      (this.keptWithoutContext.previous(from - 1) ?? -1) >= (entryStarts.previous(from - 1) ?? 0);
    const seen = spreadForward(kept.slice(), starts, hasRow);
    for (let index = 0, last = Number(hasRow); index < kept.length; last = seen[index++] >>> 31)
      kept[index] &= ~((seen[index] << 1) | last) | starts[index];
    this.matched.write(from, to, kept);
    const hasRowUpTo = (last: number | undefined): boolean => {
      for (; last !== undefined; last = lateParts.after(last)) {
        const row = this.keptWithoutContext.previous(last) ?? -1;
        last = entryStarts.previous(last) ?? 0;
        if (row >= last) return true;
      }
      return false;
    };
    for (const [line, after] of lateParts.between(entryStarts.previous(from) ?? 0, to)) {
      const end = Math.min(to, entryStarts.next(line + 1) ?? to);
      const isStarred = (this.matched.next(line) ?? to) < end;
      if (isStarred && hasRowUpTo(after)) this.matched.fill(line, end, false);
    }
  }

  /** The line that is `context` rows before this one, or the first line. */
  private rowsBefore(line: number): number {
    if (!this.parent) return Math.max(0, line - this.context);
    for (let step = 0; step < this.context && line > 0; step++) {
      line = this.parent.previous(line - 1) ?? 0;
    }
    return line;
  }

  /** The line that is `context` rows after this one, or Infinity. */
  private rowsAfter(line: number): number {
    if (!this.parent) return line + this.context;
    for (let step = 0; step < this.context && line < Infinity; step++) {
      line = this.parent.next(line + 1) ?? Infinity;
    }
    return line;
  }

  private addContext(changed: number, to: number): number {
    const from = this.rowsBefore(changed);
    this.selected.fill(from, to, false);
    this.gaps.fill(from, to, false);
    for (let first = this.keptWithoutContext.next(this.rowsBefore(from)); first !== undefined;) {
      let last = first;
      let next = this.keptWithoutContext.next(last + 1);
      for (
        ;
        next !== undefined && next - last <= this.context;
        next = this.keptWithoutContext.next(last + 1)
      ) {
        last = next;
      }
      const end = this.rowsAfter(last);
      this.selected.fill(Math.max(from, this.rowsBefore(first)), Math.min(to, end + 1), true);
      if (end >= from && end < to && (next ?? Infinity) > end) this.gaps.fill(end, end + 1, true);
      first = next;
    }
    if (this.parent) this.copyWithinParent(this.selected, this.selected, from, to, false);
    return from;
  }
}
