import { missTables, type TextTable } from '../../model/miss-tables.js';
import type { Miss } from '../../model/miss.js';
import { nounOfParts } from '../../model/moving.js';
import type { ResultHeader } from '../../model/result.js';
import { missChart } from '../content/curves.js';
import { chartFigure } from './curves.js';
import type { Child } from './dom.js';
import { drawTraces } from './traces.js';
import { caption, heading, linkedRows, source, table, tableRow, type Column, type Switch } from './widgets.js';

const MOST_ROWS = 20;

/** All that explains one block that misses its threshold. */
export function drawMiss(missed: Miss, label: string, width: number, episodes: Switch): Child[] {
  const { question, explanation, needs } = missed;
  if (!question) return [];
  return [
    ...drawCurve(missed, question, label, width),
    ...missTables(missed, MOST_ROWS).flatMap(drawTable),
    ...(explanation?.traces ? drawTraces(question, explanation.traces, episodes, needs !== undefined) : []),
  ];
}

function drawCurve(missed: Miss, question: ResultHeader, label: string, width: number): Child[] {
  if (!missed.curve?.length) return [];
  const chart = missChart(missed, question);
  const [{ answer, gap }] = chart.traces;
  return [
    heading('h2', `${label}: ${missed.needs ? 'what it would take' : 'how far it falls short'}`),
    chartFigure(chart, [label], width, label),
    caption(
      missed.needs
        ? `The line shows the best fixed ${nounOfParts(question.moving)} found within each δ. Others that are changed as much can do worse.`
        : 'The line joins proved points. At δ = 0 it shows what the ranges support.',
      answer && ' The marker is the needed δ, which is not a tolerance.',
      gap.length > 0 && ' The truth lies within the shading.',
    ),
  ];
}

function drawTable({ title, columns: titles, rows, footer, ...text }: TextTable): Child[] {
  const isFigure = (column: number): boolean => rows.every(({ cells }) => Number.isFinite(Number(cells[column])));
  const columns = titles.map((name, column): Column => ({
    title: name,
    kind: column > 0 && isFigure(column) ? 'number' : undefined,
  }));
  const hasPlaces = rows.some(({ place }) => place);
  if (hasPlaces) columns.push({ title: 'Source', kind: 'source' });
  const bodies = rows.map(({ cells, place }, index) =>
    linkedRows(tableRow(columns, hasPlaces ? [...cells, source(`${title} ${index}`, place)] : cells)),
  );
  return [heading('h2', title), caption(text.caption), table(title, columns, bodies), footer && caption(footer)];
}
