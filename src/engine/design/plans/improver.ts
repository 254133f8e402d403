import type { Arena, Point } from '../arena.js';
import type { InformedBound } from '../bounds/informed.js';
import type { Dice } from '../dice.js';
import { SparseBelief } from '../sparse-belief.js';
import { Planner } from './backup.js';
import { PlanGraph, uniform } from './graph.js';
import { commit, NOISE, replacements, rewire, standIns, takeCheapest } from './rewire.js';
import type { Plan } from './roster.js';
import { findTraffic, type Traffic } from './traffic.js';

/** The share of a round's gain that is given back for a smaller controller. */
const GIVEN_BACK = 0.15;
/** Rounds for which a plan that the controller does not use is kept after a trial last needed it. */
const ROUNDS_KEPT = 2;
/** Values may be off by as much as the last round gained, up to this share of the controller's. */
const MOST_SLACK = 0.05;
const MOST_DEPTH = 60;

/** Policy iteration on a controller: new plans for the beliefs that matter, edges to the best plans, and fewer plans. */
export class Improver {
  graph: PlanGraph;
  /** Of the controller, about. */
  nodes = 1;
  lastGain = Infinity;
  private planner: Planner;
  private valueBefore: number;

  /** `guide` tells which actions are worth a try. */
  constructor(
    arena: Arena,
    private readonly guide: InformedBound,
    private readonly dice: Dice,
  ) {
    this.graph = PlanGraph.blind(arena);
    this.planner = new Planner(this.graph);
    this.valueBefore = this.graph.value;
    this.graph.slack = MOST_SLACK * this.graph.scale;
  }

  /** Makes plans for the beliefs of a run, from the last to the first. */
  learnFrom(path: readonly Point[]): void {
    for (const point of path.toReversed()) this.planner.backUp(point);
  }

  /** A run that follows the plans for a while, and then takes the guide's advice for a while. */
  wander(): Point[] {
    const { graph, dice } = this;
    const { arena } = graph;
    const { starts, actionCount } = arena.dynamics;
    const start = starts[dice.pick(starts.map(({ belief }) => belief.mass))];
    const path: Point[] = [{ group: start.part, belief: start.belief.copy(1) }];
    const depth = Math.min(MOST_DEPTH, 2 / (1 - arena.discount));
    const [boldness, clairvoyance] = [dice.fraction() ** 2, dice.fraction()];
    const byAction = new Float64Array(actionCount);
    const state = new SparseBelief(1);
    for (let point = path[0]; path.length < depth; path.push(point)) {
      const { group, belief } = point;
      let action: number;
      if (dice.fraction() > boldness) {
        const plan = graph.best(group, belief);
        arena.opponent?.recall(plan);
        action = plan.action;
      } else if (dice.fraction() < 0.2) action = Math.floor(dice.fraction() * actionCount);
      else if (dice.fraction() > clairvoyance) action = this.guide.actionValues(group, belief, byAction);
      else {
        state.clear();
        state.add(belief.states[dice.pick(belief.weights)], 1);
        action = this.guide.actionValues(group, state, byAction);
      }
      const next = this.sampleStep(point, action);
      if (!next) break;
      point = next;
    }
    return path;
  }

  /** Makes plans for what the controller believes on its nodes and edges, and wires in all that gain. */
  improve(work: number): void {
    const { graph, dice } = this;
    graph.chooseStarts();
    const traffic = findTraffic(graph);
    const visited = [...traffic];
    const weights = visited.map(([, { mass }]) => mass ** 0.7);
    const most = 3 * visited.length;
    for (let count = 0, end = graph.clock.work + work; count < most && graph.clock.work < end; count++) {
      const [plan, visits] = visited[dice.pick(weights)];
      const { group, action } = plan;
      graph.arena.opponent?.recall(plan);
      let point: Point | undefined = { group, belief: visits.copy(1) };
      if (dice.fraction() < 0.8) point = this.sampleStep(point, action) ?? point;
      this.planner.backUp(point);
      graph.clock.spend(4 * weights.length);
    }
    rewire(graph, traffic, graph.roster);
    graph.chooseStarts();
  }

  /** Ends a round: drops the plans that bring least, more of them if the controller has over `mostNodes`. */
  tidy(mostNodes: number): void {
    const { graph } = this;
    const traffic = findTraffic(graph);
    const allowance = GIVEN_BACK * Math.max(0, graph.value - this.valueBefore) + NOISE * graph.scale;
    const offers = standIns(graph, traffic);
    let { pairs, loss } = takeCheapest(offers, allowance);
    if (traffic.size - pairs.size > mostNodes)
      ({ pairs, loss } = takeCheapest(offers, Infinity, traffic.size - mostNodes));
    const undone = commit(graph, replacements(graph, traffic, pairs), graph.value - 2 * Math.max(loss, allowance));
    for (const { from } of undone) pairs.delete(from);
    for (const plan of pairs.keys()) {
      traffic.delete(plan);
      plan.lastUsed = -Infinity;
    }
    this.nodes = traffic.size;
    this.graph = graph.copy(this.keepSpares(traffic));
    this.graph.round++;
    this.lastGain = graph.value - this.valueBefore;
    this.graph.slack = Math.min(this.lastGain, MOST_SLACK * graph.scale);
    this.reevaluate();
  }

  /** Goes on under another discount. */
  moveTo(arena: Arena): void {
    this.graph.arena = arena;
    this.reevaluate();
  }

  private reevaluate(): void {
    this.graph.evaluate([...this.graph.starts, ...this.graph.plans]);
    this.planner = new Planner(this.graph);
    this.valueBefore = this.graph.value;
  }

  /** Leads edges past the unused plans that others have overtaken. Returns the unused plans that are worth keeping. */
  private keepSpares(traffic: Traffic): Plan[] {
    const { graph } = this;
    const { arena } = graph;
    const heirs = new Map<Plan, Plan>();
    for (const plan of graph.plans) {
      const visits = traffic.get(plan);
      if (visits) {
        plan.home = visits;
        continue;
      }
      const best = graph.best(plan.group, plan.home);
      if (graph.worth(best, plan.home) >= graph.worth(plan, plan.home)) heirs.set(plan, best);
    }
    for (const { next } of graph.plans) next.forEach((plan, place) => (next[place] = heirs.get(plan) ?? plan));
    const recent = graph.plans.filter(({ lastUsed }) => lastUsed > graph.round - ROUNDS_KEPT);
    const general = Array.from({ length: arena.groupCount }, (_, group) => graph.best(group, uniform(arena, group)));
    return [...recent.map((plan) => heirs.get(plan) ?? plan), ...general];
  }

  private sampleStep(point: Point, action: number): Point | undefined {
    const { arena } = this.graph;
    const chances: number[] = [];
    arena.forEachOutcome(point, action, ({ mass }, _, place) => (chances[place] = mass));
    const place = this.dice.pick(chances);
    return place < 0 ? undefined : arena.step(point, action, place);
  }
}
