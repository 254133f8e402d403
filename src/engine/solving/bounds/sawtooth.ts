import { Growable } from '../../../model/sparse.js';
import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import type { Belief } from '../../beliefs/belief.js';

export const NO_TOOTH = -1;

/**
 * Finds the best way to bound an action's value at a belief. That value is convex, so a belief can be split into as much
 * as fits of a *tooth*, which is another belief with a bound for the same action, and single states, the *corners*.
 */
export class Sawtooth {
  /** For each tooth, how far its bound was last found to lie under that of the corners. */
  readonly depths = new Growable(Float64Array);
  private readonly beliefs: Belief[] = [];
  /** One over each tooth's largest weight. */
  private readonly reaches = new Growable(Float64Array);
  /** Teeth are listed under the corner of their heaviest state, as that rules out most of them at a glance. */
  private readonly lists: number[][] = [[]];
  private readonly listOf: Int32Array;
  private readonly dense: Float64Array;
  private work = 0;

  constructor(private readonly mdp: BeliefMdp) {
    this.listOf = new Int32Array(cornerCount(mdp));
    this.dense = new Float64Array(mdp.dynamics.stateCount);
  }

  /** Teeth are numbered as they are added. The belief has a mass of 1, and its states may be put in another order. */
  add({ group, belief }: Point, action: number): void {
    const { states, weights, length } = belief;
    let heaviest = 0;
    for (let index = 1; index < length; index++) if (weights[index] > weights[heaviest]) heaviest = index;
    const corner = firstCorner(this.mdp, group) + states[heaviest] * this.mdp.dynamics.actionCount + action;
    this.listOf[corner] ||= this.lists.push([]) - 1;
    this.lists[this.listOf[corner]].push(this.beliefs.length);
    this.beliefs.push(belief);
    this.reaches.push(1 / weights[heaviest]);
    this.depths.push(0);
  }

  /** The tooth that takes most from the corners' bound at a belief, if any takes more than `taken`. */
  deepest({ group, belief }: Point, action: number, taken: number): number {
    const { lists, listOf } = this;
    const { actionCount, budget } = this.mdp.dynamics;
    const { states, weights, length, mass } = belief;
    const depths = this.depths.items;
    const reaches = this.reaches.items;
    const first = firstCorner(this.mdp, group) + action;
    let found = NO_TOOTH;
    this.spread(belief);
    this.work = 30 + 8 * length;
    for (let index = 0; index < length; index++) {
      const weight = weights[index];
      const list = lists[listOf[first + states[index] * actionCount]];
      for (let at = list.length - 1; at >= 0; at--) {
        const tooth = list[at];
        const most = weight * reaches[tooth];
        if (!(most * depths[tooth] > taken && mass * depths[tooth] > taken)) continue;
        const share = this.fit(this.beliefs[tooth], most, taken / depths[tooth]);
        if (share === 0) continue;
        found = tooth;
        taken = share * depths[tooth];
      }
      this.work += 6 * list.length;
    }
    this.clear(belief);
    budget.spend(this.work);
    return found;
  }

  /** The largest multiple of a tooth that fits into a belief. */
  shareOf(tooth: number, belief: Belief): number {
    this.spread(belief);
    const share = this.fit(this.beliefs[tooth], belief.mass, 0);
    this.clear(belief);
    this.mdp.dynamics.budget.spend(6 * belief.length);
    return share;
  }

  /** How much of a tooth fits into the belief in `dense`, up to `most`. It is 0 unless it is more than `needed`. */
  private fit({ states, weights, length }: Belief, most: number, needed: number): number {
    const { dense } = this;
    let share = most;
    for (let index = 0; index < length; index++) {
      const state = states[index];
      const weight = weights[index];
      if (dense[state] >= share * weight) continue;
      share = dense[state] / weight;
      if (share > needed) continue;
      // A state that has ruled the tooth out is likely to do so again, so it moves forward.
      const ahead = index >> 2;
      states[index] = states[ahead];
      weights[index] = weights[ahead];
      states[ahead] = state;
      weights[ahead] = weight;
      this.work += 25 + 3 * index;
      return 0;
    }
    this.work += 25 + 3 * length;
    return share;
  }

  private spread({ states, weights, length }: Belief): void {
    for (let index = 0; index < length; index++) this.dense[states[index]] = weights[index];
  }

  private clear({ states, length }: Belief): void {
    for (let index = 0; index < length; index++) this.dense[states[index]] = 0;
  }
}

/** There is one for each stage, state and action, numbered in that order. */
export function cornerCount(mdp: BeliefMdp): number {
  return firstCorner(mdp, mdp.groupCount);
}

/** The first corner of a group's stage. */
export function firstCorner(mdp: BeliefMdp, group: number): number {
  return mdp.stageOf(group) * mdp.dynamics.rewards.length;
}
