import type { Problem } from '../../model/problem.js';
import { variantOf } from '../../model/uncertainty.js';
import type { Budget } from '../budget.js';
import { requireValue } from '../endless.js';
import type { Product } from '../product/product.js';
import { pointBox } from '../values/box.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import { largestMagnitude, type Enclosure } from '../values/solver.js';
import { ValueBracket, type Witness } from './brackets.js';

/** Where runs simply end or a reward can fall to 0, a value is often exactly 0. It then has no digits under this share of the largest reward. */
const ROUNDING_NOISE = 1e-11;

/** The nominal model, evaluated. Every search on the problem starts from it. */
export class NominalModel {
  /** Its solver holds the nominal values, until a search goes on from them. */
  readonly evaluator: Evaluator;
  readonly enclosure: Enclosure;
  private knownRewardSize?: number;

  constructor(
    readonly problem: Problem,
    readonly product: Product,
    readonly budget: Budget,
    /** `product` is `negated`. */
    private readonly isNegated = false,
  ) {
    this.evaluator = new Evaluator(createSolver(product, budget, false));
    this.enclosure = this.evaluator.encloseFully(pointBox(product.rows.nominal));
    requireValue(this.enclosure, problem, product);
  }

  get lowerBound(): number {
    return this.enclosure.value - this.enclosure.error;
  }

  /** The expected total of the rewards' magnitudes. */
  rewardSize(): number {
    const { rewards, bonuses } = this.product.payoff;
    const negated = (reward: number): number => -Math.abs(reward);
    return (this.knownRewardSize ??= this.evaluator.greatestTotal(pointBox(this.product.rows.nominal), {
      rewards: rewards.map(negated),
      bonuses: bonuses?.map(negated),
    }));
  }

  /** The nominal model lies in every ball, so it stands in where no worse one is known. */
  witness(delta: number): Witness {
    const { value, error } = this.enclosure;
    const point = variantOf(this.problem.uncertainty) === 'sticky' ? this.product.rows.nominal : undefined;
    return { delta, value: value + error, point };
  }

  /** Starts from the nominal model as the witness, and from the largest loss at every step as the bound. */
  valueBracket(tolerance: number, onChange: () => void): ValueBracket {
    const { payoff, horizon, discount, offsets, pairCount, variedRewards } = this.product;
    const isGoal = this.problem.pomdp.success !== undefined;
    const steps = Math.min(horizon, 1 / (1 - discount));
    const largestLoss =
      Math.max(largestMagnitude(payoff.rewards), variedRewards?.largest ?? 0) +
      largestMagnitude(payoff.bonuses, 0, offsets[pairCount]) +
      largestMagnitude(payoff.bonuses, offsets[pairCount]);
    // A chance is at least 0, but its negative and a lead are not.
    const leastChance = this.isNegated || this.problem.pomdp.lead ? -1 : 0;
    const leastTotal = largestLoss === 0 ? 0 : -largestLoss * steps * (1 + 1e-9);
    const crude = isGoal ? leastChance : this.product.neverArriving ? -Infinity : leastTotal;
    const mayBeZero = steps === Infinity || isGoal || variedRewards !== undefined;
    // A value that is 0 but for rounding has no relative precision to agree to.
    const least = Math.max(16 * this.enclosure.error, mayBeZero ? ROUNDING_NOISE * largestLoss : 0);
    const allowedGap = (value: number): number => Math.max(tolerance * Math.abs(value), least);
    return new ValueBracket(crude, this.witness(0), allowedGap, onChange);
  }
}

/** The worst value of this is the best value of `product`, negated. */
export function negated(product: Product): Product {
  const { payoff, variedRewards } = product;
  const [rewards, bonuses] = [payoff.rewards.map((reward) => -reward), payoff.bonuses?.map((bonus) => -bonus)];
  return {
    ...product,
    payoff: { rewards, bonuses, base: -(payoff.base ?? 0) },
    neverArriving: product.neverArriving?.map((sign) => -sign),
    variedRewards: variedRewards && { ...variedRewards, sign: -variedRewards.sign },
  };
}
