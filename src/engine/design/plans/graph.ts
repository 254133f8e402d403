import type { Clock } from '../../clock.js';
import type { Arena, Point } from '../arena.js';
import { SparseBelief } from '../sparse-belief.js';
import { Roster, type Plan } from './roster.js';
import { settle } from './settle.js';

/** The error sought in the plans' values, as a share of the graph's. A small graph can afford far less. */
const ACCURACY = 1e-4;
const SMALL_ACCURACY = 1e-9;
const SMALL_SIZE = 1500;
/** How often an opponent may think again in one evaluation. */
const MOST_ANSWERS = 8;

/**
 * Plans that lead to each other. Those that the starts lead to are a controller, and the others are kept for beliefs that
 * it does not meet yet. The values are estimates that guide the search: a result is evaluated anew.
 */
export class PlanGraph {
  plans: Plan[] = [];
  /** For each start of the dynamics. */
  readonly starts: Plan[] = [];
  values = new Float64Array(0);
  /** How many of `values` are in use. */
  size = 0;
  roster: Roster;
  round = 0;
  /** While values still move by this much, they need not be found more closely. */
  slack = 0;
  readonly clock: Clock;
  private readonly arrived: Float64Array;

  constructor(public arena: Arena) {
    this.clock = arena.dynamics.clock;
    this.roster = new Roster(this, this.clock, []);
    this.arrived = new Float64Array(arena.dynamics.stateCount);
  }

  /** The plans that repeat one action for ever. */
  static blind(arena: Arena): PlanGraph {
    const graph = new PlanGraph(arena);
    const { actionCount, partCount, starts } = arena.dynamics;
    for (let group = 0; group < arena.groupCount; group++) {
      const home = group < partCount ? uniform(arena, group) : graph.plans[(group % partCount) * actionCount].home;
      for (let action = 0; action < actionCount; action++) graph.place(group, action, [], home);
    }
    for (const { group, action, next } of graph.plans) {
      const first = arena.firstOutcome(group, action);
      for (let place = 0; place < arena.outcomeCount(group, action); place++)
        next.push(graph.plans[arena.groupAfter(group, first + place) * actionCount + action]);
    }
    for (const { part } of starts) graph.starts.push(graph.plans[part * actionCount]);
    graph.evaluate(graph.plans);
    graph.chooseStarts();
    return graph;
  }

  get value(): number {
    return this.arena.dynamics.starts.reduce((sum, { belief }, at) => sum + this.worth(this.starts[at], belief), 0);
  }

  /** What differences of value are measured against. */
  get scale(): number {
    return Math.max(Math.abs(this.value), 1e-4 * this.arena.dynamics.largestReward);
  }

  /** About as many as its product with the model has. */
  get edgeCount(): number {
    return this.plans.reduce((sum, plan) => sum + this.entriesOf(plan), 0);
  }

  worth(plan: Plan, belief: SparseBelief): number {
    return belief.dot(this.values, plan.base);
  }

  /** Every group has a plan. */
  best(group: number, belief: SparseBelief): Plan {
    return this.roster.best(group, belief) as Plan;
  }

  chooseStarts(roster = this.roster): void {
    this.arena.dynamics.starts.forEach(({ part, belief }, at) => {
      const best = roster.best(part, belief);
      if (best && this.worth(best, belief) > this.worth(this.starts[at], belief)) this.starts[at] = best;
    });
  }

  add({ group, belief }: Point, action: number, next: Plan[]): Plan {
    const plan = this.place(group, action, next, belief);
    this.renew(plan);
    return plan;
  }

  /** A plan whose values are yet to be found. */
  place(group: number, action: number, next: Plan[], home: SparseBelief): Plan {
    const first = this.arena.firstState(group);
    const plan = { group, action, next, base: this.size - first, home, lastUsed: this.round };
    this.size += this.arena.endState(group) - first;
    if (this.size > this.values.length) {
      const larger = new Float64Array(2 * this.size);
      larger.set(this.values);
      this.values = larger;
    }
    this.plans.push(plan);
    this.roster.add(plan);
    return plan;
  }

  /** Renews the values of all that these plans lead to. */
  evaluate(roots: Iterable<Plan>): void {
    const order = successorsFirst(roots);
    const accuracy = this.size < SMALL_SIZE ? SMALL_ACCURACY * this.scale : Math.max(ACCURACY * this.scale, this.slack);
    const sweep = (values: Float64Array, constant: number): void => {
      for (const plan of order) this.backUp(plan, values, constant);
    };
    if (this.arena.horizon < Infinity) return order.forEach((plan) => this.renew(plan));
    this.answer(order);
    for (let answers = 1; ; answers++) {
      settle(this.values.subarray(0, this.size), sweep, accuracy * (1 - this.arena.discount), this.clock);
      if (answers === MOST_ANSWERS || this.answer(order) <= accuracy) return;
    }
  }

