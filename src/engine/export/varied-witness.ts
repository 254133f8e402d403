import { boundsOver, figureIn, rowsAt } from '../../model/intervals.js';
import { moveReward, type Pomdp } from '../../model/pomdp.js';
import { coordinatesOf, type VariedRewards, type VariedParts } from '../../model/varied.js';
import { withMovedRows } from './moved-rows.js';

/** The whole model at these values of the constants. The entries of its transitions and its start keep their places. */
export function modelAt(pomdp: Pomdp, varied: VariedParts, constants: readonly number[]): Pomdp {
  const probabilities = rowsAt(varied, constants);
  const rowAt = (number: number): Map<number, number> | undefined =>
    number < 0
      ? undefined
      : new Map(varied.rows[number].outcomes.map((outcome, at) => [outcome, probabilities[number][at]]));
  const moved = withMovedRows(pomdp, (table) => {
    const rowOf = varied.rowOf[table];
    return rowOf && ((row) => rowAt(rowOf[row] ?? -1));
  });
  return varied.rewards && !pomdp.success
    ? withRewardsAt(moved, varied.rewards, coordinatesOf(varied, constants))
    : moved;
}

function withRewardsAt(pomdp: Pomdp, { rows, rowOf }: VariedRewards, point: readonly number[]): Pomdp {
  const { offsets, values } = pomdp.transitions;
  const boundsOf = boundsOver(
    rows.flatMap(({ expected, byMove = [] }) => [expected, ...byMove.flat()]),
    point,
  );
  const rewards = pomdp.rewards.slice();
  const moveRewards = new Float64Array(values.length);
  const profileOf = pomdp.observationRewards?.profileOf.slice() ?? new Int32Array(values.length).fill(-1);
  const profiles = [...(pomdp.observationRewards?.profiles ?? [])];
  const numbers = new Map(profiles.map((profile, number) => [profile.join(), number]));
  const numberOf = (profile: readonly number[]): number => {
    if (!numbers.has(profile.join())) numbers.set(profile.join(), profiles.push(Float64Array.from(profile)) - 1);
    return numbers.get(profile.join()) as number;
  };
  rowOf.forEach((number, row) => {
    const [first, end] = [offsets[row], offsets[row + 1]];
    if (number < 0) {
      for (let entry = first; entry < end; entry++) moveRewards[entry] = moveReward(pomdp, row, entry);
      return;
    }
    const { expected, byMove } = rows[number];
    rewards[row] = byMove ? 0 : figureIn(boundsOf(expected));
    for (let entry = first; entry < end; entry++) {
      const paid = (byMove?.[entry - first] ?? [expected]).map(boundsOf).map(figureIn);
      const isAlike = paid.every((reward) => reward === paid[0]);
      moveRewards[entry] = isAlike ? paid[0] : 0;
      profileOf[entry] = isAlike ? -1 : numberOf(paid);
      if (byMove) rewards[row] += values[entry] * moveRewards[entry];
    }
  });
  return {
    ...pomdp,
    rewards,
    moveRewards: pomdp.moveRewards || rows.some(({ byMove }) => byMove) ? moveRewards : undefined,
    observationRewards: profileOf.some((profile) => profile >= 0) ? { profileOf, profiles } : undefined,
  };
}
