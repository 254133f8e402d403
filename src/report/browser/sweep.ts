import {
  describeDemands,
  describeRun,
  describeSweepProgress,
  summariseSweep,
  titleOfSweep,
} from '../../model/sweep-figures.js';
import { diagnosticsOf, notesOf, type SweepResult } from '../../model/sweep-result.js';
import { resultsCsv, rowsOfSweep, RUN_COLUMNS } from '../content/csv.js';
import { fileName } from '../content/phrases.js';
import { sweepChart, type SweepChart } from '../content/sweep.js';
import { html, type Child } from './dom.js';
import { save } from './host.js';
import {
  amountsOf,
  drawHeatMap,
  drawLine,
  formatQuantity,
  MARKS,
  quantityName,
  type Quantity,
} from './sweep-charts.js';
import { button, caption, fold, heading, table, tableRow, type Column, type Switch } from './widgets.js';

const QUANTITIES: readonly Quantity[] = ['value', 'delta'];
const GUTTER = 32;
const LEAST_PAIRED_WIDTH = 712;
const MOST_PAIRED_COLUMNS = 6;
const FEW_POINTS = 8;
const FEW_REMARKS = 5;

/** One section for a whole sweep, however many points it has. */
function drawSweep(
  found: SweepResult,
  isComplete: boolean,
  width: number,
  switchFor: (part: string) => Switch,
): Child[] {
  const isRunning = !isComplete && found.points.some(({ result, refusal }) => !result && !refusal);
  const saveCsv = (): void => save(fileName(found.name, 'sweep.csv'), resultsCsv(rowsOfSweep(found), RUN_COLUMNS));
  return [
    heading(
      'h2',
      titleOfSweep(found),
      button(switchFor('csv').key, 'Save CSV', saveCsv, `Save CSV of the sweep ${found.name}`),
    ),
    html('p', { class: 'sentence' }, isRunning ? describeSweepProgress(found) : summariseSweep(found)),
    !isRunning && caption(describeDemands(found).join(' ')),
    ...drawCharts(sweepChart(found), width),
    ...drawPoints(found, switchFor('points')),
    ...drawRemarks(found, switchFor('remarks')),
  ];
}

function drawCharts(chart: SweepChart, width: number): Child[] {
  const { axes, samples } = chart;
  const isMap = axes.length > 1;
  const columns = new Set(samples.map(({ at }) => at[axes[axes.length - 1]])).size;
  const isPaired = width >= LEAST_PAIRED_WIDTH && (!isMap || columns <= MOST_PAIRED_COLUMNS);
  const chartWidth = isPaired ? Math.floor((width - GUTTER) / 2) : width;
  const figures = QUANTITIES.map((quantity) => {
    const amounts = amountsOf(chart, quantity);
    const ends = [Math.min(...amounts), Math.max(...amounts)].map((end) => formatQuantity(quantity, end));
    const title = `The ${quantityName(chart, quantity)}`;
    return html(
      'figure',
      {},
      heading('h3', isMap && amounts.length > 0 ? `${title}, from ${ends.join(' to ')}` : title),
      (isMap ? drawHeatMap : drawLine)(chart, quantity, chartWidth),
    );
  });
  const key = Object.entries(MARKS).filter(([standing]) => samples.some((sample) => sample.standing === standing));
  return [
    html('div', { class: isPaired ? 'charts paired' : 'charts' }, ...figures),
    caption(
      isMap ? 'A stronger colour is a larger figure. ' : 'The dashed line is the threshold. ',
      'Only these points were run, and nothing is proved between them.',
      samples.some(({ isBounded }) => isBounded) &&
        ' Where a search was cut short, the chart shows the δ that it had proved, and the true one may be larger.',
      ...key.map(([, { sign, meaning }]) => ` A point with ${sign} ${meaning}.`),
    ),
  ];
}

function drawPoints({ name, sweep, points }: SweepResult, unfolded: Switch): Child[] {
  const columns: Column[] = [
    ...Object.keys(sweep).map((title) => ({ title, kind: 'number' as const })),
    { title: 'Result' },
  ];
  const { shown, footer } = fold(points, { few: FEW_POINTS, total: points.length, what: 'points' }, unfolded);
  const rows = shown.map((point) => tableRow(columns, [...Object.values(point.at).map(String), describeRun(point)]));
  return [table(`Points of ${name}`, columns, [html('tbody', {}, ...rows)]), footer];
}

/** The table already tells of the points that miss the threshold. */
function drawRemarks(found: SweepResult, unfolded: Switch): Child[] {
  const problems = diagnosticsOf(found).filter(({ missed }) => !missed);
  const remarks = [
    ...problems.map(({ message }) => html('li', { class: 'warning' }, message)),
    ...notesOf(found).map((note) => html('li', {}, note)),
  ];
  const { shown, footer } = fold(remarks, { few: FEW_REMARKS, total: remarks.length, what: 'remarks' }, unfolded);
  return [html('ul', { class: 'caption' }, ...shown), footer];
}

export function drawSweeps(
  sweeps: readonly SweepResult[],
  isComplete: boolean,
  width: number,
  switchFor: (key: string) => Switch,
): Child[] {
  return sweeps.map((found, index) =>
    html('section', {}, ...drawSweep(found, isComplete, width, (part) => switchFor(`sweep ${index} ${part}`))),
  );
}
