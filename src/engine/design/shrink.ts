// Smaller controllers for the same objective.
import type { Controller } from '../../model/controller.js';
import type { Clock } from '../clock.js';
import { Arena } from './arena.js';
import { appraiseMerged, nodeCount, type Candidate, type Objective } from './candidate.js';
import { Dynamics } from './dynamics.js';
import { withEveryEdge } from './merge.js';
import { controllerOf, graphOf } from './plans/controllers.js';
import type { PlanGraph } from './plans/graph.js';
import { Shrinker } from './plans/shrinker.js';

const OPEN_ENDED_DISCOUNT = 0.9999;

/** The discount under which a controller that does not count steps is made for an objective. */
export function stationaryDiscount({ horizon, discount }: Objective): number {
  if (horizon < Infinity) return Math.min(discount, 1 - 1 / Math.max(horizon, 2));
  return discount < 1 ? discount : OPEN_ENDED_DISCOUNT;
}

/** Any controller as plans that serve all states, for a `Shrinker` or for `fitInto`. */
export function plansOf(controller: Controller, objective: Objective, clock: Clock): PlanGraph {
  const arena = new Arena(new Dynamics(objective.pomdp, clock, true), Infinity, stationaryDiscount(objective));
  return graphOf(withEveryEdge(controller), arena);
}

/** A controller of at most `cap` nodes that keeps as much as it can of the graph's value, and the plans for it. */
export function fitInto(
  cap: number,
  source: PlanGraph,
  objective: Objective,
): { candidate: Candidate; graph: PlanGraph } {
  const { clock } = source;
  let shrinker = new Shrinker(source);
  // Plans of different groups often merge into one node, so there may be more plans than nodes.
  for (let target = source.arena.groupCount > 1 ? Infinity : cap; ;) {
    let isStuck = false;
    while (shrinker.traffic.size > target && !isStuck) isStuck = !shrinker.stepToward(target);
    if (target < Infinity) shrinker.tune();
    const { graph, traffic } = shrinker;
    const candidate = appraiseMerged(controllerOf(graph, traffic), objective, clock);
    if (nodeCount(candidate) <= cap) return { candidate, graph };
    target = isStuck ? cap : Math.floor((traffic.size * cap) / nodeCount(candidate));
    if (isStuck) shrinker = new Shrinker(plansOf(candidate.problem.controller, objective, clock));
  }
}
