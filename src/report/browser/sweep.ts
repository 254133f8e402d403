import { capitalised, listOf } from '../../model/phrases.js';
import { describeDemands, describeRun, describeSweepProgress, titleOfSweep } from '../../model/sweep-figures.js';
import { diagnosticsOf, notesOf, type SweepResult } from '../../model/sweep-result.js';
import { resultsCsv, rowsOfSweep, RUN_COLUMNS } from '../content/csv.js';
import { headlineOfSweep } from '../content/headline.js';
import { fileName } from '../content/phrases.js';
import { sweepChart, type SweepChart } from '../content/sweep.js';
import { html, type Child } from './dom.js';
import { drawFigure, GUTTER } from './figure.js';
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
const LEAST_PAIRED_WIDTH = 712;
const MOST_PAIRED_COLUMNS = 6;
/** What a column of a heat map needs for its figures, and the widest that a saved map gets. */
const [COLUMN_WIDTH, WIDEST_FILE] = [70, 1040];
const FEW_POINTS = 8;
const FEW_REMARKS = 5;

/** One section for a whole sweep, however many points it has. It has `caveats` where it opens the page. */
export function drawSweep(
  found: SweepResult,
  isComplete: boolean,
  width: number,
  switchFor: (part: string) => Switch,
  caveats?: HTMLElement,
): Child[] {
  const isRunning = !isComplete && found.points.some(({ result, refusal }) => !result && !refusal);
  const saveCsv = (): void => save(fileName(found.name, 'sweep.csv'), resultsCsv(rowsOfSweep(found), RUN_COLUMNS));
  const saver = button(switchFor('csv').key, 'Save CSV', saveCsv, `Save CSV of the sweep ${found.name}`);
  const title = heading('h2', titleOfSweep(found), saver);
  const sentence = isRunning ? describeSweepProgress(found) : headlineOfSweep(found);
  return [
    ...(caveats
      ? [html('p', { class: 'headline' }, sentence), caveats, title]
      : [title, html('p', { class: 'sentence' }, sentence)]),
    caption(
      `This block is a sweep: it asks its question once for each value of ${listOf(Object.keys(found.sweep))}, and each such case is a point. `,
      'The admissible δ is the largest deviation from the model as written that is proved to meet the threshold. ',
      !isRunning && describeDemands(found).join(' '),
    ),
    ...drawCharts(sweepChart(found), found.name, width),
    ...drawPoints(found, switchFor('points')),
    ...drawRemarks(found, switchFor('remarks')),
  ];
}

function drawCharts(chart: SweepChart, name: string, width: number): Child[] {
  const { axes, samples } = chart;
  const isMap = axes.length > 1;
  const columns = new Set(samples.map(({ at }) => at[axes[axes.length - 1]])).size;
  const isPaired = width >= LEAST_PAIRED_WIDTH && (!isMap || columns <= MOST_PAIRED_COLUMNS);
  const chartWidth = isPaired ? Math.floor((width - GUTTER) / 2) : width;
  const key = Object.entries(MARKS).flatMap(([standing, mark]) =>
    samples.some((sample) => sample.standing === standing) ? mark : [],
  );
  const figures = QUANTITIES.map((quantity) => {
    const amounts = amountsOf(chart, quantity);
    const ends = [Math.min(...amounts), Math.max(...amounts)].map((end) => formatQuantity(quantity, end));
    const title =
      capitalised(quantityName(chart, quantity)) + (isMap && amounts.length > 0 ? `, from ${ends.join(' to ')}` : '');
    // No axis of a heat map says what its cells hold.
    const remarks = [...(isMap ? [title] : []), ...key.map(({ sign, meaning }) => `${sign} ${meaning}`)];
    return drawFigure(
      {
        title,
        fileName: fileName(name, `sweep-${quantity}.svg`),
        remarks,
        leastWidth: isMap ? Math.min(COLUMN_WIDTH * (columns + 1), WIDEST_FILE) : undefined,
        draw: (room, medium) => (isMap ? drawHeatMap : drawLine)(chart, quantity, room, medium),
      },
      chartWidth,
    );
  });
  return [
    html('div', { class: isPaired ? 'charts paired' : 'charts' }, ...figures),
    caption(
      isMap && 'A stronger colour stands for a larger figure. ',
      'Only these points were run, and nothing is proved for the values between them.',
      samples.some(({ isBounded }) => isBounded) &&
        ' Where a search did not finish, the chart shows the δ that is proved, and the true δ may be larger.',
      ...key.map(({ sign, meaning }) => ` A point with ${sign} ${meaning}.`),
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
