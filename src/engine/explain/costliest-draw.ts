import { indexOfLargest } from '../../model/largest.js';
import type { Table } from '../../model/pomdp.js';
import type { Engine } from '../engine.js';
import { bonusOf, discountAt, tableOf } from '../product/product.js';
import type { WitnessModel } from './witness.js';

const ROUNDING = 1e-12;

/** Some outcomes of one row, at one node. The start has neither a state nor a node. */
export interface Draw {
  readonly table: Table;
  readonly state?: number;
  readonly node?: number;
  readonly outcomes: Int32Array;
}

/** The draw by whose being likelier the witness takes most value away. With `direction` -1, by whose being rarer. */
export function costliestDraw(
  { product, problem }: Engine,
  { solver }: WitnessModel,
  direction: 1 | -1 = 1,
): Draw | undefined {
  const { offsets, targets, nominal, choices, rows, start, stateOf } = product;
  const { stages, nature, values } = solver;
  const visits = solver.visits(1e-9);
  const harms = new Float64Array(targets.length);
  for (let stage = 0; stage < stages.count; stage++) {
    for (const { from, to, shift, nextShift } of [stages.start, stages.pairs, stages.junctions]) {
      for (let vertex = from[stage]; vertex < to[stage]; vertex++) {
        const worthOf = (edge: number): number =>
          discountAt(product, vertex) * values[targets[edge] + nextShift[stage]] + bonusOf(nature.payoff, edge);
        solver.restoreChoice(vertex, stage);
        let usual = 0;
        for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) usual += nominal[edge] * worthOf(edge);
        for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
          const rise = nature.weights[edge] - nominal[edge];
          // A run that starts in a terminal state has no step to show.
          const isShown = vertex !== start || !problem.pomdp.terminal?.[stateOf[targets[edge]]];
          if (direction * rise > ROUNDING && isShown)
            harms[edge] += visits[vertex + shift[stage]] * rise * (usual - worthOf(edge));
        }
      }
    }
  }
  const edge = indexOfLargest(harms);
  if (!(harms[edge] > 0)) return undefined;
  const choice = choices.vertex.findIndex((vertex) => offsets[vertex] <= edge && edge < offsets[vertex + 1]);
  const [vertex, row] = [choices.vertex[choice], choices.row[choice]];
  const outcomes = rows.outcomes
    .subarray(rows.offsets[row], rows.offsets[row + 1])
    .filter((_, index) => choices.branchOfEntry[choices.offsets[choice] + index] === edge - offsets[vertex]);
  return { table: tableOf(rows, row), state: stateOf.at(vertex), node: product.nodeOf.at(vertex), outcomes };
}
