import { indexOfLargest } from '../../../model/largest.js';
import { Intervals, probabilityIn, type Interval } from '../../../model/intervals.js';
import { coordinatesOf, valuesAt, type VariedParts } from '../../../model/varied.js';
import type { Budget } from '../../budget.js';
import { tableOf, type MovableRows, type Payoff, type Product } from '../../product/product.js';
import type { Box } from '../../values/box.js';
import type { ModelBox } from '../../values/evaluator.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Solver } from '../../values/solver.js';
import type { Witness } from '../brackets.js';
import type { Family, Move } from '../sticky/family.js';
import { ConstantSpace, pointOf, type Ray } from './constant-space.js';
import { RewardBounds, visitsOfPairs } from './varied-rewards.js';

/** What bounding one part of an expression takes, beside one term of a backup. */
const WORK_PER_PART = 10;
/** Each constant that is taken at its two ends doubles the work of pricing a move. */
const MOST_AT_ENDS = 3;

/** The rows that the varied constants give. Values at which some row is no distribution stand for no model. */
export class VariedRows {
  readonly space: ConstantSpace;
  protected readonly intervals: Intervals;
  /** For each distinct list of probabilities, their places in the results of `intervals`. */
  protected readonly places: readonly (readonly number[])[];
  /** For each of the product's rows, its list. */
  protected readonly listOf: Int32Array;

  constructor(
    protected readonly varied: VariedParts,
    protected readonly rows: MovableRows,
    ray?: Ray,
    protected readonly budget?: Budget,
  ) {
    this.space = new ConstantSpace(varied, ray);
    const lists = [...new Set(varied.rows.map((row) => row.probabilities))];
    const numbers = new Map(lists.map((list, number) => [list, number]));
    this.intervals = new Intervals(lists.flat());
    this.places = lists.map((list) => list.map((entry) => this.intervals.placeOf(entry)));
    this.listOf = rows.modelRow.map((modelRow, row) => {
      const rowOf = varied.rowOf[tableOf(rows, row)] as Int32Array;
      return numbers.get(varied.rows[rowOf[modelRow]].probabilities) as number;
    });
  }

  modelAt(point: Float64Array): Float64Array | undefined {
    const ranges = this.rangesOver(point, point);
    return this.holdsModel(ranges) ? this.spread((place) => probabilityIn(ranges[place])) : undefined;
  }

  /**
   * The solvers give a small entry what the large ones leave over. So the bounds are widened by a few roundings, or else
   * those of an entry near 1 could take away all the room of one near 0.
   */
  modelsIn(box: Box): Box | undefined {
    const ranges = this.rangesOver(box.lower, box.upper);
    if (!this.holdsModel(ranges)) return undefined;
    const bounds = (end: 0 | 1, outward: number): Float64Array =>
      this.spread((place, length) => Math.min(Math.max(ranges[place][end], 0), 1) * (1 + outward * roundingOf(length)));
    return { lower: bounds(0, -1), upper: bounds(1, 1) };
  }

  pullBack(point: Float64Array, gradient: Float64Array): Float64Array {
    const byConstant = (constant: number): number =>
      this.slopesAt(point, constant).reduce((sum, slope, entry) => sum + slope * gradient[entry], 0);
    return point.map((_, entry) => (entry % 2 === 0 ? byConstant(entry / 2) : 0));
  }

  /** For each entry, the derivative of its probability by one constant's coordinate. */
  slopesAt(point: Float64Array, constant: number): Float64Array {
    const slopes = this.intervals.slopesBy(constant, this.rangesOver(point, point));
    return this.spread((place) => (slopes[place][0] + slopes[place][1]) / 2);
  }

  describe(point: Float64Array): Pick<Witness, 'point' | 'constants'> {
    return { point: this.modelAt(point), constants: valuesAt(this.varied, this.space.coordinatesAt(point)) };
  }

  locate({ constants = this.varied.nominal }: Pick<Witness, 'constants'>): Float64Array {
    return pointOf(coordinatesOf(this.varied, constants));
  }

  protected rangesOver(lower: Float64Array, upper: Float64Array): Interval[] {
    this.budget?.spend(WORK_PER_PART * this.intervals.size);
    return this.intervals.rangesOver(this.space.coordinatesAt(lower), this.space.coordinatesAt(upper));
  }

  private holdsModel(ranges: readonly Interval[]): boolean {
    return this.places.every(
      (row) =>
        row.every((place) => ranges[place][1] >= 0) &&
        row.reduce((sum, place) => sum + Math.max(ranges[place][0], 0), 0) <= 1 + 1e-12,
    );
  }

  /** A figure for each entry of the product's rows, from its place and the length of its row. */
  private spread(figureOf: (place: number, length: number) => number): Float64Array {
    const { rows } = this;
    const entries = new Float64Array(rows.nominal.length);
    for (let row = 0; row < rows.count; row++) {
      const places = this.places[this.listOf[row]];
      for (let index = 0; index < places.length; index++)
        entries[rows.offsets[row] + index] = figureOf(places[index], places.length);
    }
    return entries;
  }
}

/** Those rows with the rewards, for branch and bound. */
export class VariedConstants extends VariedRows implements Family {
  private readonly outcomes: Float64Array;
  private readonly degrees: readonly number[];
  private readonly rewards?: RewardBounds;

