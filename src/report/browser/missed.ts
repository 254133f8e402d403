import { missTables, type TextTable } from '../../model/miss-tables.js';
import type { Miss } from '../../model/miss.js';
import { drawMissFigure } from './curve-figure.js';
import type { Child } from './dom.js';
import { drawTraces } from './traces.js';
import { caption, heading, linkedRows, source, table, tableRow, type Column, type Switch } from './widgets.js';

const MOST_ROWS = 20;

/** All that explains one block that misses its threshold. The top of the page may already show its chart. */
export function drawMiss(
  missed: Miss,
  label: string,
  isAtTop: boolean,
  width: number,
  switchFor: (key: string) => Switch,
): Child[] {
  const { question, explanation, needs } = missed;
  if (!question) return [];
  const chart = !isAtTop && drawMissFigure(missed, question, width, switchFor('all changes'));
  return [
    chart &&
      heading('h2', `${label}: ${needs ? 'what it would take to meet the threshold' : 'how far it falls short'}`),
    chart,
    ...missTables(missed, MOST_ROWS).flatMap(drawTable),
    ...(explanation?.traces
      ? drawTraces(question, explanation.traces, switchFor('episodes'), needs !== undefined)
      : []),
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
