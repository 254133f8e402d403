import type { Place } from '../../model/diagnostic.js';
import {
  describeGoal,
  describePerturbed,
  describeVariant,
  formatValue,
  nounOf,
  roundDown,
  roundUp,
} from '../../model/figures.js';
import type { Shortfall } from '../../model/outcome.js';
import type { RunResult, Verdict } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import type { Variant } from '../../model/uncertainty.js';

const DIGITS = 4;

const ERRORS: Record<Variant, string> = {
  nonsticky: 'even if the error changes from step to step',
  sticky: 'provided that the error stays the same throughout',
};

const SHORTFALLS: Record<Shortfall, string> = {
  running: 'the search is still running',
  timeout: 'the search ran out of time',
  stopped: 'the search was stopped',
  precision: 'the arithmetic cannot narrow it further',
};

const REQUIREMENTS: Record<Verdict, string> = { holds: 'holds', fails: 'fails', unproved: 'could not be proved' };

/** What was proved, in one sentence. It quotes the allowance as written, since a rounded threshold could promise too much. */
export function verdictOf(result: RunResult): string {
  const { goal, controller } = result;
  const subject = goal
    ? `The chance that ${controller} meets its goal`
    : `The expected ${nounOf(result)} of ${controller}`;
  const claim = `${subject} ${promiseOf(result)} ${conditionOf(result)}, ${ERRORS[result.variant]}`;
  if (result.status === 'certified') return `${claim}.`;
  const range = `between ${roundDown(result.delta, DIGITS)} and ${roundUp(result.deltaUpper, DIGITS)}`;
  return `${claim}; the true limit lies ${range}${result.shortfall ? ` (${SHORTFALLS[result.shortfall]})` : ''}.`;
}

function promiseOf({ allowance, objective, goal }: RunResult): string {
  const isCost = objective === 'cost';
  if (allowance.kind === 'threshold') return `stays ${isCost ? 'at or under' : 'at or above'} ${allowance.value}`;
  const loss =
    allowance.kind === 'relative'
      ? `${allowance.percent}%${goal ? ' of itself' : ''}`
      : `${allowance.amount}${goal ? '' : " (in the model's own units)"}`;
  return `${isCost ? 'rises' : 'falls'} by at most ${loss}`;
}

function conditionOf(result: RunResult): string {
  const { delta, perturb, support, varied } = result;
  if (varied) return constantsCondition(Object.keys(varied), delta);
  const scope = perturb
    ? ` of ${new Intl.ListFormat('en', { type: 'disjunction' }).format(describePerturbed(result))}`
    : '';
  const off = result.supportedValue === undefined ? 'is off' : 'is outside its range';
  if (delta < 1) return `as long as no sensor probability${scope} ${off} by more than ${roundDown(delta, DIGITS)}`;
  return `however far any ${support === 'closed' ? 'non-zero ' : ''}sensor probability${scope} is off`;
}

function constantsCondition(names: readonly string[], delta: number): string {
  const list = new Intl.ListFormat('en').format(names);
  if (delta === 1) return `for all values of ${list} from 0 to 1`;
  return `as long as ${list} ${names.length > 1 ? 'are each' : 'is'} off by at most ${roundDown(delta, DIGITS)}`;
}

/** The settings that the verdict rests on. */
export function assumptionsOf(result: RunResult): string[] {
  const { model, constants = {}, horizon, discount, goal, varied } = result;
  return [
    ...(goal ? [describeGoal(goal)] : []),
    `model ${model}`,
    ...Object.entries(constants).map(([name, value]) => `${name} = ${value}`),
    horizon === null ? (discount === 1 ? 'no limit on the steps' : 'infinite horizon') : `horizon ${horizon}`,
    ...(goal ? [] : [discount === 1 ? 'undiscounted' : `discount ${formatValue(discount, 7)}`]),
    ...(varied ? ['only the rows that read the varied constants move'] : limitsOfBall(result)),
  ];
}

function limitsOfBall({ floor, support, perturb, perturbWhen, supportedValue }: RunResult): string[] {
  const steady = supportedValue === undefined ? 'as modelled' : 'within their ranges';
  return [
    support === 'open' ? 'impossible observations may appear' : 'impossible observations stay impossible',
    ...(floor > 0 ? [`no probability is pushed under ${floor}`] : []),
    ...(perturb
      ? [`the sensors of other actions${perturbWhen ? ', and in other states reached,' : ''} stay ${steady}`]
      : []),
  ];
}

export function requirementOf({ delta, verdict }: NonNullable<RunResult['requirement']>): string {
  return `The requirement δ ≥ ${delta} ${REQUIREMENTS[verdict]}.`;
}

/** Labels and figures, for the side of the verdict. */
export function figuresOf(result: RunResult): [string, string][] {
  const scale = scaleOfRun(result);
  const [nominal, worst] = scale.apart(result.nominalValue, result.worstValue);
  return [
    [`Nominal ${scale.noun}`, nominal],
    ['Threshold', scale.apart(result.nominalValue, result.threshold)[1]],
    ['Worst at δ', worst],
  ];
}

/** Tells a result from the others on a chart. */
export function labelOf(result: RunResult): string {
  const { name, controller } = result;
  return `${name === controller ? name : `${name} of ${controller}`}, ${describeVariant(result)}`;
}

/** "tiger.leeway:14" */
export function placeText({ file, range }: Place): string {
  const name = file.split(/[\\/]/).at(-1);
  return range ? `${name}:${range.start.line + 1}` : `${name}`;
}
