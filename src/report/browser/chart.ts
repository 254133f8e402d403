import * as Plot from '@observablehq/plot';
import { roundDown } from '../../model/figures.js';
import { onAxis } from '../content/axis.js';
import type { Chart, Point, Trace } from '../content/curves.js';
import { figure } from '../content/phrases.js';
import { fill, svg } from './dom.js';
import {
  asChart,
  frameLine,
  LETTER_WIDTH,
  marginFor,
  scaleOptions,
  THRESHOLD,
  THRESHOLD_MARGIN,
  tickFormat,
  TITLED,
} from './plot.js';
import { lookOf, marker, PAINTS, type Look, type Medium } from './series.js';

/** Markers that are nearer than this many pixels would cover each other. */
const CROWDED = 9;
/** Keeps markers and labels off the axes. */
const INSET = 16;
const MARGIN_BOTTOM = 44;
const GUIDE = { strokeOpacity: 0.75, strokeDasharray: '3 3', className: 'threshold' };

/** The channels that place a point. */
interface Position {
  readonly x: (point: Point) => number;
  readonly y: (point: Point) => number;
}

/** `entries` has the place in the report of each trace, which gives it its look. */
export function drawChart(chart: Chart, entries: readonly number[], width: number, medium: Medium): SVGElement {
  const { kind, axis, traces } = chart;
  const looks = entries.map((entry) => lookOf(entry, medium));
  const isLoss = kind === 'loss';
  const at: Position = { x: ({ x }) => (isLoss ? onAxis(axis, x) : x), y: ({ y }) => (isLoss ? y : onAxis(axis, y)) };
  const deltas = { domain: [0, chart.lastDelta], isLog: false, hasFloor: false } as const;
  const ofDelta = (ticks: number): Plot.ScaleOptions => ({ domain: deltas.domain, ticks, tickFormat });
  const height = Math.round(Math.min(340, Math.max(250, 0.62 * width)));
  const plot = Plot.plot({
    width,
    height,
    marginTop: isLoss ? 22 : 10,
    marginRight: isLoss || !hasOneThreshold(chart) ? 22 : THRESHOLD_MARGIN,
    marginBottom: MARGIN_BOTTOM,
    marginLeft: marginFor(isLoss ? deltas : axis),
    ariaLabel: chart.title,
    x: { ...TITLED, label: chart.xLabel, inset: 8, ...(isLoss ? scaleOptions(axis, width / 90) : ofDelta(width / 90)) },
    y: { ...TITLED, label: chart.yLabel, inset: INSET, grid: true, ...(isLoss ? ofDelta(6) : scaleOptions(axis, 6)) },
    marks: [
      frameLine('left'),
      frameLine('bottom'),
      thresholdMarks(chart, looks, at),
      traces.map((trace, index) => traceMarks(trace, looks[index], at, (point) => tooltip(chart, trace, point))),
    ],
  });
  const [x, y] = [plot.scale('x'), plot.scale('y')];
  const spots = traces.map(({ answer }) => answer && { x: x?.apply(at.x(answer)), y: y?.apply(at.y(answer)) });
  return asChart(plot, [
    ...drawMarkers(chart, spots, looks),
    ...labelAnswer(chart, spots[0], { x: width, y: height - MARGIN_BOTTOM }, medium),
  ]);
}

/** A marker on top of earlier ones becomes a larger outline around them, so each shows at its true place. */
function drawMarkers(chart: Chart, spots: readonly (Point | undefined)[], looks: readonly Look[]): SVGElement[] {
  const markers = chart.traces.flatMap((trace, index) => {
    const spot = spots[index];
    if (!spot || !trace.answer) return [];
    const covered = spots
      .slice(0, index)
      .filter((other) => other && Math.hypot(other.x - spot.x, other.y - spot.y) < CROWDED);
    const title = svg('title', {}, tooltip(chart, trace, trace.answer));
    return fill(marker(looks[index], spot.x, spot.y, covered.length), { class: 'answer' }, [title]);
  });
  return markers.toReversed();
}

