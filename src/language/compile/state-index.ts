import { Growable } from '../../model/sparse.js';

/** Up to this many combinations, a table with a cell for each is smaller and quicker than hashing. */
const MOST_DIRECT = 2 ** 24;

/** Numbers the keys of states in the order in which they are met. */
export class StateIndex {
  readonly keys = new Growable(Float64Array);
  /** A state's number plus one; 0 is free. */
  private cells: Int32Array;
  private readonly isDirect: boolean;

  constructor(combinations: number) {
    this.isDirect = combinations <= MOST_DIRECT;
    this.cells = new Int32Array(this.isDirect ? combinations : 1024);
  }

  numberOf(key: number): number {
    const cell = this.isDirect ? key : this.probe(key);
    const known = this.cells[cell];
    if (known > 0) return known - 1;
    this.keys.push(key);
    this.cells[cell] = this.keys.length;
    if (!this.isDirect && this.keys.length * 2 > this.cells.length) this.grow();
    return this.keys.length - 1;
  }

  private probe(key: number): number {
    const { cells } = this;
    const mask = cells.length - 1;
    let hash = Math.imul(key | 0, 0x9e3779b1) ^ Math.imul((key / 2 ** 32) | 0, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 16), 0xc2b2ae35);
    let cell = (hash ^ (hash >>> 15)) & mask;
    while (cells[cell] > 0 && this.keys.items[cells[cell] - 1] !== key) cell = (cell + 1) & mask;
    return cell;
  }

  private grow(): void {
    this.cells = new Int32Array(this.cells.length * 4);
    for (let state = 0; state < this.keys.length; state++) this.cells[this.probe(this.keys.items[state])] = state + 1;
  }
}
