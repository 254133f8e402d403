import type { Explanation, WitnessCase, WitnessRow } from '../../model/explanation.js';
import { formatApart, formatValue } from '../../model/figures.js';
import type { RunResult } from '../../model/result.js';
import { witnessCsv } from '../content/csv.js';
import { count, figure, fileName } from '../content/phrases.js';
import { nounOf } from '../content/verdict.js';
import { shiftsOf, type Shift } from '../content/witness.js';
import { html, type Child } from './dom.js';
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

const SHIFT: readonly Column[] = [
  { title: 'Observation' },
  { title: 'Nominal', kind: 'number' },
  { title: 'Worst', kind: 'number' },
  { title: '', kind: 'picture' },
];
const COLUMNS: readonly Column[] = [
  { title: 'Action and state reached' },
  ...SHIFT,
  { title: 'Source', kind: 'source' },
];

export function drawWitness(result: RunResult, explanation: Explanation, allRows: Switch): Child[] {
  const { delta, value, rows, rowCount } = explanation.witness;
  const title = 'How it fails';
  if (rows.length === 0) return [heading('h2', title), caption('No deviation was found that does any harm.')];

  const { shown, footer } = fold(rows, { few: 6, total: rowCount, what: 'most harmful moved rows' }, allRows);
  const [nominal, worst] = formatApart(result.nominalValue, value);
  const saveFile = (): void => save(fileName(result.name, 'witness.csv'), witnessCsv(explanation));
  return [
    heading('h2', title, button('csv', 'Save CSV', saveFile, 'Save CSV of the witness')),
    caption(
      `The most harmful sensor found, the witness, is off by up to about ${formatValue(delta)} `,
      `and takes the ${nounOf(result)} from ${nominal} to ${worst}. `,
      barKey('nominal', 'worst case'),
    ),
    table(
      'The witness',
      COLUMNS,
      shown.map((row, index) =>
        linkedRows(
          ...row.cases.flatMap((each, number) =>
            caseRows(row, each, number === 0 && source(`row ${index}`, row.place)),
          ),
        ),
      ),
    ),
    footer,
  ];
}

function caseRows(row: WitnessRow, witnessCase: WitnessCase, link: Child): HTMLElement[] {
  const shifts = shiftsOf(row, witnessCase);
  const lines = shifts.map((shift) => tableRow(SHIFT, shiftCells(shift)));
  const hidden = row.observations.length - shifts.length;
  if (hidden > 0)
    lines.push(
      html(
        'tr',
        {},
        html('td', { colspan: SHIFT.length, class: 'quiet' }, `${count(hidden)} more that move no further`),
      ),
    );

  const when = witnessCase.when && html('div', { class: 'quiet' }, witnessCase.when);
  const rowspan = lines.length;
  lines[0].classList.add('case');
  lines[0].prepend(html('td', { rowspan }, row.action, html('span', { class: 'quiet' }, ' in '), row.state, when));
  lines[0].append(html('td', { rowspan, class: 'source' }, link));
  return lines;
}

function shiftCells({ observation, nominal, worst }: Shift): Child[] {
  const [before, after] = formatApart(nominal, worst).map((text) => figure(Number(text), 10));
  const sign = before === after ? '' : worst > nominal ? '▲' : '▼';
  return [observation, before, html('span', {}, after, html('span', { class: 'trend' }, sign)), bars(nominal, worst)];
}