  /** Lets the opponent, if there is one, choose for these plans. Returns the most that it gains anywhere. */
  answer(plans: readonly Plan[]): number {
    const { opponent } = this.arena;
    return opponent ? plans.reduce((most, plan) => Math.max(most, opponent.answer(plan, this.values)), 0) : 0;
  }

  /** A graph of copies of what the starts and these plans lead to. */
  copy(roots: readonly Plan[] = []): PlanGraph {
    const { arena } = this;
    const graph = new PlanGraph(arena);
    const copies = new Map<Plan, Plan>();
    for (const plan of successorsFirst([...this.starts, ...roots])) {
      const copy = graph.place(plan.group, plan.action, [], plan.home);
      const [first, end] = [arena.firstState(plan.group), arena.endState(plan.group)];
      graph.values.set(this.values.subarray(plan.base + first, plan.base + end), copy.base + first);
      copy.lastUsed = plan.lastUsed;
      copies.set(plan, copy);
    }
    for (const [plan, copy] of copies) for (const next of plan.next) copy.next.push(copies.get(next) as Plan);
    for (const start of this.starts) graph.starts.push(copies.get(start) as Plan);
    graph.round = this.round;
    this.clock.spend(2 * graph.size + 300 * copies.size);
    return graph;
  }

  private entriesOf({ group, action, next }: Plan): number {
    const { arena } = this;
    const { arrivals, transitions, stateCount } = arena.dynamics;
    const [outcome, shift] = [arena.firstOutcome(group, action), action * stateCount];
    const moves =
      transitions.offsets[shift + arena.endState(group)] - transitions.offsets[shift + arena.firstState(group)];
    return moves + arrivals.offsets[outcome + next.length] - arrivals.offsets[outcome];
  }

  private renew(plan: Plan): void {
    this.arena.opponent?.answer(plan, this.values);
    this.backUp(plan, this.values, 1);
  }

  private backUp(plan: Plan, values: Float64Array, constant: number): void {
    const { group, action, next, base } = plan;
    const { arena, arrived } = this;
    const { arrivals, transitions, rewards, stateCount } = arena.dynamics;
    arena.opponent?.recall(plan);
    const firstOutcome = arena.firstOutcome(group, action);
    const { offsets, columns, values: chances } = arrivals;
    for (let place = 0; place < next.length; place++) {
      const nextBase = next[place].base;
      for (let entry = offsets[firstOutcome + place], end = offsets[firstOutcome + place + 1]; entry < end; entry++) {
        const state = columns[entry];
        arrived[state] += chances[entry] * values[(nextBase + state) | 0];
      }
    }
    const { offsets: moves, columns: targets, values: weights } = transitions;
    const { discount } = arena;
    const first = arena.firstState(group);
    const end = arena.endState(group);
    const shift = action * stateCount;
    for (let state = first; state < end; state++) {
      let future = 0;
      for (let entry = moves[shift + state], last = moves[shift + state + 1]; entry < last; entry++)
        future += weights[entry] * arrived[targets[entry]];
      values[base + state] = constant * rewards[shift + state] + discount * future;
    }
    arena.clearArrivals(arrived, next);
    this.clock.spend(2 * (this.entriesOf(plan) + end - first) + 8 * next.length + 40);
  }
}

/** All that the roots lead to, each after its successors as far as cycles allow. */
export function successorsFirst(roots: Iterable<Plan>): Plan[] {
  const order: Plan[] = [];
  const seen = new Set<Plan>();
  for (const root of roots) {
    if (seen.has(root)) continue;
    seen.add(root);
    for (const path = [{ plan: root, place: 0 }]; path.length > 0;) {
      const top = path[path.length - 1];
      const plan = top.plan.next[top.place++];
      if (!plan) {
        order.push(top.plan);
        path.pop();
      } else if (!seen.has(plan)) {
        seen.add(plan);
        path.push({ plan, place: 0 });
      }
    }
  }
  return order;
}

export function uniform(arena: Arena, group: number): SparseBelief {
  const [first, end] = [arena.firstState(group), arena.endState(group)];
  const belief = new SparseBelief(end - first);
  for (let state = first; state < end; state++) belief.add(state, 1 / (end - first));
  return belief;
}
