import { readingCount, visibleValue } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { Belief } from '../beliefs/belief.js';
import { evaluateNominal, type NominalValues } from '../values/nominal.js';
import type { BeliefSpace } from './belief-space.js';
import { EXTRACTION } from './tuning.js';
import type { Draft } from './unroll.js';

export interface ValuedDraft {
  readonly draft: Draft;
  readonly value: number;
}

interface Rewiring {
  readonly edge: number;
  readonly target: number;
  readonly gain: number;
}

/**
 * Points each edge at the node that is worth most for the beliefs that really cross it. Changes interact, so a round is
 * kept only if the controller's value rises. Stops at `enough`. `onRound` is told of the best so far.
 */
export function rewire(
  first: Draft,
  space: BeliefSpace,
  setting: Omit<Problem, 'controller'>,
  enough: number,
  onRound: (best: ValuedDraft) => void,
): ValuedDraft {
  const { rounds, smallBatch, accuracy } = EXTRACTION;
  const scale = Math.abs(enough);
  const valued = (draft: Draft): ValuedDraft => ({
    draft,
    value: evaluateNominal({ ...setting, controller: draft }, space.budget, [], accuracy.trial * scale).value,
  });
  let best = valued(first);
  let batch = Infinity;
  for (let round = 0; round < rounds.most && best.value < enough; round++) {
    const { draft, value } = best;
    onRound(best);
    const seeds = [...draft.visibleOf].map((visible, node) => ({ node, states: space.statesOf[visible] }));
    const solution = evaluateNominal({ ...setting, controller: draft }, space.budget, seeds, accuracy.rewiring * scale);
    const rewirings = findRewirings(draft, space, solution);
    for (let count = Math.min(rewirings.length, batch); count > 0 && best.draft === draft; count >>= 2) {
      const next = draft.next.slice();
      for (const { edge, target } of rewirings.slice(0, count)) next[edge] = target;
      const tried = valued({ ...draft, next });
      if (tried.value > value) best = tried;
      if (count < rewirings.length) batch = Math.max(2 * count, smallBatch);
    }
    if (best.value - value <= Math.max(1e-4 * Math.abs(value), rounds.leastGain * (enough - value))) break;
  }
  return best;
}

/** The best first. */
function findRewirings(draft: Draft, space: BeliefSpace, solution: NominalValues): Rewiring[] {
  const { product, solver } = solution;
  const placeOfState = new Int32Array(space.pomdp.states.length);
  for (const states of space.statesOf) states.forEach((state, place) => (placeOfState[state] = place));
  const nodesOf = space.statesOf.map((): number[] => []);
  draft.visibleOf.forEach((visible, node) => nodesOf[visible].push(node));
  const valuesOf = product.seededPairs.map((pairs) => Float64Array.from(pairs, (pair) => solver.values[pair]));
  const crossings = [...edgeOccupancy(draft, space, solution)].sort(([, a], [, b]) => b.mass - a.mass);
  const rewirings = crossings.slice(0, EXTRACTION.mostEdgesTried).map(([edge, visits]): Rewiring => {
    const [belief, candidates] = [visits.renumbered(placeOfState), nodesOf[space.visibleOf(visits)]];
    space.budget.spend(candidates.length * belief.length);
    const present = belief.dot(valuesOf[draft.next[edge]], 0);
    let best = { edge, target: draft.next[edge], gain: 1e-9 * Math.abs(present) };
    for (const target of candidates) {
      const gain = belief.dot(valuesOf[target], 0) - present;
      if (gain > best.gain) best = { edge, target, gain };
    }
    return best;
  });
  return rewirings.filter(({ edge, target }) => target !== draft.next[edge]).sort((a, b) => b.gain - a.gain);
}

/** For each edge that is taken, the visits to the states in which it is. */
function edgeOccupancy(draft: Draft, space: BeliefSpace, { product, solver }: NominalValues): Map<number, Belief> {
  const { pomdp } = space;
  const visits = solver.visits(1e-6);
  const arrivals = new Map<number, Belief>();
  const readings = readingCount(pomdp);
  for (let junction = product.pairCount; junction < product.start; junction++) {
    if (visits[junction] === 0) continue;
    const state = product.stateOf[junction];
    const firstEdge = product.nodeOf[junction] * pomdp.observations.length + visibleValue(pomdp, state) * readings;
    const arrival = arrivals.get(firstEdge) ?? new Belief();
    arrivals.set(firstEdge, arrival);
    arrival.add(state, visits[junction]);
  }
  const occupancy = new Map<number, Belief>();
  for (const [firstEdge, arrival] of arrivals) {
    const action = draft.actions[Math.floor(firstEdge / pomdp.observations.length)];
    space
      .observe(arrival, action)
      .forEach((part, reading) => part.mass > 0 && occupancy.set(firstEdge + reading, part));
  }
  return occupancy;
}