  constructor(
    varied: VariedParts,
    private readonly product: Product,
    private readonly occurrences: Occurrences,
    ray?: Ray,
    budget?: Budget,
  ) {
    super(varied, product.rows, ray, budget);
    this.degrees = varied.names.map((_, constant) => this.intervals.degreeIn(constant));
    this.outcomes = new Float64Array(product.rows.nominal.length);
    this.rewards = product.variedRewards && new RewardBounds(varied, product);
  }

  override modelsIn(box: Box): ModelBox | undefined {
    const models = super.modelsIn(box);
    return models && { ...models, payoff: this.rewards?.leastPayoff(this.rewardsOver(box.lower, box.upper)) };
  }

  payoffAt(point: Float64Array): Payoff | undefined {
    return this.rewards?.payoffAt(this.rewardsOver(point, point));
  }

  override pullBack(point: Float64Array, gradient: Float64Array, visits?: Float64Array): Float64Array {
    const { rewards } = this;
    const pulled = super.pullBack(point, gradient);
    if (!rewards || !visits) return pulled;
    const ranges = this.rewardsOver(point, point);
    const ofPairs = visitsOfPairs(this.product, this.occurrences.stages, visits);
    return pulled.map((slope, entry) =>
      entry % 2 === 0 ? slope + rewards.slopeOfValue(entry / 2, ranges, ofPairs) : 0,
    );
  }

  /**
   * The widest constant. Where runs have no bound on their length, it is the ratio of two rare observations that counts, so a
   * constant is as wide as the share by which it changes an entry.
   */
  entryToSplit({ lower, upper }: Box, lifted: Solver): number {
    const ranges = lifted.traps && this.rangesOver(lower, upper);
    const leverOf = (constant: number): number => {
      if (!ranges) return 1;
      const slopes = this.intervals.slopesBy(constant, ranges);
      const entries = this.places.flat().filter((place) => ranges[place][0] > 0);
      return entries.reduce(
        (most, place) => Math.max(most, Math.max(-slopes[place][0], slopes[place][1]) / ranges[place][1]),
        1,
      );
    };
    const [low, high] = [this.space.coordinatesAt(lower), this.space.coordinatesAt(upper)];
    return 2 * indexOfLargest(high.map((end, constant) => (end - low[constant]) * leverOf(constant)));
  }

  isContested(): boolean {
    return true;
  }

  /** On the way from the centre to any point, each entry's derivative stays within its range over the box. */
  priceMove({ row: constant, entry: moved, direction }: Move, box: Box, centred: Solver, rewards: Float64Array): void {
    const { occurrences, outcomes, rows } = this;
    const sign = moved % 2 === 0 ? direction : -direction;
    const slopesIn = ({ lower, upper }: Box): Interval[] =>
      this.intervals.slopesBy(constant, this.rangesOver(lower, upper));
    const slopes = slopesIn(box);
    const widthsOf = (places: readonly number[]): number[] =>
      places.map((place) => slopes[place][1] - slopes[place][0]);
    // The derivatives add up to 0, so any outcome may be taken from all. That of the vaguest rids the bound of it.
    const pivots = this.places.map((places) => indexOfLargest(widthsOf(places)));
    const isStill = this.places.map((places) => places.every((place) => slopes[place].every((end) => end === 0)));
    const mayCancel = this.places.some((places) => widthsOf(places).filter((width) => width > 0).length > 2);
    const cases = mayCancel ? this.ends(box, constant).map(slopesIn) : [slopes];
    for (let row = 0; row < rows.count; row++) {
      const number = this.listOf[row];
      if (isStill[number]) continue;
      const [places, first] = [this.places[number], rows.offsets[row]];
      for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
        occurrences.outcomes(occurrence, centred, outcomes);
        let least = Infinity;
        for (const ranges of cases) {
          let reward = 0;
          for (let index = 0; index < places.length; index++) {
            const gain = sign * (outcomes[first + index] - outcomes[first + pivots[number]]);
            reward += gain * ranges[places[index]][gain > 0 ? 0 : 1];
          }
          least = Math.min(least, reward);
        }
        rewards[occurrences.slot(occurrence)] = least;
      }
    }
    this.rewards?.addLeastSlopes(constant, sign, this.rewardsOver(box.lower, box.upper), centred.stages, rewards);
  }

  private rewardsOver(lower: Float64Array, upper: Float64Array): Interval[] {
    const { intervals } = this.rewards as RewardBounds;
    this.budget?.spend(WORK_PER_PART * intervals.size);
    return intervals.rangesOver(this.space.coordinatesAt(lower), this.space.coordinatesAt(upper));
  }

  /**
   * Faces of the box, on one of which any weighted sum of the derivatives by `moved` is least: it is so at an end of each
   * constant in which they are affine. That keeps what cancels between entries, such as the p of `p * q` and `p * (1 - q)`.
   */
  private ends(box: Box, moved: number): Box[] {
    const widthOf = (constant: number): number => box.upper[2 * constant] - box.lower[2 * constant];
    const affine = [...this.degrees.keys()]
      .filter((constant) => this.degrees[constant] === (constant === moved ? 2 : 1) && widthOf(constant) > 0)
      .sort((first, second) => widthOf(second) - widthOf(first));
    let faces = [box];
    for (const constant of affine.slice(0, MOST_AT_ENDS)) {
      const entry = 2 * constant;
      faces = faces.flatMap(({ lower, upper }) => [
        { lower, upper: upper.with(entry, lower[entry]) },
        { lower: lower.with(entry, upper[entry]), upper },
      ]);
    }
    return faces;
  }
}

/** Of the entries of a row and of their sum, as a share of their size. */
function roundingOf(length: number): number {
  return (64 + 2 * length) * Number.EPSILON;
}
