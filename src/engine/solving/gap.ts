import type { Dynamics } from '../beliefs/dynamics.js';
import type { Pomdp } from '../../model/pomdp.js';
import { SOLVING } from './tuning.js';

/** What a gap is a share of. For a goal that is the smaller of success and failure, as a risk counts however small it is. */
export function stakeOf({ success }: Pomdp, value: number): number {
  return success ? Math.max(0, Math.min(value, 1 - value)) : Math.abs(value);
}

/** A share of a value, in the model's units. It has a least size, as a stake of 0 could never come within a share of itself. */
export function gapAt({ pomdp, largestReward }: Dynamics, value: number, share: number): number {
  if (value === -Infinity) return 0;
  const { ofRewards, ofChance } = SOLVING.leastGap;
  return Math.max(share * stakeOf(pomdp, value), (pomdp.success ? ofChance : ofRewards) * largestReward);
}
