import { cheapestInRow, pointBox, type Box } from '../../values/box.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Evaluator } from '../../values/evaluator.js';
import type { Enclosure } from '../../values/solver.js';
import type { Family } from './family.js';
import type { Space } from './space.js';

const FULL_DESCENT = 200;
const SUFFICIENT_DECREASE = 1e-4;
const MOST_BACKTRACKS = 6;
/** A step this long lands on a corner anyway, and projecting it would lose the digits of the probabilities. */
const LONGEST_MOVE = 4;
/** A point that stands for no model can do no harm. */
const NO_MODEL: Enclosure = { value: Infinity, error: 0, final: true };

/** One fixed observation model, evaluated. */
export interface Candidate extends Enclosure {
  readonly point: Float64Array;
  readonly gradient: Float64Array;
}

function hasSlope({ value, isRough }: Enclosure): boolean {
  return !isRough && Number.isFinite(value);
}

/** Descends to a local minimum in a box. It finds witnesses, and proves nothing. */
export class LocalSearch {
  private readonly space: Space;

  constructor(
    private readonly family: Family,
    private readonly occurrences: Occurrences,
    /** After `descend`, its solver holds the values of the candidate returned. */
    readonly evaluator: Evaluator,
  ) {
    this.space = family.space;
  }

  /** Projected gradient steps. Each row has a step length of its own, which starts out as a jump to the best corner. */
  descend(box: Box, start: Float64Array, mostSteps = FULL_DESCENT): Candidate {
    const point = this.startIn(box, start);
    let current = this.withGradient(point, this.evaluate(point));
    const lengths = new Float64Array(this.space.rows.count).fill(Infinity);
    for (let step = 0; step < mostSteps && hasSlope(current); step++) {
      const next = this.lineSearch(current, this.lastModel(current.point, this.aim(box, current, lengths)));
      if (!next) break;
      this.adaptLengths(lengths, current, next);
      current = next;
    }
    return current;
  }

  private startIn(box: Box, start: Float64Array): Float64Array {
    const point = this.space.project(box, start);
    if (this.family.modelAt(point)) return point;
    const nearest = this.space.project(box, this.space.nominal());
    return this.family.modelAt(nearest) ? this.lastModel(nearest, point) : point;
  }

  /** `to`, or else a point on the way there at which the models end. */
  private lastModel(from: Float64Array, to: Float64Array): Float64Array {
    if (this.family.modelAt(to)) return to;
    let [inside, outside] = [from, to];
    for (let halving = 0; halving < 45; halving++) {
      const middle = inside.map((value, entry) => (value + outside[entry]) / 2);
      if (this.family.modelAt(middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  }

  private evaluate(point: Float64Array): Enclosure {
    const model = this.family.modelAt(point);
    if (!model) return NO_MODEL;
    return this.evaluator.encloseFully({ ...pointBox(model), payoff: this.family.payoffAt?.(point) });
  }

  private withGradient(point: Float64Array, enclosure: Enclosure): Candidate {
    const { solver } = this.evaluator;
    if (!hasSlope(enclosure)) return { ...enclosure, point, gradient: new Float64Array(point.length) };
    const visits = solver.visits(1e-9);
    const gradient = this.family.pullBack(point, this.occurrences.gradient(solver, visits), visits);
    return { ...enclosure, point, gradient };
  }

  private aim(box: Box, { point, gradient }: Candidate, lengths: Float64Array): Float64Array {
    const { rows } = this.space;
    const goal = point.slice();
    for (let row = 0; row < rows.count; row++) {
      let steepest = 0;
      for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++) {
        goal[entry] -= lengths[row] * gradient[entry];
        steepest = Math.max(steepest, Math.abs(gradient[entry]));
      }
      if (steepest === 0) goal.set(point.subarray(rows.offsets[row], rows.offsets[row + 1]), rows.offsets[row]);
      else if (lengths[row] * steepest < LONGEST_MOVE) this.space.projectRow(row, box, goal);
      else cheapestInRow(rows, row, box, gradient, goal);
    }
    return goal;
  }

  private lineSearch(current: Candidate, goal: Float64Array): Candidate | undefined {
    const { point, gradient } = current;
    const slope = goal.reduce((sum, value, entry) => sum + gradient[entry] * (value - point[entry]), 0);
    let tried = 0;
    for (let share = 1; -slope * share > 4 * current.error && tried < MOST_BACKTRACKS; tried++) {
      const trial = share === 1 ? goal : point.map((value, entry) => value + share * (goal[entry] - value));
      const enclosure = this.evaluate(trial);
      const highest = enclosure.isRough ? enclosure.value + enclosure.error : enclosure.value;
      const change = Number.isNaN(highest) ? Infinity : highest - current.value;
      if (change <= SUFFICIENT_DECREASE * share * slope) return this.withGradient(trial, enclosure);
      const parabolaMinimum = (-slope * share * share) / (2 * (change - slope * share));
      share = Math.max(parabolaMinimum, share / 20);
    }
    if (tried > 0) this.evaluate(point);
    return undefined;
  }

  /** The secant estimate of each row's inverse curvature (Barzilai and Borwein). */
  private adaptLengths(lengths: Float64Array, before: Candidate, after: Candidate): void {
    const { offsets, count } = this.space.rows;
    for (let row = 0; row < count; row++) {
      let [squared, curvature] = [0, 0];
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const move = after.point[entry] - before.point[entry];
        squared += move * move;
        curvature += move * (after.gradient[entry] - before.gradient[entry]);
      }
      if (squared > 1e-28) lengths[row] = curvature > 0 ? squared / curvature : Infinity;
    }
  }
}
