import type { Belief } from '../beliefs/belief.js';
import type { VectorSearch } from '../beliefs/best-vector.js';

/** The weights of a belief under this share of it are looked at only for the vectors that could still win. */
const LIGHT = 0.004;
/** How much worse than any value it is for a vector to promise nothing of a state. */
const UNCOVERED = 1e6;
const ROUNDING = 1e-12;

/** Some of a policy's vectors. Where every one leaves out part of a belief, the best is the one that leaves out least. */
export class VectorSet {
  private readonly values: Float64Array;
  private readonly bases: number[];
  /** For each slot, over all vectors. */
  private readonly highest: Float64Array;
  private magnitude = 0;

  constructor(
    vectors: readonly Float64Array[],
    private readonly search: VectorSearch,
  ) {
    const slots = vectors[0]?.length ?? 0;
    const values = (this.values = new Float64Array(slots * vectors.length));
    this.bases = vectors.map((_, place) => place * slots);
    vectors.forEach((vector, place) => values.set(vector, place * slots));
    for (const value of values) if (value > -Infinity) this.magnitude = Math.max(this.magnitude, Math.abs(value));
    this.highest = new Float64Array(slots).fill(-Infinity);
    for (let at = 0; at < values.length; at++) {
      values[at] = Math.max(values[at], -UNCOVERED * (this.magnitude || 1));
      this.highest[at % slots] = Math.max(this.highest[at % slots], values[at]);
    }
  }

  /** The place of the first vector that promises most for a belief on slots, exactly. -1 if there are none. */
  best(belief: Belief): number {
    const { values, bases, search } = this;
    const least = LIGHT * belief.mass;
    let best = search.best(values, bases, belief, least);
    let most = best < 0 ? -Infinity : belief.dot(values, bases[best]);
    let mostOfRest = ROUNDING * this.magnitude * belief.mass;
    belief.forEach((slot, weight) => (mostOfRest += weight < least ? weight * this.highest[slot] : 0));
    for (let place = 0; place < bases.length; place++) {
      if (search.scores[place] + mostOfRest < most) continue;
      const value = belief.dot(values, bases[place]);
      if (value > most || (value === most && place < best)) [best, most] = [place, value];
    }
    return best;
  }
}
