import { boundsOver, figureIn, rowsAt } from '../../model/intervals.js';
import { moveReward, TABLES, type Pomdp } from '../../model/pomdp.js';
import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import { coordinatesOf, type VariedRewards, type VariedParts } from '../../model/varied.js';

/** The whole model at these values of the constants. The entries of its transitions and its start keep their places. */
export function modelAt(pomdp: Pomdp, varied: VariedParts, constants: readonly number[]): Pomdp {
  const probabilities = rowsAt(varied, constants);
  const [sensor, transitions, initial] = TABLES.map((table) => {
    const rowOf = varied.rowOf[table];
    const rowAt = (row: number): Map<number, number> | undefined => {
      const number = rowOf?.[row] ?? -1;
      return number < 0
        ? undefined
        : new Map(varied.rows[number].outcomes.map((outcome, at) => [outcome, probabilities[number][at]]));
    };
    return rowOf ? (table === 'sensor' ? rebuilt : refilled)(pomdp[table], rowAt) : pomdp[table];
  });
  const { offsets, values } = transitions;
  const rewards = pomdp.rewards.map((reward, row) => {
    if ((varied.rowOf.transitions?.[row] ?? -1) < 0 || pomdp.terminal?.[Math.floor(row / pomdp.actions.length)])
      return reward;
    let expected = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
      expected += values[entry] * moveReward(pomdp, row, entry);
    return pomdp.success || pomdp.moveRewards ? expected : reward;
  });
  const moved = { ...pomdp, sensor, transitions, initial, rewards };
  return varied.rewards && !pomdp.success
    ? withRewardsAt(moved, varied.rewards, coordinatesOf(varied, constants))
    : moved;
}

type RowAt = (row: number) => ReadonlyMap<number, number> | undefined;

function refilled({ offsets, columns, values: nominal }: SparseRows, rowAt: RowAt): SparseRows {
  const values = nominal.slice();
  for (let row = 0; row + 1 < offsets.length; row++) {
    const moved = rowAt(row);
    for (let entry = offsets[row]; moved && entry < offsets[row + 1]; entry++)
      values[entry] = moved.get(columns[entry]) ?? 0;
  }
  return { offsets, columns, values };
}

/** A sensor has no entry for an observation whose nominal probability is 0. */
function rebuilt({ offsets, columns, values }: SparseRows, rowAt: RowAt): SparseRows {
  const builder = new SparseRowsBuilder();
  for (let row = 0; row + 1 < offsets.length; row++) {
    const moved = rowAt(row);
    if (moved) for (const [observation, probability] of moved) builder.add(observation, probability);
    else for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) builder.add(columns[entry], values[entry]);
    builder.endRow();
  }
  return builder.finish();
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
