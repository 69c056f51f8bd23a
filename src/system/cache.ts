/** A cache keeps the most recently made values, up to its capacity. */
export class Cache<Key, Value> {
  private readonly values = new Map<Key, Value>();

  constructor(
    private readonly capacity: number,
    private readonly onEvict?: (value: Value) => void,
  ) {}

  has(key: Key): boolean {
    return this.values.has(key);
  }

  get(key: Key, make: () => Value): Value {
    if (this.values.has(key)) return this.values.get(key) as Value;
    const value = make();
    this.values.set(key, value);
    for (const [oldestKey, oldest] of this.values) {
      if (this.values.size <= this.capacity) break;
      this.values.delete(oldestKey);
      this.onEvict?.(oldest);
    }
    return value;
  }
}
