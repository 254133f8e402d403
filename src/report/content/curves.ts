import { isChance, isEndless, roundUp } from '../../model/figures.js';
import { scaleOfMiss } from '../../model/miss-figures.js';
import type { Miss } from '../../model/miss.js';
import type { CurvePoint, ReportEntry, ResultHeader, RunResult } from '../../model/result.js';
import { Scale, scaleOfRun } from '../../model/scale.js';

/** By default a chart reaches this many times the largest admissible δ, so that the threshold is not lost in a corner. */
const NEARBY = 3;
/** A gap under this share of the loss is thinner than a line. */
const VISIBLE_GAP = 1e-3;
const ROUNDING = 1e-9;

export type ChartKind = 'loss' | 'value';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** One entry on one chart. */
export interface Trace {
  readonly proved: readonly Point[];
  /** The outline of the area between the proved values and the witnesses'. Empty where they agree. */
  readonly gap: readonly Point[];
  /** The admissible δ, or the needed one if there is one. */
  readonly answer?: Point;
  /** An allowed loss on the chart of losses, and a value on the chart of values. */
  readonly threshold: number;
}

export interface Chart {
  readonly kind: ChartKind;
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** In the order of the entries. */
  readonly traces: readonly Trace[];
}

/** The value lost, or the cost added, on the way from the nominal model to `value`. */
export function lossAt({ objective, nominalValue }: RunResult, value: number): number {
  return objective === 'cost' ? value - nominalValue : nominalValue - value;
}

export function percentLossAt(result: RunResult, value: number): number | undefined {
  return result.nominalValue === 0 ? undefined : (100 * lossAt(result, value)) / Math.abs(result.nominalValue);
}

/** The δ at which the charts end by default; `undefined` when that would hide nothing, or nearly all. */
export function nearbyLimit(entries: readonly ReportEntry[]): number | undefined {
  const limit = NEARBY * Math.max(...entries.map(({ result }) => result.deltaUpper));
  const hidesSome = entries.some(({ curve }) => curve.some(({ delta }) => delta > 1.5 * limit));
  const leavesSome = entries.some(({ curve }) => curve.filter(({ delta }) => delta <= limit).length >= 4);
  return hidesSome && leavesSome ? limit : undefined;
}

export function lossChart(entries: readonly ReportEntry[], limit = 1): Chart {
  const inPercent = entries.every(({ result }) => result.allowance.kind === 'relative' && result.nominalValue !== 0);
  const traces = entries.map((entry) => {
    const { result } = entry;
    const loss = (value: number): number =>
      (inPercent ? percentLossAt(result, value) : undefined) ?? lossAt(result, value);
    const threshold = loss(result.threshold);
    const { proved, gap } = linesOf(entry, limit, (delta, value) => ({ x: loss(value), y: delta }));
    const answer = { x: threshold, y: result.delta };
    // Past the worst possible loss, δ stays at 1.
    const reachesTop = result.delta === 1 && proved.at(-1)?.y === 1;
    return { proved: reachesTop ? [...proved, answer] : proved, gap, answer, threshold };
  });
  const loss = wordsFor(entries, ({ objective }) => (objective === 'cost' ? 'extra cost' : 'loss'));
  const xLabel = `Allowed ${loss}${inPercent ? ' (% of nominal)' : ''}`;
  return { kind: 'loss', title: `δ against allowed ${loss}`, xLabel, yLabel: 'Admissible δ', traces };
}

export function valueChart(entries: readonly ReportEntry[], limit = 1): Chart {
  // The chances share an axis, so either all of them are shown as the chance of failure, or none.
  const chances = entries.flatMap(({ result }) => (isChance(result) ? [result.nominalValue, result.threshold] : []));
  const traces = entries.map((entry) => {
    const { result } = entry;
    const scale = new Scale(result, chances);
    return {
      ...linesOf(entry, limit, (x, value) => ({ x, y: scale.of(value) })),
      answer: { x: result.delta, y: scale.of(result.worstValue) },
      threshold: scale.of(result.threshold),
    };
  });
  const yLabel = `Worst ${wordsFor(entries, (result) => new Scale(result, chances).noun)}`;
  const xLabel = wordsFor(entries, ({ statedRanges }) =>
    statedRanges ? 'Share δ of the ranges' : 'Deviation δ',
  ).replace(/ or \w/, (start) => start.toLowerCase());
  return { kind: 'value', title: `${yLabel} against δ`, xLabel, yLabel, traces };
}

/** The line is on the cautious side: what a model attains where the best is sought, and otherwise what is proved. */
export function missChart(missed: Miss, question: ResultHeader): Chart {
  const { needs, threshold, curve = [] } = missed;
  const scale = scaleOfMiss(missed, question);
  const lineOf = (key: 'bound' | 'witnessValue'): Point[] =>
    curve.filter((point) => !isEndless(point[key])).map((point) => ({ x: point.delta, y: scale.of(point[key]) }));
  const [proved, other] = needs ? [lineOf('witnessValue'), lineOf('bound')] : [lineOf('bound'), lineOf('witnessValue')];
  const span = Math.abs(missed.value - threshold);
  const isOpen = curve.some(({ bound, witnessValue }) => Math.abs(bound - witnessValue) > 10 * VISIBLE_GAP * span);
  const trace = {
    proved,
    gap: isOpen ? [...proved, ...other.toReversed()] : [],
    answer: typeof needs?.delta === 'number' ? { x: roundUp(needs.delta, 4), y: scale.of(threshold) } : undefined,
    threshold: scale.of(threshold),
  };
  const yLabel = `${needs ? 'Best' : 'Worst'} ${scale.noun}`;
  const xLabel = question.statedRanges ? 'Share δ of the ranges' : `${needs ? 'Change' : 'Deviation'} δ`;
  return { kind: 'value', title: `${yLabel} against δ`, xLabel, yLabel, traces: [trace] };
}

function linesOf(
  { result, curve }: ReportEntry,
  limit: number,
  locate: (delta: number, value: number) => Point,
): Pick<Trace, 'proved' | 'gap'> {
  const shown = curve.filter(({ delta, worstValue }) => delta <= limit && !isEndless(worstValue));
  const greatestLoss = Math.max(...shown.map(({ worstValue }) => lossAt(result, worstValue)));
  const scale = scaleOfRun(result);
  const isOpen = ({ worstValue, witnessValue }: CurvePoint): boolean =>
    Math.abs(worstValue - witnessValue) >
    Math.max(VISIBLE_GAP * greatestLoss, ROUNDING * Math.abs(scale.of(worstValue)));
  const proved = shown.map(({ delta, worstValue }) => locate(delta, worstValue));
  const witnesses = shown.map(({ delta, witnessValue }) => locate(delta, witnessValue));
  return { proved, gap: shown.some(isOpen) ? [...proved, ...witnesses.toReversed()] : [] };
}

function wordsFor(entries: readonly ReportEntry[], wordOf: (result: RunResult) => string): string {
  return [...new Set(entries.map(({ result }) => wordOf(result)))].join(' or ');
}
