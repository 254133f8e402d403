import type { Budget } from '../budget.js';
import type { Payoff, Product } from '../product/product.js';
import type { Schedule } from './components.js';
import { FixedPoint } from './fixed-point.js';
import { Nature } from './nature.js';
import { largestMagnitude, residualsAsPayoff, roundingUnit, type Enclosure, type Solver } from './solver.js';
import { singleStage, type Stages } from './stages.js';
import { VisitSolver } from './visit-solver.js';

/** An infinite horizon. Its error bound rests on the Bellman residual alone, however the values were found. */
export class DiscountedSolver implements Solver {
  readonly nature: Nature;
  readonly stages: Stages;
  readonly values: Float64Array;
  private readonly fixedPoint: FixedPoint;
  private visitSolver?: VisitSolver;

  constructor(
    private readonly product: Product,
    private readonly schedule: Schedule,
    private readonly budget: Budget,
  ) {
    const nature = (this.nature = new Nature(product));
    this.stages = singleStage(product);
    this.values = new Float64Array(product.vertexCount);
    this.fixedPoint = new FixedPoint(
      {
        graph: product,
        schedule,
        weights: nature.weights,
        discount: product.discount,
        firstDiscounted: product.pairCount,
        get isLinear(): boolean {
          return nature.bounds.isPoint;
        },
        backUp: (vertex, values, into, slot) => nature.backUp(vertex, values, 0, into, slot),
      },
      roundingUnit(product),
      budget,
    );
  }

  solve(accuracy: number): Enclosure {
    const { product, values } = this;
    const { rewards, bonuses } = this.nature.payoff;
    // A step passes a pair and a junction, and each has a residual.
    const amplification = 2 / (1 - product.discount);
    const target = accuracy / amplification;
    const residual = this.fixedPoint.solve(values, target);
    const magnitude = largestMagnitude(values) + largestMagnitude(rewards) + largestMagnitude(bonuses);
    const rounding = roundingUnit(product) * magnitude;
    return {
      value: values[product.start],
      error: (residual + rounding) * amplification + rounding,
      final: residual <= rounding || !(residual <= target),
    };
  }

  errorSources(): Payoff {
    return residualsAsPayoff(this.nature, this.values);
  }

  restoreChoice(vertex: number): void {
    this.nature.choose(vertex, this.values, 0);
  }

  visits(relativeAccuracy: number): Float64Array {
    this.visitSolver ??= new VisitSolver(this.product, this.schedule, this.budget);
    return this.visitSolver.solve(this.nature.weights, relativeAccuracy);
  }

  fork(): Solver {
    return new DiscountedSolver(this.product, this.schedule, this.budget);
  }
}
