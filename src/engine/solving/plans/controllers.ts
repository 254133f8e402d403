// Between graphs of plans and the controllers of the rest of the engine.
import { NO_EDGE, type Controller, type Start } from '../../../model/controller.js';
import { enforceLimit } from '../../../model/limits.js';
import type { Belief } from '../../beliefs/belief.js';
import type { Dynamics } from '../../beliefs/dynamics.js';
import { withEveryEdge } from '../merge.js';
import type { PlanGraph } from './graph.js';
import { occupancyOf } from './occupancy.js';
import type { Plan } from './plan-set.js';

/** The plans that runs come to. An observation that leads to none of them has no edge. */
export function controllerOf(graph: PlanGraph, occupancy = occupancyOf(graph)): Controller {
  const { mdp, starts, budget } = graph;
  const { pomdp, observationOf } = mdp.dynamics;
  const plans = [...occupancy.keys()];
  const numbers = new Map(plans.map((plan, node) => [plan, node]));
  const width = pomdp.observations.length;
  enforceLimit(budget.limits, 'entries', plans.length * width, 'The controller has too many edges');
  const next = new Int32Array(plans.length * width).fill(NO_EDGE);
  plans.forEach((plan, node) => {
    const first = mdp.firstOutcome(plan.group, plan.action);
    plan.next.forEach((to, place) => (next[node * width + observationOf[first + place]] = numbers.get(to) ?? NO_EDGE));
  });
  const startNodes = starts.map((plan) => numbers.get(plan) ?? 0);
  return {
    name: pomdp.name,
    nodes: plans.map((_, node) => `n${node}`),
    actions: Int32Array.from(plans, ({ action }) => action),
    next,
    ...startsAt(mdp.dynamics, startNodes),
  };
}

/** `nodes` has one for each start of the dynamics. */
export function startsAt({ pomdp, starts }: Dynamics, nodes: readonly number[]): Start {
  const startByVisible = new Int32Array(pomdp.visible?.names.length ?? 1).fill(nodes[0]);
  starts.forEach(({ visible }, at) => (startByVisible[visible] = nodes[at]));
  return { start: nodes[0], startByVisible: new Set(nodes).size > 1 ? startByVisible : undefined };
}

/** Adds a plan for each node in each group that it can come to, and returns those for the starts. They have no values yet. */
export function adopt(graph: PlanGraph, controller: Controller): Plan[] {
  const { actions, next, start, startByVisible } = withEveryEdge(controller);
  const { mdp } = graph;
  const { pomdp, observationOf, starts } = mdp.dynamics;
  const plans = new Map<number, Plan>();
  const beliefs = new Map<number, Belief>();
  const planOf = (node: number, group: number): Plan => {
    const belief = beliefs.get(group) ?? mdp.uniform(group);
    const plan = plans.get(group * actions.length + node) ?? graph.place(group, actions[node], [], belief);
    beliefs.set(group, belief);
    plans.set(group * actions.length + node, plan);
    return plan;
  };
  const first = starts.map(({ visible, part }) => planOf(startByVisible?.[visible] ?? start, part));
  for (const [key, { group, action, next: successors }] of plans) {
    const edges = (key % actions.length) * pomdp.observations.length;
    mdp.mapOutcomes(group, action, (after, outcome) =>
      successors.push(planOf(next[edges + observationOf[outcome]], after)),
    );
    graph.budget.spend(100 * successors.length);
  }
  return first;
}
