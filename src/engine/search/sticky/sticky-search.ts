import { canMove } from '../../product/product.js';
import { createSolver } from '../../values/create-solver.js';
import type { Occurrences } from '../../values/occurrences.js';
import { DeltaBracket, type ValueBracket, type Witness } from '../brackets.js';
import type { NominalModel } from '../nominal-model.js';
import type { NonSticky } from '../non-sticky.js';
import { WORK_BESIDE_THE_ANSWER, type Search } from '../search.js';
import type { Threshold } from '../threshold.js';
import type { Ray } from '../varied/constant-space.js';
import type { Bounds } from './box-judge.js';
import { BranchAndBound } from './branch-and-bound.js';
import { familyOf } from './family-of.js';
import type { Family } from './family.js';

interface StickyOptions {
  /** Lets nature choose anew at each step, in balls that hold the whole family. */
  readonly relaxation?: NonSticky;
  /** Only one varied constant moves. */
  readonly ray?: Ray;
}

/** Nature picks one model of a family, once. The cheap arguments come first, and branch and bound where they fall short. */
export class StickySearch implements Search {
  private started?: BranchAndBound;

  constructor(
    private readonly nominal: NominalModel,
    private readonly bounds: Bounds,
    private readonly options: StickyOptions = {},
  ) {}

  get boxes(): number {
    return this.started?.boxes ?? 0;
  }

  narrowDelta(threshold: Threshold, bracket: DeltaBracket): void {
    if (this.nothingMoves) bracket.admit(1, bracket.worstValue);
    else this.admitRelaxed(threshold, bracket);
    const start = bracket.isClosed ? undefined : this.branchAndBound.probeLowerEnd(threshold, bracket);
    bracket.isSettledByNonSticky = bracket.isClosed;
    if (start && !bracket.isClosed) this.branchAndBound.searchDelta(start, threshold, bracket);
    if (bracket.lower === 1 && !this.options.ray) this.measureWholeBall(bracket);
  }

  narrowValue(delta: number, bracket: ValueBracket, mostWork?: number): void {
    if (this.options.relaxation) this.options.relaxation.proveValue(delta, bracket);
    else if (delta === 0 || this.nothingMoves) bracket.prove(this.nominal.lowerBound);
    if (!bracket.isClosed) this.branchAndBound.searchValue(delta, bracket, mostWork);
  }

  worstFound(delta: number): Witness {
    return this.branchAndBound.worstFound(delta);
  }

  private get nothingMoves(): boolean {
    return !canMove(this.nominal.product);
  }

  private get branchAndBound(): BranchAndBound {
    const { problem, product, budget } = this.nominal;
    const family = (occurrences: Occurrences): Family =>
      familyOf(problem.uncertainty, product, occurrences, budget, this.options.ray);
    this.started ??= new BranchAndBound(product, family, createSolver(product, budget, true), budget, this.bounds);
    return this.started;
  }

  /** What non-sticky nature cannot do, sticky nature cannot; but its witnesses do not count. */
  private admitRelaxed(threshold: Threshold, bracket: DeltaBracket): void {
    // Its bracket is narrower, so that the first sticky probe lies past its root.
    const relaxed: DeltaBracket = new DeltaBracket(bracket.worstValue, 0.9 * bracket.tolerance, () =>
      bracket.admit(relaxed.lower, relaxed.worstValue),
    );
    this.options.relaxation?.search(threshold, relaxed);
  }

  private measureWholeBall(answer: DeltaBracket): void {
    const bracket: ValueBracket = this.nominal.valueBracket(answer.tolerance, () => {
      answer.worstAdmissible = bracket.witness;
      answer.admit(1, Math.max(bracket.lower, answer.worstValue));
    });
    this.narrowValue(1, bracket, WORK_BESIDE_THE_ANSWER);
  }
}
