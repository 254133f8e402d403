import { Growable } from '../../model/sparse.js';
import type { Budget } from '../budget.js';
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
/** At the limit of rounding, the slack is first tried at this share of what the values' own rounding would need. */
const FINEST = 1e-6;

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
 * Both are solved as corrections to the estimate. Those round far less than values do, so the slack can be far smaller.
 */
export class TwoSided {
  /** The largest slack of the last solve. */
  slack = 0;
  /** A smaller target would not have helped the last solve. */
  isFinal = true;
  /** If set, it takes what rounding cuts off each bound on one side. Only with that does a bound lie beside its own backup. */
  remainders?: { readonly side: 1 | -1; readonly values: Float64Array };
  private readonly fixedPoint: FixedPoint;
  private readonly unit: number;
  /** For each cyclic block, its edges to other blocks. */
  private readonly boundaries = new Map<Block, Int32Array>();
  /** How far the bounds last lay from the estimate, in slacks. */
  private readonly steps: Float32Array;
  /** 0 outside the cycle that is being bounded. */
  private readonly corrections: Float64Array;
  private readonly unused = new Float64Array(1);

  /** The bounds allow for `margin` times the rounding. */
  constructor(
    readonly equations: Collapsed,
    private readonly product: Product,
    private readonly nature: Nature,
    private readonly budget: Budget,
    margin: number,
  ) {
    this.unit = margin * roundingUnit(product);
    this.fixedPoint = new FixedPoint(equations, this.unit, budget, 'give up');
    this.corrections = new Float64Array(product.vertexCount);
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
      this.budget.spend(12 * (block.to - block.from));
    }
  }

  private boundVertex(vertex: number, bounds: Float64Array, side: 1 | -1): void {
    this.equations.backUp(vertex, bounds, bounds, vertex);
    bounds[vertex] += side * this.unit * this.magnitudeAt(vertex, bounds);
    if (!Number.isFinite(bounds[vertex])) bounds[vertex] = side * Infinity;
  }

  private solveCycle(block: Block, { values, lower, upper }: Sides, target: number): void {
    const vertices = this.equations.schedule.order.subarray(block.from, block.to);
    const [least, most] = this.range(block, values);
    const slacks: number[] = [];
    if (Number.isFinite(most - least) && most - least <= ALIKE * Math.abs(most)) {
      // However long a run takes to leave, it is worth the same.
      for (const vertex of vertices) values[vertex] = (least + most) / 2;
    } else {
      const residual = this.fixedPoint.solveCycle(block, values, target);
      const rounding = this.rounding(block, values);
      const plain = SLACK * Math.max(residual, rounding, Number.MIN_VALUE);
      if (residual <= target && target > rounding) this.isFinal = false;
      if (residual <= Math.max(target, 1e3 * rounding)) {
        const fine = target > rounding ? plain : this.finestSlack(block, values, plain);
        slacks.push(...(fine < plain / 2 ? [fine, plain] : [plain]));
      }
    }
    const slack = Math.max(
      this.boundCycle(block, values, lower, slacks, -1),
      this.boundCycle(block, values, upper, slacks, 1),
    );
    if (slack > this.slack) this.slack = slack;
    for (const vertex of vertices) {
      const steps = (upper[vertex] - lower[vertex]) / (2 * slack);
      this.steps[vertex] = steps < 1e15 ? steps : 0;
      const isLost = !Number.isFinite(values[vertex] + upper[vertex] - lower[vertex]);
      values[vertex] = Math.min(Math.max(isLost ? 0 : values[vertex], lower[vertex]), upper[vertex]);
    }
  }

  private finestSlack(block: Block, values: Float64Array, plain: number): number {
    const rounding = this.withPotential(values, () => this.rounding(block, this.corrections));
    return Math.max(SLACK * rounding, FINEST * plain);
  }

  /** Returns the first of the slacks that gives a bound. Where none does, NaN: the bound is then that of the ways out. */
  private boundCycle(
    block: Block,
    values: Float64Array,
    bounds: Float64Array,
    slacks: readonly number[],
    side: 1 | -1,
  ): number {
    const { equations } = this;
    const vertices = equations.schedule.order.subarray(block.from, block.to);
    const slack = slacks.find((candidate) => this.correctToBound(block, values, bounds, side * candidate));
    if (slack !== undefined) return slack;
    const [least, most] = this.range(block, bounds);
    const end = side < 0 ? least : most;
    for (const vertex of vertices) bounds[vertex] = end + side * this.unit * Math.abs(end);
    // Any choice keeps within the range, but nature should have made one.
    if (side > 0) for (const vertex of vertices) equations.backUp(vertex, values, this.unused, 0);
    return NaN;
  }

  /** Solves the cycle with this slack, into `bounds`. Says whether that is proved to be a bound. */
  private correctToBound(block: Block, values: Float64Array, bounds: Float64Array, slack: number): boolean {
    const { equations, corrections } = this;
    const vertices = equations.schedule.order.subarray(block.from, block.to);
    for (const vertex of vertices) {
      bounds[vertex] = values[vertex];
      corrections[vertex] = slack * this.steps[vertex];
    }
    equations.slack = slack;
    try {
      const doubt = this.withPotential(
        bounds,
        () => this.fixedPoint.solveCycle(block, corrections, Math.abs(slack) / 2) + this.rounding(block, corrections),
      );
      const isProved = doubt < Math.abs(slack);
      const remainders = isProved && this.remainders?.side === Math.sign(slack) ? this.remainders.values : undefined;
      for (const vertex of vertices) {
        const bound = bounds[vertex] + corrections[vertex];
        bounds[vertex] = bound + Math.sign(slack) * Number.EPSILON * Math.abs(bound);
        if (remainders) remainders[vertex] = values[vertex] - bounds[vertex] + corrections[vertex];
      }
      return isProved;
    } finally {
      equations.slack = 0;
      for (const vertex of vertices) corrections[vertex] = 0;
    }
  }

  private withPotential(potential: Float64Array, work: () => number): number {
    this.nature.potential = potential;
    try {
      return work();
    } finally {
      this.nature.potential = undefined;
    }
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
      // A vertex's reward counts as paid on ending.
      if (product.ending[vertex] > 0) include(rewards[vertex] / product.ending[vertex]);
      else if (rewards[vertex] !== 0) include(rewards[vertex] * Infinity);
      if (equations.isLabel(vertex) && equations.mayStayAt(vertex)) include(0);
      for (let edge = offsets[vertex]; bonuses && edge < offsets[vertex + 1]; edge++) {
        const bonus = position[targets[edge]] >= block.from ? equations.bonusOf(edge) : 0;
        if (bonus !== 0) include(bonus * Infinity);
      }
    }
    this.budget.spend(block.to - block.from);
    return [least, most];
  }

  /** The most that rounding adds to a residual in the block. */
  private rounding({ from, to }: Block, values: Float64Array): number {
    const { order } = this.equations.schedule;
    let largest = 0;
    for (let at = from; at < to; at++) {
      largest = Math.max(largest, this.magnitudeAt(order[at], values) + Math.abs(values[order[at]]));
    }
    this.budget.spend(3 * (to - from));
    return this.unit * largest;
  }

  /** The size of the terms in a vertex's backup. */
  private magnitudeAt(vertex: number, values: Float64Array): number {
    const { equations, nature } = this;
    const { offsets, targets } = equations.graph;
    // Where the probabilities are fixed, a rare, huge penalty blurs the sum only by its share.
    const fixed = equations.hasFixedWeights(vertex) ? nature.weights : undefined;
    let magnitude = 0;
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      const size =
        Math.abs(values[targets[edge]]) + Math.abs(equations.bonusOf(edge)) + Math.abs(equations.riseOf(vertex, edge));
      magnitude = fixed ? magnitude + fixed[equations.origins[edge]] * size : Math.max(magnitude, size);
    }
    const ended = this.product.ending[vertex] * Math.abs(nature.potential?.[vertex] ?? 0);
    return magnitude + Math.abs(nature.payoff.rewards[vertex]) + ended;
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
