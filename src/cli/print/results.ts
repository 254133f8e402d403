import { formatWorstValue, nameOfWitness, scaleOfEvaluation, scaleOfSimulation } from '../../model/at-delta-figures.js';
import { counted } from '../../model/counts.js';
import {
  describeGoal,
  describeUntil,
  describePerturbed,
  describeRequirement,
  describeVariant,
  explainAllowance,
  isEndless,
  roundDown,
  roundUp,
} from '../../model/figures.js';
import { missHeadline } from '../../model/miss-figures.js';
import { missTables, tracedModel } from '../../model/miss-tables.js';
import type { Miss } from '../../model/miss.js';
import { nounOfParts } from '../../model/moving.js';
import { explainSupport } from '../../model/range-figures.js';
import type { EvaluationResult, RunResult, SimulatedMean, SimulationResult, ResultHeader } from '../../model/result.js';
import { formatHeadline, scaleOfRun } from '../../model/scale.js';
import { describeVaried } from '../../model/varied-figures.js';
import { placeText } from './diagnostics.js';
import { explanationLines } from './explanation.js';
import { indent, table } from './table.js';
import { tornadoLines } from './tornado.js';
import { traceLines } from './traces.js';

const BRACKET_DIGITS = 8;
const MOST_ROWS = 8;

function titleOf(result: ResultHeader): string {
  return `${result.name} (${describeVariant(result)})`;
}

export function runHeadline(result: RunResult): string {
  return `${titleOf(result)}: ${formatHeadline(result)}`;
}

export function runText(result: RunResult): string {
  const { requirement, explanation, notes } = result;
  const support = explainSupport(result);
  const details = [
    ...questionLines(result),
    explainAllowance(result),
    ...(support ? [support] : []),
    ...bracketSentences(result),
    ...describeVaried(result),
    ...stickyLines(result),
    ...notes,
    ...(requirement ? [describeRequirement(result, requirement.delta)] : []),
    ...tornadoLines(result),
    ...(explanation ? explanationLines(explanation, result) : []),
  ];
  return [runHeadline(result), ...indent(details)].join('\n');
}

/** What `--explain` adds to the diagnostic of a missed threshold. */
export function missText(missed: Miss): string {
  const { question } = missed;
  const tables = missTables(missed, MOST_ROWS).flatMap(({ title, caption, columns, rows, footer }) => {
    const cells = rows.map(({ cells, place }) => [...cells, place ? placeText(place) : '']);
    return ['', title, ...indent([caption, ...table([[...columns, ''], ...cells]), ...(footer ? [footer] : [])])];
  });
  return [
    `${question ? titleOf(question) : missed.controller}: ${missHeadline(missed)}`,
    ...indent([...(question ? [...questionLines(question), ...question.notes] : []), ...tables]),
  ].join('\n');
}

function questionLines(result: ResultHeader): string[] {
  const moving = result.perturbWhen
    ? [`Only these actions are perturbed: ${describePerturbed(result).join(', ')}.`]
    : [];
  return [...goalLines(result), ...moving];
}

function goalLines({ goal, until, horizon }: ResultHeader): string[] {
  if (until !== undefined) return [`The total is counted ${describeUntil(until)}.`];
  return goal ? [`Goal: ${describeGoal(goal)}${horizon === null ? '' : `, over ${counted(horizon, 'action')}`}.`] : [];
}

function bracketSentences(result: RunResult): string[] {
  const { status, delta, deltaUpper, witnessValue } = result;
  const scale = scaleOfRun(result);
  const promise = `the ${scale.noun} stays ${scale.bound(result.threshold, BRACKET_DIGITS)}`;
  const breach = `At δ = ${roundUp(deltaUpper, BRACKET_DIGITS)} there is a counterexample (the witness) that breaks the threshold.`;
  return [
    `${status === 'certified' ? 'Certified' : 'Bounded'}: ${promise} up to δ = ${roundDown(delta, BRACKET_DIGITS)}.`,
    ...(witnessValue === undefined ? [] : [breach]),
  ];
}

function stickyLines({
  variant,
  rowsThatMatter,
  settledByNonSticky,
  boxes = 0,
}: RunResult | EvaluationResult): string[] {
  if (variant !== 'sticky' || rowsThatMatter === 0) return [];
  const search = settledByNonSticky
    ? 'One fixed error does as much harm here as errors that change at every step, so no further search was needed.'
    : `Branch and bound examined ${counted(boxes, 'region')} of fixed models.`;
  return [`The result depends on ${counted(rowsThatMatter, 'uncertain distribution')}.`, search];
}

export function evaluationHeadline(result: EvaluationResult): string {
  return `${titleOf(result)}: ${formatWorstValue(result)}`;
}

export function evaluationText(result: EvaluationResult): string {
  const { status, worstValue, witnessValue, notes } = result;
  const scale = scaleOfEvaluation(result);
  const bound = isEndless(worstValue)
    ? `the ${scale.noun} has no ${isEndless(witnessValue) ? '' : 'proved '}bound`
    : `the ${scale.noun} stays ${scale.bound(worstValue, BRACKET_DIGITS)}`;
  const sentence = `${status === 'certified' ? 'Certified' : 'Bounded'}: ${bound}. The most harmful case that was found (the witness) gives ${scale.format(witnessValue, BRACKET_DIGITS)}.`;
  return [
    evaluationHeadline(result),
    ...indent([...questionLines(result), sentence, ...describeVaried(result), ...stickyLines(result), ...notes]),
  ].join('\n');
}

export function simulationText(result: SimulationResult): string {
  const { episodes, seed, nominal, witness, notes, missed } = result;
  const scale = scaleOfSimulation(result);
  const row = (label: string, { computed, mean, low, high }: SimulatedMean): string[] => [
    label,
    scale.format(computed, 6),
    scale.format(mean, 6),
    scale
      .inOrder(low, high)
      .map((end) => scale.format(end, 6))
      .join(' to '),
  ];
  const lines = table([
    [nounOfParts(result.moving), `computed ${scale.noun}`, 'simulated mean', '95% interval'],
    row('nominal', nominal),
    row(nameOfWitness(result), witness),
  ]);
  return [
    `${titleOf(result)}: ${counted(episodes, 'episode')}, seed ${seed}`,
    ...indent([...questionLines(result), ...lines, ...notes]),
    ...indent(result.traces ? traceLines(result.traces, result.objective, missed && tracedModel(missed)) : []),
  ].join('\n');
}
