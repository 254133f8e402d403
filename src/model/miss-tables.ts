// The explanation of a missed threshold as tables of text, which the command and the report both show.
import { formatCount } from './counts.js';
import type { Place } from './diagnostic.js';
import {
  describeExtent,
  describeRow,
  describeRule,
  NO_DRIFT_NOTE,
  outcomesOf,
  type Sensitivity,
} from './explanation.js';
import { formatApart, formatChancesApart, formatValue, nounOf } from './figures.js';
import { indexOfLargest } from './largest.js';
import { describeConstantNeed, formatNeed, scaleOfMiss } from './miss-figures.js';
import type { Miss, MissExplanation } from './miss.js';
import { nounOfParts } from './moving.js';
import { capitalised } from './phrases.js';
import type { ResultHeader } from './result.js';
import { describeBoth } from './rival.js';

/** A share of the steepest rate, or a probability, that is only what rounding left of 0. */
const ROUNDED_ZERO = 1e-12;

export interface TextTable {
  readonly title: string;
  readonly caption: string;
  readonly columns: readonly string[];
  readonly rows: readonly { readonly cells: readonly string[]; readonly place?: Place }[];
  /** Says what is left out. */
  readonly footer?: string;
}

interface WholeTable extends Omit<TextTable, 'footer'> {
  /** Where there are more rows than the explanation holds. */
  readonly total?: number;
}

/** Each has at least one row and at most `mostRows`. */
export function missTables(missed: Miss, mostRows: number): TextTable[] {
  const { question, explanation } = missed;
  if (!question || !explanation) return [];
  const tables = [
    constantsTable(missed, question),
    ...rateTables(missed, question, explanation),
    ...witnessTables(missed, question, explanation),
  ];
  return tables
    .filter(({ rows }) => rows.length > 0)
    .map(({ rows, total = rows.length, ...table }) => {
      const shown = rows.slice(0, mostRows);
      const footer = total > shown.length ? `There are ${formatCount(total - shown.length)} more.` : undefined;
      return { ...table, rows: shown, footer };
    });
}

function constantsTable({ needs }: Miss, question: ResultHeader): WholeTable {
  return {
    title: 'What each constant needs',
    caption: 'Each value here only just meets the threshold and leaves no margin for error, so aim beyond it.',
    columns: ['Constant', 'Nominal', 'All changed together', 'If only this one changes'],
    rows: (needs?.alone ?? []).map((need) => ({
      cells: [
        ...[need.name, String(need.nominal), String(needs?.witnessConstants?.[need.name] ?? '')],
        describeConstantNeed(need, question),
      ],
    })),
  };
}

function rateTables({ needs }: Miss, question: ResultHeader, explanation: MissExplanation): WholeTable[] {
  const { rules, ruleCount, actions } = explanation;
  const steepest = Math.max(
    ...[...rules, ...actions].flatMap(({ atZero, atDelta }) => [atZero, atDelta].map(Math.abs)),
  );
  // Past δ = 0 there is only something to say where a model meets the threshold there.
  const titles = ['At 0', ...(needs?.delta ? ['At the needed δ'] : [])];
  const rates = ({ atZero, atDelta }: Sensitivity): string[] =>
    [atZero, atDelta]
      .slice(0, titles.length)
      .map((rate) => formatValue(Math.abs(rate) < ROUNDED_ZERO * steepest ? 0 : rate));
  const [gained, lost] = nounOf(question) === 'cost' ? ['saved', 'added'] : ['gained', 'lost'];
  const rate = needs
    ? `The ${nounOf(question)} ${gained} per unit of δ, where each change is the most helpful one.`
    : `The ${nounOf(question)} ${lost} per unit of δ beyond the ranges, where each change is the most harmful one.`;
  return [
    {
      title: 'What matters',
      caption: rules.some(({ isSteady }) => isSteady) ? `${rate} ${NO_DRIFT_NOTE}` : rate,
      columns: ['Rule', '', ...titles],
      rows: rules.map((rule) => ({
        cells: [describeRule(rule, question.moving), describeExtent(rule), ...rates(rule)],
        place: rule.place,
      })),
      total: ruleCount,
    },
    {
      title: 'What each action needs',
      caption: rate,
      columns: ['Action', ...titles, 'If only its rows change'],
      rows: actions.map((action) => ({ cells: [action.action, ...rates(action), formatNeed(action.needs)] })),
    },
  ];
}

/** "a sensor that meets the threshold" */
export function describeMissWitness({ needs }: Miss, { moving }: ResultHeader): string {
  const noun = nounOfParts(moving);
  if (!needs) return `the worst ${noun} found within the ranges`;
  return typeof needs.delta === 'number' ? `one ${noun} that meets the threshold` : `the best ${noun} found`;
}

function witnessTables(missed: Miss, question: ResultHeader, { witness }: MissExplanation): WholeTable[] {
  const { rows, rowCount, rewards = [], rewardCount, value, values } = witness;
  const name = describeMissWitness(missed, question);
  const scale = scaleOfMiss(missed, question);
  const [before, after] = scale.apart(missed.nominalValue, value);
  const both = question.rival && values ? ` ${describeBoth(question, question.rival, values)}.` : '';
  const caption = `The ${scale.noun} goes from ${before} to ${after}.${both}`;
  return [
    {
      title: capitalised(name),
      caption: `${caption} Each row shows the shift that ${missed.needs ? 'helps' : 'harms'} most.`,
      columns: ['Row', 'Outcome', 'Nominal', 'Changed'],
      rows: rows.map((row) => {
        const index = indexOfLargest(row.harms);
        const shift = formatChancesApart(
          row.nominal[index],
          row.average[index] < ROUNDED_ZERO ? 0 : row.average[index],
        );
        return { cells: [describeRow(row), outcomesOf(row)[index], ...shift], place: row.place };
      }),
      total: rowCount,
    },
    {
      title: `The ${question.rival?.objective ?? question.objective}s of ${name}`,
      caption,
      columns: ['Step', 'Nominal', 'Changed'],
      rows: rewards.map((reward) => ({ cells: [describeRow(reward), ...formatApart(reward.nominal, reward.worst)] })),
      total: rewardCount,
    },
  ];
}

/** The model under which a miss's traces run. */
export function tracedModel({ needs }: Miss): string {
  return needs ? 'the nominal model' : 'the witness';
}
