import { isEndless, roundDown } from '../../model/figures.js';
import { nounOfParts } from '../../model/moving.js';
import type { ReportData, ReportEntry } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { curvesCsv } from '../content/csv.js';
import { lossAt, lossChart, nearbyLimit, valueChart, type Chart } from '../content/curves.js';
import { figure, fileName } from '../content/phrases.js';
import { labelOf } from '../content/verdict.js';
import { chartFile } from './chart-file.js';
import { drawChart } from './chart.js';
import { html, type Child } from './dom.js';
import { editor, save } from './host.js';
import { lookOf, swatch } from './series.js';
import { button, caption, heading, table, tableRow, type Column, type Switch } from './widgets.js';

const GUTTER = 32;
const LEAST_CHART_WIDTH = 340;
const COLUMNS: readonly Column[] = [
  { title: 'Result' },
  ...['δ', 'Worst, proved', 'Worst, found', 'Loss'].map((title) => ({ title, kind: 'number' as const })),
];

export function drawCurves(data: ReportData, width: number, whole: Switch, numbers: Switch): Child[] {
  const { title, entries, complete } = data;
  if (entries.length === 0) return [];
  const name = 'What a little more loss buys';
  // While points may yet come the charts stand empty, so that the page does not jump at the first.
  if (complete && entries.every(({ curve }) => curve.length === 0)) {
    return [heading('h2', name), caption('No curve was computed.')];
  }
  const nearby = nearbyLimit(entries);
  const charts = [lossChart, valueChart].map((chartOf) => chartOf(entries, whole.isOn ? undefined : nearby));
  const labels = entries.map(({ result }) => labelOf(result));
  const noun = nounOfParts(entries.flatMap(({ result }) => result.moving ?? []));
  const shares = entries.flatMap(({ result }) => (result.statedRanges ? result.name : []));
  const isPaired = width >= 2 * LEAST_CHART_WIDTH + GUTTER;
  const chartWidth = isPaired ? Math.floor((width - GUTTER) / 2) : width;
  return [
    heading(
      'h2',
      name,
      editor &&
        lacksVariant(entries) &&
        button('both', 'Show both variants', () => editor?.postMessage({ type: 'bothVariants' })),
      nearby !== undefined &&
        button(whole.key, whole.isOn ? 'Zoom to the threshold' : 'Show the whole range', whole.flip),
      button(numbers.key, numbers.isOn ? 'Hide the numbers' : 'Show the numbers', numbers.flip),
      button(
        'csv',
        'Save CSV',
        () => save(fileName(title, 'curves.csv'), curvesCsv(entries)),
        'Save CSV of the curves',
      ),
    ),
    html(
      'div',
      { class: isPaired ? 'charts paired' : 'charts' },
      ...charts.map((chart) => chartFigure(chart, labels, chartWidth, title)),
    ),
    html('ul', { class: 'legend' }, ...labels.map((label, index) => html('li', {}, swatch(lookOf(index)), label))),
    caption(
      'Each line joins proved points, and its marker is the admissible δ.',
      entries.some(({ curve }) => curve.some(({ worstValue }) => isEndless(worstValue))) &&
        ' A line ends where the loss may be endless.',
      charts[0].traces.some(({ gap }) => gap.length > 0) &&
        ` Shading reaches from the proved bound to the worst ${noun} found: the truth lies within it.`,
      shares.length > 0 &&
        shares.length < entries.length &&
        ` For ${new Intl.ListFormat('en').format(shares)}, δ is a share of the stated ranges, so it cannot be compared with the other δs.`,
    ),
    numbers.isOn && table('Points of the curves', COLUMNS, entries.map(pointRows)),
  ];
}

export function chartFigure(chart: Chart, labels: readonly string[], width: number, title: string): HTMLElement {
  const saveFile = (): void => save(fileName(title, `${chart.kind}.svg`), chartFile(chart, labels));
  const tool = button(chart.kind, 'Save SVG', saveFile, `Save SVG of ${chart.title}`);
  return html('figure', {}, heading('h3', chart.title, tool), drawChart(chart, labels, width, 'page'));
}

function pointRows({ result, curve }: ReportEntry): HTMLElement {
  const scale = scaleOfRun(result);
  const label = `${labelOf(result)}${scale.showsFailure ? `: ${scale.noun}` : ''}`;
  const rows = curve.map(({ delta, worstValue, witnessValue }, index) => {
    const values = [scale.of(worstValue), scale.of(witnessValue), lossAt(result, worstValue)].map((value) =>
      figure(value, 6),
    );
    return tableRow(COLUMNS, [index === 0 && label, String(roundDown(delta, 6)), ...values]);
  });
  return html('tbody', {}, ...rows);
}

function lacksVariant(entries: readonly ReportEntry[]): boolean {
  const results = entries.map(({ result }) => result);
  // Varied constants have one variant only.
  if (results.some(({ varied }) => varied)) return false;
  return results.some(
    ({ name, variant }) => !results.some((other) => other.name === name && other.variant !== variant),
  );
}
