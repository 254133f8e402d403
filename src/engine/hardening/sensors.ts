import type { Controller } from '../../model/controller.js';
import { movingParts } from '../../model/moving.js';
import { rowIndex, TABLES, visibleValue, type Pomdp, type Table } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { driftOf, hasRanges, rangesOf, variedOf } from '../../model/uncertainty.js';
import type { Budget } from '../budget.js';
import { withRows } from '../export/witness-model.js';
import { buildProduct } from '../product/build.js';
import { ChoiceTable } from '../product/choice-table.js';
import { tableOf, type MovableRows } from '../product/product.js';
import { RowReader } from '../product/row-reader.js';
import { Space } from '../search/sticky/space.js';
import { VariedRows } from '../search/varied/varied-constants.js';
import { isRoundedZero, pointBox, type Box } from '../values/box.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import { Occurrences } from '../values/occurrences.js';
import { ROBUST_PLANS } from './tuning.js';

const SLOPE_ACCURACY = 1e-4;
/** Projecting a row costs about this much work for each pair of its entries. */
const PROJECTION_WORK = 60;

/**
 * The fixed sensors that a problem's settings allow, over every row that any controller could read. Where the transitions
 * or the start can move, a sensor includes their rows. A *point* is one of them by its coordinates: the rows' entries
 * themselves, or else the varied constants.
 */
export class Sensors {
  readonly rows: MovableRows;
  /** Even the ball of δ = 0 holds more than the nominal sensor. */
  readonly hasRanges: boolean;
  private readonly space: Space;
  private readonly varied?: VariedRows;
  private readonly rowOf: Map<number, number>;

  constructor(
    private readonly problem: Problem,
    private readonly budget: Budget,
  ) {
    const { uncertainty } = problem;
    const varied = variedOf(uncertainty);
    const rows = (this.rows = movableRows(problem, budget));
    this.hasRanges = hasRanges(rangesOf(uncertainty));
    this.varied = varied && new VariedRows(varied, rows, undefined, budget);
    this.space =
      this.varied?.space ?? new Space(rows, driftOf(uncertainty).floor, Int32Array.from(rows.nominal.keys()));
    this.rowOf = new Map(Array.from(rows.modelRow, (_, row) => [keyOf(rows, row), row]));
  }

  /** Bounds on each entry. For varied constants they hold more than the sensors of the ball. */
  boxAt(delta: number): Box {
    const box = this.space.ball(delta);
    return this.varied ? (this.varied.modelsIn(box) as Box) : box;
  }

  /** For a point that one of these methods gave. */
  sensorAt(point: Float64Array): Float64Array {
    return this.varied ? (this.varied.modelAt(point) as Float64Array) : point;
  }

  constantsAt(point: Float64Array): Record<string, number> | undefined {
    const values = this.varied?.describe(point).constants;
    const names = variedOf(this.problem.uncertainty)?.names ?? [];
    return values && Object.fromEntries(names.map((name, constant) => [name, values[constant]]));
  }

  /** With a little of each row spread evenly over it. */
  smoothed(entries: Float64Array): Float64Array {
    const { count, offsets } = this.rows;
    const { smoothing } = ROBUST_PLANS;
    const spread = entries.map((entry) => (1 - smoothing) * entry);
    for (let row = 0; row < count; row++) {
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
        spread[entry] += smoothing / (offsets[row + 1] - offsets[row]);
    }
    this.budget.spend(25 * entries.length);
    return spread;
  }

  modelWith(sensor: Float64Array): Pomdp {
    return withRows(this.problem.pomdp, this.rows, sensor);
  }

  /** The least δ whose ball holds the point, rounded up. */
  distanceOf(point: Float64Array): number {
    const { least, most } = this.space.rows;
    const farthest = point.reduce((far, value, entry) => Math.max(far, least[entry] - value, value - most[entry]), 0);
    return farthest > 0 ? Math.min(farthest + 8 * Number.EPSILON, 1) : 0;
  }

