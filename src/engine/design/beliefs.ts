import type { AlphaPolicy } from '../../model/policy.js';
import { readingCount, rowIndex, visibleValue, type Pomdp } from '../../model/pomdp.js';
import { VectorSet } from './vector-set.js';

/** A distribution over states, or part of one. The states share their fully observed part. */
export class Belief {
  readonly states: number[] = [];
  readonly weights: number[] = [];
  mass = 0;

  add(state: number, weight: number): void {
    if (weight === 0) return;
    this.states.push(state);
    this.weights.push(weight);
    this.mass += weight;
  }

  static uniform(states: Iterable<number>): Belief {
    const belief = new Belief();
    for (const state of states) belief.add(state, 1);
    return belief;
  }
}

/** Bayes' rule and the policy's choice, on one model. Terminal states drop out of every belief. */
export class BeliefSpace {
  /** For each value of the fully observed variables, the states that have it, and its vectors. */
  readonly statesOf: Int32Array[];
  private readonly vectorsOf: VectorSet[];
  private readonly dense: Float64Array;

  constructor(
    readonly pomdp: Pomdp,
    readonly policy: AlphaPolicy,
  ) {
    const lists = (): number[][] => Array.from({ length: pomdp.visible?.names.length ?? 1 }, () => []);
    const states = lists();
    for (let state = 0; state < pomdp.states.length; state++) {
      if (!pomdp.terminal?.[state]) states[visibleValue(pomdp, state)].push(state);
    }
    this.statesOf = states.map((list) => Int32Array.from(list));
    const members = lists();
    policy.vectors.forEach(({ visible }, index) => members[visible].push(index));
    this.vectorsOf = members.map((list) => new VectorSet(policy.vectors, list, policy.slotOfState));
    this.dense = new Float64Array(pomdp.states.length);
  }

  visibleOf(belief: Belief): number {
    return visibleValue(this.pomdp, belief.states[0]);
  }

  /** The initial belief, by the value of the fully observed variables. */
  initial(): Map<number, Belief> {
    const { columns, values } = this.pomdp.initial;
    return this.byVisible([...columns], [...values]);
  }

  /** Where an action leads before the reading is known, likewise. */
  predict({ states, weights, mass }: Belief, action: number): Map<number, Belief> {
    const { offsets, columns, values } = this.pomdp.transitions;
    const { dense } = this;
    const reached: number[] = [];
    states.forEach((state, index) => {
      const row = rowIndex(this.pomdp, state, action);
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const weight = (weights[index] / mass) * values[entry];
        if (dense[columns[entry]] === 0 && weight > 0) reached.push(columns[entry]);
        dense[columns[entry]] += weight;
      }
    });
    const reachedWeights = reached.map((state) => dense[state]);
    for (const state of reached) dense[state] = 0;
    return this.byVisible(reached, reachedWeights);
  }

  /** Splits a prediction by the reading received. A part's mass is its probability, and may be 0. */
  observe({ states, weights }: Belief, action: number): Belief[] {
    const { offsets, columns, values } = this.pomdp.sensor;
    const readings = readingCount(this.pomdp);
    const parts = Array.from({ length: readings }, () => new Belief());
    states.forEach((state, index) => {
      const row = rowIndex(this.pomdp, state, action);
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        parts[columns[entry] % readings].add(state, weights[index] * values[entry]);
      }
    });
    return parts;
  }

  /** The vector that promises most. -1 where the policy has none. */
  bestVector(belief: Belief): number {
    return this.vectorsOf[this.visibleOf(belief)].best(belief.states, belief.weights, belief.mass);
  }

  /** The best vector's value, times the belief's mass. -Infinity unless a vector covers the whole belief. */
  promise(belief: Belief): number {
    const { vectors, slotOfState } = this.policy;
    const vector = this.bestVector(belief);
    if (vector < 0) return -Infinity;
    return belief.states.reduce(
      (sum, state, index) => sum + belief.weights[index] * vectors[vector].values[slotOfState[state]],
      0,
    );
  }

  /** The candidate that is closest in total variation, which runs from 0 to 1. */
  nearest<T extends { belief: Belief }>(belief: Belief, candidates: readonly T[]): { found?: T; distance: number } {
    const { dense } = this;
    belief.states.forEach((state, index) => (dense[state] = belief.weights[index] / belief.mass));
    let best: { found?: T; distance: number } = { distance: Infinity };
    for (const found of candidates) {
      const { states, weights, mass } = found.belief;
      let distance = 1;
      for (let index = 0; index < states.length; index++)
        distance -= Math.min(dense[states[index]], weights[index] / mass);
      if (distance < best.distance) best = { found, distance };
    }
    for (const state of belief.states) dense[state] = 0;
    return best;
  }

  private byVisible(states: readonly number[], weights: readonly number[]): Map<number, Belief> {
    const parts = new Map<number, Belief>();
    states.forEach((state, index) => {
      if (this.pomdp.terminal?.[state]) return;
      const visible = visibleValue(this.pomdp, state);
      const part = parts.get(visible) ?? new Belief();
      parts.set(visible, part);
      part.add(state, weights[index]);
    });
    return parts;
  }
}
