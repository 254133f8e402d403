// Runs on the model's own tables, as the simulation, the traces and the search for a failure all take them.
import { rowIndex } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import type { Distribution, WitnessSensor } from './witness-sensor.js';

/** `move` is an entry of the model's transitions. The observation is -1 where the move ends the run. */
export interface Step {
  readonly state: number;
  readonly node: number;
  readonly move: number;
  readonly observation: number;
}

export function nominalSensor({ pomdp }: Problem, state: number, action: number): Distribution {
  const { offsets, columns, values } = pomdp.sensor;
  const row = rowIndex(pomdp, state, action);
  const [first, end] = [offsets[row], offsets[row + 1]];
  return { observations: columns.subarray(first, end), probabilities: values.subarray(first, end) };
}

/** What is observed after `move`, at the step with this number. */
export function sensorAfter(
  problem: Problem,
  witness: WitnessSensor,
  step: number,
  node: number,
  move: number,
): Distribution {
  const { transitions, observationRewards } = problem.pomdp;
  const state = transitions.columns[move];
  const moved = witness.sensor(step, node, state, observationRewards?.profileOf[move] ?? -1);
  return moved ?? nominalSensor(problem, state, problem.controller.actions[node]);
}

export function nextNode({ pomdp, controller }: Problem, { node, observation }: Step): number {
  return observation < 0 ? node : controller.next[node * pomdp.observations.length + observation];
}
