import { figureIn, Intervals, type Interval } from '../../../model/intervals.js';
import { coordinatesOf, type VariedRewards, type VariedParts } from '../../../model/varied.js';
import type { PairRewards, Payoff, Product } from '../../product/product.js';
import type { Stages } from '../../values/stages.js';

/** The rewards of a product that has `variedRewards`, in the engine's sign. `ranges` are what `intervals` gives for a box. */
export class RewardBounds {
  readonly intervals: Intervals;
  private readonly paid: PairRewards;
  /** For each pair, the place of its reward in the results of `intervals`, or -1. */
  private readonly placeOf: Int32Array;

  constructor(
    varied: VariedParts,
    private readonly product: Product,
  ) {
    const { rows } = varied.rewards as VariedRewards;
    const { rowOf } = (this.paid = product.variedRewards as PairRewards);
    this.intervals = new Intervals([...new Set(rowOf)].flatMap((row) => (row < 0 ? [] : rows[row].expected)));
    this.placeOf = rowOf.map((row) => (row < 0 ? -1 : this.intervals.placeOf(rows[row].expected)));
  }

  /** A value rises with each reward, so no model in the box is worth less than it is under this. */
  leastPayoff(ranges: readonly Interval[]): Payoff {
    return this.payoffOf((place, weight) => leastOf(weight, ranges[place]));
  }

  /** For a box that is one point. */
  payoffAt(ranges: readonly Interval[]): Payoff {
    return this.payoffOf((place, weight) => weight * figureIn(ranges[place]));
  }

  /** What the rewards add to the derivative of the value by one constant, at one point. */
  slopeOfValue(constant: number, ranges: readonly Interval[], visits: Float64Array): number {
    const slopes = this.intervals.slopesBy(constant, ranges);
    const add = (sum: number, place: number, pair: number): number =>
      place < 0 ? sum : sum + weightOf(this.paid, pair) * visits[pair] * figureIn(slopes[place]);
    return this.placeOf.reduce(add, 0);
  }

  /** Adds at each slot of a pair the least that its reward gains as a constant moves one way, anywhere in the box. */
  addLeastSlopes(
    constant: number,
    direction: number,
    ranges: readonly Interval[],
    stages: Stages,
    into: Float64Array,
  ): void {
    const slopes = this.intervals.slopesBy(constant, ranges);
    forEachLivePair(stages, (pair, slot) => {
      if (this.placeOf[pair] >= 0)
        into[slot] += leastOf(weightOf(this.paid, pair) * direction, slopes[this.placeOf[pair]]);
    });
  }

  private payoffOf(rewardAt: (place: number, weight: number) => number): Payoff {
    const { payoff } = this.product;
    const rewards = payoff.rewards.slice();
    this.placeOf.forEach((place, pair) => {
      if (place >= 0) rewards[pair] = rewardAt(place, weightOf(this.paid, pair));
    });
    return { ...payoff, rewards };
  }
}

/** The product's payoff at these values of the constants. */
export function payoffAt(varied: VariedParts, product: Product, constants: readonly number[]): Payoff {
  if (!product.variedRewards) return product.payoff;
  const bounds = new RewardBounds(varied, product);
  const point = coordinatesOf(varied, constants);
  return bounds.payoffAt(bounds.intervals.rangesOver(point, point));
}

/** For each reward rule, its part in the derivative of the value by one constant's coordinate. `visits` are by pair. */
export function ruleSlopes(
  varied: VariedParts,
  { variedRewards }: Product,
  constants: readonly number[],
  constant: number,
  visits: Float64Array,
): Float64Array {
  const { rules = [], rows = [] } = varied.rewards ?? {};
  const intervals = new Intervals(rows.flatMap(({ byRule }) => byRule.map(([, expected]) => expected)));
  const point = coordinatesOf(varied, constants);
  const slopes = intervals.slopesBy(constant, intervals.rangesOver(point, point));
  const parts = new Float64Array(rules.length);
  variedRewards?.rowOf.forEach((row, pair) => {
    for (const [rule, expected] of row < 0 ? [] : rows[row].byRule)
      parts[rule] += weightOf(variedRewards, pair) * visits[pair] * figureIn(slopes[intervals.placeOf(expected)]);
  });
  return parts;
}

/** A solver's visits, added up over the stages. */
export function visitsOfPairs({ pairCount }: Product, stages: Stages, visits: Float64Array): Float64Array {
  const totals = new Float64Array(pairCount);
  forEachLivePair(stages, (pair, slot) => (totals[pair] += visits[slot]));
  return totals;
}

function forEachLivePair({ count, pairs }: Stages, visit: (pair: number, slot: number) => void): void {
  for (let stage = 0; stage < count; stage++)
    for (let pair = pairs.from[stage]; pair < pairs.to[stage]; pair++) visit(pair, pair + pairs.shift[stage]);
}

function weightOf({ sign, weights }: PairRewards, pair: number): number {
  return sign * (weights?.[pair] ?? 1);
}

function leastOf(weight: number, [least, most]: Interval): number {
  return weight * (weight > 0 ? least : most);
}
