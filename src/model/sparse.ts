/** Compressed sparse rows: row `r` holds the entries `offsets[r]` up to `offsets[r + 1]`. */
export interface SparseRows {
  readonly offsets: Int32Array;
  /** Ascending within a row, each at most once. */
  readonly columns: Int32Array;
  /** Zero only in the transitions and the start, for a state that the row reaches under some deviation. */
  readonly values: Float64Array;
}

/** A typed array that grows as values are appended. */
export class Growable<T extends Int32Array | Float64Array | Uint8Array> {
  /** Valid up to `length`, and replaced when it grows. */
  items: T;
  length = 0;

  constructor(private readonly kind: new (size: number) => T) {
    this.items = new kind(16);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = value;
  }

  /** A view, not a copy: the pages past `length` were never touched, so they take no memory. */
  finish(): T {
    return this.items.subarray(0, this.length) as T;
  }

  private grow(): void {
    // Room that is never written takes no memory, while each copy takes time.
    const larger = new this.kind(this.length * 4);
    larger.set(this.items);
    this.items = larger;
  }
}

/** Builds sparse rows one after the other. Entries come in any order; equal columns add up and `add` drops zeros. */
export class SparseRowsBuilder {
  private readonly offsets = new Growable(Int32Array);
  private readonly columns = new Growable(Int32Array);
  private readonly values = new Growable(Float64Array);
  private rowStart = 0;
  private ascending = true;

  constructor() {
    this.offsets.push(0);
  }

  get entryCount(): number {
    return this.columns.length;
  }

  add(column: number, value: number): void {
    if (value !== 0) this.keep(column, value);
  }

  /** Gives the column an entry even if its value is 0. */
  keep(column: number, value: number): void {
    const { items, length } = this.columns;
    if (length > this.rowStart && items[length - 1] >= column) this.ascending = false;
    this.columns.push(column);
    this.values.push(value);
  }

  endRow(): void {
    if (!this.ascending) this.sortRow();
    this.rowStart = this.columns.length;
    this.offsets.push(this.rowStart);
    this.ascending = true;
  }

  finish(): SparseRows {
    return { offsets: this.offsets.finish(), columns: this.columns.finish(), values: this.values.finish() };
  }

  private sortRow(): void {
    const columns = this.columns.items;
    const values = this.values.items;
    const end = this.columns.length;
    shellSort(columns, values, this.rowStart, end);
    let last = this.rowStart;
    for (let entry = last + 1; entry < end; entry++) {
      if (columns[entry] === columns[last]) {
        values[last] += values[entry];
      } else {
        columns[++last] = columns[entry];
        values[last] = values[entry];
      }
    }
    this.columns.length = this.values.length = last + 1;
  }
}

/** Sorts two parallel arrays in place: rows are mostly tiny and there are millions, so it must not allocate. */
function shellSort(keys: Int32Array, values: Float64Array, start: number, end: number): void {
  let gap = 1;
  while (gap * 9 < end - start) gap = gap * 3 + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let next = start + gap; next < end; next++) {
      const key = keys[next];
      const value = values[next];
      let slot = next;
      for (; slot - gap >= start && keys[slot - gap] > key; slot -= gap) {
        keys[slot] = keys[slot - gap];
        values[slot] = values[slot - gap];
      }
      keys[slot] = key;
      values[slot] = value;
    }
  }
}
