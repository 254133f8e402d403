import { counted } from './counts.js';
import { isEndless } from './figures.js';
import type { ResultHeader } from './result.js';
import { Scale } from './scale.js';

/**
 * Why a solve ended.
 * - `converged`: the controller's value is within the gap of the bound.
 * - `settled`: the gap is open, but neither side has moved for long.
 * - `timeout`, `stopped`: at the time limit, or at the caller's wish.
 * - `running`: it has not; these are its figures so far.
 */
export type SolveStatus = 'converged' | 'settled' | 'timeout' | 'stopped' | 'running';

export const SOLVE_ENDINGS: Partial<Record<SolveStatus, string>> = {
  settled: 'The search ended because neither the value nor the bound was still improving.',
  timeout: 'The time limit ended the search. More time may bring the value and the bound closer together.',
  stopped: 'The search was stopped, and this is its best controller so far.',
};

/** In the model's own terms: costs in a cost model. */
export interface SolveFigures {
  readonly status: SolveStatus;
  /** The controller's value. While running, an estimate. */
  readonly nominalValue: number;
  /** Proved: no policy of any size is better. Infinite where no finite bound could be proved. */
  readonly bestPossible: number;
  readonly nodes: number;
}

/** As a share of the controller's value. */
export const DEFAULT_GAP = 1e-3;

type Question = 'file' | 'model' | 'controller' | 'objective' | 'goal' | 'until' | 'horizon' | 'discount' | 'constants';

export interface SolveResult extends SolveFigures, Pick<ResultHeader, Question | 'notes' | 'warnings'> {
  /** The block whose settings were taken; failing that, the model. */
  readonly name: string;
  /** The controller in a sentence, if it is simple. */
  readonly plan?: string;
  /**
   * The controller, and a robustness block if a loss or threshold was given. For a `.leeway` source it is to follow the
   * source's own text. For another tool's model it is a whole `.leeway` file, to lie beside the model.
   */
  readonly text: string;
}

/** "5 nodes · value 19.37 · no policy beats 19.39". The bound is rounded so that it stays true. */
export function formatSolved(result: SolveFigures & Pick<ResultHeader, 'objective' | 'goal'>): string {
  const { nodes, nominalValue, bestPossible } = result;
  const digits = Math.max(4, Math.abs(bestPossible).toFixed(0).length);
  const scale = new Scale(result, [nominalValue, bestPossible]);
  const ceiling = isEndless(bestPossible)
    ? 'no bound could be proved'
    : `no policy beats ${scale.ceiling(bestPossible, Math.min(digits, 12))}`;
  return `${counted(nodes, 'node')} · ${scale.noun} ${scale.format(nominalValue)} · ${ceiling}`;
}
