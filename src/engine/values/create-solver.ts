import type { Clock } from '../clock.js';
import type { Product } from '../product/product.js';
import { scheduleComponents } from './components.js';
import { DiscountedSolver } from './discounted-solver.js';
import { FiniteSolver } from './finite-solver.js';
import { orderAlongFlow } from './flow-order.js';
import type { Solver } from './solver.js';
import { finiteStages } from './stages.js';

/** With `keepStages`, a finite horizon keeps the values of every step, as visits and witnesses need. */
export function createSolver(product: Product, clock: Clock, keepStages: boolean): Solver {
  return Number.isFinite(product.horizon)
    ? new FiniteSolver(product, finiteStages(product, keepStages, clock.context.limits), clock)
    : new DiscountedSolver(product, orderAlongFlow(product, scheduleComponents(product)), clock);
}
