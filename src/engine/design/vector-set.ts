import type { AlphaVector } from '../../model/policy.js';

/** The weights of a belief under this share of it are looked at only for the vectors that could still win. */
const LIGHT = 0.004;
/** How much worse than any value it is for a vector to promise nothing of a state. */
const UNCOVERED = 1e6;
const ROUNDING = 1e-12;

/**
 * Some of a policy's vectors, stored by slot for finding the best. Where every vector leaves out part of a belief, the
 * best is the one that leaves out least.
 */
export class VectorSet {
  /** The value of member `m` for slot `s` is at `s * members.length + m`. */
  private readonly table: Float64Array;
  private readonly highest: Float64Array;
  private readonly scores: Float64Array;
  private readonly magnitude: number;

  constructor(
    vectors: readonly AlphaVector[],
    private readonly members: readonly number[],
    private readonly slotOfState: Int32Array,
  ) {
    const slots = members.length > 0 ? vectors[members[0]].values.length : 0;
    let magnitude = 0;
    for (const member of members) {
      for (const value of vectors[member].values)
        if (value > -Infinity) magnitude = Math.max(magnitude, Math.abs(value));
    }
    this.magnitude = magnitude;
    this.table = new Float64Array(slots * members.length);
    this.highest = new Float64Array(slots).fill(-Infinity);
    this.scores = new Float64Array(members.length);
    members.forEach((vector, member) => {
      const { values } = vectors[vector];
      for (let slot = 0; slot < slots; slot++) {
        const value = Math.max(values[slot], -UNCOVERED * (magnitude || 1));
        this.table[slot * members.length + member] = value;
        this.highest[slot] = Math.max(this.highest[slot], value);
      }
    });
  }

  private get size(): number {
    return this.members.length;
  }

  /** The first of the vectors that promise most for these weights, which sum to `mass`. -1 if there are none. */
  best(states: readonly number[], weights: readonly number[], mass: number): number {
    const { table, scores, slotOfState, size } = this;
    if (size === 0) return -1;
    scores.fill(0);
    let mostOfRest = ROUNDING * this.magnitude * mass;
    for (let index = 0; index < states.length; index++) {
      const [weight, slot] = [weights[index], slotOfState[states[index]]];
      if (weight < LIGHT * mass) mostOfRest += weight * this.highest[slot];
      else for (let member = 0, at = slot * size; member < size; member++) scores[member] += weight * table[at++];
    }
    let best = 0;
    for (let member = 1; member < size; member++) if (scores[member] > scores[best]) best = member;
    let bestValue = this.promise(best, states, weights);
    for (let member = 0; member < size; member++) {
      if (scores[member] + mostOfRest < bestValue) continue;
      const value = this.promise(member, states, weights);
      if (value > bestValue || (value === bestValue && member < best)) [best, bestValue] = [member, value];
    }
    return this.members[best];
  }

  private promise(member: number, states: readonly number[], weights: readonly number[]): number {
    const { table, slotOfState, size } = this;
    let value = 0;
    for (let index = 0; index < states.length; index++)
      value += weights[index] * table[slotOfState[states[index]] * size + member];
    return value;
  }
}
