import type { Clock } from '../clock.js';
import type { BlockMatrix } from './block-matrix.js';
import { largestMagnitude } from './solver.js';

/** Steps without a new best residual after which BiCGSTAB counts as lost. */
const PATIENCE = 150;

/** What BiCGSTAB needs of a matrix. */
export type LinearMap = Pick<BlockMatrix, 'size' | 'cost' | 'multiply'>;

/** Iterative solvers for large blocks. They need not succeed: their caller measures the true residual. */
export class Krylov {
  private readonly solution: Float64Array;
  private readonly shadow: Float64Array;
  private readonly direction: Float64Array;
  private readonly image: Float64Array;
  private readonly residualImage: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    size: number,
    private readonly clock: Clock,
  ) {
    const vector = (): Float64Array => new Float64Array(size);
    [this.solution, this.direction, this.image] = [vector(), vector(), vector()];
    [this.residualImage, this.scratch] = [vector(), vector()];
    // The usual shadow, the first residual, breaks down on the sparse residuals that a change of policy leaves.
    this.shadow = vector().map((_, index) => 0.5 + ((index * 0.6180339887498949) % 1));
  }

  /** Replaces `vector` by an x with (I − A) x ≈ `vector`. Returns false, leaving no usable x, if BiCGSTAB got nowhere. */
  solve(matrix: BlockMatrix, vector: Float64Array, tolerance: number): boolean {
    const { size } = matrix;
    // Scaling keeps the dot products clear of overflow and underflow.
    const scale = largestMagnitude(vector, 0, size);
    for (let row = 0; row < size; row++) vector[row] /= scale;
    matrix.sweepForward(vector, vector);
    const initial = largestMagnitude(vector, 0, size);
    const reached = this.iterate(matrix, vector, Math.min(tolerance / scale, initial) / 2);
    matrix.sweepBackward(this.solution, vector);
    for (let row = 0; row < size; row++) vector[row] *= scale;
    return reached < initial;
  }

  /** Like `solve`, for a map that is preconditioned already, and within a number of steps. */
  solveMap(map: LinearMap, vector: Float64Array, tolerance: number, mostSteps: number): boolean {
    const scale = largestMagnitude(vector, 0, map.size);
    for (let row = 0; row < map.size; row++) vector[row] /= scale;
    const reached = this.iterate(map, vector, tolerance / scale, mostSteps);
    for (let row = 0; row < map.size; row++) vector[row] = scale * this.solution[row];
    return reached < 1;
  }

  /** Like `solve`, by symmetric Gauss-Seidel: slow, but it always converges. */
  relax(matrix: BlockMatrix, vector: Float64Array, tolerance: number): void {
    const { solution, image, scratch } = this;
    const { size } = matrix;
    solution.fill(0, 0, size);
    matrix.sweepForward(vector, vector);
    for (let sweep = 0; sweep < 100 * PATIENCE && largestMagnitude(vector, 0, size) > tolerance / 2; sweep++) {
      matrix.multiply(vector, image, scratch);
      for (let row = 0; row < size; row++) {
        solution[row] += vector[row];
        vector[row] -= image[row];
      }
      this.clock.spend(matrix.cost);
    }
    matrix.sweepBackward(solution, vector);
  }

  /** BiCGSTAB. Returns the largest entry of the residual that it ends with. */
  private iterate(matrix: LinearMap, residual: Float64Array, tolerance: number, mostSteps = Infinity): number {
    const { solution, shadow, direction, image, residualImage, scratch } = this;
    const { size } = matrix;
    solution.fill(0, 0, size);
    direction.set(residual.subarray(0, size));
    let rho = dot(shadow, residual, size);
    let [norm, best] = [Infinity, Infinity];
    for (let step = 0, stale = 0; step < mostSteps && stale < PATIENCE; step++, stale++) {
      this.clock.spend(2 * matrix.cost);
      matrix.multiply(direction, image, scratch);
      const alpha = rho / dot(shadow, image, size);
      if (!Number.isFinite(alpha)) break;
      norm = advance(solution, residual, alpha, direction, image, size);
      if (norm <= tolerance) break;
      matrix.multiply(residual, residualImage, scratch);
      const omega = stabiliser(residual, residualImage, size);
      if (!Number.isFinite(omega)) break;
      norm = advance(solution, residual, omega, residual, residualImage, size);
      if (norm <= tolerance) break;
      if (norm < best) [best, stale] = [norm, 0];
      const nextRho = dot(shadow, residual, size);
      const beta = (nextRho / rho) * (alpha / omega);
      if (!Number.isFinite(beta)) break;
      rho = nextRho;
      for (let row = 0; row < size; row++)
        direction[row] = residual[row] + beta * (direction[row] - omega * image[row]);
    }
    return norm;
  }
}

function dot(first: Float64Array, second: Float64Array, size: number): number {
  let sum = 0;
  for (let row = 0; row < size; row++) sum += first[row] * second[row];
  return sum;
}

/** The step that minimises the residual, kept away from 0, where the method stalls (Sleijpen and van der Vorst). */
function stabiliser(residual: Float64Array, image: Float64Array, size: number): number {
  let [cross, imageSquared, residualSquared] = [0, 0, 0];
  for (let row = 0; row < size; row++) {
    cross += image[row] * residual[row];
    imageSquared += image[row] * image[row];
    residualSquared += residual[row] * residual[row];
  }
  const least = 0.7 * Math.sqrt(residualSquared / imageSquared);
  return (cross < 0 ? -1 : 1) * Math.max(Math.abs(cross) / imageSquared, least);
}

/** Moves the solution along `direction`, whose product is `image`. Returns the new residual's largest entry. */
function advance(
  solution: Float64Array,
  residual: Float64Array,
  step: number,
  direction: Float64Array,
  image: Float64Array,
  size: number,
): number {
  let largest = 0;
  for (let row = 0; row < size; row++) {
    solution[row] += step * direction[row];
    residual[row] -= step * image[row];
    const magnitude = Math.abs(residual[row]);
    if (!(magnitude <= largest)) largest = magnitude;
  }
  return largest;
}
