import type { Box } from './box.js';
import type { Payoff } from '../product/product.js';
import type { Enclosure, Solver } from './solver.js';

/** Where rewards vary too, `payoff` has the least that each can be in the box. */
export interface ModelBox extends Box {
  readonly payoff?: Payoff;
}

/** Encloses the worst value over a box, with only as much precision as the caller needs. */
export class Evaluator {
  private spare?: Solver;
  /** Of the last solve. It holds wherever a run goes, so under any observation model. */
  private uniformError = Infinity;

  constructor(readonly solver: Solver) {}

  /** Starts at `accuracy`, and tightens until the error is at most `wanted(value)` or can shrink no further. */
  enclose(box: ModelBox, accuracy: number, wanted: (value: number) => number): Enclosure {
    this.solver.nature.bounds.confine(box);
    if (box.payoff) this.solver.nature.payoff = box.payoff;
    // Each round shrinks the error by a third, or else the next one asks for all that there is. So the loop ends.
    for (let before = Infinity; ;) {
      const enclosure = this.solver.solve(accuracy);
      const { value, error } = enclosure;
      this.uniformError = this.solver.traps ? Infinity : error;
      const goal = wanted(value);
      const isLast = enclosure.final || accuracy === 0;
      if (error <= goal || (isLast && this.solver.traps)) return enclosure;
      if (isLast) return { ...enclosure, error: this.errorThroughout(box, goal) };
      // Within its own error of the answer, the value says little about how much precision is needed.
      const next = Math.min(error / 2, Math.max(goal / 2, error / 100));
      accuracy = error < before / 1.5 && next > 0 ? next : 0;
      before = error;
    }
  }

  /** To the limit of floating point. */
  encloseFully(box: ModelBox): Enclosure {
    return this.enclose(box, 0, (value) => 1e-10 * Math.abs(value));
  }

  /** An upper bound on the greatest expected total, over the box, of a payoff that is given negated. */
  greatestTotal(box: Box, negated: Payoff): number {
    const solver = (this.spare ??= this.solver.fork());
    solver.nature.payoff = negated;
    solver.nature.bounds.confine(box);
    solver.values.fill(0);
    const { value, error } = solver.solve(0);
    return Number.isNaN(value) ? Infinity : error - value;
  }

  /**
   * Bounds what the errors of the last solve add up to along the runs of any model in the box. Where the plain bound is
   * more than `wanted`, it weighs each error by how often a run meets it, so that one rare, huge penalty does not blur
   * the whole value.
   */
  errorThroughout(box: Box, wanted: number): number {
    if (this.uniformError <= wanted) return this.uniformError;
    return Math.min(this.uniformError, this.greatestTotal(box, this.solver.errorSources()));
  }
}
