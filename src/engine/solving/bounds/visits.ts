import { Growable } from '../../../model/sparse.js';
import type { Point } from '../../beliefs/belief-mdp.js';
import type { Dynamics } from '../../beliefs/dynamics.js';
import { Belief } from '../../beliefs/belief.js';
import type { PointGraph } from './point-graph.js';
import { cornerCount, firstCorner, NO_TOOTH } from './sawtooth.js';
import { POINTS } from './tuning.js';

/**
 * How much each point bears on the bound at the start: its discounted visits under the bound's own best actions.
 * Each round sends one run in. What it does not pass on waits for the next, so that long runs are counted in the end.
 */
export class Visits {
  /** For each point, in the last round. */
  private readonly counts = new Growable(Float64Array);
  private readonly waiting = new Growable(Float64Array);
  private visited: number[] = [];
  /** What waits at each corner. Absent if a known state stays known, as no point can then lower a corner. */
  private readonly atCorners?: Float64Array;
  /** For each corner, one more than the number of its point. */
  private readonly cornerPoints?: Int32Array;
  private roundsSinceCorners = 0;

  constructor(private readonly graph: PointGraph) {
    if (!canLoseTrack(graph.mdp.dynamics)) return;
    this.atCorners = new Float64Array(cornerCount(graph.mdp));
    this.cornerPoints = new Int32Array(this.atCorners.length);
  }

  of(point: number): number {
    return this.counts.items[point];
  }

  /** The points whose visits times their gap come to `least`, those near the start first. */
  nextRound(least: number, gapOf: (point: number) => number, gapAtStart: number): readonly number[] {
    const { graph, counts, waiting } = this;
    const { discount, dynamics } = graph.mdp;
    const queue: number[] = [];
    this.makeRoom();
    this.passOn(0, dynamics.starts.length, 1, queue);
    this.leaveCorners(least / gapAtStart, queue);
    for (const point of this.visited) {
      counts.items[point] = 0;
      queue.push(point);
    }
    const visited: number[] = (this.visited = []);
    // A first visit is always passed on, so that a round reaches any depth. Only cycles are cut short.
    for (let head = 0, again = 0; head < queue.length; head++) {
      const point = queue[head];
      const arrived = waiting.items[point];
      if (!(arrived * gapOf(point) >= least)) continue;
      if (counts.items[point] === 0) visited.push(point);
      else if (arrived < counts.items[point] / POINTS.passes || again++ > POINTS.passes * visited.length) continue;
      counts.items[point] += arrived;
      waiting.items[point] = 0;
      this.passOn(graph.points[point].firstEdge, graph.points[point].endEdge, discount * arrived, queue);
    }
    dynamics.budget.spend(20 * queue.length);
    this.enterCorners();
    return visited;
  }

  private passOn(firstEdge: number, endEdge: number, visits: number, queue: number[]): void {
    const { topLinks, teeth, shares, mdp } = this.graph;
    for (let edge = firstEdge; edge < endEdge; edge++) {
      const link = topLinks.items[edge];
      const tooth = teeth.items[link];
      if (tooth === NO_TOOTH) continue;
      this.waiting.items[tooth] += visits * shares.items[link];
      queue.push(tooth);
    }
    mdp.dynamics.budget.spend(30 + 15 * (endEdge - firstEdge));
  }

  /** Whatever of an edge its tooth does not cover goes to the corners. */
  private enterCorners(): void {
    const { graph, atCorners } = this;
    const { mdp, edges, topLinks, teeth, shares, points } = graph;
    if (!atCorners) return;
    const { actionCount, starts, budget } = mdp.dynamics;
    const covered = new Map<number, number>();
    const add = ({ group, belief: { states, weights, length } }: Point, action: number, multiple: number): void => {
      const first = firstCorner(mdp, group) + action;
      for (let at = 0; at < length; at++) atCorners[first + states[at] * actionCount] += multiple * weights[at];
      budget.spend(3 * length + 40);
    };
    const enter = (firstEdge: number, endEdge: number, visits: number): void => {
      for (let edge = firstEdge; edge < endEdge; edge++) {
        const link = topLinks.items[edge];
        const [tooth, share] = [teeth.items[link], shares.items[link]];
        if (share > (1 - 1e-9) * edges.masses.items[edge]) continue;
        add(edges.pointOf(edge), graph.actionOf(link), visits);
        if (tooth !== NO_TOOTH) covered.set(tooth, (covered.get(tooth) ?? 0) + visits * share);
      }
      budget.spend(60 * (endEdge - firstEdge));
    };
    enter(0, starts.length, 1);
    for (const point of this.visited)
      enter(points[point].firstEdge, points[point].endEdge, mdp.discount * this.of(point));
    for (const [tooth, visits] of covered) add(points[tooth], points[tooth].action, -visits);
  }

  /** Hands what waits at corners to their points, and makes a point where `least` waits. */
  private leaveCorners(least: number, queue: number[]): void {
    const { graph, atCorners, cornerPoints } = this;
    const { actionCount, partCount, partOf, stateCount, budget } = graph.mdp.dynamics;
    // With many corners and few points, looking through the corners in every round would be most of the work.
    if (!atCorners || !cornerPoints || ++this.roundsSinceCorners * 500 * (this.visited.length + 10) < atCorners.length)
      return;
    this.roundsSinceCorners = 0;
    for (let corner = 0; corner < atCorners.length; corner++) {
      if (atCorners[corner] < least || (graph.isFull && !cornerPoints[corner])) continue;
      if (!cornerPoints[corner]) {
        const row = Math.floor(corner / actionCount);
        const [stage, state] = [Math.floor(row / stateCount), row % stateCount];
        const at = { group: stage * partCount + partOf[state], belief: Belief.of([state], 1) };
        cornerPoints[corner] = 1 + graph.pointAt(at, corner % actionCount);
        this.makeRoom();
      }
      this.waiting.items[cornerPoints[corner] - 1] += atCorners[corner];
      atCorners[corner] = 0;
      queue.push(cornerPoints[corner] - 1);
    }
    budget.spend(2 * atCorners.length);
  }

  private makeRoom(): void {
    while (this.counts.length < this.graph.points.length) {
      this.counts.push(0);
      this.waiting.push(0);
    }
  }
}

/** Whether some move can lead to two states that agree in what is fully observed. */
function canLoseTrack({ transitions: { offsets, columns }, partOf, rewards }: Dynamics): boolean {
  for (let row = 0; row < rewards.length; row++) {
    for (let entry = offsets[row] + 1; entry < offsets[row + 1]; entry++)
      if (partOf[columns[entry]] === partOf[columns[entry - 1]]) return true;
  }
  return false;
}
