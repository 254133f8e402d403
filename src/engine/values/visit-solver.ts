import type { Budget } from '../budget.js';
import { discountAt, type Product } from '../product/product.js';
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
  readonly isLinear = true;
  private readonly visits: Float64Array;
  private readonly fixedPoint: FixedPoint;

  constructor(
    private readonly product: Product,
    forward: Schedule,
    budget: Budget,
  ) {
    this.graph = reverseGraph(product);
    this.schedule = reverseSchedule(forward);
    this.weights = new Float64Array(product.nominal.length);
    this.visits = new Float64Array(product.vertexCount);
    this.fixedPoint = new FixedPoint(
      this,
      8 * roundingUnit(product),
      budget,
      product.discount < 1 ? 'relax' : 'give up',
    );
  }

  /** `chosen` has a probability for each edge of the product. */
  solve(chosen: Float64Array, relativeAccuracy: number): Float64Array {
    const { product } = this;
    const { mirrors, targets: sources } = this.graph;
    for (let edge = 0; edge < mirrors.length; edge++) {
      this.weights[edge] = chosen[mirrors[edge]] * discountAt(product, sources[edge]);
    }
    if (!Number.isFinite(largestMagnitude(this.visits))) this.visits.fill(0);
    this.fixedPoint.solve(this.visits, relativeAccuracy * largestMagnitude(chosen, product.offsets[product.start]));
    return this.visits.map((visits) => (visits > 0 && visits < Infinity ? visits : 0));
  }

  backUp(vertex: number, values: Float64Array, into: Float64Array, slot: number): void {
    const { offsets, targets } = this.graph;
    let sum = vertex === this.product.start ? 1 : 0;
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++)
      sum += this.weights[edge] * values[targets[edge]];
    into[slot] = sum;
  }
}
