// Between graphs of plans and the controllers of the rest of the engine.
import { NO_EDGE, type Controller } from '../../../model/controller.js';
import { enforceLimit } from '../../../model/limits.js';
import type { Arena } from '../arena.js';
import type { SparseBelief } from '../sparse-belief.js';
import { PlanGraph, uniform } from './graph.js';
import type { Plan } from './roster.js';
import type { Traffic } from './traffic.js';

/** The plans that runs come to. An observation that leads to none of them has no edge. */
export function controllerOf({ arena, starts, clock }: PlanGraph, traffic: Traffic): Controller {
  const { pomdp, observationOf } = arena.dynamics;
  const plans = [...traffic.keys()];
  const numbers = new Map(plans.map((plan, node) => [plan, node]));
  const width = pomdp.observations.length;
  enforceLimit(clock.limits, 'entries', plans.length * width, 'The controller has too many edges');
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

/** For a controller with every edge. */
export function graphOf(controller: Controller, arena: Arena): PlanGraph {
  const graph = new PlanGraph(arena);
  graph.starts.push(...adopt(graph, controller));
  graph.evaluate(graph.starts);
  return graph;
}

/** Adds a plan for each node in each group that it can come to, and returns those for the starts. They have no values yet. */
export function adopt(graph: PlanGraph, { actions, next, start, startByVisible }: Controller): Plan[] {
  const { arena } = graph;
  const { pomdp, observationOf, starts } = arena.dynamics;
  const plans = new Map<number, Plan>();
  const homes = new Map<number, SparseBelief>();
  const planOf = (node: number, group: number): Plan => {
    const home = homes.get(group) ?? uniform(arena, group);
    const plan = plans.get(group * actions.length + node) ?? graph.place(group, actions[node], [], home);
    homes.set(group, home);
    plans.set(group * actions.length + node, plan);
    return plan;
  };
  const first = starts.map(({ visible, part }) => planOf(startByVisible?.[visible] ?? start, part));
  for (const [key, { group, action, next: successors }] of plans) {
    const [edges, outcome] = [(key % actions.length) * pomdp.observations.length, arena.firstOutcome(group, action)];
    for (let place = 0; place < arena.outcomeCount(group, action); place++)
      successors.push(planOf(next[edges + observationOf[outcome + place]], arena.groupAfter(group, outcome + place)));
    graph.clock.spend(100 * successors.length);
  }
  return first;
}
