import type { ControllerGraph } from '../../model/controller.js';
import type { AlphaVector } from '../../model/policy.js';
import { rowIndex, signOf, type Pomdp } from '../../model/pomdp.js';

/** What may be left unexplained, as a share of the future's part in the values. */
const MISFIT = 1e-4;

/**
 * The discount under which `vectors`, one for each node and ordered by state, are the graph's own values; if there is one.
 * Each value is a reward plus the discount times a future, so least squares finds it. The graph must have every edge.
 */
export function impliedDiscount(
  pomdp: Pomdp,
  graph: ControllerGraph,
  vectors: readonly AlphaVector[],
): number | undefined {
  // A graph that never changes node may fit some discount at every horizon.
  if (graph.next.every((target, edge) => target === Math.floor(edge / pomdp.observations.length))) return undefined;
  let [cross, futures, rests] = [0, 0, 0];
  const distinct = new Set<number>();
  vectors.forEach(({ values }, node) => {
    values.forEach((value, state) => {
      if (pomdp.terminal?.[state]) return;
      const { reward, future } = lookAhead(pomdp, graph, vectors, node, state);
      cross += (value - reward) * future;
      futures += future ** 2;
      rests += (value - reward) ** 2;
      if (distinct.size < 2) distinct.add(Number(future.toPrecision(6)));
    });
  });
  const discount = cross / futures;
  // Some discount fits any single value, and 0 fits the last step of any solution.
  const isTelling = distinct.size > 1 && discount > MISFIT && discount < 1;
  return isTelling && rests - discount * cross <= MISFIT ** 2 * rests ? discount : undefined;
}

function lookAhead(
  pomdp: Pomdp,
  graph: ControllerGraph,
  vectors: readonly AlphaVector[],
  node: number,
  state: number,
): { reward: number; future: number } {
  const { transitions, sensor, observationRewards } = pomdp;
  const action = graph.actions[node];
  const row = rowIndex(pomdp, state, action);
  let [reward, future] = [pomdp.rewards[row], 0];
  for (let move = transitions.offsets[row]; move < transitions.offsets[row + 1]; move++) {
    const arrival = transitions.columns[move];
    if (pomdp.terminal?.[arrival]) continue;
    const profile = observationRewards?.profiles[observationRewards.profileOf[move]];
    const sensed = rowIndex(pomdp, arrival, action);
    for (let entry = sensor.offsets[sensed]; entry < sensor.offsets[sensed + 1]; entry++) {
      const [observation, probability] = [sensor.columns[entry], transitions.values[move] * sensor.values[entry]];
      reward += probability * (profile?.[observation] ?? 0);
      future += probability * vectors[graph.next[node * pomdp.observations.length + observation]].values[arrival];
    }
  }
  return { reward: signOf(pomdp) * reward, future };
}
