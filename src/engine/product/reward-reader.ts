import { boundsOver, boundsThroughout, figureIn } from '../../model/intervals.js';
import type { Problem } from '../../model/problem.js';
import { variedOf } from '../../model/uncertainty.js';
import { coordinatesOf, type VariedRewards, type VariedParts } from '../../model/varied.js';
import type { PairRewards } from './product.js';

/** Reads the rewards that depend on varied constants, and notes the pairs that collect them. */
export class RewardReader {
  private readonly nominal: readonly number[];
  private readonly rowOfPair = new Map<number, number>();

  private constructor(
    private readonly varied: VariedParts,
    private readonly rewards: VariedRewards,
  ) {
    const expected = rewards.rows.map((row) => row.expected);
    this.nominal = expected.map(boundsOver(expected, coordinatesOf(varied))).map(figureIn);
  }

  /** The chance of meeting a goal owes nothing to rewards. */
  static of({ pomdp, uncertainty }: Problem): RewardReader | undefined {
    const varied = variedOf(uncertainty);
    return varied?.rewards && !pomdp.success ? new RewardReader(varied, varied.rewards) : undefined;
  }

  /** The nominal reward of a pair with this `rowIndex`, if it varies. */
  load(pair: number, modelRow: number): number | undefined {
    const row = this.rewards.rowOf[modelRow];
    if (row < 0) return undefined;
    this.rowOfPair.set(pair, row);
    return this.nominal[row];
  }

  finish(pairCount: number, sign: number, weights?: Float64Array): PairRewards | undefined {
    if (this.rowOfPair.size === 0) return undefined;
    const rowOf = new Int32Array(pairCount).fill(-1);
    for (const [pair, row] of this.rowOfPair) rowOf[pair] = row;
    const met = [...new Set(this.rowOfPair.values())].map((row) => this.rewards.rows[row].expected);
    const bounds = met.map(boundsThroughout(met, this.varied.names.length));
    const largest = bounds.reduce((sofar, [least, most]) => Math.max(sofar, -least, most), 0);
    return { rowOf, sign, weights, largest: largest * Math.abs(weights?.[0] ?? 1) };
  }
}
