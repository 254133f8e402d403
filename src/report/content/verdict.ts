import type { Place } from '../../model/diagnostic.js';
import {
  describeGoal,
  describeUntil,
  describePerturbed,
  describeVariant,
  formatShare,
  formatValue,
  nounOf,
  roundDown,
  roundUp,
} from '../../model/figures.js';
import { isOnlySensor, listParts } from '../../model/moving.js';
import type { Shortfall } from '../../model/outcome.js';
import type { ResultHeader, RunResult, Verdict } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import type { Variant } from '../../model/uncertainty.js';

const DIGITS = 4;

const ERRORS: Record<Variant, string> = {
  nonsticky: 'even if the error changes from step to step',
  sticky: 'provided that the error stays the same during a run',
};

const FIXED = 'provided that no constant changes during a run';

const SHORTFALLS: Record<Shortfall, string> = {
  running: 'the search is still running',
  timeout: 'the search ran out of time',
  stopped: 'the search was stopped',
  precision: 'the arithmetic cannot narrow it further',
};

const REQUIREMENTS: Record<Verdict, string> = { holds: 'holds', fails: 'fails', unproved: 'could not be proved' };

/** What was proved, in one sentence. It quotes the allowance as written, since a rounded threshold could promise too much. */
export function verdictOf(result: RunResult): string {
  return `${claimOf(result)} ${conditionOf(result)}${openEndOf(result)}.`;
}

export function claimOf(result: RunResult): string {
  return `${subjectOf(result)} ${promiseOf(result)}`;
}

/** The end of a sentence on a search that did not finish. */
export function openEndOf(result: RunResult): string {
  if (result.status === 'certified') return '';
  const range = result.statedRanges
    ? `between ${formatShare(result.delta)} and ${formatShare(result.deltaUpper, 'up')}`
    : `between ${roundDown(result.delta, DIGITS)} and ${roundUp(result.deltaUpper, DIGITS)}`;
  return `; the true limit lies ${range}${result.shortfall ? ` (${SHORTFALLS[result.shortfall]})` : ''}`;
}

function subjectOf(result: RunResult): string {
  const { goal, controller, rival } = result;
  const until = result.until === undefined ? '' : ` ${describeUntil(result.until)}`;
  if (rival) {
    const measure = goal ? 'the chance of meeting the goal' : `expected ${nounOf(rival)}${until}`;
    return `The lead of ${controller} over ${rival.name}, in ${measure},`;
  }
  return goal
    ? `The chance that ${controller} meets its goal`
    : `The expected ${nounOf(result)} of ${controller}${until}`;
}

function promiseOf({ allowance, objective, goal }: RunResult): string {
  const isCost = objective === 'cost';
  if (allowance.kind === 'threshold') return `stays ${isCost ? 'at or under' : 'at or above'} ${allowance.value}`;
  const loss =
    allowance.kind === 'relative'
      ? `${allowance.percent}%${goal ? ' of its nominal value' : ''}`
      : `${allowance.amount}${goal ? '' : " (in the model's own units)"}`;
  return `${isCost ? 'rises' : 'falls'} by at most ${loss}`;
}

export function conditionOf(result: RunResult): string {
  const { varied, ranged = [], drift = ['sensor'] } = result;
  if (varied) return `${constantsCondition(Object.keys(varied), result)}, ${FIXED}`;
  const steady = ranged.filter((part) => !drift.some((table) => table === part));
  const within = steady.length > 0 ? `, with ${listParts(steady)} anywhere within the ranges` : '';
  return `${driftCondition(result)}${within}, ${ERRORS[result.variant]}`;
}

function driftCondition(result: RunResult): string {
  const { delta, perturb, support, drift = ['sensor'], supportedValue } = result;
  const scope = perturb
    ? ` of ${new Intl.ListFormat('en', { type: 'disjunction' }).format(describePerturbed(result))}`
    : '';
  const probability = `${drift.map((table) => (table === 'sensor' ? table : 'transition')).join(' or ')} probability${scope}`;
  const { ranged = supportedValue === undefined ? [] : ['sensor'] } = result;
  const off = drift.some((table) => ranged.includes(table)) ? 'is outside its range' : 'is off';
  if (delta < 1) return `as long as no ${probability} ${off} by more than ${roundDown(delta, DIGITS)}`;
  return `however far any ${support === 'open' && isOnlySensor(drift) ? '' : 'non-zero '}${probability} is off`;
}