/** A single line has room for its δ beside the marker, on the side that the line leaves free. */
function labelAnswer({ kind, traces }: Chart, spot: Point | undefined, corner: Point, medium: Medium): SVGElement[] {
  const [{ answer }] = traces;
  if (traces.length > 1 || !spot || !answer) return [];
  const hasRoom = spot.x + 80 + LETTER_WIDTH * answer.label.length < corner.x;
  const isAbove = (kind === 'value' && startsAbove(traces[0]) === hasRoom) || spot.y > corner.y - 2 * INSET;
  const place = { x: spot.x + (hasRoom ? 9 : -9), y: spot.y + (isAbove ? -9 : 18) };
  const halo = { stroke: PAINTS[medium].paper, 'stroke-width': 4, 'stroke-linejoin': 'round' };
  const text = { ...place, 'text-anchor': hasRoom ? 'start' : 'end', 'font-weight': 600 };
  return [svg('text', { ...text, ...halo, 'aria-hidden': 'true' }, answer.label), svg('text', text, answer.label)];
}

function startsAbove({ proved, answer, threshold }: Trace): boolean {
  return ((proved.at(0) ?? answer)?.y ?? threshold) >= threshold;
}

function traceMarks(
  { proved, gap }: Trace,
  { colour, dash }: Look,
  at: Position,
  title: (point: Point) => string,
): Plot.Markish {
  const clipped = { ...at, clip: true };
  const shading = { curve: 'linear-closed', fill: colour, fillOpacity: 0.22, stroke: 'none' } as const;
  const line = { stroke: colour, strokeWidth: 2, strokeDasharray: dash, strokeLinecap: 'butt' };
  return [
    gap.length > 0 ? Plot.line(gap, { ...clipped, ...shading, className: 'gap' }) : null,
    Plot.line(proved, { ...clipped, ...line, className: 'proved' }),
    Plot.dot(proved, { ...clipped, r: 5, fill: colour, fillOpacity: 0, title, className: 'points' }),
  ];
}

export function hasOneThreshold({ traces, axis }: Chart): boolean {
  const [{ threshold }] = traces;
  const hair = 1e-3 * (axis.isLog ? threshold : axis.domain[1] - axis.domain[0]);
  return traces.every((other) => Math.abs(other.threshold - threshold) <= hair);
}

/** A threshold that all entries share runs across the chart, and is named outside it. Otherwise each runs only up to its marker. */
function thresholdMarks(chart: Chart, looks: readonly Look[], at: Position): Plot.Markish {
  const { kind, traces, lastDelta } = chart;
  if (!hasOneThreshold(chart)) {
    return traces.map(({ threshold: own, answer }, index) => {
      const guide = { ...GUIDE, stroke: looks[index].colour, strokeDasharray: '1 3' };
      return kind === 'loss'
        ? Plot.ruleX([own], { ...guide, y1: 0, y2: answer ? at.y(answer) : lastDelta })
        : Plot.ruleY([own], { ...guide, x1: 0, x2: answer ? at.x(answer) : lastDelta });
    });
  }
  const [place, text] = [[traces[0].threshold], (): string => THRESHOLD];
  return kind === 'loss'
    ? [Plot.ruleX(place, GUIDE), Plot.text(place, { text, x: Plot.identity, frameAnchor: 'top', dy: -16 })]
    : [
        Plot.ruleY(place, GUIDE),
        Plot.text(place, { text, y: Plot.identity, frameAnchor: 'right', textAnchor: 'start', dx: 5 }),
      ];
}

function tooltip({ kind, xLabel, yLabel }: Chart, { label }: Trace, { x, y }: Point): string {
  const [across, up] = kind === 'loss' ? [figure(x), roundDown(y, 4)] : [roundDown(x, 4), figure(y)];
  return `${label}\n${xLabel}: ${across}\n${yLabel}: ${up}`;
}
