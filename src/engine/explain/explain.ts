import type { Place } from '../../model/diagnostic.js';
import type { ActionSensitivity, Explanation, NamedRow, RowSensitivity, Sensitivity } from '../../model/explanation.js';
import { stateName } from '../../model/pomdp.js';
import { DEFAULT_TOLERANCE } from '../../model/problem.js';
import { hasRanges, rangesOf, variedOf } from '../../model/uncertainty.js';
import type { Engine } from '../engine.js';
import { tableOf } from '../product/product.js';
import { Occurrences } from '../values/occurrences.js';
import type { Witness } from '../search/brackets.js';
import { bothValues } from './both-values.js';
import { WitnessModel } from './witness.js';
import { rowSensitivities } from './sensitivity.js';
import { tracesOf, type Places } from './traces.js';
import { visitGraph } from './visit-graph.js';
import { witnessRewards } from './witness-rewards.js';
import { WitnessRows } from './witness-rows.js';

const MOST_ROWS = 200;
const MOST_ROWS_OF_A_RULE = 8;
const MOST_WITNESS_ROWS = 50;

/** What the engine cannot know by itself. */
export interface ExplanationSources extends Places {
  textAt(place: Place): string;
  /** Traces are wanted, from this seed. A lead has none, as it belongs to no single run. */
  readonly traceSeed?: number;
  /** The admissible δ when only `action`'s rows move. `among` actions are asked about in all. */
  ownDelta(action: number, among: number): ActionSensitivity['own'];
}

/** `found` is the witness to describe. Rates are taken at `delta`, which lies well under it in a wide bracket. */
export function explain(engine: Engine, found: Witness, delta: number, sources: ExplanationSources): Explanation {
  const { pomdp, uncertainty } = engine.problem;
  const varied = variedOf(uncertainty);
  const { rows } = engine.product;
  const { modelRow, count } = rows;
  const witness = new WitnessModel(engine, found);
  const nominal = WitnessModel.nominal(engine);
  const worstAt = (at: number): WitnessModel => new WitnessModel(engine, engine.worstFound(at));
  const occurrences = new Occurrences(engine.product, witness.solver.stages);
  const atZero = rowSensitivities(engine, occurrences, hasRanges(rangesOf(uncertainty)) ? worstAt(0) : nominal, 0);
  const atDelta =
    found.delta - delta <= DEFAULT_TOLERANCE && !witness.isTrap
      ? rowSensitivities(engine, occurrences, witness, found.delta)
      : rowSensitivities(engine, occurrences, worstAt(delta), delta);
  // From `count` on, a number stands for a reward rule. Most of those have nothing to do with the constants.
  const all = Array.from(atZero, (_, row) => ({ row, atZero: atZero[row], atDelta: atDelta[row] })).filter(
    ({ row, atZero, atDelta }) => row < count || atZero !== 0 || atDelta !== 0,
  );
  const actionOf = (row: number): number => modelRow[row] % pomdp.actions.length;
  const placeOf = (row: number): Place | undefined =>
    row < count ? sources.rowPlace(tableOf(rows, row), modelRow[row]) : varied?.rewards?.rules[row - count];
  const named = (row: number): NamedRow => {
    const place = placeOf(row);
    if (row >= count) return { table: 'rewards', action: '', state: '', rule: place && sources.textAt(place), place };
    const table = tableOf(rows, row);
    if (table === 'initial') return { table, action: '', state: '', place };
    const state = stateName(pomdp, Math.floor(modelRow[row] / pomdp.actions.length));
    return { table, action: pomdp.actions[actionOf(row)], state, place };
  };
  const isSteady = ({ row }: RankedRow): boolean =>
    row < count && tableOf(rows, row) !== 'sensor' && rows.isSteady?.[rows.offsets[row]] === 1;

  // One action's rows cannot move alone where they share a constant with another's.
  const drifting = varied ? [] : all.filter((row) => !isSteady(row));
  const actions = sumBy(drifting, ({ row }) => actionOf(row));
  const rules = sumBy(all, ({ row }) => placeKey(placeOf(row))).filter(({ row }) => placeOf(row));
  const describeRow = ({ row, ...sensitivity }: RankedRow): RowSensitivity => ({ ...named(row), ...sensitivity });
  const witnessRows = new WitnessRows(engine, occurrences, witness, witness.visits);
  // A row that moves with the constants belongs to the witness even where it helps.
  const isMoved = (harm: number): boolean => (varied ? harm !== 0 : harm > 0);
  const harms = Array.from({ length: count }, (_, row) => ({ row, harm: witnessRows.harm(row) })).filter(({ harm }) =>
    isMoved(harm),
  );
  return {
    rows: all.sort(byHarm).slice(0, MOST_ROWS).map(describeRow),
    rowCount: all.length,
    actions: actions.map(({ row, atZero, atDelta }) => ({
      action: named(row).action,
      atZero,
      atDelta,
      own: sources.ownDelta(actionOf(row), actions.length),
    })),
    rules: rules.slice(0, MOST_ROWS).map(({ row, members, ...rule }) => {
      const place = placeOf(row) as Place;
      return {
        table: named(row).table,
        place,
        text: sources.textAt(place),
        ...rule,
        isSteady: members.every(isSteady) || undefined,
        rows: members.sort(byHarm).slice(0, MOST_ROWS_OF_A_RULE).map(describeRow),
      };
    }),
    ruleCount: rules.length,
    witness: {
      delta: found.delta,
      value: witness.value,
      values: bothValues(engine, witness),
      rows: harms
        .sort((a, b) => b.harm - a.harm)
        .slice(0, MOST_WITNESS_ROWS)
        .map(({ row }) => ({ ...named(row), ...witnessRows.describe(row) })),
      rowCount: harms.length,
      ...witnessRewards(engine, witness),
    },
    graph: visitGraph(engine, nominal, witness, sources.nodePlace),
    traces:
      sources.traceSeed === undefined || pomdp.lead ? undefined : tracesOf(engine, witness, sources.traceSeed, sources),
  };
}

type RankedRow = Sensitivity & { readonly row: number };

/** A row that has reached its limit at δ still did its harm on the way there, so the larger rate counts. */
function byHarm(first: Sensitivity, second: Sensitivity): number {
  return Math.max(second.atZero, second.atDelta) - Math.max(first.atZero, first.atDelta);
}

type Sum = RankedRow & { readonly rowCount: number; readonly members: RankedRow[] };

/** Each sum has the `row` of its first member. */
function sumBy(rows: readonly RankedRow[], keyOf: (row: RankedRow) => unknown): Sum[] {
  const groups = new Map<unknown, RankedRow[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const sumOf = (members: RankedRow[]): Sum => ({
    row: members[0].row,
    atZero: members.reduce((sum, { atZero }) => sum + atZero, 0),
    atDelta: members.reduce((sum, { atDelta }) => sum + atDelta, 0),
    rowCount: members.length,
    members,
  });
  return [...groups.values()].map(sumOf).sort(byHarm);
}

function placeKey(place?: Place): string | undefined {
  return place && `${place.range?.start.line}:${place.range?.start.character}:${place.file}`;
}
