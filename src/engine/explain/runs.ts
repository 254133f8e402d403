// Runs on the model's own tables, as the simulation, the traces and the search for a failure all take them.
import { moveReward, rowIndex, type Pomdp, type Table } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import type { Distribution, WitnessModel } from './witness.js';

/** `move` is an entry of the model's transitions. The observation is -1 where the move ends the run. */
export interface Step {
  readonly state: number;
  readonly node: number;
  readonly move: number;
  readonly observation: number;
}

/** The one row of `initial` is that of state 0 and action 0. */
export function nominalRow(pomdp: Pomdp, table: Table, state = 0, action = 0): Distribution {
  const { offsets, columns, values } = pomdp[table];
  const row = rowIndex(pomdp, state, action);
  const [first, end] = [offsets[row], offsets[row + 1]];
  return { outcomes: columns.subarray(first, end), probabilities: values.subarray(first, end) };
}

export function chanceIn({ outcomes, probabilities }: Distribution, outcome: number): number {
  return probabilities[outcomes.indexOf(outcome)] ?? 0;
}

export function firstStates({ pomdp }: Problem, witness: WitnessModel | undefined): Distribution {
  return witness?.start() ?? nominalRow(witness?.pomdp ?? pomdp, 'initial');
}

/** Where a run goes from `state` when `node` acts, at the step with this number. */
export function nextStates(
  { controller }: Problem,
  witness: WitnessModel,
  step: number,
  { state, node }: Pick<Step, 'state' | 'node'>,
): Distribution {
  return witness.moves(step, node, state) ?? nominalRow(witness.pomdp, 'transitions', state, controller.actions[node]);
}

/** The entry of a row of the transitions that leads to `reached`. */
export function moveTo({ transitions }: Pomdp, row: number, reached: number): number {
  return transitions.columns.indexOf(reached, transitions.offsets[row]);
}

/** What a step pays, for its move and for its observation. */
export function rewardOf(
  { controller }: Problem,
  { pomdp }: WitnessModel,
  { state, node, move, observation }: Step,
): number {
  const { observationRewards } = pomdp;
  const forObservation = observationRewards?.profiles[observationRewards.profileOf[move]]?.[observation] ?? 0;
  return moveReward(pomdp, rowIndex(pomdp, state, controller.actions[node]), move) + forObservation;
}

/** What is observed after `move`, at the step with this number. */
export function sensorAfter(
  problem: Problem,
  witness: WitnessModel,
  step: number,
  node: number,
  move: number,
): Distribution {
  const { transitions, observationRewards } = witness.pomdp;
  const state = transitions.columns[move];
  const moved = witness.sensor(step, node, state, observationRewards?.profileOf[move] ?? -1);
  return moved ?? nominalRow(witness.pomdp, 'sensor', state, problem.controller.actions[node]);
}

export function nextNode({ pomdp, controller }: Problem, { node, observation }: Step): number {
  return observation < 0 ? node : controller.next[node * pomdp.observations.length + observation];
}
