import type { Budget } from '../budget.js';
import type { BlockMatrix } from './block-matrix.js';
import { largestMagnitude } from './solver.js';

/** Steps without a new best residual after which BiCGSTAB counts as lost. */
const PATIENCE = 150;

const NO_STEP = { omega: NaN, nextRho: NaN };
const SHADOW_PERIOD = 4096;
/** It repeats. The usual shadow, the first residual, breaks down on the sparse residuals that a change of policy leaves. */
const SHADOW = Float64Array.from({ length: SHADOW_PERIOD }, (_, index) => 0.5 + ((index * 0.6180339887498949) % 1));

/** What BiCGSTAB needs of a matrix. */
export type LinearMap = Pick<BlockMatrix, 'size' | 'cost' | 'multiply'>;

/** Iterative solvers for large blocks. They need not succeed: their caller measures the true residual. */
export class Krylov {
  private readonly solution: Float64Array;
  private readonly direction: Float64Array;
  private readonly image: Float64Array;
  private readonly residualImage: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    size: number,
    private readonly budget: Budget,
  ) {
    const vector = (): Float64Array => new Float64Array(size);
    [this.solution, this.direction, this.image] = [vector(), vector(), vector()];
    [this.residualImage, this.scratch] = [vector(), vector()];
  }

  /** Replaces `vector` by an x with (I − A) x ≈ `vector`. Returns false, leaving no usable x, if BiCGSTAB got nowhere. */
  solve(matrix: BlockMatrix, vector: Float64Array, tolerance: number): boolean {
    const { size } = matrix;
    // Scaling keeps the dot products clear of overflow and underflow.
    const scale = largestMagnitude(vector, 0, size);
    for (let row = 0; row < size; row++) vector[row] /= scale;
    matrix.sweepForward(vector);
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
    matrix.sweepForward(vector);
    for (let sweep = 0; sweep < 100 * PATIENCE && largestMagnitude(vector, 0, size) > tolerance / 2; sweep++) {
      matrix.multiply(vector, image, scratch);
      for (let row = 0; row < size; row++) {
        solution[row] += vector[row];
        vector[row] -= image[row];
      }
      this.budget.spend(matrix.cost);
    }
    matrix.sweepBackward(solution, vector);
  }

  /** BiCGSTAB. Returns the largest entry of the residual that it ends with. */
  private iterate(matrix: LinearMap, residual: Float64Array, tolerance: number, mostSteps = Infinity): number {
    const { solution, direction, image, residualImage, scratch } = this;
    const { size } = matrix;
    solution.fill(0, 0, size);
    direction.set(residual.subarray(0, size));
    let rho = alongShadow(residual, size);
    let [norm, best] = [Infinity, Infinity];
    for (let step = 0, stale = 0; step < mostSteps && stale < PATIENCE; step++, stale++) {
      this.budget.spend(2 * matrix.cost);
      matrix.multiply(direction, image, scratch);
      const alpha = rho / alongShadow(image, size);
      if (!Number.isFinite(alpha)) break;
      norm = subtract(residual, alpha, image, size);
      if (norm > tolerance) matrix.multiply(residual, residualImage, scratch);
      const { omega, nextRho } = norm > tolerance ? stabiliser(residual, residualImage, size) : NO_STEP;
      const beta = (nextRho / rho) * (alpha / omega);
      if (!Number.isFinite(omega)) {
        subtract(solution, -alpha, direction, size);
        break;
      }
      norm = this.advance(residual, alpha, omega, beta, size);
      if (norm <= tolerance || !Number.isFinite(beta)) break;
      if (norm < best) [best, stale] = [norm, 0];
      rho = nextRho;
    }
    return norm;
  }

  /** The rest of a step, in one pass over memory. Returns the new residual's largest entry. */
  private advance(residual: Float64Array, alpha: number, omega: number, beta: number, size: number): number {
    const { solution, direction, image, residualImage } = this;
    let largest = 0;
    for (let row = 0; row < size; row++) {
      const left = residual[row] - omega * residualImage[row];
      solution[row] += alpha * direction[row] + omega * residual[row];
      direction[row] = left + beta * (direction[row] - omega * image[row]);
      residual[row] = left;
      if (!(Math.abs(left) <= largest)) largest = Math.abs(left);
    }
    return largest;
  }
}

function alongShadow(vector: Float64Array, size: number): number {
  const shadow = SHADOW;
  let sum = 0;
  for (let row = 0; row < size; row++) sum += shadow[row & (SHADOW_PERIOD - 1)] * vector[row];
  return sum;
}

/** Takes a multiple of `other` from `vector`, and returns the largest entry left. */
function subtract(vector: Float64Array, multiple: number, other: Float64Array, size: number): number {
  let largest = 0;
  for (let row = 0; row < size; row++) {
    const left = (vector[row] -= multiple * other[row]);
    if (!(Math.abs(left) <= largest)) largest = Math.abs(left);
  }
  return largest;
}

/**
 * The step that minimises the residual, kept away from 0, where the method stalls (Sleijpen and van der Vorst). `nextRho`
 * is the part along the shadow of the residual after that step.
 */
function stabiliser(residual: Float64Array, image: Float64Array, size: number): typeof NO_STEP {
  const shadow = SHADOW;
  let cross = 0;
  let imageSquared = 0;
  let residualSquared = 0;
  let residualAlong = 0;
  let imageAlong = 0;
  for (let row = 0; row < size; row++) {
    cross += image[row] * residual[row];
    imageSquared += image[row] * image[row];
    residualSquared += residual[row] * residual[row];
    residualAlong += shadow[row & (SHADOW_PERIOD - 1)] * residual[row];
    imageAlong += shadow[row & (SHADOW_PERIOD - 1)] * image[row];
  }
  const least = 0.7 * Math.sqrt(residualSquared / imageSquared);
  const omega = (cross < 0 ? -1 : 1) * Math.max(Math.abs(cross) / imageSquared, least);
  return { omega, nextRho: residualAlong - omega * imageAlong };
}
