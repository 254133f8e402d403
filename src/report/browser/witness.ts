import { formatCount } from '../../model/counts.js';
import type { Explanation, WitnessCase, WitnessRow } from '../../model/explanation.js';
import { formatChancesApart, formatValue } from '../../model/figures.js';
import type { RunResult } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { witnessCsv } from '../content/csv.js';
import { fileName, probabilityFigure } from '../content/phrases.js';
import { FIRST_CASES, firstRowCount, shiftsOf, type Shift } from '../content/witness.js';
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

const RANGE: Column = { title: 'Range', kind: 'number' };
const SHIFT: readonly Column[] = [
  { title: 'Observation' },
  { title: 'Nominal', kind: 'number' },
  RANGE,
  { title: 'Worst', kind: 'number' },
  { title: '', kind: 'picture' },
];

function around(shift: readonly Column[]): Column[] {
  return [{ title: 'Row' }, ...shift, { title: 'Source', kind: 'source' }];
}

export function drawWitness(result: RunResult, explanation: Explanation, allRows: Switch, allCases: Switch): Child[] {
  const { delta, value, rows, rowCount } = explanation.witness;
  const title = 'How it fails';
  if (rows.length === 0) return [heading('h2', title), caption('No deviation was found that does any harm.')];

  const { shown, footer } = fold(
    rows,
    { few: firstRowCount(rows), total: rowCount, what: 'moved rows, the most harmful first' },
    allRows,
  );
  const scale = scaleOfRun(result);
  const [nominal, worst] = scale.apart(result.nominalValue, value);
  const saveFile = (): void => save(fileName(result.name, 'witness.csv'), witnessCsv(explanation));
  const hasRanges = rows.some(({ least }) => least);
  const columns = SHIFT.filter((column) => hasRanges || column !== RANGE);
  const mostCases = allCases.isOn ? Infinity : FIRST_CASES;
  const casesButton =
    shown.some(({ cases }) => cases.length > FIRST_CASES) &&
    button(allCases.key, allCases.isOn ? 'Show fewer cases' : 'Show more cases', allCases.flip);
  return [
    heading('h2', title, casesButton, button('csv', 'Save CSV', saveFile, 'Save CSV of the witness')),
    caption(
      `The most harmful sensor found, the witness, ${result.varied ? 'has its constants off by up to' : 'deviates by about'} ${formatValue(delta)} ${hasRanges ? 'beyond the ranges ' : ''}`,
      `and takes the ${scale.noun} from ${nominal} to ${worst}. `,
      barKey('nominal', 'worst case'),
    ),
    table(
      'The witness',
      around(columns),
      shown.map((row, index) => rowGroup(row, columns, mostCases, source(`row ${index}`, row.place))),
    ),
    footer,
  ];
}

function rowGroup(row: WitnessRow, columns: readonly Column[], mostCases: number, link: Child): HTMLElement {
  const lines = row.cases
    .slice(0, mostCases)
    .flatMap((each, index) => caseRows(row, columns, each, index === 0 && link));
  const hidden = row.caseCount - Math.min(row.cases.length, mostCases);
  if (hidden > 0) lines.push(remainder(around(columns), `Less visited cases not shown: ${formatCount(hidden)}.`));
  return linkedRows(...lines);
}

function remainder(columns: readonly Column[], text: string): HTMLElement {
  return html('tr', {}, html('td', { colspan: columns.length, class: 'quiet' }, text));
}

function caseRows(row: WitnessRow, columns: readonly Column[], witnessCase: WitnessCase, link: Child): HTMLElement[] {
  const shifts = shiftsOf(row, witnessCase);
  const lines = shifts.map((shift) =>
    tableRow(
      columns,
      shiftCells(shift).filter((_, index) => columns.includes(SHIFT[index])),
    ),
  );
  const hidden = row.observations.length - shifts.length;
  if (hidden > 0) lines.push(remainder(columns, `${formatCount(hidden)} more that move no further`));

  const when = witnessCase.when && html('div', { class: 'quiet' }, witnessCase.when);
  const rowspan = lines.length;
  lines[0].classList.add('case');
  lines[0].prepend(html('td', { rowspan }, row.action, html('span', { class: 'quiet' }, ' in '), row.state, when));
  lines[0].append(html('td', { rowspan, class: 'source' }, link));
  return lines;
}

function shiftCells({ observation, nominal, range, worst }: Shift): Child[] {
  const [before, after] = formatChancesApart(nominal, worst).map((text) => probabilityFigure(Number(text), 10));
  const sign = before === after ? '' : worst > nominal ? '▲' : '▼';
  return [
    observation,
    before,
    range,
    html('span', {}, after, html('span', { class: 'trend' }, sign)),
    bars(nominal, worst),
  ];
}
