import {
  describeExtent,
  describeRow,
  describeRule,
  NO_DRIFT_NOTE,
  type Explanation,
  type RuleSensitivity,
  type Sensitivity,
} from '../../model/explanation.js';
import { formatDelta, nounOf } from '../../model/figures.js';
import { isOnlySensor } from '../../model/moving.js';
import type { RunResult } from '../../model/result.js';
import { sensitivityCsv } from '../content/csv.js';
import { figure, fileName } from '../content/phrases.js';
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

const RATES: readonly Column[] = [
  { title: 'At 0', kind: 'number' },
  { title: 'At δ', kind: 'number' },
  { title: '', kind: 'picture' },
];
const ACTIONS: readonly Column[] = [
  { title: 'Action' },
  { title: 'δ if only this action is off' },
  ...RATES,
  { title: '', kind: 'source' },
];
const RULES: readonly Column[] = [
  { title: 'Rule, and its rows' },
  { title: '', kind: 'number' },
  ...RATES,
  { title: 'Source', kind: 'source' },
];
/** At first a rule shows only its most harmful rows. */
const FIRST_ROWS = 2;

export function drawSensitivity(
  result: RunResult,
  explanation: Explanation,
  { allActions, allRules, allRows }: Record<'allActions' | 'allRules' | 'allRows', Switch>,
): Child[] {
  const title = 'What matters';
  const isSensor = isOnlySensor(result.moving);
  if (explanation.rows.length === 0)
    return [
      heading('h2', title),
      caption(
        `No probability ${isSensor ? 'of the sensor' : 'that this block lets change'} has any effect on the outcome.`,
      ),
    ];

  const actions = fold(
    explanation.actions,
    { few: 10, total: explanation.actions.length, what: 'actions, the most harmful first' },
    allActions,
  );
  const rules = fold(
    explanation.rules,
    { few: 6, total: explanation.ruleCount, what: 'rules, the most harmful first' },
    allRules,
  );
  const [actionRates, ruleRates] = [rateCells(explanation.actions), rateCells(explanation.rules)];
  const hasMoreRows = rules.shown.some(({ rows }) => rows.length > FIRST_ROWS);
  const rowsButton =
    hasMoreRows && button(allRows.key, allRows.isOn ? 'Show fewer rows' : 'Show more rows', allRows.flip);
  const saveFile = (): void => save(fileName(result.name, 'sensitivity.csv'), sensitivityCsv(explanation));
  return [
    heading('h2', title, rowsButton, button('csv', 'Save CSV', saveFile, 'Save CSV of the sensitivities')),
    caption(
      `The figures say how fast the ${nounOf(result)} ${result.objective === 'cost' ? 'rises' : 'falls'} per unit of δ, at δ = 0 and at the admissible δ. `,
      result.varied
        ? 'They are split by the rules of the model that use the varied constants. A negative figure is a gain. '
        : 'They are split by the rules of the model, and then by action. ',
      result.statedRanges && 'One unit of δ is the whole way from the nominal values to the ends of the ranges. ',
      isSensor
        ? 'A row is the distribution of the observations for one action and one state. '
        : 'A row is the distribution of the next states, or of the observations, for one action and one state. ',
      explanation.rules.some(({ isSteady }) => isSteady) && `${NO_DRIFT_NOTE} `,
      barKey('at δ = 0', 'at the admissible δ'),
    ),
    table(
      isSensor ? 'Sensor rules' : 'Rules',
      RULES,
      rules.shown.map((rule, index) =>
        ruleGroup(
          { ...rule, text: describeRule(rule, result.moving) },
          allRows.isOn ? Infinity : FIRST_ROWS,
          ruleRates,
          source(`rule ${index}`, rule.place),
        ),
      ),
    ),
    rules.footer,
    actions.shown.length > 0 &&
      table(
        'Actions',
        ACTIONS,
        actions.shown.map((action) =>
          linkedRows(tableRow(ACTIONS, [action.action, formatDelta(action.own), ...actionRates(action), undefined])),
        ),
      ),
    actions.footer,
  ];
}

function ruleGroup(
  rule: RuleSensitivity,
  mostRows: number,
  rates: (item: Sensitivity) => Child[],
  link: Child,
): HTMLElement {
  const count = html('span', { class: 'quiet' }, describeExtent(rule));
  const head = tableRow(RULES, [html('code', {}, rule.text), count, ...rates(rule), link]);
  const rows = rule.rows.slice(0, rule.rowCount > 1 ? mostRows : 0).map((row) => {
    const line = tableRow(RULES, [describeRow(row), undefined, ...rates(row), undefined]);
    line.className = 'beneath quiet';
    return line;
  });
  return linkedRows(head, ...rows);
}

/** The bars of one table share a scale. */
function rateCells(all: readonly Sensitivity[]): (item: Sensitivity) => Child[] {
  const greatest = Math.max(...all.flatMap(({ atZero, atDelta }) => [atZero, atDelta]));
  return ({ atZero, atDelta }) => [figure(atZero), figure(atDelta), bars(atZero / greatest, atDelta / greatest)];
}
