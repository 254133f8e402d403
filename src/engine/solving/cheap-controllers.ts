// Controllers that take no search. Both follow a guide, whose values are about those of the fully observed model.
import { NO_EDGE, type Controller } from '../../model/controller.js';
import type { AlphaPolicy, AlphaVector } from '../../model/policy.js';
import { visibleValue } from '../../model/pomdp.js';
import type { BeliefMdp } from '../beliefs/belief-mdp.js';
import { Belief } from '../beliefs/belief.js';
import type { Dynamics } from '../beliefs/dynamics.js';
import { BeliefSpace } from '../extraction/belief-space.js';
import { minimise } from '../extraction/minimise.js';
import { Unroller } from '../extraction/unroll.js';
import type { InformedBound } from './bounds/informed.js';
import { startsAt } from './plans/controllers.js';
import { SOLVING } from './tuning.js';

/** Does what is best if only the last action and observation are known. So it needs no more than a node for each action. */
export function reactiveController({ dynamics }: BeliefMdp, guide: InformedBound): Controller {
  const { pomdp, actionCount, partCount, firstOutcome, observationOf, partAfter, starts } = dynamics;
  const width = pomdp.observations.length;
  const [byAction, arrival] = [new Float64Array(actionCount), new Belief()];
  const next = new Int32Array(actionCount * width).fill(NO_EDGE);
  for (let move = 0; move < partCount * actionCount; move++) {
    for (let outcome = firstOutcome[move]; outcome < firstOutcome[move + 1]; outcome++) {
      const action = guide.actionValues(partAfter[outcome], dynamics.blindArrival(outcome, arrival), byAction);
      next[(move % actionCount) * width + observationOf[outcome]] = action;
    }
  }
  const firsts = starts.map(({ part, belief }) => guide.actionValues(part, belief, byAction));
  const actions = Int32Array.from(byAction.keys());
  return minimise({ name: pomdp.name, nodes: pomdp.actions, actions, next, ...startsAt(dynamics, firsts) });
}

/**
 * Keeps track of the belief, and does what the guide thinks best for it. Nothing if that takes more nodes than can be
 * evaluated quickly on this model. Runs that follow the guide then do better.
 */
export function guidedController({ dynamics, discount }: BeliefMdp, guide: InformedBound): Controller | undefined {
  const { pomdp, transitions, arrivals, actionCount, partCount, budget } = dynamics;
  const { radius, mostNodes, mostEdges } = SOLVING.guided;
  const edgesPerNode = (transitions.columns.length + arrivals.columns.length) / (actionCount * partCount);
  const nodes = Math.min(mostNodes, mostEdges / edgesPerNode);
  const space = new BeliefSpace(pomdp, policyOf(dynamics, guide.tables[0]), budget);
  const unroller = new Unroller(space, { radius, room: { nodes, entries: mostEdges }, discount });
  const draft = unroller.unroll();
  return unroller.lacked && nodes < mostNodes ? undefined : minimise(draft);
}

/** A table of each action's value in each state, as one alpha vector for each action in each part. */
function policyOf({ pomdp, original, firstState, partCount, actionCount }: Dynamics, table: Float64Array): AlphaPolicy {
  const slotOfState = new Int32Array(pomdp.states.length);
  const vectors: AlphaVector[] = [];
  for (let part = 0; part < partCount; part++) {
    const first = firstState[part];
    const states = original.subarray(first, firstState[part + 1]);
    states.forEach((state, slot) => (slotOfState[state] = slot));
    for (let action = 0; action < actionCount; action++) {
      const values = new Float64Array(states.length).map((_, slot) => table[(first + slot) * actionCount + action]);
      vectors.push({ action, visible: visibleValue(pomdp, states[0]), values });
    }
  }
  return { kind: 'vectors', name: pomdp.name, vectors, slotOfState };
}
