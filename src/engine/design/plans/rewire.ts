import type { SparseBelief } from '../sparse-belief.js';
import type { PlanGraph } from './graph.js';
import { Roster, type Plan } from './roster.js';
import type { Traffic } from './traffic.js';

const MOST_TRIES = 4;
/** Edges that carry less than this share of all visits are left as they are. */
const QUIET = 1e-10;
/** Differences under this share of the value are taken for rounding. */
export const NOISE = 1e-9;

/** Edges that are to lead to another plan, and the visits that cross them. */
export interface Change {
  readonly edges: readonly { readonly next: Plan[]; readonly place: number }[];
  readonly from: Plan;
  readonly to: Plan;
  readonly belief: SparseBelief;
  /** What it gains at the values last found. */
  gain: number;
}

/** Points each edge at the plan of the roster that is worth most for the visits that cross it. */
export function rewire(graph: PlanGraph, traffic: Traffic, roster: Roster): void {
  const { arena } = graph;
  const least = NOISE * graph.scale;
  const quiet = [...traffic.values()].reduce((sum, { mass }) => sum + QUIET * mass, 0);
  const changes: Change[] = [];
  for (const [plan, belief] of traffic) {
    const { group, action, next } = plan;
    const own: Change[] = [];
    arena.opponent?.recall(plan);
    arena.forEachOutcome({ group, belief }, action, (after, groupAfter, place) => {
      const to = after.mass > quiet && roster.best(groupAfter, after);
      const gain = to ? arena.discount * (graph.worth(to, after) - graph.worth(next[place], after)) : 0;
      if (!to || gain <= least) return;
      const edges = [{ next, place }];
      own.push({ edges, from: next[place], to, belief: after.copy(arena.discount * after.mass), gain });
    });
    changes.push(...unanswerable(graph, plan, belief, own));
  }
  commit(graph, changes, graph.value);
}

/** Of the changes to one plan's edges, as many of the best as still gain once an opponent has answered them. */
function unanswerable({ arena, values }: PlanGraph, plan: Plan, belief: SparseBelief, changes: Change[]): Change[] {
  const { opponent } = arena;
  if (!opponent || changes.length === 0) return changes;
  const present = opponent.future(plan, belief, values);
  changes.sort((a, b) => b.gain - a.gain);
  for (let count = changes.length; count > 0; count >>= 1) {
    const next = [...plan.next];
    for (const { edges, to } of changes.slice(0, count)) next[edges[0].place] = to;
    if (opponent.future({ ...plan, next }, belief, values) > present) return changes.slice(0, count);
  }
  return [];
}

/** For each pair, the change that leads all edges into the first plan to the second. */
export function replacements(graph: PlanGraph, traffic: Traffic, pairs: ReadonlyMap<Plan, Plan>): Change[] {
  const edgesTo = new Map([...pairs.keys()].map((plan) => [plan, [] as Change['edges'][number][]]));
  for (const next of [graph.starts, ...graph.plans.map((plan) => plan.next)]) {
    next.forEach((plan, place) => edgesTo.get(plan)?.push({ next, place }));
    graph.clock.spend(20 * next.length);
  }
  return [...pairs].map(([from, to]) => {
    const belief = traffic.get(from) as SparseBelief;
    return {
      edges: edgesTo.get(from) ?? [],
      from,
      to,
      belief,
      gain: graph.worth(to, belief) - graph.worth(from, belief),
    };
  });
}

/**
 * Makes as many of the changes as leave the value at `floor` or above, and returns those that it took back. Changes
 * interact, but the old visits and the new values tell exactly how much of the outcome is due to each.
 */
export function commit(graph: PlanGraph, changes: readonly Change[], floor: number): Change[] {
  if (changes.length === 0) return [];
  const before = graph.values.slice(0, graph.size);
  const expected = new Map(changes.map((change) => [change, change.gain]));
  const surprise = (change: Change): number => change.gain - Math.min(0, expected.get(change) as number);
  const undone: Change[] = [];
  let made = [...changes];
  for (const change of made) lead(change, change.to);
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
    count = tries === MOST_TRIES ? made.length : count || Math.ceil(made.length / 2);
    for (const change of made.slice(0, count)) {
      lead(change, change.from);
      undone.push(change);
    }
    made = made.slice(count);
    graph.values.set(before);
  }
  return undone;
}

function lead({ edges }: Change, plan: Plan): void {
  for (const { next, place } of edges) next[place] = plan;
}

/** What going without each plan of a controller costs, if its visits go to the best of the others. The cheapest first. */
export function standIns(graph: PlanGraph, traffic: Traffic): { plan: Plan; other: Plan; loss: number }[] {
  const roster = new Roster(graph, graph.clock, traffic.keys());
  return [...traffic]
    .flatMap(([plan, belief]) => {
      const other = roster.best(plan.group, belief, plan);
      return other ? { plan, other, loss: Math.max(0, graph.worth(plan, belief) - graph.worth(other, belief)) } : [];
    })
    .sort((a, b) => a.loss - b.loss);
}

/** The first of the offers that can be taken together, up to a total loss and a number. */
export function takeCheapest(
  offers: ReturnType<typeof standIns>,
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
