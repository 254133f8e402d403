import type { Clock } from '../clock.js';
import type { Product } from '../product/product.js';
import { reverseGraph, reverseSchedule, type ReversedGraph, type Schedule } from './components.js';
import type { Equations } from './equations.js';
import { FixedPoint } from './fixed-point.js';
import { largestMagnitude, roundingUnit } from './solver.js';

/** Discounted visits over an infinite horizon: the value equations, transposed. */
export class VisitSolver implements Equations {
  readonly graph: ReversedGraph;
  readonly schedule: Schedule;
  readonly weights: Float64Array;
  /** The discount is part of `weights` here. */
  readonly discount = 1;
  readonly firstDiscounted = 0;
  private readonly arrivals: Float64Array;
  private readonly visits: Float64Array;
  private readonly fixedPoint: FixedPoint;

  constructor(
    private readonly product: Product,
    forward: Schedule,
    clock: Clock,
  ) {
    this.graph = reverseGraph(product);
    this.schedule = reverseSchedule(forward);
    this.weights = new Float64Array(product.nominal.length);
    this.visits = new Float64Array(product.vertexCount);
    this.arrivals = new Float64Array(product.vertexCount);
    const { start } = product;
    start.pairs.forEach((pair, index) => (this.arrivals[pair] = start.probabilities[index]));
    this.fixedPoint = new FixedPoint(
      this,
      8 * roundingUnit(product),
      clock,
      product.discount < 1 ? 'relax' : 'give up',
    );
  }

  /** `chosen` has a probability for each edge of the product. */
  solve(chosen: Float64Array, relativeAccuracy: number): Float64Array {
    const { firstBranch, discount } = this.product;
    const { mirrors } = this.graph;
    for (let edge = 0; edge < mirrors.length; edge++) {
      this.weights[edge] = chosen[mirrors[edge]] * (mirrors[edge] < firstBranch ? 1 : discount);
    }
    if (!Number.isFinite(largestMagnitude(this.visits))) this.visits.fill(0);
    this.fixedPoint.solve(this.visits, relativeAccuracy * largestMagnitude(this.arrivals));
    return this.visits.map((visits) => (visits > 0 && visits < Infinity ? visits : 0));
  }

  backUp(vertex: number, values: Float64Array, into: Float64Array, slot: number): void {
    const { offsets, targets } = this.graph;
    let sum = this.arrivals[vertex];
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++)
      sum += this.weights[edge] * values[targets[edge]];
    into[slot] = sum;
  }
}
