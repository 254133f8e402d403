import { Growable } from '../../../model/sparse.js';
import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import type { PlanGraph } from '../plans/graph.js';
import type { Random } from '../random.js';
import type { InformedBound } from './informed.js';
import { PointGraph } from './point-graph.js';
import { POINTS } from './tuning.js';
import { Visits } from './visits.js';

const { growth, thresholds, sweeps, trial } = POINTS;

/** What the bound needs of the plans, whose values only steer it. */
type Plans = Pick<PlanGraph, 'best' | 'worth' | 'round'>;

/**
 * Decides where the graph of points grows. An edge's *promise* is its visits times the gap between its bound and the plans.
 * Each round gives new teeth and points to the edges whose promise passes a threshold, and then spreads the gain by sweeps.
 */
export class UpperBound {
  /** No policy is worth more. */
  value: number;
  private readonly graph: PointGraph;
  private readonly visits: Visits;
  /** The plans' value at each point and each edge, and the round of the plans that an edge's is from. NaN until it is needed. */
  private readonly pointLows = new Growable(Float64Array);
  private readonly edgeLows = new Growable(Float64Array);
  private readonly measuredIn = new Growable(Int32Array);
  /** For each link, the work that had been done when it last got a tooth. Infinite if the tooth was made for it. */
  private readonly fittedAt = new Growable(Float64Array);
  private threshold = Infinity;
  private gapAtStart = 0;
  /** All that its rounds have taken, and have been given. */
  private work = 1;
  private granted = 1;
  /** The budget's work at which this round stops growing. */
  private growthEnd = 0;
  /** Goes round all points, so that the unvisited ones stay of use as teeth. */
  private cursor = 0;
  private trials = 0;

  constructor(
    private readonly mdp: BeliefMdp,
    private readonly informed: InformedBound,
    private readonly random: Random,
  ) {
    this.graph = new PointGraph(mdp, informed);
    this.visits = new Visits(this.graph);
    this.value = this.graph.boundAtStart();
  }

  /** Spends about this much work, and more while the informed bound has not settled. */
  tighten(work: number, plans: Plans): void {
    const { graph } = this;
    const { starts, budget } = this.mdp.dynamics;
    const { discount, horizon } = this.mdp;
    const { ending, openEnded, leftOver } = POINTS.forInformed;
    const began = budget.work;
    if (!this.informed.isSettled) graph.sweepInformed((discount < 1 || horizon < Infinity ? ending : openEnded) * work);
    this.granted += Math.max(leftOver * work, work - (budget.work - began));
    const low = starts.reduce((sum, { part, belief }) => sum + lowAt({ group: part, belief }, plans), 0);
    for (;;) {
      this.value = Math.min(this.value, graph.boundAtStart());
      this.gapAtStart = Math.max(Math.abs(this.value - low), graph.slack, 1e-200);
      if (this.work >= this.granted) return;
      if (!this.round(plans)) this.granted = this.work;
    }
  }

  /** A run that follows the bound's best action to where the gap is wide (Smith and Simmons 2005), for the plans to learn from. */
  trial(plans: Plans): Point[] {
    const { mdp, graph, random } = this;
    const { starts } = mdp.dynamics;
    const gapAt = (point: Point): number => graph.estimateAt(point).bound - lowAt(point, plans);
    const gaps = starts.map(({ part, belief }) => gapAt({ group: part, belief }));
    const start = random.pick(gaps);
    if (start < 0) return [];
    let tolerated = trial.aim * gaps.reduce((a, b) => a + b);
    let point: Point = { group: starts[start].part, belief: starts[start].belief.copy(1) };
    const path = [point];
    for (const mostDepth = Math.min(trial.firstDepth + this.trials++, trial.mostDepth); path.length < mostDepth;) {
      const { action } = graph.estimateAt(point);
      tolerated /= mdp.discount;
      const excess: number[] = [];
      mdp.forEachOutcome(point, action, (belief, group, place) => {
        excess[place] = gapAt({ group, belief }) - tolerated * belief.mass;
      });
      const place = random.pick(excess);
      if (place < 0) break;
      path.push((point = mdp.step(point, action, place)));
    }
    return path;
  }

  /** Says whether another round could bring anything. */
  private round(plans: Plans): boolean {
    const { graph, visits, gapAtStart } = this;
    const { discount, dynamics } = this.mdp;
    const { starts, budget } = dynamics;
    const began = budget.work;
    const [pointsBefore, lowest] = [graph.points.length, thresholds.lowest * gapAtStart];
    this.threshold = Math.min(Math.max(this.threshold, lowest), gapAtStart / 2);
    const visited = visits.nextRound(thresholds.visit * this.threshold, (point) => this.gapAt(point), gapAtStart);
    this.makeRoom();
    const backlog = this.sweep(visited) / gapAtStart;

    const grew = budget.work;
    const wanted = Math.max(growth.least, (growth.perUpkeep * (grew - began)) / (1 + backlog / growth.halvingBacklog));
    this.growthEnd = grew + growth.most * wanted;
    for (let edge = 0; edge < starts.length; edge++) this.improve(edge, 1, gapAtStart, plans, 0);
    for (const point of visited) this.improveAfter(point, discount * visits.of(point), plans, 0);
    const { damping, least, most } = thresholds.change;
    this.threshold *= Math.min(Math.max(((budget.work - grew) / wanted) ** damping, least), most);
    for (const point of visited.toReversed()) graph.backUp(point);
    graph.lowerCorners(POINTS.leastCornerGain * gapAtStart);
    budget.spend(2000);
    this.work += budget.work - began;
    return this.threshold > lowest || backlog > 0 || graph.points.length > pointsBefore;
  }

