import { rowIndex, signOf, type Pomdp } from '../../model/pomdp.js';

/** More is better, in a cost model too. */
export function rewardOf(pomdp: Pomdp, state: number, action: number): number {
  const { observationRewards: extra } = pomdp;
  const observed = extra
    ? expected(
        pomdp,
        state,
        action,
        (observation, _, move) => extra.profiles[extra.profileOf[move]]?.[observation] ?? 0,
      )
    : 0;
  return signOf(pomdp) * (pomdp.rewards[rowIndex(pomdp, state, action)] + observed);
}

/** The mean of `outcome` over one step. A run that ends adds nothing. */
export function expected(
  pomdp: Pomdp,
  state: number,
  action: number,
  outcome: (observation: number, arrival: number, move: number) => number,
): number {
  const { transitions, sensor } = pomdp;
  const row = rowIndex(pomdp, state, action);
  let sum = 0;
  for (let move = transitions.offsets[row]; move < transitions.offsets[row + 1]; move++) {
    const arrival = transitions.columns[move];
    if (pomdp.terminal?.[arrival] || transitions.values[move] === 0) continue;
    const sensed = rowIndex(pomdp, arrival, action);
    for (let entry = sensor.offsets[sensed]; entry < sensor.offsets[sensed + 1]; entry++) {
      sum += transitions.values[move] * sensor.values[entry] * outcome(sensor.columns[entry], arrival, move);
    }
  }
  return sum;
}
