import type { Controller } from '../../model/controller.js';
import type { Problem } from '../../model/problem.js';
import { CERTAIN } from '../../model/uncertainty.js';
import type { Budget } from '../budget.js';
import { requireValue } from '../endless.js';
import { buildProduct } from '../product/build.js';
import type { Product } from '../product/product.js';
import { createSolver } from '../values/create-solver.js';
import type { Enclosure } from '../values/solver.js';
import { mergedOn, withEveryEdge } from './merge.js';

/** What a controller is designed for. */
export type Objective = Pick<Problem, 'pomdp' | 'horizon' | 'discount'>;

/** A controller with every edge, evaluated as a run evaluates it. */
export interface Evaluated {
  readonly problem: Problem;
  readonly product: Product;
  readonly nominal: Enclosure;
  /** More is better. -Infinity if it has none. */
  readonly value: number;
  readonly nodes: number;
}

/** Refuses a controller that gains without end, as the best value then does not exist. */
export function evaluate(controller: Controller, objective: Objective, budget: Budget): Evaluated {
  const problem = { ...nominalSetting(objective), controller: withEveryEdge(controller) };
  return evaluatedOn(problem, buildProduct(problem, budget), budget);
}

/** The same runs with fewer nodes, if there is a way. */
export function evaluateMerged(controller: Controller, objective: Objective, budget: Budget): Evaluated {
  const { problem, product } = mergedOn(nominalSetting(objective), controller, budget);
  return evaluatedOn(problem, product, budget);
}

function nominalSetting({ pomdp, horizon, discount }: Objective): Omit<Problem, 'controller'> {
  return { pomdp, horizon, discount, uncertainty: CERTAIN };
}

function evaluatedOn(problem: Problem, product: Product, budget: Budget): Evaluated {
  const nominal = createSolver(product, budget, false).solve(0);
  if (nominal.value === Infinity) requireValue(nominal, problem, product);
  const hasValue = !nominal.isRough && Number.isFinite(nominal.value + nominal.error);
  const nodes = problem.controller.nodes.length;
  return { problem, product, nominal, value: hasValue ? nominal.value : -Infinity, nodes };
}