  /** Returns about what further sweeps would still gain at the start. */
  private sweep(visited: readonly number[]): number {
    const { graph, visits } = this;
    for (let count = Math.min(Math.ceil(sweeps.others * visited.length), graph.points.length); count > 0; count--)
      graph.backUp((this.cursor = (this.cursor || graph.points.length) - 1));
    for (let count = 1, firstGain = 0; ; count++) {
      let gain = 0;
      for (let at = visited.length - 1; at >= 0; at--) gain += visits.of(visited[at]) * graph.backUp(visited[at]);
      graph.lowerCorners(POINTS.leastCornerGain * this.gapAtStart);
      firstGain ||= gain;
      if (count === sweeps.most || gain <= Math.max(sweeps.gain * firstGain, thresholds.fit * this.threshold))
        return gain;
    }
  }

  /** `visits` are those of the point's edges, for each unit of their mass. */
  private improveAfter(point: number, visits: number, plans: Plans, depth: number): void {
    const { firstEdge, endEdge } = this.graph.points[point];
    const gap = this.gapAt(point);
    for (let edge = firstEdge; edge < endEdge; edge++) this.improve(edge, visits, gap, plans, depth);
  }

  /**
   * Works on an edge's highest link for as long as that has promise. `likelyGap` stands in for a gap that was never measured.
   * A new point that stays the highest is followed at once, up to a `depth`, so that one round can go far.
   */
  private improve(edge: number, visits: number, likelyGap: number, plans: Plans, depth: number): void {
    const { graph, threshold, fittedAt } = this;
    const { budget } = this.mdp.dynamics;
    const mass = graph.edges.masses.items[edge];
    for (let link = graph.topLinks.items[edge]; ; link = graph.renew(edge)) {
      const low = this.edgeLows.items[edge];
      const gap = Number.isNaN(low) ? mass * likelyGap : graph.bounds.items[link] - low;
      const promise = visits * Math.max(gap, mass * POINTS.leastGap * this.gapAtStart);
      budget.spend(20);
      if (promise * (1 - fittedAt.items[link] / this.work) >= thresholds.fit * threshold) {
        if (budget.work > this.growthEnd && depth === 0) return;
        graph.refit(link);
        fittedAt.items[link] = this.work;
        continue;
      }
      const uncovered = 1 - graph.shares.items[link] / mass;
      if (promise * uncovered < threshold || depth > growth.mostDepth || graph.isFull || budget.work > this.growthEnd)
        return;
      if (this.measuredIn.items[edge] !== plans.round) {
        this.edgeLows.items[edge] = lowAt(graph.edges.pointOf(edge), plans);
        this.measuredIn.items[edge] = plans.round;
        continue;
      }
      const before = graph.teeth.items[link];
      const point = this.addPoint(edge, link, visits, plans);
      if (point === before) return;
      if (graph.renew(edge) !== link) continue;
      this.improveAfter(point, this.mdp.discount * visits * graph.shares.items[link], plans, depth + 1);
      graph.backUp(point);
      graph.renew(edge);
      return;
    }
  }

  /** Gives the link a point at its own belief as its tooth. That point's edges get teeth, but no points yet. */
  private addPoint(edge: number, link: number, visits: number, plans: Plans): number {
    const { graph } = this;
    const { group, belief } = graph.edges.pointOf(edge);
    // It moves in large steps, so that the same belief is mostly cut the same way.
    const relativeGap = 8 ** Math.floor(Math.log(Math.min(this.gapAtStart / graph.magnitude, 1)) / Math.log(8));
    const least = Math.min(POINTS.negligible * relativeGap, 0.01 / belief.length);
    const point = graph.pointAt({ group, belief: belief.copy(1, least) }, graph.actionOf(link));
    this.makeRoom();
    this.pointLows.items[point] = this.edgeLows.items[edge] / graph.edges.masses.items[edge];
    graph.link(link, point);
    this.fittedAt.items[link] = Infinity;
    this.improveAfter(point, this.mdp.discount * visits * graph.shares.items[link], plans, Infinity);
    graph.backUp(point);
    return point;
  }

  private gapAt(point: number): number {
    const low = point < this.pointLows.length ? this.pointLows.items[point] : NaN;
    if (Number.isNaN(low)) return this.gapAtStart;
    return Math.max(this.graph.values.items[point] - low, POINTS.leastGap * this.gapAtStart);
  }

  private makeRoom(): void {
    const { points, edges, bounds } = this.graph;
    while (this.pointLows.length < points.length) this.pointLows.push(NaN);
    while (this.edgeLows.length < edges.count) this.edgeLows.push(NaN);
    while (this.measuredIn.length < edges.count) this.measuredIn.push(-1);
    while (this.fittedAt.length < bounds.length) this.fittedAt.push(0);
  }
}

function lowAt({ group, belief }: Point, plans: Plans): number {
  return plans.worth(plans.best(group, belief), belief);
}
