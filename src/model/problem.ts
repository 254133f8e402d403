import type { Controller } from './controller.js';
import type { Pomdp } from './pomdp.js';
import type { VariedSensor } from './varied.js';

export type Variant = 'nonsticky' | 'sticky';
export type Support = 'closed' | 'open';

/** A controller on a model, and the ways in which the sensor may deviate. */
export interface Problem {
  readonly pomdp: Pomdp;
  readonly controller: Controller;
  readonly variant: Variant;
  /** A whole number of steps from 1, or `Infinity`. */
  readonly horizon: number;
  readonly discount: number;
  readonly floor: number;
  readonly support: Support;
  /** The actions whose rows may drift by δ. Absent: all. The others keep within their ranges. */
  readonly perturbed?: readonly number[];
  /** Narrows that further: by `rowIndex`, 1 for a row that may drift. */
  readonly perturbedRows?: Uint8Array;
  /** In place of the ball, δ bounds these constants. The variant is sticky; ranges, floor, support and perturb play no part. */
  readonly varied?: VariedSensor;
}

/** How much value may be lost. A threshold is a least value, or a greatest cost. */
export type Allowance =
  | { readonly kind: 'relative'; readonly percent: number }
  | { readonly kind: 'absolute'; readonly amount: number }
  | { readonly kind: 'threshold'; readonly value: number };

/** The lines of a robustness block, or the flags that override them. */
export interface Settings {
  readonly allowance?: Allowance;
  /** Conditions on the state, as expressions of the language. With either, the value is the chance of success. */
  readonly reach?: string;
  readonly avoid?: string;
  readonly variant?: Variant;
  readonly horizon?: number;
  readonly discount?: number;
  readonly floor?: number;
  readonly support?: Support;
  /** The chance, such as 0.95, that all the ranges made from counts hold together. */
  readonly confidence?: number;
  /** Action names, each perhaps with a condition: `test when early`. A family's name stands for all its members. */
  readonly perturb?: readonly string[];
  /** Constants of the model. With them δ bounds these, and no longer each probability. */
  readonly vary?: readonly string[];
  /** New values for constants, as expressions of the language. */
  readonly constants?: Readonly<Record<string, string>>;
  readonly tolerance?: number;
  /** Seconds. */
  readonly timeout?: number;
  readonly requiredDelta?: number;
}

export const DEFAULT_CONFIDENCE = 0.95;
export const DEFAULT_TOLERANCE = 1e-7;
export const DEFAULT_TIMEOUT = 60;
