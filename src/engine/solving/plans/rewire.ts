import type { Belief } from '../../beliefs/belief.js';
import type { PlanGraph } from './graph.js';
import type { Occupancy } from './occupancy.js';
import { PlanSet, type Plan } from './plan-set.js';
import { POLICY_ITERATION } from './tuning.js';

/** What going without a plan costs, if its visits go to another. */
export interface Removal {
  readonly plan: Plan;
  readonly other: Plan;
  readonly loss: number;
}

/** Edges that are to lead to another plan, and the visits that cross them. */
interface Change {
  readonly edges: readonly { readonly next: Plan[]; readonly place: number }[];
  readonly from: Plan;
  readonly to: Plan;
  readonly belief: Belief;
  /** What it gains at the values last found. */
  gain: number;
}

/** Points each edge, and each start, at the plan `among` these that is worth most for the visits that cross it. */
export function rewire(graph: PlanGraph, occupancy: Occupancy, among: PlanSet): void {
  const { mdp } = graph;
  const least = POLICY_ITERATION.noise * graph.scale;
  const quiet = [...occupancy.values()].reduce((sum, { mass }) => sum + POLICY_ITERATION.leastVisits * mass, 0);
  const changes: Change[] = [];
  for (const [plan, belief] of occupancy) {
    const { group, action, next } = plan;
    const own: Change[] = [];
    graph.nature?.recall(plan);
    mdp.forEachOutcome({ group, belief }, action, (after, groupAfter, place) => {
      const to = after.mass > quiet && among.best(groupAfter, after);
      const gain = to ? mdp.discount * (graph.worth(to, after) - graph.worth(next[place], after)) : 0;
      if (!to || gain <= least) return;
      const edges = [{ next, place }];
      own.push({ edges, from: next[place], to, belief: after.copy(mdp.discount * after.mass), gain });
    });
    changes.push(...unanswerable(graph, plan, belief, own));
  }
  commit(graph, changes, graph.value);
  graph.chooseStarts(among);
}

/** Of the changes to one plan's edges, as many of the best as still gain once nature has answered them. */
function unanswerable({ nature, values }: PlanGraph, plan: Plan, belief: Belief, changes: Change[]): Change[] {
  if (!nature || changes.length === 0) return changes;
  const present = nature.future(plan, belief, values);
  changes.sort((a, b) => b.gain - a.gain);
  for (let count = changes.length; count > 0; count >>= 1) {
    const next = [...plan.next];
    for (const { edges, to } of changes.slice(0, count)) next[edges[0].place] = to;
    if (nature.future({ ...plan, next }, belief, values) > present) return changes.slice(0, count);
  }
  return [];
}

/** For each pair, leads all edges into the first plan to the second. Returns the changes that `floor` does not allow. */
export function replace(
  graph: PlanGraph,
  occupancy: Occupancy,
  pairs: ReadonlyMap<Plan, Plan>,
  floor: number,
): Change[] {
  const edgesTo = new Map([...pairs.keys()].map((plan) => [plan, [] as Change['edges'][number][]]));
  for (const next of [graph.starts, ...graph.plans.map((plan) => plan.next)]) {
    next.forEach((plan, place) => edgesTo.get(plan)?.push({ next, place }));
    graph.budget.spend(20 * next.length);
  }
  const changes = [...pairs].map(([from, to]): Change => {
    const belief = occupancy.get(from) as Belief;
    const gain = graph.worth(to, belief) - graph.worth(from, belief);
    return { edges: edgesTo.get(from) ?? [], from, to, belief, gain };
  });
  return commit(graph, changes, floor);
}

/**
 * Makes as many of the changes as leave the value at `floor` or above, and returns those that it took back. Changes
 * interact, but the old visits and the new values tell exactly how much of the outcome is due to each.
 */
function commit(graph: PlanGraph, changes: readonly Change[], floor: number): Change[] {
  if (changes.length === 0) return [];
  const before = graph.values.slice(0, graph.size);
  const expected = new Map(changes.map((change) => [change, change.gain]));
  const surprise = (change: Change): number => change.gain - Math.min(0, expected.get(change) as number);
  const undone: Change[] = [];
  let made = [...changes];
  for (const change of made) pointAt(change, change.to);
  for (let tries = 1; made.length > 0; tries++) {
    graph.evaluate([...graph.starts, ...made.map(({ from }) => from)]);
    let deficit = floor - graph.value;
    if (deficit <= 0) break;
    for (const change of made)
      change.gain = graph.worth(change.to, change.belief) - graph.worth(change.from, change.belief);
    made.sort((a, b) => surprise(a) - surprise(b));
    let count = 0;
    // With each try, more than the bare deficit is taken back.
    for (deficit *= 1 + tries; count < made.length && deficit > 0 && surprise(made[count]) < 0; count++)
      deficit += surprise(made[count]);
    count = tries === POLICY_ITERATION.mostTries ? made.length : count || Math.ceil(made.length / 2);
    for (const change of made.slice(0, count)) {
      pointAt(change, change.from);
      undone.push(change);
    }
    made = made.slice(count);
    graph.values.set(before);
  }
  return undone;
}

function pointAt({ edges }: Change, plan: Plan): void {
  for (const { next, place } of edges) next[place] = plan;
}

/** For each plan of the controller, with the best of the others in its place. The cheapest first. */
export function removals(graph: PlanGraph, occupancy: Occupancy): Removal[] {
  const used = new PlanSet(graph, occupancy.keys());
  return [...occupancy]
    .flatMap(([plan, belief]) => {
      const other = used.best(plan.group, belief, plan);
      return other ? { plan, other, loss: Math.max(0, graph.worth(plan, belief) - graph.worth(other, belief)) } : [];
    })
    .sort((a, b) => a.loss - b.loss);
}

/** The first of the offers that can be taken together, up to a total loss and a number. */
export function takeCheapest(
  offers: readonly Removal[],
  mostLoss: number,
  most = Infinity,
): { pairs: Map<Plan, Plan>; loss: number } {
  const pairs = new Map<Plan, Plan>();
  const needed = new Set<Plan>();
  let total = 0;
  for (const { plan, other, loss } of offers) {
    if (total + loss > mostLoss || pairs.size >= most) break;
    if (needed.has(plan) || pairs.has(other)) continue;
    pairs.set(plan, other);
    needed.add(other);
    total += loss;
  }
  return { pairs, loss: total };
}
