import { formatDelta, isEndless, roundUp, VARIANT_NAMES } from '../../model/figures.js';
import { scaleOfRun } from '../../model/scale.js';
import type { Miss } from '../../model/miss.js';
import type { CurvePoint, ReportEntry, ResultHeader, RunResult } from '../../model/result.js';
import { axisOver, chartScale, type Axis, type ChartScale } from './axis.js';
import { courseOf, nearbyLimit } from './delta-range.js';
import { nameAmong } from './verdict.js';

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
  readonly label: string;
  readonly proved: readonly Point[];
  /** The outline of the area between the proved values and the witnesses'. Empty where they agree. */
  readonly gap: readonly Point[];
  /** The admissible δ, or the needed one if there is one. Absent where the chart ends before it. */
  readonly answer?: Point & { readonly label: string };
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
  /** Of the values or the losses. */
  readonly axis: Axis;
  /** Where the axis of δ ends. */
  readonly lastDelta: number;
  /** Parts of the lines lie outside the axes. */
  readonly isZoomed: boolean;
}

/** The value lost, or the cost added, on the way from the nominal model to `value`. */
export function lossAt({ objective, nominalValue }: RunResult, value: number): number {
  return objective === 'cost' ? value - nominalValue : nominalValue - value;
}

export function percentLossAt(result: RunResult, value: number): number | undefined {
  return result.nominalValue === 0 ? undefined : (100 * lossAt(result, value)) / Math.abs(result.nominalValue);
}

/** Here and below, the entries measure one thing against one kind of δ: see `sharesAxes`. */
export function lossChart(entries: readonly ReportEntry[], mayZoom = false): Chart {
  const scale = scaleOfEntries(entries);
  const inPercent = entries.every(({ result }) => result.allowance.kind === 'relative' && result.nominalValue !== 0);
  const lossOf = (result: RunResult, value: number): number =>
    scale.showsFailure
      ? scale.of(value)
      : ((inPercent ? percentLossAt(result, value) : undefined) ?? lossAt(result, value));
  const { traces, ...frame } = plotted(entries, mayZoom, scale, lossOf);
  const turn = <P extends Point>(point: P): P => ({ ...point, x: point.y, y: point.x });
  const turned = traces.map(({ proved, gap, answer, ...trace }): Trace => {
    const allowed = answer && { ...answer, y: trace.threshold };
    // Where a line ends at its δ, as at 1 or before an infinite loss, a larger loss buys no more.
    const top = allowed && proved.at(-1)?.x === allowed.x ? [allowed] : [];
    return { ...trace, proved: [...proved, ...top].map(turn), gap: gap.map(turn), answer: allowed && turn(allowed) };
  });
  const loss = scale.showsFailure ? scale.noun : entries[0].result.objective === 'cost' ? 'extra cost' : 'loss';
  const xLabel = `Allowed ${loss}${inPercent && !scale.showsFailure ? ' (% of nominal)' : ''}`;
  const title = `δ against allowed ${loss}`;
  return { kind: 'loss', title, xLabel, yLabel: 'Admissible δ', traces: turned, ...frame };
}

export function valueChart(entries: readonly ReportEntry[], mayZoom = false): Chart {
  const scale = scaleOfEntries(entries);
  const yLabel = `Worst ${scale.noun}`;
  const xLabel = deltaLabel(entries[0].result, 'Deviation');
  const frame = plotted(entries, mayZoom, scale, (_, value) => scale.of(value));
  return { kind: 'value', title: `${yLabel} against δ`, xLabel, yLabel, ...frame };
}

/** The line is on the cautious side: what a model attains where the best is sought, and otherwise what is proved. */
export function missChart(missed: Miss, question: ResultHeader, mayZoom = false): Chart {
  const { needs, threshold, curve = [] } = missed;
  const scale = chartScale(question, [missed]);
  const lineOf = (key: 'bound' | 'witnessValue'): Point[] =>
    curve.filter((point) => !isEndless(point[key])).map((point) => ({ x: point.delta, y: scale.of(point[key]) }));
  const [proved, other] = needs ? [lineOf('witnessValue'), lineOf('bound')] : [lineOf('bound'), lineOf('witnessValue')];
  const span = Math.abs(missed.value - threshold);
  const isOpen = curve.some(({ bound, witnessValue }) => Math.abs(bound - witnessValue) > 10 * VISIBLE_GAP * span);
  const needed = typeof needs?.delta === 'number' ? roundUp(needs.delta, 4) : undefined;
  const trace = {
    label: question.name,
    proved,
    gap: isOpen ? [...proved, ...other.toReversed()] : [],
    answer: needed === undefined ? undefined : { x: needed, y: scale.of(threshold), label: `needs δ = ${needed}` },
    threshold: scale.of(threshold),
  };
  const points = proved.map(({ x, y }) => ({ delta: x, value: y }));
  const limit = mayZoom ? nearbyLimit([{ points, crossing: needed ? [needed, needed] : undefined }]) : undefined;
  const best = scale.showsFailure ? 'Lowest' : 'Best';
  const yLabel = `${needs ? best : 'Worst'} ${scale.noun}`;
  const xLabel = deltaLabel(question, needs ? 'Change' : 'Deviation');
  const frame = framed([trace], limit ?? curve.at(-1)?.delta ?? 1, scale);
  return { kind: 'value', title: `${yLabel} against δ`, xLabel, yLabel, ...frame, isZoomed: limit !== undefined };
}

