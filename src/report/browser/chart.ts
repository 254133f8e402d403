import * as Plot from '@observablehq/plot';
import { roundDown } from '../../model/figures.js';
import type { Chart, Point, Trace } from '../content/curves.js';
import { figure } from '../content/phrases.js';
import { fill, svg } from './dom.js';
import { lookOf, marker, type Look, type Medium } from './series.js';

export const FONT_SIZE = 12;
const XY = { x: 'x', y: 'y' };

export function drawChart(chart: Chart, labels: readonly string[], width: number, medium: Medium): SVGElement {
  const looks = chart.traces.map((_, index) => lookOf(index, medium));
  const heights = chart.traces.flatMap(({ proved, answer }) => proved.concat(answer ?? []).map(({ y }) => y));
  const longestTick = Math.max(0, ...heights.map((height) => figure(height, 3).length + 1));
  const plot = Plot.plot({
    width,
    height: Math.round(Math.min(340, Math.max(240, 0.68 * width))),
    marginTop: 22,
    marginRight: 18,
    marginBottom: 44,
    // Room for the axis's title beside the longest tick.
    marginLeft: Math.max(64, 34 + 0.62 * FONT_SIZE * longestTick),
    ariaLabel: chart.title,
    x: {
      label: chart.xLabel,
      labelAnchor: 'center',
      labelArrow: 'none',
      nice: true,
      zero: true,
      ticks: width / 90,
      tickFormat,
    },
    y: {
      label: chart.yLabel,
      labelAnchor: 'center',
      labelArrow: 'none',
      nice: true,
      zero: chart.kind === 'loss',
      ticks: 6,
      tickFormat,
      grid: true,
    },
    marks: [
      Plot.frame({ anchor: 'left', strokeOpacity: 0.6 }),
      Plot.frame({ anchor: 'bottom', strokeOpacity: 0.6 }),
      thresholdMarks(chart, looks),
      chart.traces.map((trace, index) =>
        traceMarks(trace, looks[index], (point) => tooltip(chart, labels[index], point)),
      ),
      // These only make room for the markers, which are drawn in our own shapes.
      Plot.dot(
        chart.traces.flatMap(({ answer }) => answer ?? []),
        { ...XY, r: 0 },
      ),
    ],
  });
  const [x, y] = [plot.scale('x'), plot.scale('y')];
  const markers = chart.traces.flatMap(({ answer }, index) =>
    answer
      ? fill(marker(looks[index], x?.apply(answer.x), y?.apply(answer.y)), { class: 'answer' }, [
          svg('title', {}, tooltip(chart, labels[index], answer)),
        ])
      : [],
  );
  return asChart(plot, markers);
}

export function tickFormat(value: number): string {
  return figure(value, 8).replace(/^-/, '−');
}

/** Fits a plot into the page. */
export function asChart(plot: Element, additions: readonly SVGElement[] = []): SVGElement {
  // The policy forbids Plot's own style element; the page's style sheet stands in for it.
  plot.querySelector('style')?.remove();
  const attributes = { class: 'chart', role: 'img', 'font-size': FONT_SIZE, 'font-family': 'inherit' };
  return fill(plot as SVGElement, attributes, additions);
}

function traceMarks({ proved, gap }: Trace, { colour, dash }: Look, title: (point: Point) => string): Plot.Markish {
  return [
    gap.length > 0
      ? Plot.line(gap, {
          ...XY,
          curve: 'linear-closed',
          fill: colour,
          fillOpacity: 0.22,
          stroke: 'none',
          className: 'gap',
        })
      : null,
    Plot.line(proved, {
      ...XY,
      stroke: colour,
      strokeWidth: 2,
      strokeDasharray: dash,
      strokeLinecap: 'butt',
      className: 'proved',
    }),
    Plot.dot(proved, { ...XY, r: 5, fill: colour, fillOpacity: 0, title, className: 'points' }),
  ];
}

/** A threshold that several entries share is drawn once, in no entry's colour. */
function thresholdMarks({ kind, traces }: Chart, looks: readonly Look[]): Plot.Markish {
  const positions = traces.flatMap(({ proved }) => proved.map(({ x, y }) => (kind === 'loss' ? x : y)));
  const hair = positions.length > 0 ? 1e-3 * (Math.max(...positions) - Math.min(...positions)) : 0;
  return traces.map(({ threshold }, index) => {
    const sharers = traces.filter((other) => Math.abs(other.threshold - threshold) <= hair);
    if (sharers[0] !== traces[index]) return null;
    const isSingle = sharers.length === traces.length;
    const colour = sharers.length > 1 || isSingle ? 'currentColor' : looks[index].colour;
    const rule = { stroke: colour, strokeOpacity: 0.7, strokeDasharray: '3 3', className: 'threshold' };
    const label = { text: () => (isSingle ? 'threshold' : 'thresholds'), fillOpacity: 0.8 };
    const isNamed = traces.every((other) => other.threshold <= threshold + hair);
    return kind === 'loss'
      ? [
          Plot.ruleX([threshold], rule),
          isNamed ? Plot.text([threshold], { ...label, x: Plot.identity, frameAnchor: 'top', dy: -16 }) : null,
        ]
      : [
          Plot.ruleY([threshold], rule),
          isNamed ? Plot.text([threshold], { ...label, y: Plot.identity, frameAnchor: 'right', dy: -9 }) : null,
        ];
  });
}

function tooltip({ kind, xLabel, yLabel }: Chart, label: string, { x, y }: Point): string {
  const [across, up] = kind === 'loss' ? [figure(x), roundDown(y, 4)] : [roundDown(x, 4), figure(y)];
  return `${label}\n${xLabel}: ${across}\n${yLabel}: ${up}`;
}
