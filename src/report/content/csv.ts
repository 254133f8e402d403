import { csvFormatRows } from 'd3-dsv';
import { outcomesOf, type Explanation, type NamedRow } from '../../model/explanation.js';
import { isEndless } from '../../model/figures.js';
import type { ReportEntry } from '../../model/result.js';
import { lossAt, percentLossAt } from './curves.js';

type Cell = string | number | undefined;

/** The start of a cell that a spreadsheet would compute. Some locales start a cell at a semicolon, whatever the quotes. */
const FORMULA = /(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

export function curvesCsv(entries: readonly ReportEntry[]): string {
  return toCsv(
    'block controller variant objective nominal_value threshold delta worst_value witness_value loss loss_percent',
    entries.flatMap(({ result, curve }) =>
      curve.map(({ delta, worstValue, witnessValue }) => [
        ...[result.name, result.controller, result.variant, result.objective, result.nominalValue, result.threshold],
        ...[delta, worstValue, witnessValue, lossAt(result, worstValue), percentLossAt(result, worstValue)],
      ]),
    ),
  );
}

export function sensitivityCsv({ rows }: Explanation): string {
  const hasTables = rows.some(isBeyondSensor);
  return toCsv(
    `action state at_zero at_delta${hasTables ? ' table rule' : ''}`,
    rows.map(({ action, state, atZero, atDelta, table, rule }) => [
      ...[action, state, atZero, atDelta],
      ...(hasTables ? [table, rule] : []),
    ]),
  );
}

export function witnessCsv({ witness: { rows, rewards = [] } }: Explanation): string {
  const hasRanges = rows.some(({ least }) => least);
  const hasTables = rows.some(isBeyondSensor) || rewards.length > 0;
  const ofRows = rows.flatMap((row) => {
    const { table, action, state, observations, states, nominal, least = nominal, most = nominal } = row;
    return row.cases.flatMap(({ when, probabilities }) =>
      outcomesOf(row).map((_, index) => [
        ...[action, state, when, observations.at(index), nominal[index], probabilities[index]],
        ...(hasRanges ? [least[index], most[index]] : []),
        ...(hasTables ? [table, states?.[index]] : []),
      ]),
    );
  });
  // Varied constants leave no row a range.
  const ofRewards = rewards.map(({ action, state, nominal, worst }) => [
    action,
    state,
    '',
    '',
    nominal,
    worst,
    'rewards',
    '',
  ]);
  return toCsv(
    `action state when observation nominal worst${hasRanges ? ' least most' : ''}${hasTables ? ' table next_state' : ''}`,
    [...ofRows, ...ofRewards],
  );
}

function isBeyondSensor({ table = 'sensor' }: NamedRow): boolean {
  return table !== 'sensor';
}

function toCsv(header: string, rows: readonly Cell[][]): string {
  return `${csvFormatRows([header.split(' '), ...rows.map((row) => row.map(toText))])}\n`;
}

function toText(cell: Cell): string {
  return typeof cell === 'string'
    ? cell.replace(FORMULA, "$1'")
    : String(cell !== undefined && isEndless(cell) ? cell * Infinity : (cell ?? ''));
}
