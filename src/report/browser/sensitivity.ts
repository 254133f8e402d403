import type { Explanation, Sensitivity } from '../../model/explanation.js';
import { formatDelta, nounOf } from '../../model/figures.js';
import type { RunResult } from '../../model/result.js';
import { sensitivityCsv } from '../content/csv.js';
import { figure, fileName } from '../content/phrases.js';
import type { Child } from './dom.js';
import { save } from './host.js';
import {
  barKey,
  bars,
  button,
  caption,
  fold,
  heading,
  linkedRows,
  source,
  table,
  tableRow,
  type Column,
  type Switch,
} from './widgets.js';

const RATES: readonly Column[] = [
  { title: 'At 0', kind: 'number' },
  { title: 'At δ', kind: 'number' },
  { title: '', kind: 'picture' },
];
const ACTIONS: readonly Column[] = [
  { title: 'Action' },
  { title: 'If it alone is off' },
  ...RATES,
  { title: '', kind: 'source' },
];
const ROWS: readonly Column[] = [
  { title: 'Action' },
  { title: 'State reached' },
  ...RATES,
  { title: 'Source', kind: 'source' },
];

export function drawSensitivity(
  result: RunResult,
  explanation: Explanation,
  allActions: Switch,
  allRows: Switch,
): Child[] {
  const title = 'Which sensor matters';
  if (explanation.rows.length === 0) return [heading('h2', title), caption('No sensor row can change the outcome.')];

  const actions = fold(
    explanation.actions,
    { few: 10, total: explanation.actions.length, what: 'actions, the most harmful first' },
    allActions,
  );
  const rows = fold(
    explanation.rows,
    { few: 10, total: explanation.rowCount, what: 'rows, the most harmful first' },
    allRows,
  );
  const [actionRates, rowRates] = [rateCells(explanation.actions), rateCells(explanation.rows)];
  const saveFile = (): void => save(fileName(result.name, 'sensitivity.csv'), sensitivityCsv(explanation));
  return [
    heading('h2', title, button('csv', 'Save CSV', saveFile, 'Save CSV of the sensitivities')),
    caption(
      `The ${nounOf(result)} ${result.objective === 'cost' ? 'added' : 'lost'} per unit of δ, `,
      result.varied ? 'by row, as the constants move. A row under 0 gains by it. ' : 'by action and then by row. ',
      'A row is what one action observes in one state. ',
      barKey('at δ = 0', 'at the admissible δ'),
    ),
    actions.shown.length > 0 &&
      table(
        'Actions',
        ACTIONS,
        actions.shown.map((action) =>
          linkedRows(tableRow(ACTIONS, [action.action, formatDelta(action.own), ...actionRates(action), undefined])),
        ),
      ),
    actions.footer,
    table(
      'Sensor rows',
      ROWS,
      rows.shown.map((row, index) =>
        linkedRows(tableRow(ROWS, [row.action, row.state, ...rowRates(row), source(`row ${index}`, row.place)])),
      ),
    ),
    rows.footer,
  ];
}

/** The bars of one table share a scale. */
function rateCells(all: readonly Sensitivity[]): (item: Sensitivity) => Child[] {
  const greatest = Math.max(...all.flatMap(({ atZero, atDelta }) => [atZero, atDelta]));
  return ({ atZero, atDelta }) => [figure(atZero), figure(atDelta), bars(atZero / greatest, atDelta / greatest)];
}
