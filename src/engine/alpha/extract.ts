import type { Controller } from '../../model/controller.js';
import type { WorkContext } from '../../model/limits.js';
import type { AlphaPolicy } from '../../model/policy.js';
import { signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { Clock } from '../clock.js';
import { BeliefSpace } from './beliefs.js';
import { improve, type Appraisal } from './improve.js';
import { minimise } from './minimise.js';
import { Unroller } from './unroll.js';

export const DEFAULT_NODE_BUDGET = 1000;
/** From one node a vector down to one node a belief. */
const RADII = [1, 0.5, 0.25, 0.1, 0.03, 0.01, 1e-3, 1e-9];
/** A controller that is this close to the vectors' promise, as a share of it, is not made larger. */
const CLOSE_ENOUGH = 1e-3;

export interface Extraction {
  readonly controller: Controller;
  /** The controller's value over an infinite horizon, and what the vectors promise. Costs in a cost model. */
  readonly value: number;
  readonly bound: number;
}

/** Makes the smallest controller, of those it tries, that keeps the vectors' promise; failing that, the best. */
export function extractController(
  policy: AlphaPolicy,
  setting: Omit<Problem, 'controller'>,
  budget: number,
  context: WorkContext,
): Extraction {
  const space = new BeliefSpace(setting.pomdp, policy);
  const promises = [...space.initial().values()].map((belief) => space.bestVector(belief).value);
  const bound = promises.reduce((a, b) => a + b, 0);
  const enough = bound - CLOSE_ENOUGH * Math.abs(bound);
  let best: Appraisal | undefined;
  for (const radius of RADII) {
    const unroller = new Unroller(space, { radius, budget, discount: setting.discount }, new Clock(context));
    const tried = improve(unroller.unroll(), space, setting, enough, context);
    if (!best || tried.value > best.value) best = tried;
    if (best.value >= enough || unroller.isFull) break;
  }
  const { draft, value } = best as Appraisal;
  const sign = signOf(setting.pomdp);
  return { controller: minimise(draft), value: sign * value, bound: sign * bound };
}