function deltaLabel({ statedRanges }: ResultHeader, word: string): string {
  return statedRanges ? 'Share δ of the ranges' : `${word} δ`;
}

function scaleOfEntries(entries: readonly ReportEntry[]): ChartScale {
  const results = entries.map(({ result }) => result);
  return chartScale(results[0], results);
}

type Frame = Pick<Chart, 'traces' | 'axis' | 'lastDelta' | 'isZoomed'>;

/** With δ across, and what `measure` makes of a value upward. */
function plotted(
  entries: readonly ReportEntry[],
  mayZoom: boolean,
  scale: ChartScale,
  measure: (result: RunResult, value: number) => number,
): Frame {
  const results = entries.map(({ result }) => result);
  const limit = mayZoom ? nearbyLimit(entries.map(courseOf)) : undefined;
  const deltas = entries.flatMap(({ result, curve }) => [result.delta, curve.at(-1)?.delta ?? 0]);
  const lastDelta = limit ?? (Math.max(...deltas) || 1);
  const hasBothVariants = results.some(({ variant }) => variant !== results[0].variant);
  const traces = entries.map((entry): Trace => {
    const { result } = entry;
    const name = hasBothVariants ? `${result.name}, ${VARIANT_NAMES[result.variant]}` : nameAmong(result, results);
    const answer = { x: result.delta, y: measure(result, result.worstValue), label: answerLabel(entry) };
    return {
      ...(answer.x <= lastDelta ? { label: name, answer } : { label: `${name} (${answer.label}, beyond the chart)` }),
      ...linesOf(entry, lastDelta, (x, value) => ({ x, y: measure(result, value) })),
      threshold: measure(result, result.threshold),
    };
  });
  const frame = framed(traces, lastDelta, scale);
  const axis = mayZoom && traces.length > 1 ? nearThresholds(frame) : frame.axis;
  return { ...frame, axis, isZoomed: limit !== undefined || axis !== frame.axis };
}

/** A line that ends at its marker must not look as if it stayed level. */
function answerLabel({ result, curve }: ReportEntry): string {
  const next = curve.find(({ delta }) => delta > result.delta);
  return formatDelta(result) + (next && isEndless(next.witnessValue) ? ', then an infinite loss' : '');
}

function framed(traces: readonly Trace[], lastDelta: number, { showsFailure }: ChartScale): Omit<Frame, 'isZoomed'> {
  const points = traces.flatMap(({ proved, gap, answer }) => [...proved, ...gap, ...(answer ? [answer] : [])]);
  const heights = points.filter(({ x }) => x <= lastDelta).map(({ y }) => y);
  const thresholds = traces.map(({ threshold }) => threshold);
  return { traces, lastDelta, axis: axisOver(heights, thresholds, showsFailure) };
}

/** One steep line must not squeeze the others together, so the axis ends not far beyond the thresholds. */
function nearThresholds({ traces, axis, lastDelta }: Omit<Frame, 'isZoomed'>): Axis {
  const heights = traces.flatMap(({ proved, threshold }) => [threshold, ...proved.slice(0, 1).map(({ y }) => y)]);
  const [least, most] = [Math.min(...heights), Math.max(...heights)];
  const [room, [from, to]] = [most - least, axis.domain];
  const [low, high] = [Math.max(from, least - room / 2), Math.min(to, most + room / 2)];
  // Where every line is steep, a cut would only leave the chart's end empty.
  const isGentle = ({ proved }: Trace): boolean =>
    proved.some(({ x, y }) => x >= 0.7 * lastDelta && y >= low && y <= high);
  return !axis.isLog && room > 0 && to - from > 2.5 * room && traces.some(isGentle)
    ? { ...axis, domain: [low, high] }
    : axis;
}

/** A line goes on to its first point past the limit, so that it reaches the chart's edge. */
function linesOf(
  { result, curve }: ReportEntry,
  limit: number,
  locate: (delta: number, value: number) => Point,
): Pick<Trace, 'proved' | 'gap'> {
  const shown = curve.filter(
    ({ worstValue }, at) => (at === 0 || curve[at - 1].delta < limit) && !isEndless(worstValue),
  );
  const greatestLoss = Math.max(...shown.map(({ worstValue }) => lossAt(result, worstValue)));
  const scale = scaleOfRun(result);
  const isOpen = ({ worstValue, witnessValue }: CurvePoint): boolean =>
    Math.abs(worstValue - witnessValue) >
    Math.max(VISIBLE_GAP * greatestLoss, ROUNDING * Math.abs(scale.of(worstValue)));
  const proved = shown.map(({ delta, worstValue }) => locate(delta, worstValue));
  const witnesses = shown.map(({ delta, witnessValue }) => locate(delta, witnessValue));
  return { proved, gap: shown.some(isOpen) ? [...proved, ...witnesses.toReversed()] : [] };
}
