import type { AlphaPolicy } from '../../model/policy.js';
import { readingCount, rowIndex, visibleValue, type Pomdp } from '../../model/pomdp.js';
import { Belief } from '../beliefs/belief.js';
import { VectorSearch } from '../beliefs/best-vector.js';
import type { Budget } from '../budget.js';
import { VectorSet } from './vector-set.js';

/**
 * Bayes' rule and the policy's choice. A belief's states share their fully observed part, and none is terminal. It does not
 * use `Dynamics`, whose sums come in another order: that breaks ties in other ways, and would change users' controllers.
 */
export class BeliefSpace {
  /** For each value of the fully observed variables, the states that have it, and its vectors with their numbers. */
  readonly statesOf: Int32Array[];
  private readonly vectorsOf: { readonly set: VectorSet; readonly numbers: number[] }[];
  private readonly dense: Float64Array;

  constructor(
    readonly pomdp: Pomdp,
    readonly policy: AlphaPolicy,
    readonly budget: Budget,
  ) {
    const lists = (): number[][] => Array.from({ length: pomdp.visible?.names.length ?? 1 }, () => []);
    const [states, members, search] = [lists(), lists(), new VectorSearch(budget)];
    for (let state = 0; state < pomdp.states.length; state++) {
      if (!pomdp.terminal?.[state]) states[visibleValue(pomdp, state)].push(state);
    }
    this.statesOf = states.map((list) => Int32Array.from(list));
    policy.vectors.forEach(({ visible }, index) => members[visible].push(index));
    const valuesOf = (vector: number): Float64Array => policy.vectors[vector].values;
    this.vectorsOf = members.map((numbers) => ({ set: new VectorSet(numbers.map(valuesOf), search), numbers }));
    this.dense = new Float64Array(pomdp.states.length);
  }

  visibleOf(belief: Belief): number {
    return visibleValue(this.pomdp, belief.states[0]);
  }

  /** The initial belief, by the value of the fully observed variables. */
  initial(): Map<number, Belief> {
    const { columns, values } = this.pomdp.initial;
    const parts = new Map<number, Belief>();
    columns.forEach((state, entry) => this.addTo(parts, state, values[entry]));
    return parts;
  }

  /** Where an action leads before the reading is known, likewise. */
  predict(belief: Belief, action: number): Map<number, Belief> {
    const { offsets, columns, values } = this.pomdp.transitions;
    const { dense } = this;
    const reached: number[] = [];
    belief.forEach((state, weight) => {
      const row = rowIndex(this.pomdp, state, action);
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const moved = (weight / belief.mass) * values[entry];
        if (dense[columns[entry]] === 0 && moved > 0) reached.push(columns[entry]);
        dense[columns[entry]] += moved;
      }
    });
    const parts = new Map<number, Belief>();
    for (const state of reached) {
      this.addTo(parts, state, dense[state]);
      dense[state] = 0;
    }
    return parts;
  }

  /** Splits a prediction by the reading received. A part's mass is its probability, and may be 0. */
  observe(prediction: Belief, action: number): Belief[] {
    const { offsets, columns, values } = this.pomdp.sensor;
    const parts = Array.from({ length: readingCount(this.pomdp) }, () => new Belief());
    prediction.forEach((state, weight) => {
      const row = rowIndex(this.pomdp, state, action);
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
        parts[columns[entry] % parts.length].add(state, weight * values[entry]);
    });
    return parts;
  }

  /** The vector that promises most. -1 where the policy has none. */
  bestVector(belief: Belief): number {
    const { set, numbers } = this.vectorsOf[this.visibleOf(belief)];
    return numbers[set.best(belief.renumbered(this.policy.slotOfState))] ?? -1;
  }

  /** The best vector's value, times the belief's mass. -Infinity unless a vector covers the whole belief. */
  promise(belief: Belief): number {
    const { vectors, slotOfState } = this.policy;
    const vector = this.bestVector(belief);
    return vector < 0 ? -Infinity : belief.renumbered(slotOfState).dot(vectors[vector].values, 0);
  }

  /** The candidate that is closest in total variation, which runs from 0 to 1. */
  nearest<T extends { belief: Belief }>(belief: Belief, candidates: readonly T[]): { found?: T; distance: number } {
    const { dense } = this;
    belief.forEach((state, weight) => (dense[state] = weight / belief.mass));
    let best: { found?: T; distance: number } = { distance: Infinity };
    for (const found of candidates) {
      const { states, weights, length, mass } = found.belief;
      let distance = 1;
      for (let index = 0; index < length; index++) distance -= Math.min(dense[states[index]], weights[index] / mass);
      if (distance < best.distance) best = { found, distance };
    }
    belief.forEach((state) => (dense[state] = 0));
    return best;
  }

  private addTo(parts: Map<number, Belief>, state: number, weight: number): void {
    if (this.pomdp.terminal?.[state] || weight === 0) return;
    const visible = visibleValue(this.pomdp, state);
    if (!parts.has(visible)) parts.set(visible, new Belief());
    parts.get(visible)?.add(state, weight);
  }
}
