import type { Engine } from '../../engine/engine.js';
import type { Product } from '../../engine/product/product.js';
import { RowReader } from '../../engine/product/row-reader.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { formatValue } from '../../model/figures.js';
import { stateName } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { quote } from '../../model/quote.js';
import { driftOf, mayDrift, type Drift } from '../../model/uncertainty.js';
import { FLOOR_ABOVE_ENTRY } from '../rules.js';
import type { Study } from './study.js';

interface Entry {
  readonly least: number;
  readonly isRanged: boolean;
  readonly outcome: number;
  readonly state: number;
  readonly action: number;
}

/** For each table that drifts, names the least probability that the floor keeps from falling at all. */
export function floorAboveEntry({ problem, settings }: Study, { product }: Engine): Diagnostic[] {
  const { pomdp } = problem;
  const { floor, tables } = driftOf(problem.uncertainty);
  return (floor > 0 ? [...new Set(tables)] : []).flatMap((table) => {
    const entry = leastEntry(table, problem, product);
    // 1 − 0.99 is a hair off 0.01.
    if (!entry || entry.least >= floor * (1 - 1e-9)) return [];
    const [has, stop] = entry.isRanged
      ? [`a range that starts at ${formatValue(entry.least)}`, 'It cannot drift below its range']
      : [`probability ${formatValue(entry.least, 12)}`, 'It can rise but not fall'];
    const outcome =
      table === 'sensor'
        ? quote(pomdp.observations[entry.outcome])
        : `The move to ${quote(stateName(pomdp, entry.outcome))}`;
    return diagnose(
      FLOOR_ABOVE_ENTRY,
      `${outcome} has ${has} after ${quote(pomdp.actions[entry.action])} in ${quote(stateName(pomdp, entry.state))}, ` +
        `under the floor ${floor}. ${stop}. Lower the floor to let it fall.`,
      settings.placeOf('floor'),
      settings.fix('floor', 'floor 0', 'Lower the floor to 0'),
    );
  });
}

/** Among the entries above 0 of the rows that may drift and that make a difference. */
function leastEntry(table: Drift['tables'][number], problem: Problem, product: Product): Entry | undefined {
  const { pomdp, controller } = problem;
  const { offsets, pairCount, start, ending } = product;
  const row = new RowReader(problem, table);
  const drift = driftOf(problem.uncertainty);
  const [first, end] = table === 'sensor' ? [pairCount, start] : [0, pairCount];
  let found: Entry | undefined;
  for (let vertex = first + product.forks; vertex < end; vertex++) {
    const [state, action] = [product.stateOf[vertex], controller.actions[product.nodeOf[vertex]]];
    const branches = offsets[vertex + 1] - offsets[vertex] + Number(ending[vertex] > 0);
    if (branches < 2 || !mayDrift(drift, pomdp, state, action)) continue;
    row.load(state, action);
    for (let place = 0; place < row.length; place++) {
      const least = row.least[place];
      if (least > 0 && least < (found?.least ?? 1))
        found = { least, isRanged: least < row.most[place], outcome: row.outcomes[place], state, action };
    }
  }
  return found;
}
