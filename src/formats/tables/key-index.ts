import { Growable } from '../../model/sparse.js';

/** Numbers integer tuples of one length from 0, in order of arrival. A `Map` would need a string for each. */
export class KeyIndex {
  size = 0;
  private readonly keys = new Growable(Int32Array);
  /** An open-addressed hash table of numbers plus one. */
  private slots = new Int32Array(16);

  constructor(private readonly width: number) {}

  /** The key's number, or -1. */
  find(key: Int32Array): number {
    return this.slots[this.slotOf(key, 0)] - 1;
  }

  /** The key's number; the next one if it is new. */
  intern(key: Int32Array): number {
    const slot = this.slotOf(key, 0);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    for (let part = 0; part < this.width; part++) this.keys.push(key[part]);
    this.slots[slot] = ++this.size;
    if (this.size * 2 > this.slots.length) this.grow();
    return this.size - 1;
  }

  /** All keys, one after the other. */
  finish(): Int32Array {
    return this.keys.finish();
  }

  private slotOf(key: Int32Array, start: number): number {
    const { slots, width } = this;
    const stored = this.keys.items;
    let hash = 0;
    for (let part = 0; part < width; part++) {
      hash = Math.imul(hash ^ key[start + part], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const other = (slots[slot] - 1) * width;
      let part = 0;
      while (part < width && stored[other + part] === key[start + part]) part++;
      if (part === width) return slot;
    }
  }

  private grow(): void {
    this.slots = new Int32Array(this.slots.length * 2);
    for (let id = 0; id < this.size; id++) this.slots[this.slotOf(this.keys.items, id * this.width)] = id + 1;
  }
}
