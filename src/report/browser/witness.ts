import { counted } from '../../model/counts.js';
import {
  describeRow,
  type Explanation,
  type WitnessCase,
  type WitnessDescription,
  type WitnessRow,
} from '../../model/explanation.js';
import { formatApart, formatChancesApart, formatValue } from '../../model/figures.js';
import { nounOfParts } from '../../model/moving.js';
import { percentOf } from '../../model/percent.js';
import type { RunResult } from '../../model/result.js';
import { describeBoth } from '../../model/rival.js';
import { scaleOfRun } from '../../model/scale.js';
import { witnessCsv } from '../content/csv.js';
import { fileName, omission, probabilityFigure } from '../content/phrases.js';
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

const RANGE: Column = { title: 'Range', kind: 'range' };
const OUTCOME: Column = { title: 'Observation' };
const SHIFT: readonly Column[] = [
  OUTCOME,
  { title: 'Nominal', kind: 'number' },
  RANGE,
  { title: 'Witness', kind: 'number' },
  { title: '', kind: 'picture' },
];

function around(shift: readonly Column[], hasStates = false): Column[] {
  const named = shift.map((column) => (hasStates && column === OUTCOME ? { title: 'State or observation' } : column));
  return [{ title: 'Row' }, ...named, { title: 'Source', kind: 'source' }];
}

export function drawWitness(result: RunResult, explanation: Explanation, allRows: Switch, allCases: Switch): Child[] {
  const { delta, value, rows, rowCount, rewards = [] } = explanation.witness;
  const title = 'How it fails';
  if (rows.length + rewards.length === 0)
    return [heading('h2', title), caption('No change to the model was found that does any harm.')];

  const { shown, footer } = fold(
    rows,
    { few: firstRowCount(rows), total: rowCount, what: 'changed rows, the most harmful first' },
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
      `The witness is the most harmful ${nounOfParts(result.moving)} that was found. ${describeDeviation(result, delta, hasRanges)} `,
      `It changes the ${scale.noun} from ${nominal} to ${worst}. `,
      rows.some(({ caseCount }) => caseCount > 1) &&
        'A row has several cases where its error depends on the node or the step. ',
      describeRivals(result, explanation.witness),
      rows.length > 0 && barKey('nominal', 'witness'),
    ),
    rows.length > 0 &&
      table(
        'The witness',
        around(
          columns,
          rows.some(({ states }) => states),
        ),
        shown.map((row, index) => rowGroup(row, columns, mostCases, source(`row ${index}`, row.place))),
      ),
    footer,
    ...drawRewards(explanation.witness, (result.rival ?? result).objective),
  ];
}

function describeRivals(result: RunResult, { values }: WitnessDescription): string {
  if (!result.rival || !values) return '';
  return `Under it, ${describeBoth(result, result.rival, values)}. No example runs are shown, because a lead compares two controllers and no single run has one. `;
}

function describeDeviation({ varied, statedRanges }: RunResult, delta: number, hasRanges: boolean): string {
  if (statedRanges)
    return `Its constants move up to ${formatValue(percentOf(delta))}% of the way to the ends of their ranges.`;
  const how = hasRanges ? 'lie outside their ranges' : 'differ from the nominal ones';
  return `Its ${varied ? 'constants' : 'probabilities'} ${how} by up to ${formatValue(delta)}.`;
}

function drawRewards({ rewards = [], rewardCount = 0 }: WitnessDescription, rewardWord: string): Child[] {
  if (rewards.length === 0) return [];
  const figures = ['Nominal', 'Witness'].map((title): Column => ({ title, kind: 'number' }));
  const columns = [{ title: `Expected ${rewardWord} of` }, ...figures];
  const rows = rewards.map((reward) =>
    linkedRows(tableRow(columns, [describeRow(reward), ...formatApart(reward.nominal, reward.worst)])),
  );
  const note = omission(rewards.length, rewardCount, `${rewardWord}s, the most harmful first`);
  return [table(`The witness's ${rewardWord}s`, columns, rows), note && caption(note)];
}

function rowGroup(row: WitnessRow, columns: readonly Column[], mostCases: number, link: Child): HTMLElement {
  const lines = row.cases
    .slice(0, mostCases)
    .flatMap((each, index) => caseRows(row, columns, each, index === 0 && link));
  const hidden = row.caseCount - Math.min(row.cases.length, mostCases);
  if (hidden > 0)
    lines.push(remainder(around(columns), `${counted(hidden, 'rarer case is', 'rarer cases are')} not shown.`));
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
  const hidden = row.nominal.length - shifts.length;
  if (hidden > 0)
    lines.push(
      remainder(columns, `${counted(hidden, 'other outcome changes', 'other outcomes change')} no more than these.`),
    );

  const when = witnessCase.when && html('div', { class: 'quiet' }, witnessCase.when);
  const rowspan = lines.length;
  lines[0].classList.add('case');
  lines[0].prepend(html('td', { rowspan }, ...nameOf(row), when));
  lines[0].append(html('td', { rowspan, class: 'source' }, link));
  return lines;
}

function nameOf(row: WitnessRow): Child[] {
  if (row.table === 'initial') return [describeRow(row)];
  return [row.action, html('span', { class: 'quiet' }, row.table === 'transitions' ? ' from ' : ' in '), row.state];
}

function shiftCells({ outcome, nominal, range, worst }: Shift): Child[] {
  const [before, after] = formatChancesApart(nominal, worst).map((text) => probabilityFigure(Number(text), 10));
  const sign = before === after ? '' : worst > nominal ? '▲' : '▼';
  return [
    outcome,
    before,
    range && html('span', {}, ...range.split(/(?<=\.\.)/).flatMap((end) => [end, html('wbr')])),
    html('span', {}, after, html('span', { class: 'trend' }, sign)),
    bars(nominal, worst),
  ];
}
