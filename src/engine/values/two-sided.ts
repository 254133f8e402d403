import { Growable } from '../../model/sparse.js';
import type { Clock } from '../clock.js';
import type { Product } from '../product/product.js';
import type { Collapsed } from './collapsed.js';
import type { Block } from './components.js';
import { FixedPoint } from './fixed-point.js';
import type { Nature } from './nature.js';
import { roundingUnit } from './solver.js';

/** The slack, in residuals. A solve to half of it leaves room for rounding. */
const SLACK = 3;
/** Ways out that differ by less than this share of their size are worth the same. */
const ALIKE = 1e-13;

/** For each vertex: an estimate of its value, and a proved bound on either side. */
export interface Sides {
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * Bounds the solution of undiscounted equations, block by block.
 *
 * A small residual proves nothing here, as a run may take any number of steps. So each cycle is solved twice more, with
 * a slack taken from and added to every step. Where the residual is under the slack, the first solution is under its own
 * backup, which makes it a lower bound, and the second is over it. They lie apart by the slack times the steps.
 */
export class TwoSided {
  /** The largest slack of the last solve. */
  slack = 0;
  /** A smaller target would not have helped the last solve. */
  isFinal = true;
  private readonly fixedPoint: FixedPoint;
  private readonly unit: number;
  /** For each cyclic block, its edges to other blocks. */
  private readonly boundaries = new Map<Block, Int32Array>();
  /** How far the bounds last lay from the estimate, in slacks. */
  private readonly steps: Float32Array;
  private readonly unused = new Float64Array(1);

  constructor(
    readonly equations: Collapsed,
    private readonly product: Product,
    private readonly nature: Nature,
    private readonly clock: Clock,
  ) {
    this.unit = roundingUnit(product);
    this.fixedPoint = new FixedPoint(equations, this.unit, clock, 'give up');
    this.steps = new Float32Array(product.vertexCount);
  }

  /** Starts from `sides.values`, and aims for residuals of at most `target`. Nature's last choices keep under `upper`. */
  solve(sides: Sides, target: number): void {
    const { order, blocks } = this.equations.schedule;
    [this.slack, this.isFinal] = [0, true];
    sides.lower.fill(0);
    sides.upper.fill(0);
    for (const block of blocks) {
      if (block.cyclic) {
        this.solveCycle(block, sides, target);
        continue;
      }
      for (let at = block.from; at < block.to; at++) {
        this.equations.backUp(order[at], sides.values, sides.values, order[at]);
        this.boundVertex(order[at], sides.lower, -1);
        this.boundVertex(order[at], sides.upper, 1);
      }
      this.clock.spend(12 * (block.to - block.from));
    }
  }

  private boundVertex(vertex: number, bounds: Float64Array, side: 1 | -1): void {
    const { equations } = this;
    const { offsets, targets } = equations.graph;
    equations.backUp(vertex, bounds, bounds, vertex);
    let magnitude = 0;
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      const size = Math.abs(bounds[targets[edge]]) + Math.abs(equations.bonusOf(edge));
      // A pair's probabilities are exact, so a rare, huge penalty blurs it only by its share.
      const isPair = vertex < this.product.pairCount && !equations.isLabel(vertex);
      magnitude = isPair ? magnitude + equations.weights[edge] * size : Math.max(magnitude, size);
    }
    bounds[vertex] += side * this.unit * (magnitude + Math.abs(this.nature.payoff.rewards[vertex]));
    if (!Number.isFinite(bounds[vertex])) bounds[vertex] = side * Infinity;
  }

  private solveCycle(block: Block, { values, lower, upper }: Sides, target: number): void {
    const vertices = this.equations.schedule.order.subarray(block.from, block.to);
    const [least, most] = this.range(block, values);
    let slack = NaN;
    if (Number.isFinite(most - least) && most - least <= ALIKE * Math.abs(most)) {
      // However long a run takes to leave, it is worth the same.
      for (const vertex of vertices) values[vertex] = (least + most) / 2;
    } else {
      const residual = this.fixedPoint.solveCycle(block, values, target);
      const rounding = this.rounding(block, values);
      if (residual <= target && target > rounding) this.isFinal = false;
      if (residual <= Math.max(target, 1e3 * rounding)) slack = SLACK * Math.max(residual, rounding, Number.MIN_VALUE);
    }
    if (slack > this.slack) this.slack = slack;
    this.boundCycle(block, values, lower, -slack, -1);
    this.boundCycle(block, values, upper, slack, 1);
    for (const vertex of vertices) {
      const steps = (upper[vertex] - lower[vertex]) / (2 * slack);
      this.steps[vertex] = steps < 1e15 ? steps : 0;
      const isLost = !Number.isFinite(values[vertex] + upper[vertex] - lower[vertex]);
      values[vertex] = Math.min(Math.max(isLost ? 0 : values[vertex], lower[vertex]), upper[vertex]);
    }
  }

