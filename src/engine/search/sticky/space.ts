import { ball, isRoundedZero, shareOut, type Box } from '../../values/box.js';
import type { Product, Rows } from '../../product/product.js';

/**
 * The fixed observation models. Observations of a row that no junction tells apart count as one: the first of them
 * carries their mass and the others stay at 0. That leaves no direction in which the value is flat by construction.
 */
export class Space {
  /** `carrier` has, for each entry, the entry that carries its mass. */
  constructor(
    readonly rows: Rows,
    private readonly floor: number,
    private readonly carrier: Int32Array,
  ) {}

  nominal(): Float64Array {
    return this.merge(this.rows.nominal);
  }

  ball(delta: number): Box {
    const { lower, upper } = ball(this.rows, this.floor, delta);
    return this.tighten({ lower: this.merge(lower), upper: this.merge(upper) });
  }

  /** A model in the ball of `delta`, with a probability for every observation, that acts as `point` does. */
  unmerge(point: Float64Array, delta: number): Float64Array {
    const { rows, carrier } = this;
    const bounds = ball(rows, this.floor, delta);
    const full = new Float64Array(point.length);
    for (let row = 0; row < rows.count; row++) {
      const groupOf = (index: number): number => carrier[rows.offsets[row] + index];
      shareOut(rows, row, bounds, { groupOf, massOf: (entry) => point[entry] }, full);
    }
    return full.map((probability, entry) => (isRoundedZero(probability, rows.nominal[entry]) ? 0 : probability));
  }

  merge(values: Float64Array): Float64Array {
    const merged = new Float64Array(values.length);
    for (let entry = 0; entry < values.length; entry++) merged[this.carrier[entry]] += values[entry];
    return merged;
  }

  /** Trims, in place, the bounds that no distribution in the box attains. */
  tighten(box: Box): Box {
    const { offsets, count, nominal } = this.rows;
    const { lower, upper } = box;
    for (let row = 0; row < count; row++) {
      let [spare, excess] = [0, 0];
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        spare += nominal[entry] - lower[entry];
        excess += upper[entry] - nominal[entry];
      }
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const [low, high] = [lower[entry], upper[entry]];
        upper[entry] = Math.min(high, low + Math.max(spare, 0));
        lower[entry] = Math.min(Math.max(low, high - Math.max(excess, 0)), upper[entry]);
      }
    }
    return box;
  }

  /** Replaces a row of `point` by the nearest distribution in the box. */
  projectRow(row: number, { lower, upper }: Box, point: Float64Array): void {
    const { offsets, nominal } = this.rows;
    const [first, end] = [offsets[row], offsets[row + 1]];
    const lowered = (entry: number, by: number): number =>
      Math.min(Math.max(point[entry] - by, lower[entry]), upper[entry]);
    const surplus = (by: number): number => {
      let sum = 0;
      for (let entry = first; entry < end; entry++) sum += lowered(entry, by) - nominal[entry];
      return sum;
    };
    // The surplus is linear between these kinks, and falls.
    const kinks: number[] = [];
    for (let entry = first; entry < end; entry++) kinks.push(point[entry] - upper[entry], point[entry] - lower[entry]);
    kinks.sort((a, b) => a - b);
    const past = kinks.findIndex((kink) => surplus(kink) <= 0);
    let by = kinks.at(past) as number;
    if (past > 0) by += (surplus(by) * (by - kinks[past - 1])) / (surplus(kinks[past - 1]) - surplus(by));
    for (let entry = first; entry < end; entry++) point[entry] = lowered(entry, by);
  }

  project(box: Box, point: Float64Array): Float64Array {
    const projected = point.slice();
    for (let row = 0; row < this.rows.count; row++) this.projectRow(row, box, projected);
    return projected;
  }
}

/** Starts with each row as one class, and splits it by the branches of each junction that reads it. */
export function findCarriers({ rows, choices }: Product): Int32Array {
  const carrier = new Int32Array(rows.nominal.length);
  for (let row = 0; row < rows.count; row++) carrier.fill(rows.offsets[row], rows.offsets[row], rows.offsets[row + 1]);
  const classes = new Map<number, number>();
  for (let choice = 0; choice < choices.count; choice++) {
    const first = rows.offsets[choices.row[choice]];
    const length = rows.offsets[choices.row[choice] + 1] - first;
    classes.clear();
    for (let index = 0; index < length; index++) {
      const key = (carrier[first + index] - first) * length + choices.branchOfEntry[choices.offsets[choice] + index];
      if (!classes.has(key)) classes.set(key, first + index);
      carrier[first + index] = classes.get(key) as number;
    }
  }
  return carrier;
}
