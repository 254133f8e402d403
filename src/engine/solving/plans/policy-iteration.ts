import type { Controller } from '../../../model/controller.js';
import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import type { InformedBound } from '../bounds/informed.js';
import type { Random } from '../random.js';
import { Planner } from './backup.js';
import { adopt } from './controllers.js';
import { PlanGraph, successorsFirst } from './graph.js';
import type { Nature } from './nature.js';
import { occupancyOf, type Occupancy } from './occupancy.js';
import type { Plan } from './plan-set.js';
import { removals, replace, rewire, takeCheapest } from './rewire.js';
import { Runs } from './runs.js';
import { POLICY_ITERATION } from './tuning.js';

/** How the work of a round grows, and the shares of it for each kind of belief. */
type Pace = Readonly<Record<'least' | 'growth' | 'forRuns' | 'forOwnBeliefs', number>>;

/** Policy iteration on a controller: new plans for the beliefs that matter, edges to the best plans, and fewer plans. */
export class PolicyIteration {
  graph: PlanGraph;
  /** Of the controller, about. */
  nodes = 1;
  private planner: Planner;
  private readonly runs: Runs;
  private valueBefore: number;
  private lastGain = Infinity;
  /** What the last round spent beyond its new plans. */
  private upkeep = 0;

  /** `guide` tells which actions are worth a try. Against `nature`, plans maximise their worst value. */
  constructor(
    mdp: BeliefMdp,
    guide: InformedBound,
    private readonly random: Random,
    private readonly pace: Pace,
    nature?: Nature,
  ) {
    this.graph = PlanGraph.blind(mdp, nature);
    this.planner = new Planner(this.graph);
    this.runs = new Runs(guide, random, mdp.dynamics.actionCount);
    this.valueBefore = this.graph.value;
    this.graph.slack = POLICY_ITERATION.accuracy.loosest * this.graph.scale;
  }

  /** `onLeap` is called after a large gain, before plans are dropped, as that may take longer than the time that is left. */
  round(work: number, mostNodes: number, onLeap?: () => void): void {
    const { graph, pace } = this;
    const { perNode, perGroup } = POLICY_ITERATION.mostPlans;
    this.backUpAlong(() => this.runs.mixed(graph), pace.forRuns * work);
    const began = graph.budget.work;
    graph.chooseStarts();
    graph.slack = Math.max(graph.slack, POLICY_ITERATION.accuracy.loosest * (graph.value - this.valueBefore));
    const occupancy = occupancyOf(graph);
    this.backUpOwnBeliefs(occupancy, pace.forOwnBeliefs * work);
    rewire(graph, occupancy, graph.all);
    if (graph.value - this.valueBefore > POLICY_ITERATION.leap * graph.scale) onLeap?.();
    this.dropLeastUseful(perNode * mostNodes + perGroup * graph.mdp.groupCount);
    this.upkeep = graph.budget.work - began - pace.forOwnBeliefs * work;
  }

  /** The work for the round after one of `work`, which cost the caller `overhead` besides. */
  workAfter(work: number, overhead = 0): number {
    const wanted = POLICY_ITERATION.workPerUpkeep * (this.upkeep + overhead);
    return Math.max(this.pace.least, Math.min(this.pace.growth * work, wanted));
  }

  /** Whether the last round gained under this share of the value. */
  gainedUnder(share: number): boolean {
    return this.lastGain < share * this.graph.scale;
  }

  /** Makes plans for the beliefs of runs, from the last of each to the first. */
  backUpAlong(nextRun: () => readonly Point[], work: number): void {
    const { budget } = this.graph;
    for (const end = budget.work + work; budget.work < end; budget.spend(1000))
      for (const point of nextRun().toReversed()) this.planner.backUp(point);
  }

  /** Takes a controller's nodes as plans to choose from. */
  learn(controller: Controller): void {
    const { graph } = this;
    graph.evaluate(adopt(graph, controller));
    graph.chooseStarts();
  }

