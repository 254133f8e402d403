import { throwIfCancelled, type WorkContext } from '../../model/limits.js';
import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import { RewardsBuilder, type RewardTables } from '../tables/rewards-builder.js';
import { enforceEntries, type Network, type Reachable } from './explore.js';
import { forEachOutcome, type Dependent } from './factor.js';
import type { Role } from './variables.js';

/** The rows that no transition leads to stay empty, since a file need not give them. */
export function flattenSensor(network: Network, { codes, transitions }: Reachable, context: WorkContext): SparseRows {
  const { spaces, assignment } = network;
  const actions = spaces.actions.size;
  const isMet = new Uint8Array(codes.length * actions);
  for (let row = 0; row < isMet.length; row++) {
    for (let entry = transitions.offsets[row]; entry < transitions.offsets[row + 1]; entry++) {
      isMet[transitions.columns[entry] * actions + (row % actions)] = 1;
    }
  }
  const sensor = new SparseRowsBuilder();
  const addOutcome = (probability: number): void => {
    sensor.add(spaces.observations.indexIn(assignment), probability);
    enforceEntries(sensor.entryCount, network, context);
  };
  codes.forEach((code, state) => {
    spaces.next.assign(code, assignment);
    for (let action = 0; action < actions; action++) {
      spaces.actions.assign(action, assignment);
      if (isMet[state * actions + action]) forEachOutcome(network.sensor, assignment, addOutcome);
      sensor.endRow();
    }
  });
  return sensor.finish();
}

export function flattenRewards(
  network: Network,
  { codes, transitions }: Reachable,
  context: WorkContext,
): RewardTables {
  const { spaces, assignment } = network;
  const builder = new RewardsBuilder(transitions, spaces.observations.size, context.limits, network.place);
  const onReading = network.rewards.filter((term) => reads(term, 'observation'));
  const onArrival = network.rewards.filter((term) => reads(term, 'next') && !reads(term, 'observation'));
  const onAction = network.rewards.filter((term) => !reads(term, 'next') && !reads(term, 'observation'));
  const profile = profiler(onReading, network, context);
  const payEntries = (row: number): void => {
    const common = builder.rewards[row];
    for (let entry = transitions.offsets[row]; entry < transitions.offsets[row + 1]; entry++) {
      spaces.next.assign(codes[transitions.columns[entry]], assignment);
      const arrival = total(onArrival, assignment);
      builder.rewards[row] += transitions.values[entry] * arrival;
      if (onReading.length > 0) builder.choose(profile());
      builder.pay(row, entry, common + arrival);
    }
  };
  codes.forEach((code, state) => {
    throwIfCancelled(context);
    spaces.previous.assign(code, assignment);
    for (let action = 0; action < spaces.actions.size; action++) {
      const row = state * spaces.actions.size + action;
      spaces.actions.assign(action, assignment);
      builder.rewards[row] = total(onAction, assignment);
      if (onAction.length < network.rewards.length) payEntries(row);
    }
  });
  return builder.finish();
}

/** Gives the reward for each observation, under the network's assignment. Only the reading in it counts. */
function profiler(terms: readonly Dependent[], network: Network, context: WorkContext): () => Float64Array {
  const { spaces, assignment } = network;
  const profile = new Float64Array(spaces.observations.size);
  let effort = 0;
  return () => {
    const { readings } = spaces;
    for (let reading = 0; reading < readings.size; reading++) {
      readings.assign(reading, assignment);
      profile[reading] = total(terms, assignment);
    }
    for (let index = readings.size; index < profile.length; index++) profile[index] = profile[index - readings.size];
    enforceEntries((effort += readings.size), network, context);
    return profile;
  };
}

function reads({ parents }: Dependent, role: Role): boolean {
  return parents.variables.some((parent) => parent.role === role);
}

function total(terms: readonly Dependent[], assignment: Int32Array): number {
  let sum = 0;
  for (const term of terms) {
    term.select(assignment);
    sum += term.table.constant();
  }
  return sum;
}
