// Counts how often each item occurs.

export class Tally<Item> {
  private readonly counts = new Map<Item, number>();

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    this.counts.set(item, this.of(item) + 1);
  }

  of(item: Item): number {
    return this.counts.get(item) ?? 0;
  }

  /** The items that were added at least `fewest` times, the commonest first. */
  ranked(fewest: number = 1): Item[] {
    return [...this.counts.keys()]
      .filter((item) => this.of(item) >= fewest)
      .sort((a, b) => this.of(b) - this.of(a));
  }
}
