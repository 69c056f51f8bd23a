// The ranges that have the `sel` tag, in the file's coordinates: the hits of a search, or what the user has
// selected. One replaces the other, as in the original.
import { Signal } from '../../../system/signal';
import { type Range, comparePositions } from '../../../query';
import { isEmpty } from './ranges';
import type { ShownRows } from './shown-rows';

export class Selection {
  readonly changed: Signal = new Signal();

  private hits: readonly Range[] = [];
  private manual?: Range;

  constructor(shown: Pick<ShownRows, 'replaced'>) {
    shown.replaced.listen(() => this.select(undefined));
  }

  get ranges(): readonly Range[] {
    return this.manual ? [this.manual] : this.hits;
  }

  /** Whether the selection was made by the user, and not by a search. */
  get isManual(): boolean {
    return this.manual !== undefined;
  }

  /** The range that is copied: the user's selection, or the latest hit. */
  get latest(): Range | undefined {
    return this.ranges.at(-1);
  }

  select(range: Range | undefined): void {
    const manual = range && !isEmpty(range) ? range : undefined;
    if (this.hits.length === 0 && JSON.stringify(manual) === JSON.stringify(this.manual)) return;
    this.manual = manual;
    this.hits = [];
    this.changed.emit();
  }

  addHit(hit: Range): void {
    const others = this.hits.filter(({ from }) => comparePositions(from, hit.from) !== 0);
    this.hits = isEmpty(hit) ? others : [...others, hit];
    this.manual = undefined;
    this.changed.emit();
  }
}
