import type { Place } from '../../model/diagnostic.js';
import type { VisitedEdge, VisitGraph } from '../../model/explanation.js';
import type { Engine } from '../engine.js';
import type { WitnessModel } from './witness.js';
import { startPairs } from '../product/product.js';

const MOST_NODES = 40;

/** The most visited nodes and the flows between them, under the nominal model and under the witness. */
export function visitGraph(
  engine: Engine,
  nominal: WitnessModel,
  worst: WitnessModel,
  placeOf: (node: number) => Place | undefined,
): VisitGraph {
  const { product, problem } = engine;
  const { controller, pomdp } = problem;
  const [nominalVisits, worstVisits] = [nodeVisits(engine, nominal), nodeVisits(engine, worst)];
  const starts = new Set(startPairs(product).map((pair) => product.nodeOf[pair]));
  const reachable = [...new Set(product.nodeOf)];
  const weight = (node: number): number => nominalVisits[node] + worstVisits[node];
  const isMainStart = (node: number): number => Number(node === controller.start || node === controller.rival?.start);
  const shown = reachable
    .toSorted((a, b) => isMainStart(b) - isMainStart(a) || weight(b) - weight(a))
    .slice(0, MOST_NODES)
    .sort((a, b) => a - b);
  const [nominalFlows, worstFlows] = [flows(engine, nominal, shown), flows(engine, worst, shown)];
  const trapped = trappedNodes(engine, nominal, worst);
  const edges = shown.flatMap((node, from) =>
    shown.flatMap((target, to): VisitedEdge[] => {
      const first = node * pomdp.observations.length;
      const observations = pomdp.observations.filter(
        (_, observation) => product.takenEdges[first + observation] && controller.next[first + observation] === target,
      );
      const cell = from * shown.length + to;
      return observations.length > 0
        ? [
            {
              from,
              to,
              observations,
              nominal: nominalFlows[cell],
              worst: worstFlows[cell],
              isTrap: (worstFlows[cell] > 0 && trapped.has(node) && trapped.has(target)) || undefined,
            },
          ]
        : [];
    }),
  );
  const nodes = shown.map((node) => ({
    name: controller.nodes[node],
    action: pomdp.actions[controller.actions[node]],
    start: starts.has(node),
    place: placeOf(node),
    nominal: nominalVisits[node],
    worst: worstVisits[node],
    isTrap: trapped.has(node) || undefined,
  }));
  return { nodes, nodeCount: reachable.length, edges };
}

/** The nodes at which the witness keeps a run for ever, though the nominal model would not. */
function trappedNodes({ product }: Engine, nominal: WitnessModel, worst: WitnessModel): Set<number> {
  const isTrapped = ({ solver }: WitnessModel, pair: number): boolean => solver.traps?.remainderAt(pair) !== undefined;
  const pairs = product.nodeOf.subarray(0, worst.solver.traps ? product.pairCount : 0);
  return new Set(
    pairs.filter((_, pair) => worst.visits[pair] > 0 && isTrapped(worst, pair) && !isTrapped(nominal, pair)),
  );
}

function nodeVisits({ product, problem }: Engine, { solver, visits }: WitnessModel): Float64Array {
  const totals = new Float64Array(problem.controller.nodes.length);
  const { count, pairs } = solver.stages;
  for (let stage = 0; stage < count; stage++) {
    for (let pair = pairs.from[stage]; pair < pairs.to[stage]; pair++) {
      if (pair < product.forks || problem.pomdp.terminal?.[product.stateOf[pair]]) continue;
      totals[product.nodeOf[pair]] += product.scale * visits[pair + pairs.shift[stage]];
    }
  }
  return totals;
}

/** A square table over `shown`: the visits to one node that come straight from another. */
function flows({ product, problem }: Engine, { solver, visits }: WitnessModel, shown: readonly number[]): Float64Array {
  const { offsets, targets, nodeOf, discount, horizon } = product;
  const { nature, stages } = solver;
  const placeOf = new Int32Array(problem.controller.nodes.length).fill(-1);
  shown.forEach((node, place) => (placeOf[node] = place));
  const table = new Float64Array(shown.length ** 2);
  for (let stage = 0; stage < Math.min(stages.count, horizon - 1); stage++) {
    for (let junction = stages.junctions.from[stage]; junction < stages.junctions.to[stage]; junction++) {
      const from = placeOf[nodeOf[junction]];
      if (from < 0 || junction < product.pairCount + product.forks) continue;
      if (problem.pomdp.terminal?.[product.stateOf[junction]]) continue;
      solver.restoreChoice(junction, stage);
      const leaving = product.scale * discount * visits[junction + stages.junctions.shift[stage]];
      for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
        const to = placeOf[nodeOf[targets[edge]]];
        if (to >= 0) table[from * shown.length + to] += leaving * nature.weights[edge];
      }
    }
  }
  return table;
}