  /** Learns a controller that is worth about `value`, and counts the next round's gain from there. */
  startFrom(controller: Controller, value: number): void {
    const { graph } = this;
    graph.slack = Math.max(graph.slack, POLICY_ITERATION.accuracy.loosest * Math.abs(value - graph.value));
    this.learn(controller);
    this.valueBefore = graph.value;
    this.nodes = successorsFirst(graph.starts).length;
  }

  /** Goes on under another discount, or after nature's bounds have changed. */
  moveTo(mdp: BeliefMdp): void {
    const { graph } = this;
    graph.mdp = mdp;
    graph.evaluate([...graph.starts, ...graph.plans]);
    this.planner = new Planner(graph);
    this.valueBefore = graph.value;
  }

  /** Makes plans for what the controller believes on its nodes and edges. */
  private backUpOwnBeliefs(occupancy: Occupancy, work: number): void {
    const { graph, random } = this;
    const visited = [...occupancy];
    const weights = visited.map(([, { mass }]) => mass ** 0.7);
    for (
      let count = 0, end = graph.budget.work + work;
      count < 3 * visited.length && graph.budget.work < end;
      count++
    ) {
      const [plan, visits] = visited[random.pick(weights)];
      graph.nature?.recall(plan);
      const onNode = { group: plan.group, belief: visits.copy(1) };
      this.planner.backUp((random.fraction() < 0.8 && this.runs.step(graph.mdp, onNode, plan.action)) || onNode);
      graph.budget.spend(4 * weights.length);
    }
  }

  /** Gives back some of the round's gain for fewer plans, and more if the controller has over `mostPlans`. */
  private dropLeastUseful(mostPlans: number): void {
    const { graph } = this;
    const { givenBack, noise, accuracy } = POLICY_ITERATION;
    const occupancy = occupancyOf(graph);
    const allowance = givenBack * Math.max(0, graph.value - this.valueBefore) + noise * graph.scale;
    const offers = removals(graph, occupancy);
    let { pairs, loss } = takeCheapest(offers, allowance);
    if (occupancy.size - pairs.size > mostPlans)
      ({ pairs, loss } = takeCheapest(offers, Infinity, occupancy.size - mostPlans));
    for (const { from } of replace(graph, occupancy, pairs, graph.value - 2 * Math.max(loss, allowance)))
      pairs.delete(from);
    for (const plan of pairs.keys()) {
      occupancy.delete(plan);
      plan.lastUsed = -Infinity;
    }
    this.nodes = occupancy.size;
    this.graph = graph.copy(this.keepSpares(occupancy));
    this.graph.round++;
    this.lastGain = graph.value - this.valueBefore;
    this.graph.slack = Math.min(this.lastGain, accuracy.loosest * graph.scale);
    this.moveTo(graph.mdp);
  }

  /** Leads edges past the unused plans that others have overtaken. Returns the unused plans that are worth keeping. */
  private keepSpares(occupancy: Occupancy): Plan[] {
    const { graph } = this;
    const { mdp } = graph;
    const heirs = new Map<Plan, Plan>();
    for (const plan of graph.plans) {
      plan.belief = occupancy.get(plan) ?? plan.belief;
      if (occupancy.has(plan)) continue;
      const best = graph.best(plan.group, plan.belief);
      if (graph.worth(best, plan.belief) >= graph.worth(plan, plan.belief)) heirs.set(plan, best);
    }
    for (const { next } of graph.plans) next.forEach((plan, place) => (next[place] = heirs.get(plan) ?? plan));
    const recent = graph.plans.filter(({ lastUsed }) => lastUsed > graph.round - POLICY_ITERATION.roundsKept);
    const general = Array.from({ length: mdp.groupCount }, (_, group) => graph.best(group, mdp.uniform(group)));
    return [...recent.map((plan) => heirs.get(plan) ?? plan), ...general];
  }
}
