import type { Clock } from '../clock.js';
import type { Payoff, Product } from '../product/product.js';
import { Nature } from './nature.js';
import { largestMagnitude, roundingUnit, startValue, type Enclosure, type Solver } from './solver.js';
import type { Spans, Stages } from './stages.js';

/** Backward induction. `visits` needs stages that are all kept. */
export class FiniteSolver implements Solver {
  readonly nature: Nature;
  readonly values: Float64Array;

  constructor(
    private readonly product: Product,
    readonly stages: Stages,
    private readonly clock: Clock,
  ) {
    this.nature = new Nature(product);
    this.values = new Float64Array(stages.slots);
  }

  solve(): Enclosure {
    const { product, values } = this;
    const { count, pairs, junctions } = this.stages;
    const { rewards, bonuses, base = 0 } = this.nature.payoff;
    const largestReward = largestMagnitude(rewards) + largestMagnitude(bonuses);
    values.fill(0, pairs.from[count] + pairs.shift[count], pairs.to[count] + pairs.shift[count]);
    let magnitudes = 0;
    for (let stage = count - 1; stage >= 0; stage--) {
      const largest = Math.max(
        this.backUp(junctions, stage, pairs.shift[stage + 1]),
        this.backUp(pairs, stage, junctions.shift[stage]),
      );
      magnitudes = product.discount * magnitudes + 2 * (largest + largestReward);
    }
    const error = roundingUnit(product) * (magnitudes + Math.abs(base));
    return { value: base + startValue(product.start, values), error, final: true };
  }

  /** A reward's share of the value is rounded at most twice for each step before it. */
  errorSources(): Payoff {
    const share = -2 * (this.stages.count + 1) * roundingUnit(this.product);
    const { rewards, bonuses, base = 0 } = this.product.payoff;
    const scaled = (reward: number): number => share * Math.abs(reward);
    return { rewards: rewards.map(scaled), bonuses: bonuses?.map(scaled), base: -roundingUnit(this.product) * base };
  }

  restoreChoice(junction: number, stage: number): void {
    this.nature.choose(junction, this.values, this.stages.pairs.shift[stage + 1]);
  }

  visits(): Float64Array {
    const { count, slots, pairs, junctions } = this.stages;
    const visits = new Float64Array(slots);
    const { start } = this.product;
    start.pairs.forEach((pair, index) => (visits[pair] = start.probabilities[index]));
    for (let stage = 0; stage < count; stage++) {
      // Backing up again restores this stage's choices.
      this.backUp(junctions, stage, pairs.shift[stage + 1]);
      this.spread(visits, pairs, stage, junctions.shift[stage], 1);
      if (stage + 1 < count) this.spread(visits, junctions, stage, pairs.shift[stage + 1], this.product.discount);
    }
    return visits;
  }

  fork(): Solver {
    return new FiniteSolver(this.product, this.stages, this.clock);
  }

  /** Returns the largest magnitude among the new values. */
  private backUp(spans: Spans, stage: number, successorShift: number): number {
    const { nature, values } = this;
    const [from, to, shift] = [spans.from[stage], spans.to[stage], spans.shift[stage]];
    nature.rewardShift = nature.payoff.staged ? shift : 0;
    for (let vertex = from; vertex < to; vertex++)
      nature.backUp(vertex, values, successorShift, values, vertex + shift);
    this.clock.spend(1 + this.product.offsets[to] - this.product.offsets[from]);
    return largestMagnitude(values, from + shift, to + shift);
  }

  private spread(visits: Float64Array, spans: Spans, stage: number, successorShift: number, factor: number): void {
    const { offsets, targets } = this.product;
    const { weights } = this.nature;
    for (let vertex = spans.from[stage]; vertex < spans.to[stage]; vertex++) {
      const leaving = factor * visits[vertex + spans.shift[stage]];
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        visits[targets[edge] + successorShift] += leaving * weights[edge];
      }
    }
  }
}
