import { Belief } from '../../beliefs/belief.js';
import { successorsFirst, type PlanGraph } from './graph.js';
import type { Plan } from './plan-set.js';
import { approachFixedPoint } from './linear-system.js';
import { POLICY_ITERATION } from './tuning.js';

/** For each plan that a run comes to, its discounted visits by state: what the controller believes there. */
export type Occupancy = Map<Plan, Belief>;

export function occupancyOf(graph: PlanGraph): Occupancy {
  const { mdp, budget } = graph;
  const { stateCount, starts } = mdp.dynamics;
  const order = successorsFirst(graph.starts).reverse();
  graph.prepareSweeps(order);
  const moved = new Float64Array(stateCount);
  const begin = (waiting: Float64Array): void =>
    starts.forEach(({ belief }, at) =>
      belief.forEach((state, weight) => (waiting[graph.starts[at].base + state] += weight)),
    );
  // The unknowns are the visits that wait at the start of a sweep, having come by an edge that leads back.
  const waiting = new Float64Array(graph.size);
  begin(waiting);
  if (mdp.horizon === Infinity) {
    const sweep = (vector: Float64Array, constant: number): void => {
      for (const plan of order) passOn(graph, plan, vector, moved);
      if (constant) begin(vector);
    };
    approachFixedPoint(waiting, sweep, POLICY_ITERATION.accuracy.ofVisits, budget);
  }
  const occupancy: Occupancy = new Map();
  const visits = new Belief(stateCount);
  for (const plan of order) {
    visits.clear();
    for (let state = mdp.firstState(plan.group), end = mdp.endState(plan.group); state < end; state++)
      visits.add(state, Math.abs(waiting[plan.base + state]));
    if (visits.mass > 0) occupancy.set(plan, visits.copy());
    passOn(graph, plan, waiting, moved);
  }
  return occupancy;
}

/** Moves what waits at a plan one step on. `moved` is all zeros before and after. */
function passOn(
  { mdp, nature, exits, budget }: PlanGraph,
  plan: Plan,
  waiting: Float64Array,
  moved: Float64Array,
): void {
  const { group, action, next, base } = plan;
  const { transitions, stateCount } = mdp.dynamics;
  const { offsets: moves, columns: targets, values: weights } = transitions;
  const first = mdp.firstState(group);
  const end = mdp.endState(group);
  let work = 0;
  for (let state = first; state < end; state++) {
    const visits = mdp.discount * waiting[base + state];
    waiting[base + state] = 0;
    if (visits === 0 || next.length === 0) continue;
    const row = action * stateCount + state;
    for (let entry = moves[row], last = moves[row + 1]; entry < last; entry++, work += 2)
      moved[targets[entry]] += visits * weights[entry];
  }
  if (work > 0) {
    nature?.recall(plan);
    work += exits.scatter(plan, moved, waiting) + 8 * next.length;
    mdp.clearArrivals(moved, next);
  }
  budget.spend(work + end - first + 40);
}
