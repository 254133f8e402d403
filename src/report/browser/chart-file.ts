import type { Chart } from '../content/curves.js';
import { shorten } from '../../model/quote.js';
import { drawChart } from './chart.js';
import { fill, svg } from './dom.js';
import { lookOf, swatch, SWATCH_WIDTH } from './series.js';

const WIDTH = 520;
const LEGEND_LEFT = 64;
const LEGEND_LINE = 19;
const NOT_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** An SVG file of a chart and its legend, dark on white whatever the theme. */
export function chartFile(chart: Chart, labels: readonly string[]): string {
  const plot = drawChart(chart, labels, WIDTH, 'paper');
  const top = Number(plot.getAttribute('height')) + 6;
  const legend = labels.map((label, index) =>
    svg(
      'g',
      { transform: `translate(${LEGEND_LEFT} ${top + index * LEGEND_LINE})` },
      swatch(lookOf(index, 'paper')),
      svg('text', { x: SWATCH_WIDTH + 8, y: 13, fill: 'currentColor' }, shorten(label, 64)),
    ),
  );
  const height = top + labels.length * LEGEND_LINE + 6;
  const size = { width: WIDTH, height };
  const file = fill(
    svg('svg', { ...size, viewBox: `0 0 ${WIDTH} ${height}` }),
    { color: '#1c2128', 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12 },
    [svg('title', {}, chart.title), svg('rect', { ...size, fill: '#fff' }), plot, ...legend],
  );
  return `${new XMLSerializer().serializeToString(file).replace(NOT_IN_XML, '\uFFFD')}\n`;
}
