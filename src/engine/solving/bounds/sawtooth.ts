import type { BeliefMdp } from '../../beliefs/belief-mdp.js';
import { Belief } from '../../beliefs/belief.js';
import type { InformedBound } from './informed.js';

/** A belief with a bound of its own. Its states come heaviest first, as those rule it out soonest. */
interface Tooth {
  readonly belief: Belief;
  readonly value: number;
  /** How far that is under the corners' bound. */
  depth: number;
}

/**
 * An upper bound on the best value of any belief. That value is convex, so bounds at some beliefs give bounds between them:
 * a belief is split into as much as fits of one with a known bound, and single states.
 */
export class Sawtooth {
  /** The largest figure that enters a bound. */
  magnitude = 0;
  /** For each stage, a bound for each state. */
  private readonly corners: Float64Array[];
  private readonly teeth = new Map<number, Tooth[]>();
  private readonly dense: Float64Array;
  private readonly byAction: Float64Array;

  constructor(
    private readonly mdp: BeliefMdp,
    private readonly informed: InformedBound,
  ) {
    const { stateCount, actionCount } = mdp.dynamics;
    this.corners = informed.tables.map(() => new Float64Array(stateCount).fill(Infinity));
    this.dense = new Float64Array(stateCount);
    this.byAction = new Float64Array(actionCount);
    this.followInformed();
  }

  /** Takes over what the informed bound has gained. */
  followInformed(): void {
    const { actionCount, budget } = this.mdp.dynamics;
    this.informed.tables.forEach((table, stage) => {
      const corners = this.corners[stage];
      for (let state = 0; state < corners.length; state++) {
        let most = -Infinity;
        for (let at = state * actionCount; at < (state + 1) * actionCount; at++) {
          most = Math.max(most, table[at]);
          this.magnitude = Math.max(this.magnitude, Math.abs(table[at]));
        }
        corners[state] = Math.min(corners[state], most);
      }
      budget.spend(3 * table.length);
    });
    for (const group of this.teeth.keys()) this.measureDepths(group);
  }

  /** Times the belief's mass, and short of the allowance for rounding. */
  at(group: number, belief: Belief): number {
    const { dense, byAction } = this;
    const { states, weights, length, mass } = belief;
    const flat = belief.dot(this.corners[this.mdp.stageOf(group)], 0);
    let deepest = Math.max(0, flat - byAction[this.informed.actionValues(group, belief, byAction)]);
    const teeth = this.teeth.get(group);
    if (!teeth || length === 1) return flat - deepest;
    for (let index = 0; index < length; index++) dense[states[index]] = weights[index];
    let work = 0;
    for (const { belief: known, depth } of teeth) {
      const needed = deepest / depth;
      let share = mass;
      for (let index = 0; index < known.length && share > needed; index++, work++) {
        const weight = dense[known.states[index]];
        if (weight < share * known.weights[index]) share = weight / known.weights[index];
      }
      if (share > needed) deepest = share * depth;
    }
    for (let index = 0; index < length; index++) dense[states[index]] = 0;
    this.mdp.dynamics.budget.spend(4 * work + 8 * teeth.length + 4 * length);
    return flat - deepest;
  }

  /** Notes a bound for a belief of mass 1. */
  add(group: number, belief: Belief, value: number): void {
    const corners = this.corners[this.mdp.stageOf(group)];
    this.magnitude = Math.max(this.magnitude, Math.abs(value));
    if (belief.length === 1) {
      corners[belief.states[0]] = Math.min(corners[belief.states[0]], value);
      return this.measureDepths(group);
    }
    const tooth = { belief: heaviestFirst(belief), value, depth: belief.dot(corners, 0) - value };
    if (!(tooth.depth > 0)) return;
    const { dense } = this;
    belief.forEach((state, weight) => (dense[state] = weight));
    const others = this.teeth.get(group) ?? [];
    const kept = others.filter((other) => !covers(tooth, dense, other));
    belief.forEach((state) => (dense[state] = 0));
    // The newest are the likeliest to be deep, which lets the others be ruled out sooner.
    kept.unshift(tooth);
    this.teeth.set(group, kept);
    this.mdp.dynamics.budget.spend(25 * others.length + 60 * belief.length + 300);
  }

  private measureDepths(group: number): void {
    const corners = this.corners[this.mdp.stageOf(group)];
    const teeth = this.teeth.get(group) ?? [];
    for (const tooth of teeth) {
      tooth.depth = tooth.belief.dot(corners, 0) - tooth.value;
      this.mdp.dynamics.budget.spend(2 * tooth.belief.length + 10);
    }
    this.teeth.set(
      group,
      teeth.filter(({ depth }) => depth > 0),
    );
  }
}

/** Whether a tooth, whose weights `dense` holds, bounds another's belief at least as well as that one does. */
function covers(tooth: Tooth, dense: Float64Array, { belief, depth }: Tooth): boolean {
  const needed = (depth / tooth.depth) * (1 - 1e-9);
  if (needed > 1 || belief.length < tooth.belief.length) return false;
  let shared = 0;
  for (let index = belief.length - 1; index >= 0; index--) {
    const weight = dense[belief.states[index]];
    if (belief.weights[index] < needed * weight) return false;
    if (weight > 0) shared++;
  }
  return shared === tooth.belief.length;
}

function heaviestFirst({ states, weights, length }: Belief): Belief {
  const sorted = new Belief(length);
  const order = Array.from({ length }, (_, index) => index).sort((a, b) => weights[b] - weights[a]);
  for (const index of order) sorted.add(states[index], weights[index]);
  return sorted;
}
