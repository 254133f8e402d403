import { InputError } from '../../model/diagnostic.js';
import { roundDown, roundUp } from '../../model/figures.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import type { Allowance } from '../../model/problem.js';
import type { Engine, SearchOptions } from '../engine.js';
import { RangesTooWide } from '../out-of-reach.js';
import { THRESHOLD_OUT_OF_REACH } from '../rules.js';

const DIGITS = 10;

/** Where hardening starts from. */
export interface Baseline {
  /** In the user's sign, and as it will be written. */
  readonly threshold: number;
  /** Absent if the present controller misses the threshold at δ = 0. */
  readonly outcome?: DeltaOutcome;
}

/** The ordinary search on the present controller, and the figure that its allowance comes to. */
export function baselineOf(engine: Engine, allowance: Allowance, options: SearchOptions<never>): Baseline {
  const fixed = (threshold: number): number =>
    allowance.kind === 'threshold' ? allowance.value : shortened(threshold, engine);
  try {
    const { outcome } = engine.admissibleDelta(allowance, options);
    return { threshold: fixed(outcome.threshold), outcome };
  } catch (error) {
    if (error instanceof RangesTooWide) return { threshold: fixed(error.threshold) };
    const isMissed = error instanceof InputError && error.diagnostics[0].code === THRESHOLD_OUT_OF_REACH.code;
    if (isMissed && allowance.kind === 'threshold') return { threshold: allowance.value };
    throw error;
  }
}

/** With fewer digits, where that changes nothing but rounding, or else makes it stricter by a hair of the loss. */
function shortened(threshold: number, { sign, nominalValue }: Engine): number {
  const nearest = Number(threshold.toPrecision(DIGITS));
  if (Math.abs(nearest - threshold) <= 1e-14 * Math.abs(threshold)) return nearest;
  const stricter = (sign > 0 ? roundUp : roundDown)(threshold, DIGITS);
  return Math.abs(stricter - threshold) <= 1e-7 * Math.abs(nominalValue - threshold) ? stricter : threshold;
}
