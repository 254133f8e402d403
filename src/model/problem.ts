import type { Controller } from './controller.js';
import type { Pomdp } from './pomdp.js';
import type { Sweep } from './sweep.js';
import type { Support, Uncertainty, Variant } from './uncertainty.js';

/** A controller on a model, and what is uncertain in that model. */
export interface Problem {
  readonly pomdp: Pomdp;
  readonly controller: Controller;
  /** A whole number of steps from 1, or `Infinity`. */
  readonly horizon: number;
  readonly discount: number;
  readonly uncertainty: Uncertainty;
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
  /** Likewise. The value is the undiscounted total until it is met, and a run that never meets it is an endless loss. */
  readonly until?: string;
  readonly variant?: Variant;
  readonly horizon?: number;
  readonly discount?: number;
  readonly floor?: number;
  readonly support?: Support;
  /** The chance, such as 0.95, that all the ranges made from counts hold together. */
  readonly confidence?: number;
  /** The tables whose balls grow with δ. Absent: the sensor alone. */
  readonly drift?: readonly ('sensor' | 'transitions')[];
  /** Action names, each perhaps with a condition: `test when early`. A family's name stands for all its members. */
  readonly perturb?: readonly string[];
  /** Constants of the model, all or none with a range: `price in 100..180`. δ then bounds these, and no longer each probability. */
  readonly vary?: readonly string[];
  /** New values for constants, as expressions of the language. */
  readonly constants?: Readonly<Record<string, string>>;
  /** Constants to try at several values, each point as a question of its own. */
  readonly sweep?: Sweep;
  /** A rival: a controller's name, perhaps as in `Rule(managing = 12)`, or a policy file. The value is then the lead over it. */
  readonly beats?: string;
  readonly tolerance?: number;
  /** Seconds. */
  readonly timeout?: number;
  readonly requiredDelta?: number;
}

export const DEFAULT_CONFIDENCE = 0.95;
export const DEFAULT_TOLERANCE = 1e-7;
export const DEFAULT_TIMEOUT = 60;
