import { valueAtOutset } from '../../../model/goal.js';
import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import type { Belief } from '../../beliefs/belief.js';
import { VectorSearch } from '../../beliefs/best-vector.js';
import type { Budget } from '../../budget.js';
import { stakeOf } from '../gap.js';
import { Exits } from './exits.js';
import { approachFixedPoint } from './linear-system.js';
import type { Nature } from './nature.js';
import { PlanSet, type Plan } from './plan-set.js';
import { POLICY_ITERATION } from './tuning.js';

/**
 * Plans that lead to each other. Those that the starts lead to are a controller, and the others are kept for beliefs that
 * it does not meet yet. The values are estimates that guide the search: a result is evaluated anew.
 */
export class PlanGraph {
  readonly plans: Plan[] = [];
  /** For each start of the dynamics. */
  readonly starts: Plan[] = [];
  values = new Float64Array(0);
  /** How many of `values` are in use. */
  size = 0;
  readonly all: PlanSet = new PlanSet(this, []);
  round = 0;
  /** While values still move by this much, they need not be found more closely. */
  slack = 0;
  readonly budget: Budget;
  readonly search: VectorSearch;
  readonly exits: Exits;
  private readonly arrived: Float64Array;
  private readonly outset: number;

  constructor(
    public mdp: BeliefMdp,
    readonly nature?: Nature,
  ) {
    this.budget = mdp.dynamics.budget;
    this.search = new VectorSearch(this.budget);
    this.exits = new Exits(mdp);
    this.outset = valueAtOutset(mdp.dynamics.pomdp);
    this.arrived = new Float64Array(mdp.dynamics.stateCount);
  }

  /** The plans that repeat one action for ever. */
  static blind(mdp: BeliefMdp, nature?: Nature): PlanGraph {
    const graph = new PlanGraph(mdp, nature);
    const { actionCount, partCount, starts } = mdp.dynamics;
    for (let group = 0; group < mdp.groupCount; group++) {
      const belief = group < partCount ? mdp.uniform(group) : graph.plans[(group % partCount) * actionCount].belief;
      for (let action = 0; action < actionCount; action++) graph.place(group, action, [], belief);
    }
    for (const { group, action, next } of graph.plans)
      mdp.mapOutcomes(group, action, (after) => next.push(graph.plans[after * actionCount + action]));
    for (const { part } of starts) graph.starts.push(graph.plans[part * actionCount]);
    graph.evaluate(graph.plans);
    graph.chooseStarts();
    return graph;
  }

  get value(): number {
    return this.mdp.dynamics.starts.reduce((sum, { belief }, at) => sum + this.worth(this.starts[at], belief), 0);
  }

  /** What differences of value are measured against. */
  get scale(): number {
    const { pomdp, largestReward } = this.mdp.dynamics;
    return Math.max(stakeOf(pomdp, this.value + this.outset), 1e-4 * largestReward);
  }

  /** About as many as its product with the model has. */
  get edgeCount(): number {
    return this.plans.reduce((sum, plan) => sum + this.movesOf(plan) + this.exits.entriesOf(plan), 0);
  }

  worth(plan: Plan, belief: Belief): number {
    return belief.dot(this.values, plan.base);
  }

  /** Every group has a plan. */
  best(group: number, belief: Belief): Plan {
    return this.all.best(group, belief) as Plan;
  }

  chooseStarts(among = this.all): void {
    this.mdp.dynamics.starts.forEach(({ part, belief }, at) => {
      const best = among.best(part, belief);
      if (best && this.worth(best, belief) > this.worth(this.starts[at], belief)) this.starts[at] = best;
    });
  }

  add({ group, belief }: Point, action: number, next: Plan[]): Plan {
    const plan = this.place(group, action, next, belief);
    this.renew(plan);
    return plan;
  }

  /** A plan whose values are yet to be found. */
  place(group: number, action: number, next: Plan[], belief: Belief): Plan {
    const first = this.mdp.firstState(group);
    const plan = { group, action, next, base: this.size - first, belief, lastUsed: this.round };
    this.size += this.mdp.endState(group) - first;
    if (this.size > this.values.length) {
      const larger = new Float64Array(2 * this.size);
      larger.set(this.values);
      this.values = larger;
    }
    this.plans.push(plan);
    this.all.add(plan);
    return plan;
  }

