/**
 * A map that forgets its least recently used entries past a total weight. Every cold start needs one, and this is a
 * small fraction of what a general library would add to it.
 */
export class BoundedMap<Key, Value> {
  private readonly entries = new Map<Key, Value>();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (value: Value, key: Key) => number = () => 1,
    private readonly onRemove: (value: Value) => void = () => {},
  ) {}

  get(key: Key): Value | undefined {
    const value = this.entries.get(key);
    // Moving an entry to the end costs several lookups, and the order matters only once room runs short.
    if (value !== undefined && this.weight > this.capacity / 2) {
      this.entries.delete(key);
      this.entries.set(key, value);
    }
    return value;
  }

  /** A value heavier than the whole capacity is not kept. */
  set(key: Key, value: Value): void {
    this.delete(key);
    const weight = this.weigh(value, key);
    if (weight > this.capacity) {
      return;
    }
    this.entries.set(key, value);
    this.weight += weight;
    for (const oldest of this.entries.keys()) {
      if (this.weight <= this.capacity) {
        break;
      }
      this.delete(oldest);
    }
  }

  /** The stored value, made and stored first if there is none. */
  remember(key: Key, make: () => Value): Value {
    let value = this.get(key);
    if (value === undefined) {
      value = make();
      this.set(key, value);
    }
    return value;
  }

  delete(key: Key): void {
    const value = this.entries.get(key);
    if (value !== undefined) {
      this.entries.delete(key);
      this.weight -= this.weigh(value, key);
      this.onRemove(value);
    }
  }

  clear(): void {
    for (const key of this.entries.keys()) {
      this.delete(key);
    }
  }
}
