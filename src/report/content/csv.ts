import { csvFormatRows } from 'd3-dsv';
import type { Diagnostic, Miss } from '../../model/diagnostic.js';
import { outcomesOf, type Explanation, type NamedRow } from '../../model/explanation.js';
import { isEndless, nounOf } from '../../model/figures.js';
import type { EvaluationResult, ReportEntry, ResultHeader, RunResult, SimulationResult } from '../../model/result.js';
import { missOf, type SweepResult } from '../../model/sweep-result.js';
import { constantsAt } from '../../model/sweep.js';
import { lossAt, percentLossAt } from './curves.js';

type Cell = string | number | undefined;

/** The start of a cell that a spreadsheet would compute. Some locales start a cell at a semicolon, whatever the quotes. */
const FORMULA = /(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** A block, or one point of its sweep. */
export interface ResultRow<Result> {
  readonly name: string;
  readonly file: string;
  /** Those that are known even if there is no result. */
  readonly constants?: ResultHeader['constants'];
  readonly result?: Result;
  readonly refusal?: readonly Diagnostic[];
}

/** By heading. A row may lack a result. Only a simulation can have both a result and a miss. */
export type CsvColumns<Result> = Readonly<Record<string, (result?: Result, missed?: Miss) => Cell>>;

const NEEDS_COLUMNS: CsvColumns<unknown> = {
  needed_delta: (_, missed) => (missed?.needs?.delta === null ? Infinity : missed?.needs?.delta),
  needed_delta_lower: (_, missed) => missed?.needs?.deltaLower,
};

export const RUN_COLUMNS: CsvColumns<RunResult> = {
  delta: (result) => result?.delta,
  delta_upper: (result) => result?.deltaUpper,
  nominal_value: (result, missed) => (result ?? missed)?.nominalValue,
  worst_value: (result) => result?.worstValue,
  threshold: (result, missed) => (result ?? missed)?.threshold,
  delta_open_zeros: (result) => result?.openZeros?.delta,
  ...NEEDS_COLUMNS,
  requirement: (result) => result?.requirement?.verdict,
};

export const EVALUATION_COLUMNS: CsvColumns<EvaluationResult> = {
  delta: (result) => result?.delta,
  nominal_value: (result) => result?.nominalValue,
  worst_value: (result) => result?.worstValue,
  witness_value: (result) => result?.witnessValue,
};

export const SIMULATION_COLUMNS: CsvColumns<SimulationResult> = {
  // A needed change must not pass for a tolerance.
  delta: (result, missed) => (missed ? undefined : result?.delta),
  ...NEEDS_COLUMNS,
  episodes: (result) => result?.episodes,
  seed: (result) => result?.seed,
  nominal_value: (result, missed) => result?.nominal.computed ?? missed?.nominalValue,
  nominal_mean: (result) => result?.nominal.mean,
  nominal_low: (result) => result?.nominal.low,
  nominal_high: (result) => result?.nominal.high,
  witness_value: (result) => result?.witness.computed,
  witness_mean: (result) => result?.witness.mean,
  witness_low: (result) => result?.witness.low,
  witness_high: (result) => result?.witness.high,
};

const RIVAL_COLUMNS: CsvColumns<ResultHeader> = {
  rival: (result, missed) => result?.rival?.name ?? missed?.rival,
  own_nominal_value: (result, missed) => (result ?? missed?.question)?.rival?.nominal.own,
  rival_nominal_value: (result, missed) => (result ?? missed?.question)?.rival?.nominal.rival,
};

export function rowsOfSweep<Result>(
  { name, file, points }: SweepResult<Result>,
  given?: ResultHeader['constants'],
): ResultRow<Result>[] {
  return points.map(({ at, ...outcome }) => ({ name, file, constants: { ...given, ...constantsAt(at) }, ...outcome }));
}

/** One row for each result, with a column for each constant that any of them was given. Numbers are not rounded. */
export function resultsCsv<
  Result extends ResultHeader & Partial<Pick<RunResult & SimulationResult, 'status' | 'missed'>>,
>(rows: readonly ResultRow<Result>[], columns: CsvColumns<Result>): string {
  const given = rows.map(
    (row) => new Map(Object.entries({ ...row.constants, ...(row.result ?? missOf(row))?.constants })),
  );
  const names = [...new Set(given.flatMap((constants) => [...constants.keys()]))];
  const before = ['file', 'block'];
  // Between rivals a value is a lead, so their own values stand beside it.
  const ofRivals: CsvColumns<Result> = rows.some((row) => (row.result ?? missOf(row))?.rival) ? RIVAL_COLUMNS : {};
  const figures = { ...columns, ...ofRivals };
  const after = ['controller', 'variant', 'measure', 'status', ...Object.keys(figures), 'message'];
  const taken = new Set([...before, ...after, ...names]);
  const headings = names.map((name) => {
    if (![...before, ...after].includes(name)) return name;
    let heading = name;
    while (taken.has(heading)) heading = `const_${heading}`;
    return heading;
  });
  const cells = rows.map((row, index) => {
    const { result, refusal } = row;
    const missed = result?.missed ?? missOf(row);
    const question = result ?? missed?.question;
    const status = missed ? 'missed' : result ? (result.status ?? 'simulated') : refusal ? 'refused' : 'not run';
    return [
      ...[row.file, row.name, ...names.map((name) => numberOrText(given[index].get(name)))],
      ...[(result ?? missed)?.controller, question?.variant, question && nounOf(question), status],
      ...Object.values(figures).map((cellOf) => cellOf(result, missed)),
      [...(refusal ?? result?.warnings ?? []).map(({ message }) => message), ...(result?.notes ?? [])].join(' '),
    ];
  });
  return toCsv([...before, ...headings, ...after], cells);
}

/** A negative number must not be guarded as a formula is. */
function numberOrText(expression: string | undefined): Cell {
  return expression !== undefined && /^\s*-?\d+(\.\d+)?(e[-+]?\d+)?\s*$/i.test(expression)
    ? Number(expression)
    : expression;
}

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

function toCsv(header: string | string[], rows: readonly Cell[][]): string {
  const headings = typeof header === 'string' ? header.split(' ') : header;
  return `${csvFormatRows([headings, ...rows].map((row) => row.map(toText)))}\n`;
}

function toText(cell: Cell): string {
  return typeof cell === 'string'
    ? cell.replace(FORMULA, "$1'")
    : String(cell !== undefined && isEndless(cell) ? cell * Infinity : (cell ?? ''));
}
