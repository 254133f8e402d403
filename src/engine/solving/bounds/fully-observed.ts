// The first upper bound, on what each state is worth to someone who sees it.
import { Growable } from '../../../model/sparse.js';
import { scheduleComponents } from '../../values/components.js';
import { largestMagnitude } from '../../values/solver.js';
import type { Dynamics } from '../../beliefs/dynamics.js';
import { INFORMED } from './tuning.js';

/** Nothing if no finite bound can be proved. Under a horizon it holds for every shorter one too. */
export function fullyObservedBound(dynamics: Dynamics, horizon: number, discount: number): Float64Array | undefined {
  const { pomdp, original, rewards, roundingUnit, largestReward } = dynamics;
  const bonusRounding = pomdp.observationRewards ? roundingUnit * largestReward : 0;
  const highest = rewards.reduce((most, reward) => Math.max(most, reward), 0) + bonusRounding;
  const steps = Math.min(horizon, 1 / (1 - discount));
  const plain = Float64Array.from(original, (state) => {
    if (pomdp.success) return 1 - pomdp.success[state];
    return highest === 0 ? 0 : highest * steps * (1 + roundingUnit * steps);
  });
  const proved = horizon === Infinity ? provedValues(dynamics, discount) : undefined;
  const bounds = proved ? plain.map((bound, state) => Math.min(bound, proved[state])) : plain;
  return bounds.every(Number.isFinite) ? bounds : undefined;
}

/**
 * Values that no step can raise bound every policy, provided that they are at least 0 wherever a run can rest for ever.
 * So each such end component counts as one state, worth 0 or its best way out. Iteration with a little extra pay proposes the
 * values, and a last pass checks them. With `until` no run may rest, so only the ways out count.
 */
function provedValues(dynamics: Dynamics, discount: number): Float64Array | undefined {
  const { stateCount, actionCount, rewards, roundingUnit, largestReward, budget } = dynamics;
  const { offsets, columns, values: chances } = dynamics.transitions;
  const { components, isResting } = endComponents(dynamics, discount);
  const worthOfResting = dynamics.pomdp.target ? -Infinity : 0;
  const values = new Float64Array(stateCount);
  const backUp = (states: readonly number[]): number => {
    let most = -Infinity;
    for (const state of states) {
      for (let row = state; row < rewards.length; row += stateCount) {
        let future = 0;
        for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
          future += chances[entry] * values[columns[entry]];
        most = Math.max(most, isResting[row] ? worthOfResting : rewards[row] + discount * future);
      }
    }
    // A policy that is sure to arrive never comes where there is no way out, so any figure will do.
    return most === -Infinity ? 0 : most;
  };
  const { mostWork, mostDiscountedWork, fewestSweeps } = INFORMED.first;
  const cost = 2 * columns.length + 8 * stateCount * actionCount;
  const sweeps = Math.max((discount < 1 ? mostDiscountedWork : mostWork) / cost, fewestSweeps);
  const propose = (margin: number): void => {
    for (let sweep = 1, riseAtHalf = Infinity; sweep <= sweeps; sweep++) {
      let [rise, fall] = [0, 0];
      for (const states of components) {
        const value = backUp(states) + margin;
        rise = Math.max(rise, value - values[states[0]]);
        fall = Math.max(fall, values[states[0]] - value);
        for (const state of states) values[state] = value;
      }
      budget.spend(cost);
      // Where every way loses without end, values fall for ever; where one gains, they rise.
      const isLate = sweep > 4 * fewestSweeps + stateCount;
      if (rise <= margin / 4 && (fall <= margin / 4 || isLate)) return;
      if ((sweep & (sweep - 1)) !== 0) continue;
      if (isLate && rise > (1 - 1e-6) * riseAtHalf) return;
      riseAtHalf = rise;
    }
  };
  for (const margin of INFORMED.margins.map((share) => share * largestReward)) {
    propose(margin);
    const rounding = roundingUnit * (largestMagnitude(values) + largestReward);
    const rise = components.reduce((most, states) => Math.max(most, backUp(states) + rounding - values[states[0]]), 0);
    if (rise <= 0) return values;
    // With a discount, what a step could still add is paid for in advance.
    if (discount < 1)
      return values.map((value) => value + ((rise + rounding) / (1 - discount)) * (1 + roundingUnit / (1 - discount)));
  }
  return undefined;
}

/** The maximal end components of the moves that pay nothing, and each other state by itself. A discount needs none. */
function endComponents(dynamics: Dynamics, discount: number): { components: number[][]; isResting: Uint8Array } {
  const { stateCount, rewards, canEnd, budget } = dynamics;
  const { offsets, columns } = dynamics.transitions;
  const isResting = canEnd.map((ends, row) => Number(discount === 1 && !ends && rewards[row] === 0));
  const labels = new Int32Array(stateCount);
  for (let isChanged = true; isChanged;) {
    const graph = { offsets: new Int32Array(stateCount + 1), targets: new Growable(Int32Array) };
    for (let state = 0; state < stateCount; state++) {
      for (let row = state; row < rewards.length; row += stateCount) {
        for (let entry = offsets[row]; isResting[row] && entry < offsets[row + 1]; entry++)
          if (columns[entry] !== state) graph.targets.push(columns[entry]);
      }
      graph.offsets[state + 1] = graph.targets.length;
    }
    const { order, blocks } = scheduleComponents({ offsets: graph.offsets, targets: graph.targets.finish() });
    for (const { from, to, cyclic } of blocks) {
      for (let at = from; at < to; at++) labels[order[at]] = order[cyclic ? from : at];
    }
    isChanged = false;
    for (let row = 0; row < rewards.length; row++) {
      for (let entry = offsets[row]; isResting[row] && entry < offsets[row + 1]; entry++) {
        if (labels[columns[entry]] === labels[row % stateCount]) continue;
        isResting[row] = 0;
        isChanged = true;
      }
    }
    budget.spend(5 * (columns.length + rewards.length));
  }
  const components = Array.from(labels, (): number[] => []);
  labels.forEach((label, state) => components[label].push(state));
  return { components: components.filter(({ length }) => length > 0).reverse(), isResting };
}