  /** Each action's sensor rows made as alike as the ball allows, so that they tell least. */
  blurred(delta: number): Float64Array {
    if (this.varied) return this.space.nominal();
    const { pomdp } = this.problem;
    const { count, offsets, modelRow, outcomes, nominal } = this.rows;
    const keys = new Float64Array(nominal.length).fill(-1);
    const spans = new Map<number, [number, number]>();
    for (let row = 0; row < count; row++) {
      if (tableOf(this.rows, row) !== 'sensor') continue;
      const [state, action] = [Math.floor(modelRow[row] / pomdp.actions.length), modelRow[row] % pomdp.actions.length];
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        keys[entry] = rowIndex(pomdp, visibleValue(pomdp, state), action) * pomdp.observations.length + outcomes[entry];
        const [low, high] = spans.get(keys[entry]) ?? [1, 0];
        spans.set(keys[entry], [Math.min(low, nominal[entry]), Math.max(high, nominal[entry])]);
      }
    }
    const middleOf = ([low, high]: [number, number]): number => (low + high) / 2;
    return this.within(
      delta,
      keys.map((key, entry) => (key < 0 ? nominal[entry] : middleOf(spans.get(key) as [number, number]))),
    );
  }

  /** A sensor of the ball that tells little, and misleads this controller. */
  harming(controller: Controller, delta: number): Float64Array {
    const blurred = this.blurred(delta);
    return this.downhill(blurred, controller, delta, 1);
  }

  /** A point of one ball, taken to another. */
  carried(point: Float64Array, from: number, to: number): Float64Array {
    const stretch = from > 0 ? Math.max(to / from, 1) : 1;
    return this.within(
      to,
      this.space.nominal().map((nominal, entry) => nominal + stretch * (point[entry] - nominal)),
    );
  }

  /** Moves each row down the slope of a controller's value, by up to this share of the ball's width. */
  downhill(point: Float64Array, controller: Controller, delta: number, share: number): Float64Array {
    const slope = this.slopeAt(point, controller);
    const gradient = this.varied?.pullBack(point, slope) ?? slope;
    const { lower, upper } = this.space.ball(delta);
    const { count, offsets } = this.space.rows;
    const moved = point.slice();
    for (let row = 0; row < count; row++) {
      const [first, end] = [offsets[row], offsets[row + 1]];
      let [low, high, width] = [Infinity, -Infinity, 0];
      for (let entry = first; entry < end; entry++) {
        low = Math.min(low, gradient[entry]);
        high = Math.max(high, gradient[entry]);
        width = Math.max(width, upper[entry] - lower[entry]);
      }
      for (let entry = first; high > low && entry < end; entry++)
        moved[entry] -= (share * width * (2 * gradient[entry] - low - high)) / (high - low);
    }
    return this.within(delta, moved);
  }

  /** For each entry of the rows, the derivative of a controller's value. All 0 where it has none. */
  slopeAt(point: Float64Array, controller: Controller): Float64Array {
    const { budget, rows } = this;
    const product = buildProduct({ ...this.problem, controller }, budget);
    const [sensor, own] = [this.sensorAt(point), product.rows];
    const entries = new Int32Array(own.nominal.length);
    own.modelRow.forEach((_, row) => {
      const shift = rows.offsets[this.rowOf.get(keyOf(own, row)) as number] - own.offsets[row];
      for (let entry = own.offsets[row]; entry < own.offsets[row + 1]; entry++) entries[entry] = entry + shift;
    });
    const solver = createSolver(product, budget, true);
    const box = pointBox(Float64Array.from(entries, (entry) => sensor[entry]));
    const { value, isRough } = new Evaluator(solver).enclose(
      box,
      Infinity,
      (found) => SLOPE_ACCURACY * Math.abs(found),
    );
    const slope = new Float64Array(sensor.length);
    if (isRough || !Number.isFinite(value)) return slope;
    const gradient = new Occurrences(product, solver.stages).gradient(solver, solver.visits(SLOPE_ACCURACY));
    entries.forEach((entry, at) => (slope[entry] = Number.isFinite(gradient[at]) ? gradient[at] : 0));
    return slope;
  }

  /** The nearest point of the ball that stands for a sensor. Every point that is handed out has come through here. */
  private within(delta: number, wanted: Float64Array): Float64Array {
    const { space, varied } = this;
    const box = space.ball(delta);
    const nominal = space.nominal();
    this.budget.spend((PROJECTION_WORK * wanted.length ** 2) / Math.max(space.rows.count, 1) + 1e4);
    let point = space.project(box, wanted);
    if (!varied)
      return point.map((value, entry) =>
        box.lower[entry] <= Number.EPSILON && isRoundedZero(value, nominal[entry]) ? box.lower[entry] : value,
      );
    for (let halvings = 0; !varied.modelAt(point); halvings++)
      point = halvings < 10 ? point.map((value, entry) => (value + nominal[entry]) / 2) : nominal;
    return point;
  }
}

function keyOf({ modelRow, table }: MovableRows, row: number): number {
  return modelRow[row] * TABLES.length + table[row];
}

/** The rows that may move. Those of the sensor are of the states that their action can lead to. */
function movableRows(problem: Problem, budget: Budget): MovableRows {
  const { pomdp } = problem;
  const { offsets, columns } = pomdp.transitions;
  const actions = pomdp.actions.length;
  const isRead = new Uint8Array(offsets.length - 1);
  for (let from = 0; from < isRead.length; from++) {
    if (pomdp.terminal?.[Math.floor(from / actions)]) continue;
    for (let entry = offsets[from]; entry < offsets[from + 1]; entry++)
      if (!pomdp.terminal?.[columns[entry]]) isRead[rowIndex(pomdp, columns[entry], from % actions)] = 1;
  }
  const table = new ChoiceTable(problem.uncertainty);
  const addRows = (name: Table, count: number, isMet: (index: number) => boolean): void => {
    const row = new RowReader(problem, name);
    for (let index = 0; index < count; index++) {
      if (!isMet(index)) continue;
      row.load(Math.floor(index / actions), index % actions);
      // Only the rows are wanted, so any branches will do.
      if (row.movable && row.length > 1) table.add(0, row, row.outcomes);
      budget.spend(20 * row.length);
    }
  };
  const moving = movingParts(problem.uncertainty);
  addRows('sensor', isRead.length, (index) => isRead[index] === 1);
  if (moving.includes('transitions'))
    addRows('transitions', isRead.length, (index) => !pomdp.terminal?.[Math.floor(index / actions)]);
  if (moving.includes('initial')) addRows('initial', 1, () => true);
  return table.finish().rows;
}
