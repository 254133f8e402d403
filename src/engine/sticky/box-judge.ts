import type { Box } from '../box.js';
import type { Occurrences } from '../occurrences.js';
import { Evaluator } from '../solve/evaluator.js';
import { mostDisputedEntry } from './dispute.js';
import type { Candidate, LocalSearch } from './local-search.js';
import { SecondOrder } from './second-order.js';
import type { Space } from './space.js';

/** The centre need not be a minimum: a better one only gives a better bound. */
const CENTRING_STEPS = 8;
/** A box that shrank to this share of its total width is judged again before it is split. */
const WORTH_ANOTHER_LOOK = 0.8;

export type Bounds = 'lifting' | 'both';

/** To show that no model is worth less than `proveAbove`, or to find one that is worth less than `refuteBelow`. */
export interface Goal {
  readonly proveAbove: number;
  readonly refuteBelow: number;
}

export interface Region {
  readonly box: Box;
  /** Where to start looking for its minimum. */
  readonly hint: Float64Array;
}

/** `parts` is what remains to be shown of the region: nothing when it is proved. */
export type Judgement =
  { readonly parts: readonly Region[] } | { readonly witness: Candidate } | { readonly undecided: true };

/** One step of branch and bound. */
export class BoxJudge {
  boxes = 0;
  private readonly lifted: Evaluator;
  private readonly secondOrder?: SecondOrder;

  constructor(
    private readonly space: Space,
    private readonly occurrences: Occurrences,
    private readonly localSearch: LocalSearch,
    bounds: Bounds,
  ) {
    const { solver } = localSearch.evaluator;
    this.lifted = new Evaluator(solver.fork());
    if (bounds === 'both') this.secondOrder = new SecondOrder(space.rows, occurrences, solver);
  }

  judge({ box, hint }: Region, goal: Goal): Judgement {
    this.boxes++;
    const lifted = this.lifted.enclose(box, Infinity, (value) => Math.abs(value - goal.proveAbove) / 4);
    const liftedBound = lifted.value - lifted.error;
    if (liftedBound >= goal.proveAbove) return { parts: [] };

    const centre = this.localSearch.descend(box, hint, CENTRING_STEPS);
    if (centre.value + centre.error < goal.refuteBelow) return { witness: centre };
    const margin = centre.value - goal.proveAbove;
    const centreError = this.localSearch.evaluator.errorThroughout(box, margin / 4);
    if (!(margin > 2 * centreError)) return { undecided: true };

    const expansion = this.secondOrder?.expand(box, centre, centreError, margin / 8);
    if (!expansion) return this.split(box, this.mostDisputedEntry(box), centre.point);
    if (expansion.bound >= goal.proveAbove) return { parts: [] };
    const rest = this.space.tighten(expansion.shrink(goal.proveAbove));
    if (totalWidth(rest) < WORTH_ANOTHER_LOOK * totalWidth(box)) return { parts: [{ box: rest, hint: centre.point }] };
    const entry = expansion.bound > liftedBound ? expansion.weakestEntry : this.mostDisputedEntry(rest);
    return this.split(rest, entry, centre.point);
  }

  private split({ lower, upper }: Box, entry: number, hint: Float64Array): Judgement {
    const middle = (lower[entry] + upper[entry]) / 2;
    const halves = [
      { lower: lower.slice(), upper: upper.with(entry, middle) },
      { lower: lower.with(entry, middle), upper: upper.slice() },
    ];
    // The half without the centre is taken first: it ends sooner, and is where a better witness would be.
    if (hint[entry] > middle) halves.reverse();
    return { parts: halves.map((half) => ({ box: this.space.tighten(half), hint })) };
  }

  private mostDisputedEntry(box: Box): number {
    return mostDisputedEntry(this.space.rows, this.occurrences, this.lifted.solver, box);
  }
}

function totalWidth({ lower, upper }: Box): number {
  return upper.reduce((sum, high, entry) => sum + high - lower[entry], 0);
}
