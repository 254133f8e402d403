import type { Payoff, Product } from '../product/product.js';
import type { Nature } from './nature.js';
import type { Stages } from './stages.js';

/** The true value lies within `error` of `value`. */
export interface Enclosure {
  readonly value: number;
  readonly error: number;
  /** More iteration would not shrink the error: what is left is rounding. */
  readonly final: boolean;
  /** The runs are too long for floating point, so the error may be as large as the value. */
  readonly isRough?: boolean;
  /** With a value that is infinite, or NaN for none: the vertices of a cycle that collects for ever, or never arrives. */
  readonly cycle?: readonly number[];
}

/** What becomes of the runs that never end, under nature's last choices. */
export interface Traps {
  /** What is left to collect for a run that is trapped from here on: 0, an infinity or NaN. Nothing if it goes on. */
  remainderAt(vertex: number): number | undefined;
  /** Whether nature could keep a run here for ever. */
  isInComponent(vertex: number): boolean;
  /** Whether its value is an endless loss, for which `values` has only a stand-in. */
  isLost(vertex: number): boolean;
}

/**
 * Finds the least value that nature can bring about, choosing anew at each vertex and stage. Its enclosure also holds
 * the value of the choices that it made, so one solve gives both a proof and a witness.
 */
export interface Solver {
  readonly nature: Nature;
  readonly stages: Stages;
  /** By slot. An iterative solver starts from what it finds here. */
  readonly values: Float64Array;
  /** Without a horizon or a discount only. The error of a solve then holds for its own box alone. */
  readonly traps?: Traps;
  /** Aims for an error of at most `accuracy`; 0 asks for all that floating point can give. */
  solve(accuracy: number): Enclosure;
  /** A payoff whose worst value, negated, bounds the error of the last solve by where it arises. */
  errorSources(): Payoff;
  /** Leaves in `nature.weights` what the last solve chose at a vertex. */
  restoreChoice(vertex: number, stage: number): void;
  /** By slot, the discounted visits under nature's choices, each to about the given share of the largest. */
  visits(relativeAccuracy: number): Float64Array;
  /** Another solver on the same product, which shares what cannot change. */
  fork(): Solver;
}

/** A bound on the rounding error of one backup, as a share of the largest magnitude in it. */
export function roundingUnit(product: Product): number {
  return (product.longestSum + 2) * Number.EPSILON;
}

/** For a solver of one stage: the residual and the rounding at each vertex, negated. */
export function residualsAsPayoff(nature: Nature, values: Float64Array): Payoff {
  const { payoff } = nature;
  const unit = roundingUnit(nature.product);
  const rewards = new Float64Array(values.length);
  for (let vertex = 0; vertex < values.length; vertex++) {
    nature.backUp(vertex, values, 0, rewards, vertex);
    // A value is rounded where it is written, and again where it is read.
    const rounding = unit * (2 * Math.abs(values[vertex]) + Math.abs(payoff.rewards[vertex]));
    rewards[vertex] = -(Math.abs(rewards[vertex] - values[vertex]) + rounding);
  }
  return {
    rewards,
    bonuses: payoff.bonuses?.map((bonus) => -unit * Math.abs(bonus)),
    base: -unit * Math.abs(payoff.base ?? 0),
  };
}

export function largestMagnitude(values: Float64Array | undefined, from = 0, to = values?.length ?? 0): number {
  let largest = 0;
  // Math.max passes a NaN on, so that an overflow cannot pass for a small error.
  if (values) for (let index = from; index < to; index++) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}