  /** A slack of NaN asks for no more than the range of the ways out. */
  private boundCycle(block: Block, values: Float64Array, bounds: Float64Array, slack: number, side: 1 | -1): void {
    const { equations } = this;
    const vertices = equations.schedule.order.subarray(block.from, block.to);
    const [least, most] = this.range(block, bounds);
    const end = side < 0 ? least : most;
    const limit = end + side * this.unit * Math.abs(end);
    if (!Number.isNaN(slack)) {
      for (const vertex of vertices) bounds[vertex] = values[vertex] + slack * this.steps[vertex];
      equations.slack = slack;
      try {
        const residual = this.fixedPoint.solveCycle(block, bounds, Math.abs(slack) / 2);
        if (residual + this.rounding(block, bounds) < Math.abs(slack)) return;
      } finally {
        equations.slack = 0;
      }
    }
    for (const vertex of vertices) bounds[vertex] = limit;
    // Any choice keeps within the range, but nature should have made one.
    if (side > 0) for (const vertex of vertices) equations.backUp(vertex, values, this.unused, 0);
  }

  /** The values of the ways out of a block. No run can gain past the one, or lose past the other, unless steps collect. */
  private range(block: Block, values: Float64Array): [least: number, most: number] {
    const { equations, product } = this;
    const { rewards, bonuses } = this.nature.payoff;
    const { offsets, targets } = equations.graph;
    const { order, position } = equations.schedule;
    let [least, most] = [Infinity, -Infinity];
    const include = (value: number): void => {
      least = Math.min(least, value);
      most = Math.max(most, value);
    };
    for (const edge of this.boundaryOf(block)) include(equations.bonusOf(edge) + values[targets[edge]]);
    for (let at = block.from; at < block.to; at++) {
      const vertex = order[at];
      // A pair's reward counts as paid on ending.
      if (vertex < product.pairCount && product.ending[vertex] > 0) include(rewards[vertex] / product.ending[vertex]);
      else if (rewards[vertex] !== 0) include(rewards[vertex] * Infinity);
      if (equations.isLabel(vertex)) include(0);
      for (let edge = offsets[vertex]; bonuses && edge < offsets[vertex + 1]; edge++) {
        const bonus = position[targets[edge]] >= block.from ? equations.bonusOf(edge) : 0;
        if (bonus !== 0) include(bonus * Infinity);
      }
    }
    this.clock.spend(block.to - block.from);
    return [least, most];
  }

  /** The most that rounding adds to a residual in the block. */
  private rounding(block: Block, values: Float64Array): number {
    const { equations } = this;
    const { rewards, bonuses } = this.nature.payoff;
    let [largestValue, largestReward] = [0, 0];
    for (let at = block.from; at < block.to; at++) {
      largestValue = Math.max(largestValue, Math.abs(values[equations.schedule.order[at]]));
      largestReward = Math.max(largestReward, Math.abs(rewards[equations.schedule.order[at]]));
    }
    for (const edge of this.boundaryOf(block)) {
      largestValue = Math.max(largestValue, Math.abs(values[equations.graph.targets[edge]]));
    }
    return this.unit * (largestValue + largestReward + this.largestBonus(block, bonuses));
  }

  private largestBonus({ from, to }: Block, bonuses: Float64Array | undefined): number {
    const { graph, schedule } = this.equations;
    let largest = 0;
    for (let at = from; bonuses && at < to; at++) {
      for (let edge = graph.offsets[schedule.order[at]]; edge < graph.offsets[schedule.order[at] + 1]; edge++) {
        largest = Math.max(largest, Math.abs(this.equations.bonusOf(edge)));
      }
    }
    return largest;
  }

  private boundaryOf(block: Block): Int32Array {
    const known = this.boundaries.get(block);
    if (known) return known;
    const { graph, schedule } = this.equations;
    const edges = new Growable(Int32Array);
    for (const vertex of schedule.order.subarray(block.from, block.to)) {
      for (let edge = graph.offsets[vertex]; edge < graph.offsets[vertex + 1]; edge++) {
        if (schedule.position[graph.targets[edge]] < block.from) edges.push(edge);
      }
    }
    this.boundaries.set(block, edges.finish());
    return edges.finish();
  }
}
