// An explanation on one screen. The JSON has it in full.
import { formatCount } from '../../model/counts.js';
import {
  describeExtent,
  describeRow,
  describeRule,
  NO_DRIFT_NOTE,
  outcomesOf,
  type Explanation,
  type Sensitivity,
  type WitnessDescription,
  type WitnessRow,
} from '../../model/explanation.js';
import { formatApart, formatChance, formatDelta, formatValue, nounOf, roundUp } from '../../model/figures.js';
import { indexOfLargest } from '../../model/largest.js';
import { shorten } from '../../model/quote.js';
import { formatEnds } from '../../model/range-figures.js';
import type { RunResult } from '../../model/result.js';
import { describeBoth } from '../../model/rival.js';
import { scaleOfRun } from '../../model/scale.js';
import { placeText } from './diagnostics.js';
import { indent, table } from './table.js';

const MOST_RULES = 4;
const ROWS_OF_A_RULE = 2;
const MOST_ACTIONS = 4;
const MOST_SHIFTS = 8;
const MOST_REWARDS = 4;
const LONGEST_NAME = 52;
/** Far under any δ, and over what rounding leaves of 0. */
const ROUNDED_ZERO = 1e-12;

export function explanationLines(
  { actions, rules, ruleCount, rowCount, witness }: Explanation,
  result: RunResult,
): string[] {
  if (rowCount === 0) return [];
  const noun = nounOf(result);
  const steepest = Math.max(
    ...[...rules, ...actions].flatMap(({ atZero, atDelta }) => [atZero, atDelta].map(Math.abs)),
  );
  const rates = ({ atZero, atDelta }: Sensitivity): string[] =>
    [atZero, atDelta].map((rate) => formatValue(Math.abs(rate) < ROUNDED_ZERO * steepest ? 0 : rate));
  const byRule = rules
    .slice(0, MOST_RULES)
    .flatMap((rule) => [
      [short(describeRule(rule, result.moving)), describeExtent(rule), ...rates(rule), placeText(rule.place)],
      ...rule.rows
        .slice(0, rule.rowCount > 1 ? ROWS_OF_A_RULE : 0)
        .map((row) => [short(`  ${describeRow(row)}`), '', ...rates(row), '']),
    ]);
  const byAction = actions
    .slice(0, MOST_ACTIONS)
    .map((action) => [short(action.action), ...rates(action), formatDelta(action.own)]);
  return [
    '',
    `Sensitivity: ${noun} ${noun === 'cost' ? 'added' : 'lost'} per unit of δ`,
    ...indent([
      ...table([['rule', '', 'at 0', 'at δ', ''], ...byRule]),
      ...remainder(ruleCount - MOST_RULES, 'rules'),
      ...(rules.some(({ isSteady }) => isSteady) ? [NO_DRIFT_NOTE] : []),
    ]),
    ...(actions.length > 0
      ? [
          '',
          ...indent([
            ...table([['action', 'at 0', 'at δ', 'δ if only it drifts'], ...byAction]),
            ...remainder(actions.length - MOST_ACTIONS, 'actions'),
          ]),
        ]
      : []),
    ...witnessLines(witness, result),
    ...rewardLines(witness, (result.rival ?? result).objective),
  ];
}

function witnessLines({ delta, value, values, rows, rowCount }: WitnessDescription, result: RunResult): string[] {
  const scale = scaleOfRun(result);
  const both = result.rival && values ? [`Under this model, ${describeBoth(result, result.rival, values)}.`] : [];
  const heading = `Witness (the most harmful case found) at δ = ${roundUp(delta, 6)}, with ${scale.noun} ${scale.format(Math.abs(value) < ROUNDED_ZERO ? 0 : value, 6)}`;
  if (rows.length === 0) return ['', heading, ...indent(both)];
  const shown = rows.slice(0, MOST_SHIFTS);
  const lines = table([['row', 'the shift that does most harm', ''], ...shown.map(shiftCells)]);
  return ['', heading, ...indent([...both, ...lines, ...remainder(rowCount - shown.length, 'rows')])];
}

function rewardLines({ rewards = [], rewardCount = 0 }: WitnessDescription, rewardWord: string): string[] {
  const rows = rewards
    .slice(0, MOST_REWARDS)
    .map((reward) => [short(describeRow(reward)), formatApart(reward.nominal, reward.worst).join(' → ')]);
  if (rows.length === 0) return [];
  return [
    '',
    ...indent([
      ...table([['step', `expected ${rewardWord}`], ...rows]),
      ...remainder(rewardCount - rows.length, 'steps'),
    ]),
  ];
}

function shiftCells(row: WitnessRow): string[] {
  const { nominal, least, most, average, harms, caseCount } = row;
  const index = indexOfLargest(harms);
  const range = least && most ? ` in ${formatEnds(least[index], most[index])}` : '';
  const shift = `${formatChance(nominal[index])}${range} → ${formatChance(average[index] < ROUNDED_ZERO ? 0 : average[index])}`;
  return [
    short(describeRow(row)),
    `${short(outcomesOf(row)[index])} ${shift}`,
    caseCount > 1 ? 'averaged over its visits' : '',
  ];
}

/** States that differ in their last variable only must still look different. */
function short(text: string): string {
  const characters = [...text];
  return characters.length <= LONGEST_NAME
    ? text
    : shorten(text, LONGEST_NAME / 2) + characters.slice(-LONGEST_NAME / 2).join('');
}

function remainder(count: number, what: string): string[] {
  return count > 0 ? [`and ${formatCount(count)} more ${what}`] : [];
}
