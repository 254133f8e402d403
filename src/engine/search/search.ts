import type { DeltaBracket, ValueBracket, Witness } from './brackets.js';
import type { Threshold } from './threshold.js';

/** What a sticky search may spend on the worst value within the ranges, or in a whole ball that is admissible. */
export const WORK_BESIDE_THE_ANSWER = 2e7;

/** How one kind of uncertainty is searched. A bracket stays true whenever its search is cut short. Throws `UnclearValue`. */
export interface Search {
  /** The boxes that branch and bound has judged so far. */
  readonly boxes: number;
  /** Narrows in on the largest δ at which the threshold holds. */
  narrowDelta(threshold: Threshold, bracket: DeltaBracket): void;
  /** Narrows in on the worst value at `delta`. A search that may take very long gives up after `mostWork`. */
  narrowValue(delta: number, bracket: ValueBracket, mostWork?: number): void;
  /** The worst model at `delta` that can be found without a proof. */
  worstFound(delta: number): Witness;
}
