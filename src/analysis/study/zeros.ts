// The zeros of a sensor that stand for a reading which the same action gives elsewhere.
import type { Product } from '../../engine/product/product.js';
import { enforceLimit, throwIfCancelled, type WorkContext } from '../../model/limits.js';
import { readingCount, rowIndex, stateName, visibleValue, type Pomdp } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import type { NamedZero } from '../../model/zero-figures.js';
import { driftOf, mayDrift, rangesOf, withBalls, type RangedRow } from '../../model/uncertainty.js';

/** For each action, ascending: the readings that it gives in some state that the controller reaches. */
type Readings = readonly (readonly number[])[];

export interface Zeros {
  readonly readings: Readings;
  readonly example: NamedZero;
}

/**
 * A row of one certain reading does not move, but its 0 may be an estimate too. Opening such rows can multiply what a
 * controller reaches, so they are reason enough for a check only up to this many pairs.
 */
const MOST_PAIRS_FOR_CERTAIN_ROWS = 2000;

/** Nothing where opening the zeros could not change δ. */
export function zerosToCheck(problem: Problem, product: Product): Zeros | undefined {
  const { support, tables } = driftOf(problem.uncertainty);
  if (support === 'open' || !tables.includes('sensor')) return undefined;
  const readings = readingsGiven(problem, product);
  const example = firstHeededZero(problem, product, readings);
  return example && { readings, example };
}

/** The problem in which each row that drifts may give all its action's readings: a range of 0..0 grows with δ. */
export function withOpenZeros(problem: Problem, readings: Readings, context: WorkContext): Problem {
  const { pomdp } = problem;
  const ranges = rangesOf(problem.uncertainty);
  const rows = [...(ranges.sensor?.rows ?? [])];
  const rowOf = ranges.sensor?.rowOf.slice() ?? new Int32Array(pomdp.sensor.offsets.length - 1).fill(-1);
  let entries = 0;
  for (let state = 0; state < pomdp.states.length; state++) {
    throwIfCancelled(context);
    for (let action = 0; action < readings.length; action++) {
      const zeros = zerosOf(problem, state, action, readings);
      if (zeros.length === 0) continue;
      enforceLimit(context.limits, 'entries', (entries += zeros.length), 'The sensor has too many zeros to open');
      const row = rowIndex(pomdp, state, action);
      rowOf[row] = rows.push(withZeros(rangedRowAt(problem, row) ?? exactRow(pomdp, row), zeros)) - 1;
    }
  }
  return withBalls(problem, { ranges: { ...ranges, sensor: { rows, rowOf } } });
}

function rangedRowAt({ uncertainty }: Problem, row: number): RangedRow | undefined {
  const { sensor } = rangesOf(uncertainty);
  return sensor?.rows[sensor.rowOf[row]];
}

function exactRow({ sensor }: Pomdp, row: number): RangedRow {
  const [first, end] = [sensor.offsets[row], sensor.offsets[row + 1]];
  const nominal = [...sensor.values.subarray(first, end)];
  return { outcomes: [...sensor.columns.subarray(first, end)], least: nominal, most: nominal };
}

function withZeros(row: RangedRow, zeros: readonly number[]): RangedRow {
  const entryOf = new Map(row.outcomes.map((observation, entry) => [observation, entry]));
  const outcomes = [...row.outcomes, ...zeros].sort((first, second) => first - second);
  const spread = (ends: readonly number[]): number[] => outcomes.map((each) => ends[entryOf.get(each) ?? -1] ?? 0);
  return { outcomes, least: spread(row.least), most: spread(row.most) };
}

function readingsGiven({ pomdp, controller }: Problem, product: Product): Readings {
  const { offsets, columns } = pomdp.sensor;
  const count = readingCount(pomdp);
  const given = pomdp.actions.map(() => new Set<number>());
  for (let junction = product.pairCount + product.forks; junction < product.start; junction++) {
    const action = controller.actions[product.nodeOf[junction]];
    if (given[action].size === count || pomdp.terminal?.[product.stateOf[junction]]) continue;
    const row = rowIndex(pomdp, product.stateOf[junction], action);
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) given[action].add(columns[entry] % count);
  }
  return given.map((readings) => [...readings].sort((first, second) => first - second));
}

/** The observations that this row rules out, if it drifts, though its action gives their readings elsewhere. */
function zerosOf(problem: Problem, state: number, action: number, readings: Readings): readonly number[] {
  const { pomdp } = problem;
  const { offsets, columns } = pomdp.sensor;
  const row = rowIndex(pomdp, state, action);
  const length = offsets[row + 1] - offsets[row];
  if (
    length === 0 ||
    length >= readings[action].length ||
    !mayDrift(driftOf(problem.uncertainty), pomdp, state, action)
  )
    return [];
  const possible = new Set(rangedRowAt(problem, row)?.outcomes ?? columns.subarray(offsets[row], offsets[row + 1]));
  const lowest = visibleValue(pomdp, state) * readingCount(pomdp);
  return readings[action].map((reading) => lowest + reading).filter((observation) => !possible.has(observation));
}

/** A zero whose rise would change what follows. Without one, opening them all changes nothing. */
function firstHeededZero(problem: Problem, product: Product, readings: Readings): NamedZero | undefined {
  const { pomdp, controller } = problem;
  const { offsets, columns } = pomdp.sensor;
  for (let junction = product.pairCount + product.forks; junction < product.start; junction++) {
    const [state, node] = [product.stateOf[junction], product.nodeOf[junction]];
    if (pomdp.terminal?.[state]) continue;
    const action = controller.actions[node];
    const row = rowIndex(pomdp, state, action);
    const isCertain = offsets[row + 1] - offsets[row] === 1 && !rangedRowAt(problem, row);
    if (isCertain && product.pairCount > MOST_PAIRS_FOR_CERTAIN_ROWS) continue;
    const zeros = zerosOf(problem, state, action, readings);
    if (zeros.length === 0) continue;
    const usual = columns[offsets[row]];
    const profile = pomdp.observationRewards?.profiles[product.profileOf[junction - product.pairCount]];
    const edges = node * pomdp.observations.length;
    const branches = product.offsets[junction + 1] - product.offsets[junction] > 1;
    const heeded = zeros.find(
      (zero) =>
        branches ||
        controller.next[edges + zero] !== controller.next[edges + usual] ||
        profile?.[zero] !== profile?.[usual],
    );
    if (heeded !== undefined)
      return { observation: pomdp.observations[heeded], action: pomdp.actions[action], state: stateName(pomdp, state) };
  }
  return undefined;
}
