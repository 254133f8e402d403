import type { Budget } from '../../budget.js';
import { Krylov } from '../../values/krylov.js';

const MOST_RESTARTS = 3;
const MOST_KRYLOV_STEPS = 40;
/** Sweeps go on alone while each leaves no more than this share of the last one's change. */
const FAST = 0.4;

/** One Gauss-Seidel sweep of an affine system, in place. Its constant terms count `constant` times. */
type Sweep = (vector: Float64Array, constant: 0 | 1) => void;

/** Brings `vector` near the sweep's fixed point, within a bounded effort. Nothing is proved: it only guides a search. */
export function approachFixedPoint(vector: Float64Array, sweep: Sweep, tolerance: number, budget: Budget): void {
  const size = vector.length;
  const change = new Float64Array(size);
  const sweepOnce = (): number => {
    change.set(vector);
    sweep(vector, 1);
    let largest = 0;
    for (let at = 0; at < size; at++) {
      change[at] = vector[at] - change[at];
      if (Math.abs(change[at]) > largest) largest = Math.abs(change[at]);
    }
    budget.spend(2 * size);
    return largest;
  };
  const multiply = (given: Float64Array, image: Float64Array): void => {
    image.set(given);
    sweep(image, 0);
    for (let at = 0; at < size; at++) image[at] = given[at] - image[at];
  };
  let krylov: Krylov | undefined;
  for (let restart = 0; ; restart++) {
    let [before, residual] = [Infinity, sweepOnce()];
    while (residual > tolerance && residual < FAST * before) [before, residual] = [residual, sweepOnce()];
    if (!(residual > tolerance) || restart === MOST_RESTARTS) return;
    // The last change was the residual of the vector before it.
    const earlier = vector.map((value, at) => value - change[at]);
    krylov ??= new Krylov(size, budget);
    if (krylov.solveMap({ size, cost: 6 * size, multiply }, change, tolerance, MOST_KRYLOV_STEPS)) {
      for (let at = 0; at < size; at++) vector[at] = earlier[at] + change[at];
    } else {
      for (let count = 0; count < MOST_KRYLOV_STEPS; count++) sweep(vector, 1);
    }
  }
}
