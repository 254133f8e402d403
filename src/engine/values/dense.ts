import type { Block } from './components.js';
import type { Equations } from './equations.js';

export const LARGEST_DENSE_BLOCK = 48;

const matrix = new Float64Array(LARGEST_DENSE_BLOCK ** 2);

/** Solves (I − A) x = `vector` in place for a small block. I − A is an M-matrix, so elimination needs no pivoting. */
export function solveDense(equations: Equations, block: Block, vector: Float64Array): void {
  const size = block.to - block.from;
  fillMatrix(equations, block);
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      if (matrix[row * size + pivot] === 0) continue;
      const multiple = matrix[row * size + pivot] / matrix[pivot * size + pivot];
      for (let column = pivot + 1; column < size; column++) {
        matrix[row * size + column] -= multiple * matrix[pivot * size + column];
      }
      vector[row] -= multiple * vector[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) vector[row] -= matrix[row * size + column] * vector[column];
    vector[row] /= matrix[row * size + row];
  }
}

function fillMatrix({ graph, schedule, weights, discount, firstDiscounted }: Equations, { from, to }: Block): void {
  const size = to - from;
  matrix.fill(0, 0, size * size);
  for (let row = 0; row < size; row++) {
    const vertex = schedule.order[from + row];
    const factor = vertex < firstDiscounted ? 1 : discount;
    matrix[row * size + row] = 1;
    for (let edge = graph.offsets[vertex]; edge < graph.offsets[vertex + 1]; edge++) {
      const column = schedule.position[graph.targets[edge]] - from;
      if (column >= 0) matrix[row * size + column] -= factor * weights[edge];
    }
  }
}
