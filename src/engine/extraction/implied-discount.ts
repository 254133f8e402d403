// A policy's file does not say with which discount it was solved, but its values do: each is a reward plus the discount
// times a future, so least squares finds it.
import type { ControllerGraph } from '../../model/controller.js';
import type { AlphaVector } from '../../model/policy.js';
import type { Pomdp } from '../../model/pomdp.js';
import { expected, rewardOf } from '../beliefs/one-step.js';
import type { BeliefSpace } from './belief-space.js';

/** What may be left unexplained, as a share of the future's part in the values. Vectors alone are only lower bounds. */
const GRAPH_MISFIT = 1e-4;
const VECTOR_MISFIT = 5e-3;
const BELIEFS_SAMPLED = 40;
/** Discounts count as one while their distances from 1 differ by less than this share. */
const ALIKE = 0.15;

class Fit {
  private cross = 0;
  private futures = 0;
  private rests = 0;
  private readonly distinct = new Set<string>();

  /** `rest` is a value less its reward. */
  add(rest: number, future: number, weight = 1): void {
    this.cross += weight * rest * future;
    this.futures += weight * future ** 2;
    this.rests += weight * rest ** 2;
    if (this.distinct.size < 2) this.distinct.add(future.toPrecision(4));
  }

  get misfit(): number {
    return Math.sqrt(Math.max(0, 1 - this.cross ** 2 / (this.futures * this.rests)));
  }

  /** Some discount fits any single value, and 0 fits the last step of any solution, so neither counts. */
  discount(mostMisfit: number): number | undefined {
    const discount = this.cross / this.futures;
    const isTelling = this.distinct.size > 1 && discount > mostMisfit && discount < 1;
    return isTelling && this.misfit <= mostMisfit ? discount : undefined;
  }
}

/** The discount under which `vectors`, one a node and ordered by state, are the values of a graph that has every edge. */
export function discountOfGraph(
  pomdp: Pomdp,
  graph: ControllerGraph,
  vectors: readonly AlphaVector[],
): number | undefined {
  const width = pomdp.observations.length;
  // A graph that never changes node may fit some discount at every horizon.
  if (graph.next.every((target, edge) => target === Math.floor(edge / width))) return undefined;
  const fit = new Fit();
  vectors.forEach(({ action, values }, node) => {
    const after = (observation: number, arrival: number): number =>
      vectors[graph.next[node * width + observation]].values[arrival];
    values.forEach((value, state) => {
      if (!pomdp.terminal?.[state])
        fit.add(value - rewardOf(pomdp, state, action), expected(pomdp, state, action, after));
    });
  });
  return fit.discount(GRAPH_MISFIT);
}

/** The discount that the vectors show on the first beliefs of a run: `given`, unless they clearly fit another. */
export function discountOfVectors(space: BeliefSpace, given: number): number {
  const { pomdp, policy, budget } = space;
  const fit = new Fit();
  const queue = [...space.initial().values()].map((belief) => ({ belief, reach: belief.mass }));
  for (let at = 0; at < Math.min(queue.length, BELIEFS_SAMPLED); at++) {
    const { belief, reach } = queue[at];
    const value = space.promise(belief);
    if (!Number.isFinite(value)) continue;
    const { action } = policy.vectors[space.bestVector(belief)];
    const parts = [...space.predict(belief, action).values()]
      .flatMap((prediction) => space.observe(prediction, action))
      .filter(({ mass }) => mass > 0);
    let reward = 0;
    belief.forEach((state, weight) => (reward += weight * rewardOf(pomdp, state, action)));
    const future = parts.reduce((sum, part) => sum + space.promise(part), 0);
    if (Number.isFinite(future)) fit.add((value - reward) / belief.mass, future, reach);
    for (const part of parts) queue.push({ belief: part, reach: reach * part.mass });
    budget.spend(100 * parts.length * belief.length);
  }
  const found = fit.discount(VECTOR_MISFIT);
  if (found === undefined) return given;
  const isAlike = (discount: number): boolean => Math.abs(discount - found) < ALIKE * (1 - found) + fit.misfit;
  // People choose round discounts.
  const rounded = [1, 2].map((digits) => Number((1 - Number((1 - found).toPrecision(digits))).toFixed(12)));
  return [given, ...rounded].find(isAlike) ?? given;
}
