import type { Controller } from '../../model/controller.js';
import type { Problem } from '../../model/problem.js';
import type { Clock } from '../clock.js';
import { requireValue } from '../endless.js';
import { buildProduct } from '../product/build.js';
import type { Product } from '../product/product.js';
import { createSolver } from '../values/create-solver.js';
import type { Enclosure } from '../values/solver.js';
import { mergeNodes, withEveryEdge } from './merge.js';

/** What a controller is designed for. */
export type Objective = Pick<Problem, 'pomdp' | 'horizon' | 'discount'>;

/** Building and solving a product costs about this much work for each of its edges. */
export const WORK_PER_EDGE = 150;

/** A controller with every edge, evaluated as a run evaluates it. */
export interface Candidate {
  readonly problem: Problem;
  readonly product: Product;
  readonly nominal: Enclosure;
  /** More is better. -Infinity if it has none. */
  readonly value: number;
}

/** Refuses a controller that gains without end, as the best value then does not exist. */
export function appraise(controller: Controller, objective: Objective, clock: Clock): Candidate {
  const problem = nominalProblem(controller, objective);
  return evaluated(problem, buildProduct(problem, clock), clock);
}

/** The same runs with fewer nodes, if there is a way. Edges that no run takes may be missing. */
export function appraiseMerged(controller: Controller, objective: Objective, clock: Clock): Candidate {
  const problem = nominalProblem(controller, objective);
  const product = buildProduct(problem, clock);
  const { next } = problem.controller;
  const taken = {
    ...controller,
    next: controller.next.map((target, edge) => (product.takenEdges[edge] ? next[edge] : target)),
  };
  const merged = mergeNodes(taken, product.takenEdges, clock);
  return merged.nodes.length < controller.nodes.length
    ? appraise(merged, objective, clock)
    : evaluated(problem, product, clock);
}

export function nodeCount({ problem }: Candidate): number {
  return problem.controller.nodes.length;
}

function nominalProblem(controller: Controller, { pomdp, horizon, discount }: Objective): Problem {
  const sensor = { variant: 'nonsticky', floor: 0, support: 'closed', perturbed: [] } as const;
  return { pomdp, horizon, discount, controller: withEveryEdge(controller), ...sensor };
}

function evaluated(problem: Problem, product: Product, clock: Clock): Candidate {
  const nominal = createSolver(product, clock, false).solve(0);
  if (nominal.value === Infinity) requireValue(nominal, problem, product);
  const hasValue = !nominal.isRough && Number.isFinite(nominal.value + nominal.error);
  return { problem, product, nominal, value: hasValue ? nominal.value : -Infinity };
}
