// Controllers that take no search. They follow a guide, whose values are about those of the fully observed model.
import { NO_EDGE, type Controller } from '../../model/controller.js';
import { signOf } from '../../model/pomdp.js';
import { CERTAIN } from '../../model/uncertainty.js';
import type { BeliefMdp, Point } from '../beliefs/belief-mdp.js';
import { Belief } from '../beliefs/belief.js';
import type { Dynamics } from '../beliefs/dynamics.js';
import { simulate } from '../explain/simulate.js';
import { BeliefClusters, type Clustering } from './belief-clusters.js';
import type { InformedBound } from './bounds/informed.js';
import { startsAt } from './plans/controllers.js';
import { Runs } from './plans/runs.js';
import { Random } from './random.js';
import { CHEAP } from './tuning.js';

/** Does what is best if only the last action and observation are known. So node `a` does action `a`, and no more are needed. */
export function reactiveController({ dynamics }: BeliefMdp, guide: InformedBound): Controller {
  const { pomdp, actionCount, partCount, firstOutcome, observationOf, partAfter, starts } = dynamics;
  const width = pomdp.observations.length;
  const [byAction, arrival] = [new Float64Array(actionCount), new Belief()];
  const next = new Int32Array(actionCount * width).fill(NO_EDGE);
  for (let move = 0; move < partCount * actionCount; move++) {
    for (let outcome = firstOutcome[move]; outcome < firstOutcome[move + 1]; outcome++) {
      const action = guide.actionValues(partAfter[outcome], dynamics.blindArrival(outcome, arrival), byAction);
      next[(move % actionCount) * width + observationOf[outcome]] = action;
    }
  }
  const firsts = starts.map(({ part, belief }) => guide.actionValues(part, belief, byAction));
  const actions = Int32Array.from(byAction.keys());
  return { name: pomdp.name, nodes: pomdp.actions, actions, next, ...startsAt(dynamics, firsts) };
}

/**
 * Hands `offer` the tracking controllers that are quick to evaluate. Returns the best of the others, with a rough value.
 * The time limit, in seconds, has to cover the evaluation of a controller of their size.
 */
export function offerTracking(
  mdp: BeliefMdp,
  guide: InformedBound,
  offer: (controller: Controller) => void,
  timeout: number,
): { controller: Controller; value: number } | undefined {
  const { least, most, edgesPerSecond, mostEdges } = CHEAP.room;
  const edges = edgesPerNode(mdp.dynamics);
  const affordable = Math.min(edgesPerSecond * timeout, mostEdges) / edges;
  const room = Math.ceil(Math.min(Math.max(least, mdp.dynamics.stateCount), most, affordable));
  let best: { controller: Controller; value: number } | undefined;
  for (const controller of trackingControllers(mdp, guide, room)) {
    if (controller.nodes.length * edges <= CHEAP.mostEvaluatedEdges) {
      offer(controller);
      continue;
    }
    const value = roughValue(controller, mdp);
    if (value > (best?.value ?? -Infinity)) best = { controller, value };
  }
  return best;
}

/**
 * These keep track of the belief, as closely as about `mostNodes` allow. Some do what the guide thinks best for it. That
 * may wait for a certainty that never comes, so others take a likely state for the true one.
 */
function* trackingControllers(mdp: BeliefMdp, guide: InformedBound, mostNodes: number): Generator<Controller> {
  const { actionCount, budget } = mdp.dynamics;
  const random = new Random();
  const runs = new Runs(guide, random, actionCount);
  const points: Point[] = [];
  for (let count = 0, end = budget.work + CHEAP.runs.mostWork; count < CHEAP.runs.most && budget.work < end; count++)
    for (const point of runs.guided(mdp, random.fraction() ** 3)) points.push(point);
  const byAction = new Float64Array(actionCount);
  const fallback = reactiveController(mdp, guide);
  for (const likely of [Infinity, CHEAP.likely]) {
    const actionAt = ({ group, belief }: Point): number => {
      return guide.actionValues(group, sureFrom(likely, belief), byAction);
    };
    const clusterings = [...new BeliefClusters(mdp, actionAt).of(points, mostNodes)];
    // The beliefs are too many and too wide, whatever the actions.
    if (clusterings.length === 0) return;
    for (const clustering of clusterings) yield controllerOver(clustering, mdp, fallback);
  }
}

/** Certainty of the state that has more than this chance, if there is one. */
function sureFrom(chance: number, belief: Belief): Belief {
  const { states, weights, length, mass } = belief;
  for (let index = 0; index < length; index++) if (weights[index] > chance * mass) return Belief.of([states[index]], 1);
  return belief;
}

/** A node for each cluster. A belief that is like none of them leads to the nodes of a reactive `fallback`, which come first. */
function controllerOver({ clusters, nearest }: Clustering, mdp: BeliefMdp, fallback: Controller): Controller {
  const { dynamics } = mdp;
  const { pomdp, observationOf, starts, actionCount } = dynamics;
  const width = pomdp.observations.length;
  const actions = Int32Array.from([...fallback.actions, ...clusters.map(({ action }) => action)]);
  const next = new Int32Array(actions.length * width).fill(NO_EDGE);
  next.set(fallback.next);
  clusters.forEach((cluster, at) => {
    const edges = next.subarray((actionCount + at) * width);
    const observations = mdp.mapOutcomes(cluster.group, cluster.action, (_, outcome) => observationOf[outcome]);
    for (const observation of observations) edges[observation] = fallback.next[cluster.action * width + observation];
    mdp.forEachOutcome(cluster, cluster.action, (belief, group, place) => {
      const to = nearest({ group, belief });
      if (to >= 0) edges[observations[place]] = actionCount + to;
    });
  });
  const firsts = starts.map(({ visible, part, belief }) => {
    const to = nearest({ group: part, belief });
    return to < 0 ? (fallback.startByVisible?.[visible] ?? fallback.start) : actionCount + to;
  });
  const nodes = Array.from(actions, (_, node) => `n${node}`);
  return { name: pomdp.name, nodes, actions, next, ...startsAt(dynamics, firsts) };
}

/** About as many as each node adds to a product with the model. */
function edgesPerNode({ transitions, arrivals, actionCount, partCount }: Dynamics): number {
  return (transitions.columns.length + arrivals.columns.length) / (actionCount * partCount);
}

/** What a simulation shows that it is at least worth, for a controller that takes long to evaluate. More is better. */
function roughValue(controller: Controller, { dynamics, discount }: BeliefMdp): number {
  const { pomdp, budget } = dynamics;
  const { episodes, horizon } = CHEAP.simulation;
  const problem = { pomdp, controller, discount, horizon, uncertainty: CERTAIN };
  const { low, high } = simulate(problem, undefined, { episodes, seed: 1 }, budget);
  return signOf(pomdp) > 0 ? low : -high;
}
