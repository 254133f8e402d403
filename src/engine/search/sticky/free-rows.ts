import type { Product } from '../../product/product.js';
import type { Box } from '../../values/box.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Solver } from '../../values/solver.js';
import type { Witness } from '../brackets.js';
import { mostDisputedEntry } from './dispute.js';
import type { Family, Move } from './family.js';
import { findCarriers, Space } from './space.js';

/** Each row may be any distribution in its ball, so the coordinates are the entries themselves. */
export class FreeRows implements Family {
  readonly space: Space;
  private readonly outcomes: Float64Array;

  constructor(
    product: Product,
    floor: number,
    private readonly occurrences: Occurrences,
  ) {
    this.space = new Space(product.rows, floor, findCarriers(product));
    this.outcomes = new Float64Array(product.rows.nominal.length);
  }

  modelAt(point: Float64Array): Float64Array {
    return point;
  }

  modelsIn(box: Box): Box {
    return box;
  }

  pullBack(_point: Float64Array, gradient: Float64Array): Float64Array {
    return gradient;
  }

  describe(point: Float64Array, delta: number): Pick<Witness, 'point'> {
    return { point: this.space.unmerge(point, delta) };
  }

  locate({ point }: Pick<Witness, 'point'>): Float64Array {
    return point ? this.space.merge(point) : this.space.nominal();
  }

  entryToSplit(box: Box, lifted: Solver): number {
    return mostDisputedEntry(this.space.rows, this.occurrences, lifted, box);
  }

  isContested(row: number, moves: readonly Pick<Move, 'entry' | 'direction'>[], centred: Solver): boolean {
    const { occurrences, outcomes } = this;
    for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
      occurrences.outcomes(occurrence, centred, outcomes);
      let [cheapestRise, dearestFall] = [Infinity, -Infinity];
      for (const { entry, direction } of moves) {
        if (direction === 1) cheapestRise = Math.min(cheapestRise, outcomes[entry]);
        else dearestFall = Math.max(dearestFall, outcomes[entry]);
      }
      if (cheapestRise < dearestFall) return true;
    }
    return false;
  }

  priceMove({ row, entry, pivot, direction }: Move, _box: Box, centred: Solver, rewards: Float64Array): void {
    const { occurrences, outcomes } = this;
    for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
      occurrences.outcomes(occurrence, centred, outcomes);
      rewards[occurrences.slot(occurrence)] = direction * (outcomes[entry] - outcomes[pivot]);
    }
  }
}
