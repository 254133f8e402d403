import type { Problem } from '../../../model/problem.js';
import type { Clock } from '../../clock.js';
import type { Product } from '../../product/product.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Family } from '../sticky/family.js';
import { FreeRows } from '../sticky/free-rows.js';
import { VariedConstants, type Ray } from './varied-constants.js';

/** The fixed sensors of a problem: those of its varied constants, if it has any. */
export function familyOf(
  { varied, floor }: Problem,
  product: Product,
  occurrences: Occurrences,
  clock: Clock,
  ray?: Ray,
): Family {
  return varied
    ? new VariedConstants(varied, product.rows, occurrences, ray, clock)
    : new FreeRows(product, floor, occurrences);
}
