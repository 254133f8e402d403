import type { Budget } from '../budget.js';
import type { Payoff, Product } from '../product/product.js';
import { Nature } from './nature.js';
import { largestMagnitude, roundingUnit, type Enclosure, type Solver } from './solver.js';
import { spansOf, type Spans, type Stages } from './stages.js';

/** Backward induction. `visits` needs stages that are all kept. */
export class FiniteSolver implements Solver {
  readonly nature: Nature;
  readonly values: Float64Array;

  constructor(
    private readonly product: Product,
    readonly stages: Stages,
    private readonly budget: Budget,
  ) {
    this.nature = new Nature(product);
    this.values = new Float64Array(stages.slots);
  }

  solve(): Enclosure {
    const { product, values } = this;
    const { count, start, pairs, junctions } = this.stages;
    const { rewards, bonuses, base = 0 } = this.nature.payoff;
    const largestReward = largestMagnitude(rewards) + largestMagnitude(bonuses);
    values.fill(0, pairs.from[count] + pairs.shift[count], pairs.to[count] + pairs.shift[count]);
    let [magnitudes, largest] = [0, 0];
    for (let stage = count - 1; stage >= 0; stage--) {
      largest = Math.max(this.backUp(junctions, stage), this.backUp(pairs, stage));
      magnitudes = product.discount * magnitudes + 2 * (largest + largestReward);
    }
    this.backUp(start, 0);
    const error = roundingUnit(product) * (magnitudes + largest + largestReward + Math.abs(base));
    return { value: base + values[product.start + start.shift[0]], error, final: true };
  }

  /** A reward's share of the value is rounded at most twice for each step before it. */
  errorSources(): Payoff {
    const share = -2 * (this.stages.count + 1) * roundingUnit(this.product);
    const { rewards, bonuses, base = 0 } = this.nature.payoff;
    const scaled = (reward: number): number => share * Math.abs(reward);
    return {
      rewards: rewards.map(scaled),
      bonuses: bonuses?.map(scaled),
      base: -roundingUnit(this.product) * Math.abs(base),
    };
  }

  restoreChoice(vertex: number, stage: number): void {
    this.nature.choose(vertex, this.values, spansOf(this.product, this.stages, vertex).nextShift[stage]);
  }

  visits(): Float64Array {
    const { count, slots, start, pairs, junctions } = this.stages;
    const visits = new Float64Array(slots);
    visits[this.product.start + start.shift[0]] = 1;
    this.spread(visits, start, 0, 1);
    for (let stage = 0; stage < count; stage++) {
      this.spread(visits, pairs, stage, 1);
      if (stage + 1 < count) this.spread(visits, junctions, stage, this.product.discount);
    }
    return visits;
  }

  fork(): Solver {
    return new FiniteSolver(this.product, this.stages, this.budget);
  }

  /** Returns the largest magnitude among the new values. */
  private backUp(spans: Spans, stage: number): number {
    const { nature, values } = this;
    const [from, to, shift, nextShift] = [
      spans.from[stage],
      spans.to[stage],
      spans.shift[stage],
      spans.nextShift[stage],
    ];
    nature.rewardShift = nature.payoff.staged ? shift : 0;
    for (let vertex = from; vertex < to; vertex++) nature.backUp(vertex, values, nextShift, values, vertex + shift);
    this.budget.spend(1 + this.product.offsets[to] - this.product.offsets[from]);
    return largestMagnitude(values, from + shift, to + shift);
  }

  private spread(visits: Float64Array, spans: Spans, stage: number, factor: number): void {
    const { offsets, targets } = this.product;
    const { nature, values } = this;
    const [shift, nextShift] = [spans.shift[stage], spans.nextShift[stage]];
    for (let vertex = spans.from[stage]; vertex < spans.to[stage]; vertex++) {
      if (nature.bounds.spare[vertex] > 0) nature.choose(vertex, values, nextShift);
      const leaving = factor * visits[vertex + shift];
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        visits[targets[edge] + nextShift] += leaving * nature.weights[edge];
      }
    }
    this.budget.spend(1 + offsets[spans.to[stage]] - offsets[spans.from[stage]]);
  }
}
