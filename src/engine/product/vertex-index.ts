import { Growable } from '../../model/sparse.js';

/** Numbers triples of a state, a node and a tag in the order in which they are first met. */
export class VertexIndex {
  readonly states = new Growable(Int32Array);
  readonly nodes = new Growable(Int32Array);
  readonly tags = new Growable(Int32Array);
  /** Open addressing. A slot holds a number plus 1. */
  private slots = new Int32Array(64);

  get count(): number {
    return this.states.length;
  }

  /** A triple that is new gets the number `count`. */
  intern(state: number, node: number, tag: number): number {
    const slot = this.find(state, node, tag);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.states.push(state);
    this.nodes.push(node);
    this.tags.push(tag);
    this.slots[slot] = this.count;
    if (this.count * 2 > this.slots.length) this.grow();
    return this.count - 1;
  }

  /** -1 for a triple that was never met. */
  lookUp(state: number, node: number, tag: number): number {
    return this.slots[this.find(state, node, tag)] - 1;
  }

  private find(state: number, node: number, tag: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    // Neighbouring states get neighbouring slots, in runs of 8, which spares cache misses.
    let hash = Math.imul(state >> 3, 0x9e3779b1) ^ Math.imul(node, 0x85ebca6b) ^ Math.imul(tag, 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    for (let slot = ((hash ^ (hash >>> 13)) + (state & 7)) & mask; ; slot = (slot + 1) & mask) {
      const held = slots[slot] - 1;
      if (held < 0) return slot;
      if (this.states.items[held] === state && this.nodes.items[held] === node && this.tags.items[held] === tag) {
        return slot;
      }
    }
  }

  private grow(): void {
    this.slots = new Int32Array(this.slots.length * 4);
    for (let index = 0; index < this.count; index++) {
      this.slots[this.find(this.states.items[index], this.nodes.items[index], this.tags.items[index])] = index + 1;
    }
  }
}
