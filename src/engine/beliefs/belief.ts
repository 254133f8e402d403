/** Weights on states: a distribution, or part of one. Only the first `length` entries count, so a kernel can reuse one. */
export class Belief {
  states: Int32Array;
  weights: Float64Array;
  length = 0;
  mass = 0;

  constructor(capacity = 4) {
    this.states = new Int32Array(capacity);
    this.weights = new Float64Array(capacity);
  }

  static of(states: ArrayLike<number>, weight: number): Belief {
    const belief = new Belief(states.length);
    for (let index = 0; index < states.length; index++) belief.add(states[index], weight);
    return belief;
  }

  clear(): void {
    this.length = 0;
    this.mass = 0;
  }

  add(state: number, weight: number): void {
    if (weight === 0) return;
    if (this.length === this.states.length) {
      const { states, weights } = new Belief(2 * this.length + 1);
      states.set(this.states);
      weights.set(this.weights);
      [this.states, this.weights] = [states, weights];
    }
    this.states[this.length] = state;
    this.weights[this.length++] = weight;
    this.mass += weight;
  }

  forEach(visit: (state: number, weight: number) => void): void {
    for (let index = 0; index < this.length; index++) visit(this.states[index], this.weights[index]);
  }

  /** The expectation of `values[base + state]`, times the mass. */
  dot(values: Float64Array, base: number): number {
    const { states, weights, length } = this;
    let sum = 0;
    for (let index = 0; index < length; index++) sum += weights[index] * values[base + states[index]];
    return sum;
  }

  /** The same weights, on the states' numbers in another numbering. */
  renumbered(numberOf: Int32Array): Belief {
    const other = new Belief(this.length);
    this.forEach((state, weight) => other.add(numberOf[state], weight));
    return other;
  }

  /** A copy with the given mass, without the states that have less than the share `least` of it. */
  copy(mass = this.mass, least = 0): Belief {
    const { states, weights, length } = this;
    const cut = least * this.mass;
    let [count, kept] = [0, 0];
    for (let index = 0; index < length; index++) {
      if (weights[index] < cut) continue;
      count++;
      kept += weights[index];
    }
    const copy = new Belief(count);
    for (let index = 0; index < length; index++) {
      if (weights[index] >= cut) copy.add(states[index], (weights[index] / kept) * mass);
    }
    return copy;
  }
}