function constantsCondition(names: readonly string[], { delta, statedRanges }: RunResult): string {
  const list = new Intl.ListFormat('en').format(names);
  const isOne = names.length === 1;
  if (statedRanges && delta === 1) return `for all values of ${list} within ${isOne ? 'its range' : 'their ranges'}`;
  if (statedRanges)
    return `as long as ${list} ${isOne ? 'goes' : 'each go'} at most ${formatShare(delta)} of the way from the nominal value to either end of the range`;
  if (delta === 1) return `for all values of ${list} from 0 to 1`;
  return `as long as ${list} ${isOne ? 'is' : 'are each'} off by at most ${roundDown(delta, DIGITS)}`;
}

type Question = ResultHeader & Pick<RunResult, 'supportedValue'>;

/** The settings that the verdict rests on. */
export function assumptionsOf(result: Question): string[] {
  const { model, constants = {}, horizon, discount, goal, until, varied } = result;
  return [
    ...(goal ? [describeGoal(goal)] : []),
    ...(until === undefined ? [] : [describeUntil(until)]),
    result.rival ? `both face one fixed model, ${model}` : `model ${model}`,
    ...Object.entries(constants).map(([name, value]) => `${name} = ${value}`),
    horizon === null ? (discount === 1 ? 'no limit on the steps' : 'infinite horizon') : `horizon ${horizon}`,
    ...(goal ? [] : [discount === 1 ? 'undiscounted' : `discount ${formatValue(discount, 7)}`]),
    ...(varied
      ? [`only the ${isOnlySensor(result.moving) ? 'rows' : 'rules'} that use the varied constants change`]
      : limitsOfBall(result)),
  ];
}

function limitsOfBall(result: Question): string[] {
  const { floor, support, perturb, perturbWhen, supportedValue, drift = ['sensor'] } = result;
  const steady = (result.ranged ?? supportedValue) === undefined ? 'as modelled' : 'within their ranges';
  const tables = drift.map((table) => (table === 'sensor' ? 'sensors' : table)).join(' and ');
  const states = isOnlySensor(drift) ? 'other states reached' : 'other states';
  const mayAppear = (table: string): boolean => table === 'sensor' && support === 'open';
  return [
    ...drift.map(
      (table) =>
        `impossible ${table === 'sensor' ? 'observations' : table} ${mayAppear(table) ? 'may appear' : 'stay impossible'}`,
    ),
    ...(drift.includes('sensor') ? [] : ['the sensor does not drift']),
    ...(floor > 0 ? [`no probability is pushed under ${floor}`] : []),
    ...(perturb ? [`the ${tables} of other actions${perturbWhen ? `, and in ${states},` : ''} stay ${steady}`] : []),
  ];
}

export function describeAssumptions(result: Question): string {
  return `The settings are: ${assumptionsOf(result).join('; ')}.`;
}

/** What the number δ stands for under these settings. */
export function meaningOfDelta({ varied, statedRanges, ranged = [], drift = ['sensor'] }: ResultHeader): string {
  const nominal = 'Nominal means as written in the model.';
  if (statedRanges)
    return `δ is how far each varied constant moves from its nominal value, as a share of the way to either end of its range. ${nominal}`;
  const what = varied ? 'each varied constant' : `each probability of ${listParts(drift)}`;
  return drift.some((table) => ranged.includes(table))
    ? `δ is how far ${what} may lie outside its range. ${nominal}`
    : `δ is how far ${what} may differ from its nominal value. ${nominal}`;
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

/** The block's name, with more only where another result has that name too. */
export function nameAmong(result: RunResult, results: readonly RunResult[]): string {
  const namesakes = results.filter(({ name }) => name === result.name);
  if (namesakes.length < 2) return result.name;
  const isOneBlock = namesakes.every(({ file }) => file === result.file);
  return `${result.name} (${isOneBlock ? describeVariant(result) : placeText({ file: result.file })})`;
}

/** The block, its controller and its variant. */
export function labelOf(result: RunResult): string {
  const { name, controller } = result;
  return `${name === controller ? name : `${name} of ${controller}`}, ${describeVariant(result)}`;
}

/** "tiger.leeway:14" */
export function placeText({ file, range }: Place): string {
  const name = file.split(/[\\/]/).at(-1);
  return range ? `${name}:${range.start.line + 1}` : `${name}`;
}
