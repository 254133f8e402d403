import type { Payoff, Product } from '../product/product.js';
import { BranchBounds } from './branch-bounds.js';

/** The robust backup. At each junction on its own, nature picks the distribution in a box that does most harm. */
export class Nature {
  /** For each edge, its probability under nature's latest choice. */
  readonly weights: Float64Array;
  payoff: Payoff;
  /** Where the current stage's rewards lie in a staged payoff. */
  rewardShift = 0;
  readonly bounds: BranchBounds;
  /** The arrays of `bounds`, at hand for the kernel. */
  private readonly least: Float64Array;
  private readonly room: Float64Array;
  private readonly spare: Float64Array;
  /** Each junction's branches from worst to best. It seldom changes, so sorting it again is nearly free. */
  private readonly ranking: Int32Array;
  private readonly outcomes: Float64Array;

  constructor(readonly product: Product) {
    const { nominal, firstBranch, offsets, pairCount, vertexCount } = product;
    this.payoff = product.payoff;
    this.weights = nominal.slice();
    this.bounds = new BranchBounds(product, this.weights);
    ({ least: this.least, room: this.room, spare: this.spare } = this.bounds);
    this.ranking = new Int32Array(this.least.length);
    this.outcomes = new Float64Array(product.longestSum);
    for (let junction = pairCount; junction < vertexCount; junction++) {
      for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
        this.ranking[edge - firstBranch] = edge - offsets[junction];
      }
    }
  }

  /**
   * Writes a vertex's backed-up value to `into[slot]`, reading its successors at `values[successor + shift]`.
   * It returns nothing because a returned double would be allocated.
   */
  backUp(vertex: number, values: Float64Array, shift: number, into: Float64Array, slot: number): void {
    const { offsets, targets, pairCount } = this.product;
    const { weights, payoff } = this;
    const first = offsets[vertex];
    const end = offsets[vertex + 1];
    let sum = payoff.rewards[vertex + this.rewardShift];
    if (vertex < pairCount) {
      for (let edge = first; edge < end; edge++) sum += weights[edge] * values[targets[edge] + shift];
      into[slot] = sum;
      return;
    }
    const { discount, firstBranch } = this.product;
    const { outcomes } = this;
    const { bonuses } = payoff;
    const count = end - first;
    for (let index = 0; index < count; index++) outcomes[index] = discount * values[targets[first + index] + shift];
    if (bonuses) for (let index = 0; index < count; index++) outcomes[index] += bonuses[first - firstBranch + index];
    const spare = this.spare[vertex - pairCount];
    if (spare > 0 && count === 2 && outcomes[0] !== outcomes[1]) this.chooseOfTwo(first, spare);
    else if (spare > 0) this.chooseByRank(vertex, first, count);
    for (let index = 0; index < count; index++) sum += weights[first + index] * outcomes[index];
    into[slot] = sum;
  }

  /** Like `backUp`, for the sake of the choice alone. */
  choose(junction: number, values: Float64Array, shift: number): void {
    this.backUp(junction, values, shift, this.outcomes, 0);
  }

  private chooseOfTwo(first: number, spare: number): void {
    const { weights, least, outcomes } = this;
    const base = first - this.product.firstBranch;
    const toFirst = outcomes[0] < outcomes[1] ? spare : 0;
    weights[first] = least[base] + toFirst;
    weights[first + 1] = least[base + 1] + (spare - toFirst);
  }

  private chooseByRank(junction: number, first: number, count: number): void {
    const { ranking, outcomes, least, room, weights } = this;
    const base = first - this.product.firstBranch;
    for (let next = base + 1; next < base + count; next++) {
      const moved = ranking[next];
      let place = next;
      for (; place > base && outcomes[ranking[place - 1]] > outcomes[moved]; place--) {
        ranking[place] = ranking[place - 1];
      }
      ranking[place] = moved;
    }
    if (outcomes[ranking[base]] === outcomes[ranking[base + count - 1]]) return this.bounds.leaveAlone(junction);
    let spare = this.spare[junction - this.product.pairCount];
    for (let rank = base; rank < base + count; rank++) {
      const index = ranking[rank];
      const share = room[base + index] < spare ? room[base + index] : spare;
      weights[first + index] = least[base + index] + share;
      spare -= share;
    }
  }
}
