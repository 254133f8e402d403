import type { Budget } from '../budget.js';
import { isOpenEnded, type Product } from '../product/product.js';
import { scheduleComponents } from './components.js';
import { DiscountedSolver } from './discounted-solver.js';
import { FiniteSolver } from './finite-solver.js';
import { orderAlongFlow } from './flow-order.js';
import type { Solver } from './solver.js';
import { finiteStages } from './stages.js';
import { UndiscountedSolver } from './undiscounted-solver.js';

/** With `keepStages`, a finite horizon keeps the values of every step, as visits and witnesses need. */
export function createSolver(product: Product, budget: Budget, keepStages: boolean): Solver {
  if (isOpenEnded(product)) return new UndiscountedSolver(product, budget);
  return Number.isFinite(product.horizon)
    ? new FiniteSolver(product, finiteStages(product, keepStages, budget.context.limits), budget)
    : new DiscountedSolver(product, orderAlongFlow(product, scheduleComponents(product)), budget);
}
