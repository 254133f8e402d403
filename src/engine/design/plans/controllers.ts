// Between graphs of plans and the controllers of the rest of the engine.
import { NO_EDGE, type Controller } from '../../../model/controller.js';
import { enforceLimit } from '../../../model/limits.js';
import type { Arena } from '../arena.js';
import { PlanGraph, uniform } from './graph.js';
import type { Traffic } from './traffic.js';

/** The plans that runs come to. An observation that leads to none of them has no edge. */
export function controllerOf({ arena, starts, clock }: PlanGraph, traffic: Traffic): Controller {
  const { pomdp, observationOf } = arena.dynamics;
  const plans = [...traffic.keys()];
  const numbers = new Map(plans.map((plan, node) => [plan, node]));
  const width = pomdp.observations.length;
  enforceLimit(clock.context.limits, 'entries', plans.length * width, 'The controller has too many edges');
  const next = new Int32Array(plans.length * width).fill(NO_EDGE);
  plans.forEach((plan, node) => {
    const first = arena.firstOutcome(plan.group, plan.action);
    plan.next.forEach((to, place) => (next[node * width + observationOf[first + place]] = numbers.get(to) ?? NO_EDGE));
  });
  const startNodes = starts.map((plan) => numbers.get(plan) ?? 0);
  const startByVisible = new Int32Array(pomdp.visible?.names.length ?? 1).fill(startNodes[0]);
  arena.dynamics.starts.forEach(({ visible }, at) => (startByVisible[visible] = startNodes[at]));
  return {
    name: pomdp.name,
    nodes: plans.map((_, node) => `n${node}`),
    actions: Int32Array.from(plans, ({ action }) => action),
    next,
    start: startNodes[0],
    startByVisible: new Set(startNodes).size > 1 ? startByVisible : undefined,
  };
}

/** For an arena with one group, and a controller with every edge. */
export function graphOf({ actions, next, start, startByVisible }: Controller, arena: Arena): PlanGraph {
  const { pomdp, observationOf, starts } = arena.dynamics;
  const graph = new PlanGraph(arena);
  const home = uniform(arena, 0);
  for (const action of actions) graph.place(0, action, [], home);
  graph.plans.forEach((plan, node) => {
    const first = arena.firstOutcome(0, plan.action);
    for (let place = 0; place < arena.outcomeCount(0, plan.action); place++)
      plan.next.push(graph.plans[next[node * pomdp.observations.length + observationOf[first + place]]]);
  });
  for (const { visible } of starts) graph.starts.push(graph.plans[startByVisible?.[visible] ?? start]);
  graph.evaluate(graph.plans);
  return graph;
}
