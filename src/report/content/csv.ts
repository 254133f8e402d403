import { csvFormatRows } from 'd3-dsv';
import type { Explanation } from '../../model/explanation.js';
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
  return toCsv(
    'action state at_zero at_delta',
    rows.map(({ action, state, atZero, atDelta }) => [action, state, atZero, atDelta]),
  );
}

export function witnessCsv({ witness }: Explanation): string {
  const hasRanges = witness.rows.some(({ least }) => least);
  return toCsv(
    `action state when observation nominal worst${hasRanges ? ' least most' : ''}`,
    witness.rows.flatMap(({ action, state, observations, nominal, least = nominal, most = nominal, cases }) =>
      cases.flatMap(({ when, probabilities }) =>
        observations.map((observation, index) => [
          action,
          state,
          when,
          observation,
          nominal[index],
          probabilities[index],
          ...(hasRanges ? [least[index], most[index]] : []),
        ]),
      ),
    ),
  );
}

function toCsv(header: string, rows: readonly Cell[][]): string {
  return `${csvFormatRows([header.split(' '), ...rows.map((row) => row.map(toText))])}\n`;
}

function toText(cell: Cell): string {
  return typeof cell === 'string'
    ? cell.replace(FORMULA, "$1'")
    : String(cell !== undefined && isEndless(cell) ? cell * Infinity : (cell ?? ''));
}
