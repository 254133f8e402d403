import { discountAt, type Payoff, type Product } from '../product/product.js';
import { BranchBounds } from './branch-bounds.js';
import { worstDistribution } from './worst-distribution.js';

/** The robust backup. At each vertex on its own, nature picks the distribution in a box that does most harm. */
export class Nature {
  /** For each edge, its probability under nature's latest choice. */
  readonly weights: Float64Array;
  payoff: Payoff;
  /** Where the current stage's rewards lie in a staged payoff. */
  rewardShift = 0;
  /**
   * Only without a discount. With it, each value that is read or written is what the vertex is worth beyond its potential.
   * Rounding is then as small as the differences between neighbours, however large their values are.
   */
  potential?: Float64Array;
  readonly bounds: BranchBounds;
  private readonly ranking: Int32Array;
  /** What each edge of the latest vertex is worth. */
  private readonly worths: Float64Array;

  constructor(readonly product: Product) {
    const { nominal, offsets, start, longestSum } = product;
    this.payoff = product.payoff;
    this.weights = nominal.slice();
    this.bounds = new BranchBounds(product, this.weights);
    this.ranking = new Int32Array(nominal.length);
    this.worths = new Float64Array(Math.max(longestSum, nominal.length - offsets[start]));
  }

  /**
   * Writes a vertex's backed-up value to `into[slot]`, reading its successors at `values[successor + shift]`.
   * It returns nothing because a returned double would be allocated.
   */
  backUp(vertex: number, values: Float64Array, shift: number, into: Float64Array, slot: number): void {
    const { product, weights, payoff, worths, potential } = this;
    const { targets } = product;
    const { bonuses } = payoff;
    const first = product.offsets[vertex];
    const count = product.offsets[vertex + 1] - first;
    const discount = discountAt(product, vertex);
    const isFree = this.bounds.spare[vertex] > 0;
    let sum = payoff.rewards[vertex + this.rewardShift];
    if (!isFree && !bonuses && !potential && count <= product.longestSum) {
      let future = 0;
      for (let edge = first; edge < first + count; edge++) future += weights[edge] * values[targets[edge] + shift];
      into[slot] = sum + discount * future;
      return;
    }
    for (let index = 0; index < count; index++) worths[index] = discount * values[targets[first + index] + shift];
    if (bonuses) for (let index = 0; index < count; index++) worths[index] += bonuses[first + index];
    if (potential) {
      const own = potential[vertex];
      for (let index = 0; index < count; index++) worths[index] += potential[targets[first + index]] - own;
      sum -= product.ending[vertex] * own;
    }
    if (isFree) this.chooseWorst(vertex, first, count);
    if (count > product.longestSum) sum += compensatedDot(weights.subarray(first, first + count), worths);
    else for (let index = 0; index < count; index++) sum += weights[first + index] * worths[index];
    into[slot] = sum;
  }

  /** Like `backUp`, for the sake of the choice alone. */
  choose(vertex: number, values: Float64Array, shift: number): void {
    this.backUp(vertex, values, shift, this.worths, 0);
  }

  private chooseWorst(vertex: number, first: number, count: number): void {
    const { bounds, weights, worths } = this;
    const spare = bounds.spare[vertex];
    let alike = 1;
    while (alike < count && worths[alike] === worths[0]) alike++;
    if (alike === count) return bounds.leaveAlone(vertex);
    if (count > 2) return worstDistribution(bounds, first, first + count, spare, worths, this.ranking, first, weights);
    const toFirst = worths[0] < worths[1] ? spare : 0;
    weights[first] = bounds.lower[first] + toFirst;
    weights[first + 1] = bounds.lower[first + 1] + (spare - toFirst);
  }
}

/** A start may have millions of edges, and yet must round no worse than a short sum. */
function compensatedDot(weights: Float64Array, worths: Float64Array): number {
  let sum = 0;
  let lost = 0;
  for (let index = 0; index < weights.length; index++) {
    const term = weights[index] * worths[index];
    const next = sum + term;
    lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }
  return sum + lost;
}
