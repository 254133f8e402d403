import { SparseBelief } from '../sparse-belief.js';
import { successorsFirst, type PlanGraph } from './graph.js';
import type { Plan } from './roster.js';
import { settle } from './settle.js';

const TOLERANCE = 3e-4;

/** For each plan that a run comes to, its discounted visits by state: what the controller believes there. */
export type Traffic = Map<Plan, SparseBelief>;

export function findTraffic(graph: PlanGraph): Traffic {
  const { arena, clock } = graph;
  const { stateCount, starts } = arena.dynamics;
  const order = successorsFirst(graph.starts).reverse();
  graph.answer(order);
  const moved = new Float64Array(stateCount);
  const begin = (waiting: Float64Array): void =>
    starts.forEach(({ belief: { states, weights } }, at) =>
      states.forEach((state, index) => (waiting[graph.starts[at].base + state] += weights[index])),
    );
  // The unknowns are the visits that wait at the start of a sweep, having come by an edge that leads back.
  const waiting = new Float64Array(graph.size);
  begin(waiting);
  if (arena.horizon === Infinity) {
    const sweep = (vector: Float64Array, constant: number): void => {
      for (const plan of order) passOn(graph, plan, vector, moved);
      if (constant) begin(vector);
    };
    settle(waiting, sweep, TOLERANCE, clock);
  }
  const traffic: Traffic = new Map();
  const visits = new SparseBelief(stateCount);
  for (const plan of order) {
    visits.clear();
    for (let state = arena.firstState(plan.group), end = arena.endState(plan.group); state < end; state++) {
      if (waiting[plan.base + state] !== 0) visits.add(state, Math.abs(waiting[plan.base + state]));
    }
    if (visits.mass > 0) traffic.set(plan, visits.copy());
    passOn(graph, plan, waiting, moved);
  }
  return traffic;
}

/** Moves what waits at a plan one step on. `moved` is all zeros before and after. */
function passOn({ arena, clock }: PlanGraph, plan: Plan, waiting: Float64Array, moved: Float64Array): void {
  const { group, action, next, base } = plan;
  const { arrivals, transitions, stateCount } = arena.dynamics;
  const { offsets: moves, columns: targets, values: weights } = transitions;
  const first = arena.firstState(group);
  const end = arena.endState(group);
  let work = 0;
  for (let state = first; state < end; state++) {
    const visits = arena.discount * waiting[base + state];
    waiting[base + state] = 0;
    if (visits === 0 || next.length === 0) continue;
    const row = action * stateCount + state;
    for (let entry = moves[row], last = moves[row + 1]; entry < last; entry++, work++)
      moved[targets[entry]] += visits * weights[entry];
  }
  if (work > 0) {
    arena.opponent?.recall(plan);
    const { offsets, columns, values: chances } = arrivals;
    const firstOutcome = arena.firstOutcome(group, action);
    for (let place = 0; place < next.length; place++) {
      const nextBase = next[place].base;
      for (let entry = offsets[firstOutcome + place], last = offsets[firstOutcome + place + 1]; entry < last; entry++) {
        const state = columns[entry];
        waiting[(nextBase + state) | 0] += chances[entry] * moved[state];
      }
    }
    arena.clearArrivals(moved, next);
    work += offsets[firstOutcome + next.length] - offsets[firstOutcome] + 4 * next.length;
  }
  clock.spend(2 * work + end - first + 40);
}
