import type { Rows } from '../product/product.js';
import { type Box, worstDistribution } from './worst-distribution.js';

export type { Box };

/** Whether a probability that has been moved is what rounding left of 0. Without a discount, that decides whether a run ends. */
export function isRoundedZero(probability: number, nominal: number): boolean {
  return probability <= 2 * Number.EPSILON && Math.abs(probability - nominal) > nominal / 2;
}

export function emptyBox(rows: Rows): Box {
  return { lower: new Float64Array(rows.nominal.length), upper: new Float64Array(rows.nominal.length) };
}

/** The box that holds just one observation model. */
export function pointBox(point: Float64Array): Box {
  return { lower: point, upper: point };
}

export function ball(rows: Rows, floor: number, delta: number, into: Box = emptyBox(rows)): Box {
  const { least, most, isSteady } = rows;
  for (let entry = 0; entry < least.length; entry++) {
    const drift = isSteady?.[entry] ? 0 : delta;
    into.lower[entry] = Math.max(least[entry] - drift, Math.min(floor, least[entry]));
    into.upper[entry] = Math.min(most[entry] + drift, 1);
  }
  return into;
}

/** Writes into `point` the distribution within the box's row that has the least sum weighted by `costs`. */
export function cheapestInRow(rows: Rows, row: number, box: Box, costs: Float64Array, point: Float64Array): void {
  const [first, end] = [rows.offsets[row], rows.offsets[row + 1]];
  let spare = 0;
  for (let entry = first; entry < end; entry++) spare += rows.nominal[entry] - box.lower[entry];
  worstDistribution(box, first, end, spare, costs.subarray(first, end), new Int32Array(end - first), 0, point);
}

/**
 * Writes into `point` a distribution within the box's row whose groups of entries have the given masses. Each entry leaves
 * its nominal value in proportion to its room. `groupOf` takes the entry's place in the row.
 */
export function shareOut(
  rows: Rows,
  row: number,
  box: Box,
  groups: { groupOf(index: number): number; massOf(group: number): number },
  point: Float64Array,
): void {
  const { nominal } = rows;
  const first = rows.offsets[row];
  const places = Array.from({ length: rows.offsets[row + 1] - first }, (_, index) => index);
  for (const group of new Set(places.map(groups.groupOf))) {
    const entries = places.filter((index) => groups.groupOf(index) === group).map((index) => first + index);
    const change = entries.reduce((rest, entry) => rest - nominal[entry], groups.massOf(group));
    const bound = change > 0 ? box.upper : box.lower;
    const room = entries.reduce((sum, entry) => sum + (bound[entry] - nominal[entry]), 0);
    const share = room === 0 ? 0 : Math.min(change / room, 1);
    for (const entry of entries) {
      point[entry] = share === 1 ? bound[entry] : nominal[entry] + share * (bound[entry] - nominal[entry]);
    }
  }
}
