import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

/** Chance that falls the same way in every run. */
export class Random {
  private readonly generator = mersenne(1);

  fraction(): number {
    return uniformFloat64(this.generator);
  }

  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  /** An index, in proportion to its weight. Holes and negative weights count as 0; -1 if nothing is left. */
  pick(weights: ArrayLike<number>): number {
    let total = 0;
    for (let index = 0; index < weights.length; index++) if (weights[index] > 0) total += weights[index];
    let [rest, last] = [total * this.fraction(), -1];
    for (let index = 0; index < weights.length && rest >= 0; index++) {
      if (!(weights[index] > 0)) continue;
      last = index;
      rest -= weights[index];
    }
    return last;
  }
}
