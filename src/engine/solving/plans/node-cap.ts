import type { Controller } from '../../../model/controller.js';
import { BeliefMdp } from '../../beliefs/belief-mdp.js';
import { Dynamics } from '../../beliefs/dynamics.js';
import type { Budget } from '../../budget.js';
import { evaluateMerged, type Evaluated, type Objective } from '../evaluated.js';
import { SOLVING } from '../tuning.js';
import { adopt } from './controllers.js';
import { PlanGraph } from './graph.js';
import { Shrinker } from './shrinker.js';

/** The discount under which a controller that does not count steps is made for an objective. */
export function stationaryDiscount({ horizon, discount }: Objective): number {
  if (horizon < Infinity) return Math.min(discount, 1 - 1 / Math.max(horizon, 2));
  return discount < 1 ? discount : 1 - SOLVING.undiscounted.fixed;
}

/** A controller of at most `cap` nodes that keeps as much as it can of the graph's value, and the plans for it. */
export function fitInto(
  cap: number,
  source: PlanGraph,
  objective: Objective,
): { evaluated: Evaluated; graph: PlanGraph } {
  const { budget } = source;
  let shrinker = new Shrinker(source);
  // Plans of different groups often merge into one node, so there may be more plans than nodes.
  for (let target = source.mdp.groupCount > 1 ? Infinity : cap; ;) {
    let isStuck = false;
    while (shrinker.occupancy.size > target && !isStuck) isStuck = !shrinker.stepToward(target);
    if (target < Infinity) shrinker.tune();
    const evaluated = evaluateMerged(shrinker.controller, objective, budget);
    if (evaluated.nodes <= cap) return { evaluated, graph: shrinker.graph };
    target = isStuck ? cap : Math.floor((shrinker.occupancy.size * cap) / evaluated.nodes);
    if (isStuck) shrinker = new Shrinker(ungrouped(evaluated.problem.controller, objective, budget));
  }
}

/** A controller as plans that each serve all states and steps. */
function ungrouped(controller: Controller, objective: Objective, budget: Budget): PlanGraph {
  const dynamics = new Dynamics(objective.pomdp, budget, true);
  const graph = new PlanGraph(new BeliefMdp(dynamics, Infinity, stationaryDiscount(objective)));
  graph.starts.push(...adopt(graph, controller));
  graph.evaluate(graph.starts);
  return graph;
}
