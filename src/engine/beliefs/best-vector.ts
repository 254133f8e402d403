import type { Budget } from '../budget.js';
import { Belief } from './belief.js';

/** Finds the alpha vector that is worth most at a belief. A vector's value in state `s` is at `values[base + s]`. */
export class VectorSearch {
  /** What each vector of the last search was worth. */
  scores = new Float64Array(0);
  private readonly heavy = new Belief();

  constructor(private readonly budget: Budget) {}

  /** The place in `bases` of the first best vector other than `except`, or -1. Weights under `least` are left out. */
  best(values: Float64Array, bases: readonly number[], belief: Belief, least: number, except = NaN): number {
    if (this.scores.length < bases.length + 3) this.scores = new Float64Array(2 * bases.length + 3);
    const { scores } = this;
    const compared = least > 0 ? this.heavyPart(belief, least) : belief;
    this.budget.spend(((bases.length * (compared.length + 2)) >> 1) + 2 * belief.length + 20);
    score(values, bases, compared, scores);
    let best = -1;
    for (let place = 0, most = -Infinity; place < bases.length; place++) {
      if (!(scores[place] > most) || bases[place] === except) continue;
      most = scores[place];
      best = place;
    }
    return best;
  }

  private heavyPart({ states, weights, length }: Belief, least: number): Belief {
    const { heavy } = this;
    heavy.clear();
    for (let index = 0; index < length; index++) if (weights[index] >= least) heavy.add(states[index], weights[index]);
    return heavy;
  }
}

/** Most of a solve is spent here. Four vectors at a time share the loads of the belief, and overlap their additions. */
function score(values: Float64Array, bases: readonly number[], belief: Belief, scores: Float64Array): void {
  const { states, weights, length } = belief;
  const last = bases.length - 1;
  for (let place = 0; place <= last; place += 4) {
    const base0 = bases[place];
    const base1 = bases[Math.min(place + 1, last)];
    const base2 = bases[Math.min(place + 2, last)];
    const base3 = bases[Math.min(place + 3, last)];
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let index = 0; index < length; index++) {
      const state = states[index];
      const weight = weights[index];
      sum0 += weight * values[(base0 + state) | 0];
      sum1 += weight * values[(base1 + state) | 0];
      sum2 += weight * values[(base2 + state) | 0];
      sum3 += weight * values[(base3 + state) | 0];
    }
    scores[place] = sum0;
    scores[place + 1] = sum1;
    scores[place + 2] = sum2;
    scores[place + 3] = sum3;
  }
}
