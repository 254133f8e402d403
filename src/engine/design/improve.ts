import type { WorkContext } from '../../model/limits.js';
import { readingCount, visibleValue } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { Clock } from '../clock.js';
import { evaluateNominal, type NominalValues } from '../values/nominal.js';
import { Belief, type BeliefSpace } from './beliefs.js';
import type { Draft } from './unroll.js';

const MOST_ROUNDS = 8;
/** A round that closes less than this share of the gap is the last: the value sought may be out of reach. */
const WORTH_A_ROUND = 0.02;
/** Edges that carry the least traffic are left as they are. */
const MOST_EDGES_TRIED = 3000;
/** Once a large batch of changes has failed, later rounds try twice the last that worked, or this many. */
const SMALL_BATCH = 64;
/** The proved error of a value, as a share of the value sought. The true error is far smaller, and drafts need no proof. */
const TRIAL_ACCURACY = 1e-4;
const REWIRING_ACCURACY = 1e-6;

export interface Appraisal {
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
export function improve(
  first: Draft,
  space: BeliefSpace,
  setting: Omit<Problem, 'controller'>,
  enough: number,
  context: WorkContext,
  onRound?: (best: Appraisal) => void,
): Appraisal {
  const scale = Math.abs(enough);
  const appraise = (draft: Draft): Appraisal => ({
    draft,
    value: evaluateNominal({ ...setting, controller: draft }, context, [], TRIAL_ACCURACY * scale).value,
  });
  let best = appraise(first);
  let batch = Infinity;
  for (let round = 0; round < MOST_ROUNDS && best.value < enough; round++) {
    const { draft, value } = best;
    onRound?.(best);
    const seeds = [...draft.visibleOf].map((visible, node) => ({ node, states: space.statesOf[visible] }));
    const solution = evaluateNominal({ ...setting, controller: draft }, context, seeds, REWIRING_ACCURACY * scale);
    const rewirings = findRewirings(draft, space, solution, new Clock(context));
    for (let count = Math.min(rewirings.length, batch); count > 0 && best.draft === draft; count >>= 2) {
      const next = draft.next.slice();
      for (const { edge, target } of rewirings.slice(0, count)) next[edge] = target;
      const tried = appraise({ ...draft, next });
      if (tried.value > value) best = tried;
      if (count < rewirings.length) batch = Math.max(2 * count, SMALL_BATCH);
    }
    if (best.value - value <= Math.max(1e-4 * Math.abs(value), WORTH_A_ROUND * (enough - value))) break;
  }
  return best;
}

/** The best first. */
function findRewirings(draft: Draft, space: BeliefSpace, solution: NominalValues, clock: Clock): Rewiring[] {
  const { product, solver } = solution;
  const placeOfState = new Int32Array(space.pomdp.states.length);
  for (const states of space.statesOf) states.forEach((state, place) => (placeOfState[state] = place));
  const nodesOf = space.statesOf.map((): number[] => []);
  draft.visibleOf.forEach((visible, node) => nodesOf[visible].push(node));
  const valuesOf = product.seededPairs.map((pairs) => Float64Array.from(pairs, (pair) => solver.values[pair]));
  const crossings = [...edgeTraffic(draft, space, solution)].sort(([, a], [, b]) => b.mass - a.mass);
  const rewirings = crossings.slice(0, MOST_EDGES_TRIED).map(([edge, belief]): Rewiring => {
    const places = belief.states.map((state) => placeOfState[state]);
    const worth = (node: number): number => {
      const values = valuesOf[node];
      let sum = 0;
      for (let index = 0; index < places.length; index++) sum += belief.weights[index] * values[places[index]];
      return sum;
    };
    const candidates = nodesOf[space.visibleOf(belief)];
    clock.spend(candidates.length * places.length);
    const present = worth(draft.next[edge]);
    let best = { edge, target: draft.next[edge], gain: 1e-9 * Math.abs(present) };
    for (const target of candidates) {
      const gain = worth(target) - present;
      if (gain > best.gain) best = { edge, target, gain };
    }
    return best;
  });
  return rewirings.filter(({ edge, target }) => target !== draft.next[edge]).sort((a, b) => b.gain - a.gain);
}

/** For each edge that is taken, the visits to the states in which it is. */
function edgeTraffic(draft: Draft, space: BeliefSpace, { product, solver }: NominalValues): Map<number, Belief> {
  const { pomdp } = space;
  const visits = solver.visits(1e-6);
  const arrivals = new Map<number, Belief>();
  const readings = readingCount(pomdp);
  for (let junction = product.pairCount; junction < product.vertexCount; junction++) {
    if (visits[junction] === 0) continue;
    const state = product.stateOf[junction];
    const firstEdge = product.nodeOf[junction] * pomdp.observations.length + visibleValue(pomdp, state) * readings;
    const arrival = arrivals.get(firstEdge) ?? new Belief();
    arrivals.set(firstEdge, arrival);
    arrival.add(state, visits[junction]);
  }
  const traffic = new Map<number, Belief>();
  for (const [firstEdge, arrival] of arrivals) {
    const action = draft.actions[Math.floor(firstEdge / pomdp.observations.length)];
    space.observe(arrival, action).forEach((part, reading) => part.mass > 0 && traffic.set(firstEdge + reading, part));
  }
  return traffic;
}
