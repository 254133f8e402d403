/** Weights on states, which need not sum to 1. One with room to spare serves as a kernel's output. */
export class SparseBelief {
  readonly states: Int32Array;
  readonly weights: Float64Array;
  length = 0;
  mass = 0;

  constructor(capacity: number) {
    this.states = new Int32Array(capacity);
    this.weights = new Float64Array(capacity);
  }

  clear(): void {
    this.length = 0;
    this.mass = 0;
  }

  add(state: number, weight: number): void {
    this.states[this.length] = state;
    this.weights[this.length++] = weight;
    this.mass += weight;
  }

  /** The expectation of `values[base + state]`, times the mass. */
  dot(values: Float64Array, base: number): number {
    const { states, weights, length } = this;
    let sum = 0;
    for (let index = 0; index < length; index++) sum += weights[index] * values[base + states[index]];
    return sum;
  }

  /** A copy with the given mass, without the states that have less than the share `least` of it. */
  copy(mass = this.mass, least = 0): SparseBelief {
    const { states, weights, length } = this;
    const cut = least * this.mass;
    let [count, kept] = [0, 0];
    for (let index = 0; index < length; index++) {
      if (weights[index] < cut) continue;
      count++;
      kept += weights[index];
    }
    const copy = new SparseBelief(count);
    for (let index = 0; index < length; index++) {
      if (weights[index] >= cut) copy.add(states[index], (weights[index] / kept) * mass);
    }
    return copy;
  }
}
