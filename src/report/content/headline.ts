// The one sentence that opens the report.
import { counted } from '../../model/counts.js';
import { formatDelta, formatMissed, formatShare, formatShortOf, nounOf } from '../../model/figures.js';
import type { Miss } from '../../model/miss.js';
import { nameOfRanges, nounOfParts } from '../../model/moving.js';
import { capitalised, listOf } from '../../model/phrases.js';
import type { ResultHeader, RunResult } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { summariseSweep } from '../../model/sweep-figures.js';
import type { SweepResult } from '../../model/sweep-result.js';
import { formatRange } from '../../model/varied-figures.js';
import { controllerOf, differencesBetween, THRESHOLD } from './comparable.js';
import { listOfFew } from './phrases.js';
import { claimOf, conditionOf, nameAmong, openEndOf } from './verdict.js';

const IF_ZEROS_HOLD = 'only if the zeros of the sensor are exact';

export interface Headline {
  readonly sentence: string;
  /** The results that it speaks of. */
  readonly subjects: readonly RunResult[];
}

/** Compares the block with the others that ask its question. Where none does, it is the block's own answer. */
export function headlineAmong(lead: RunResult, results: readonly RunResult[]): Headline {
  // A block with a rival is a comparison already.
  if (lead.rival) return headlineOf(lead);
  const alike = results.filter((other) => differencesBetween(lead, other).every((name) => name === THRESHOLD));
  const ranked = alike.filter((other) => differencesBetween(lead, other).length === 0);
  const nameOf = (result: RunResult): string => nameAmong(result, results);
  if (ranked.length > 1) return { sentence: mostTolerant(ranked, nameOf), subjects: ranked };
  if (new Set(alike.map(controllerOf)).size > 1) return { sentence: bestNominal(alike, nameOf), subjects: alike };
  return headlineOf(lead);
}

export function headlineOf(result: RunResult): Headline {
  const { status, delta, controller, rival, threshold, openZeros } = result;
  const subjects = [result];
  if (status === 'bounded' && delta === 0)
    return { sentence: `No tolerance is proved for ${controller}${openEndOf(result)}.`, subjects };
  const claim = rival && threshold === 0 ? `${controller} does at least as well as ${rival.name}` : claimOf(result);
  const zeros = openZeros ? `, but ${IF_ZEROS_HOLD}` : '';
  const sentence = `${claim} ${valuesOf(result) ?? conditionOf(result)}${zeros}${openEndOf(result)}.`;
  return { sentence: scoped(sentence, result), subjects };
}

/** Puts first the settings that narrow a claim, and that its reader would not guess. */
function scoped(sentence: string, { horizon, constants = {}, floor }: ResultHeader): string {
  const given = Object.entries(constants).map((entry) => entry.join(' = '));
  if (floor > 0) given.push(`no probability pushed under ${floor}`);
  const scope = [
    ...(horizon === null ? [] : [`over ${counted(horizon, 'step')}`]),
    ...(given.length > 0 ? [`with ${listOf(given)}`] : []),
  ];
  return scope.length > 0 ? `${capitalised(scope.join(' and '))}, ${sentence.replace(/^The /, 'the ')}` : sentence;
}

/** The values of a single constant say more than its δ, as they may reach further on one side. */
function valuesOf({ varied = {}, constantRanges: [range] = [], status, delta }: RunResult): string | undefined {
  if (Object.keys(varied).length !== 1 || !range || status !== 'certified' || delta === 1) return undefined;
  return `for every fixed value of ${range.name} from ${formatRange(range)}`;
}

function mostTolerant(group: readonly RunResult[], nameOf: (result: RunResult) => string): string {
  const [best, ...others] = group.toSorted((first, second) => second.delta - first.delta);
  const close = others.filter(({ deltaUpper }) => deltaUpper >= best.delta);
  const leaders = [best, ...close];
  const among = `Of the ${group.length} blocks with the same threshold and settings`;
  const zeros = leaders.some(({ openZeros }) => openZeros) ? `, but ${IF_ZEROS_HOLD}` : '';
  if (close.length === 0) {
    const next = `${nameOf(others[0])} (${toleranceOf(others[0])})`;
    return `${among}, ${nameOf(best)} tolerates the most (${toleranceOf(best)}), ahead of ${next}${zeros}.`;
  }
  const names = listOfFew(leaders.map(nameOf));
  return leaders.every(({ status }) => status === 'certified')
    ? `${among}, ${names} tolerate the most, and equally much (${toleranceOf(close[close.length - 1])})${zeros}.`
    : `${among}, it is not known which tolerates the most, because the proved bounds on δ overlap for ${names}.`;
}

function toleranceOf(result: RunResult): string {
  if (!result.statedRanges) return formatDelta(result);
  return `${result.status === 'certified' ? '' : 'at least '}${formatShare(result.delta)} of the ranges`;
}

/** The largest δ is not named, as the worst controller often has it. */
function bestNominal(group: readonly RunResult[], nameOf: (result: RunResult) => string): string {
  const [first] = group;
  const scale = scaleOfRun(first);
  const values = group.map(({ nominalValue }) => nominalValue);
  const best = first.objective === 'cost' ? Math.min(...values) : Math.max(...values);
  const names = group.filter(({ nominalValue }) => nominalValue === best).map(nameOf);
  const extreme = first.objective === 'cost' || scale.showsFailure ? 'lowest' : 'highest';
  return (
    `${listOfFew(names)} ${names.length > 1 ? 'have' : 'has'} the ${extreme} ${scale.noun} in the model as written ` +
    `(${scale.format(best)}), but the ${group.length} blocks cannot be ranked by δ, because their thresholds differ.`
  );
}

export function headlineOfMiss(missed: Miss, question: ResultHeader): string {
  return scoped(describeShortfall(missed, question), question);
}

function describeShortfall(missed: Miss, question: ResultHeader): string {
  const { controller, rival, nominalValue, value, threshold, ranged } = missed;
  const noun = rival !== undefined ? 'lead' : question.goal ? 'chance of meeting the goal' : nounOf(question);
  const [bound, otherBound] = value < threshold ? ['at least', 'as low as'] : ['at most', 'as high as'];
  if (value !== nominalValue) {
    const [supported, needed] = formatShortOf(value, threshold);
    return `${controller} has no admissible δ: within ${nameOfRanges(ranged)} its ${noun}${rival === undefined ? '' : ` over ${rival}`} may be ${otherBound} ${supported}, and it must be ${bound} ${needed} (in the model as written it is ${formatMissed(nominalValue, threshold)[0]}).`;
  }
  const [nominal, needed] = formatMissed(value, threshold);
  const against = rival === undefined ? '' : ` against ${rival}`;
  const verdict = rival !== undefined && value < 0 ? `does worse than ${rival}` : `misses its threshold${against}`;
  return `${controller} ${verdict} even with the ${nounOfParts(question.moving)} as written: its ${noun} is ${nominal}, and it must be ${bound} ${needed}.`;
}

export function headlineOfSweep(found: SweepResult): string {
  const summary = summariseSweep(found).replaceAll(' · ', '; ');
  return summary.startsWith('holds') ? `${found.name} ${summary}.` : `In the sweep ${found.name}, ${summary}.`;
}