  /** Renews the values of all that these plans lead to. */
  evaluate(roots: Iterable<Plan>): void {
    const order = successorsFirst(roots);
    const { usual, smallGraph, ofSmallGraph } = POLICY_ITERATION.accuracy;
    const accuracy = this.size < smallGraph ? ofSmallGraph * this.scale : Math.max(usual * this.scale, this.slack);
    const sweep = (values: Float64Array, constant: number): void => {
      for (const plan of order) this.backUp(plan, values, constant);
    };
    if (this.mdp.horizon < Infinity) return order.forEach((plan) => this.renew(plan));
    this.prepareSweeps(order);
    for (let answers = 1; ; answers++) {
      approachFixedPoint(this.values.subarray(0, this.size), sweep, accuracy * (1 - this.mdp.discount), this.budget);
      if (answers === POLICY_ITERATION.nature.mostAnswers || this.answer(order) <= accuracy) return;
    }
  }

  /** Where nature plays, the chances of arrival change from sweep to sweep, so they cannot be bundled. */
  prepareSweeps(plans: readonly Plan[]): void {
    if (this.nature) this.answer(plans);
    else if (this.mdp.horizon === Infinity) for (const plan of plans) this.exits.bundle(plan);
  }

  /** Lets nature, if it plays, choose for these plans. Returns the most that it gains anywhere. */
  private answer(plans: readonly Plan[]): number {
    const { nature } = this;
    return nature ? plans.reduce((most, plan) => Math.max(most, nature.answer(plan, this.values)), 0) : 0;
  }

  /** A graph of copies of what the starts and these plans lead to. */
  copy(roots: readonly Plan[] = []): PlanGraph {
    const { mdp } = this;
    const graph = new PlanGraph(mdp, this.nature);
    const copies = new Map<Plan, Plan>();
    for (const plan of successorsFirst([...this.starts, ...roots])) {
      const copy = graph.place(plan.group, plan.action, [], plan.belief);
      const [first, end] = [mdp.firstState(plan.group), mdp.endState(plan.group)];
      graph.values.set(this.values.subarray(plan.base + first, plan.base + end), copy.base + first);
      copy.lastUsed = plan.lastUsed;
      copies.set(plan, copy);
    }
    for (const [plan, copy] of copies) for (const next of plan.next) copy.next.push(copies.get(next) as Plan);
    for (const start of this.starts) graph.starts.push(copies.get(start) as Plan);
    graph.round = this.round;
    this.budget.spend(2 * graph.size + 300 * copies.size);
    return graph;
  }

  private movesOf({ group, action }: Plan): number {
    const { mdp } = this;
    const { transitions, stateCount } = mdp.dynamics;
    const shift = action * stateCount;
    return transitions.offsets[shift + mdp.endState(group)] - transitions.offsets[shift + mdp.firstState(group)];
  }

  private renew(plan: Plan): void {
    this.nature?.answer(plan, this.values);
    this.backUp(plan, this.values, 1);
  }

  private backUp(plan: Plan, values: Float64Array, constant: number): void {
    const { group, action, next, base } = plan;
    const { mdp, arrived } = this;
    const { transitions, rewards, stateCount } = mdp.dynamics;
    this.nature?.recall(plan);
    const work = this.exits.gather(plan, values, arrived);
    const { offsets: moves, columns: targets, values: weights } = transitions;
    const { discount } = mdp;
    const first = mdp.firstState(group);
    const end = mdp.endState(group);
    const shift = action * stateCount;
    for (let state = first; state < end; state++) {
      let future = 0;
      for (let entry = moves[shift + state], last = moves[shift + state + 1]; entry < last; entry++)
        future += weights[entry] * arrived[targets[entry]];
      values[base + state] = constant * rewards[shift + state] + discount * future;
    }
    mdp.clearArrivals(arrived, next);
    this.budget.spend(work + 2 * (this.movesOf(plan) + end - first) + 8 * next.length + 40);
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
