import type { VariedSensor } from '../../../model/varied.js';
import type { MovableRows } from '../../product/product.js';
import { isDust, type Box } from '../../values/box.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Solver } from '../../values/solver.js';
import type { Witness } from '../brackets.js';
import type { Family, Move } from '../sticky/family.js';
import { Space } from '../sticky/space.js';
import { derivative, rangeOf, valueAt } from './polynomials.js';

/** A probability this far under 0 is rounding, or further if its terms are large. */
const ROUNDING = 1e-14;

/** One constant moves one way, and the others stay. */
export interface Ray {
  readonly constant: number;
  readonly direction: 1 | -1;
}

/**
 * The sensors that the varied constants give. In the space, constant k is a row of its own with the entries (θ, 1 − θ), so
 * that a ball keeps it within δ and within 0 and 1. Values at which some row is no distribution stand for no sensor.
 */
export class VariedSensors {
  readonly space: Space;
  private readonly rounding: number;

  constructor(
    protected readonly varied: VariedSensor,
    protected readonly rows: MovableRows,
    ray?: Ray,
  ) {
    const count = varied.names.length;
    const nominal = Float64Array.from(varied.nominal.flatMap((value) => [value, 1 - value]));
    const coordinates = {
      count,
      offsets: Int32Array.from({ length: count + 1 }, (_, constant) => 2 * constant),
      nominal,
      least: nominal,
      most: nominal,
    };
    const falling = ray && 2 * ray.constant + (ray.direction > 0 ? 1 : 0);
    this.space = new Space(coordinates, 0, Int32Array.from(nominal.keys()), falling);
    this.rounding = varied.rows
      .flatMap((row) => row.probabilities)
      .map((entry) => entry.reduce((size, { coefficient }) => size + Math.abs(coefficient), 0))
      .reduce((most, size) => Math.max(most, 4 * Number.EPSILON * size), ROUNDING);
  }

  sensorAt(point: Float64Array): Float64Array | undefined {
    const values = constantsAt(point);
    const probabilities = this.varied.rows.map((row) => row.probabilities.map((entry) => valueAt(entry, values)));
    if (probabilities.some((row) => row.some((probability) => probability < -this.rounding))) return undefined;
    return this.spread(probabilities.map((row) => row.map(toProbability)));
  }

  sensorsIn(box: Box): Box | undefined {
    const [low, high] = [constantsAt(box.lower), constantsAt(box.upper)];
    const ranges = this.varied.rows.map((row) => row.probabilities.map((entry) => rangeOf(entry, low, high)));
    const [lower, upper] = [0, 1].map((end) => ranges.map((row) => row.map((range) => toProbability(range[end]))));
    const isEmpty = (row: number): boolean =>
      ranges[row].some(([, most]) => most < -this.rounding) ||
      lower[row].reduce((sum, least) => sum + least, 0) > 1 + this.rounding * lower[row].length;
    return ranges.some((_, row) => isEmpty(row)) ? undefined : { lower: this.spread(lower), upper: this.spread(upper) };
  }

  pullBack(point: Float64Array, gradient: Float64Array): Float64Array {
    const byConstant = (constant: number): number =>
      this.slopesAt(point, constant).reduce((sum, slope, entry) => sum + slope * gradient[entry], 0);
    return point.map((_, entry) => (entry % 2 === 0 ? byConstant(entry / 2) : 0));
  }

  /** For each entry, the derivative of its probability by one constant. */
  slopesAt(point: Float64Array, constant: number): Float64Array {
    const values = constantsAt(point);
    return this.spread(
      this.varied.rows.map((row) => row.probabilities.map((entry) => valueAt(derivative(entry, constant), values))),
    );
  }

  describe(point: Float64Array): Pick<Witness, 'point' | 'constants'> {
    const sensor = (this.sensorAt(point) as Float64Array).map((probability, entry) =>
      isDust(probability, this.rows.nominal[entry]) ? 0 : probability,
    );
    return { point: sensor, constants: constantsAt(point) };
  }

  /** From a figure for each entry of each distinct row to one for each entry of the product's rows. */
  private spread(figures: readonly (readonly number[])[]): Float64Array {
    const { rows } = this;
    const entries = new Float64Array(rows.nominal.length);
    for (let row = 0; row < rows.count; row++)
      entries.set(figures[this.varied.rowOf[rows.modelRow[row]]], rows.offsets[row]);
    return entries;
  }
}

/** Those sensors, for branch and bound. */
export class VariedConstants extends VariedSensors implements Family {
  private readonly outcomes: Float64Array;

  constructor(
    varied: VariedSensor,
    rows: MovableRows,
    private readonly occurrences: Occurrences,
    ray?: Ray,
  ) {
    super(varied, rows, ray);
    this.outcomes = new Float64Array(rows.nominal.length);
  }

  entryToSplit({ lower, upper }: Box): number {
    const widths = constantsAt(upper).map((high, constant) => high - lower[2 * constant]);
    return 2 * widths.indexOf(Math.max(...widths));
  }

  isContested(): boolean {
    return true;
  }

  /** On the way from the centre to any point, each entry's derivative stays within its range over the box. */
  priceMove({ row: constant, entry: moved, direction }: Move, box: Box, centred: Solver, rewards: Float64Array): void {
    const { occurrences, outcomes, rows } = this;
    const sign = moved % 2 === 0 ? direction : -direction;
    const [low, high] = [constantsAt(box.lower), constantsAt(box.upper)];
    const slopes = this.varied.rows.map((row) =>
      row.probabilities.map((entry) => rangeOf(derivative(entry, constant), low, high)),
    );
    for (let row = 0; row < rows.count; row++) {
      const ranges = slopes[this.varied.rowOf[rows.modelRow[row]]];
      const first = rows.offsets[row];
      for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
        occurrences.outcomes(occurrence, centred, outcomes);
        let reward = 0;
        // The derivatives add up to 0, so any outcome may be taken from all.
        for (let index = 1; index < ranges.length; index++) {
          const gain = sign * (outcomes[first + index] - outcomes[first]);
          reward += Math.min(gain * ranges[index][0], gain * ranges[index][1]);
        }
        rewards[occurrences.slot(occurrence)] = reward;
      }
    }
  }
}

function constantsAt(point: Float64Array): number[] {
  return Array.from({ length: point.length / 2 }, (_, constant) => point[2 * constant]);
}

function toProbability(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}
