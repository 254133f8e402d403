// Words for what a missed threshold would take. A needed δ is rounded up, and never stands alone as an admissible one does.
import { digitsOfChance } from './chances.js';
import { describeMiss, formatShare, roundDown, roundUp } from './figures.js';
import type { ConstantNeed, Miss, Need, Needs } from './miss.js';
import { nameOfRanges, nounOfParts } from './moving.js';
import type { Shortfall } from './outcome.js';
import type { ResultHeader } from './result.js';
import { Scale } from './scale.js';

const DIGITS = 4;

const SHORTFALLS: Record<Shortfall, string> = {
  running: 'The search is still running.',
  timeout: 'The search reached its time limit. A longer timeout gives a more exact answer.',
  stopped: 'The search was stopped.',
  precision: 'The search cannot narrow this further.',
};

export function scaleOfMiss({ nominalValue, threshold }: Miss, question: ResultHeader): Scale {
  return new Scale(question, [nominalValue, threshold]);
}

/** "misses the threshold: 0.9974 < 0.999 · needs a change of δ = 0.02302 or more" */
export function missHeadline(missed: Miss): string {
  return [describeMiss(missed), ...(missed.needs ? [formatNeeds(missed)] : [])].join(' · ');
}

/** The short form, or nothing where nothing was searched for. */
export function formatNeeds({ needs, question }: Miss): string {
  if (!needs) return '';
  const [only, another] = needs.alone ?? [];
  // With one constant, the value that it needs says more than the distance to that value.
  if (question && !another && only?.status === 'certified' && only.rounded !== undefined)
    return describeConstantNeed(only, question);
  return formatNeed(needs, question?.statedRanges !== undefined);
}

export function formatNeed({ status, delta, deltaLower }: Need, isShare = false): string {
  if (delta === null) return 'no allowed change meets it';
  if (delta === 0) return 'some model within the ranges meets it';
  const sizeOf = (amount: number, round: 'down' | 'up'): string =>
    isShare ? `${amountOf(amount, round, true)} of the ranges` : `δ = ${amountOf(amount, round, false)}`;
  if (delta !== undefined && status === 'certified') return `needs a change of ${sizeOf(delta, 'up')} or more`;
  const found = delta === undefined ? 'none that meets it is known' : `one of ${sizeOf(delta, 'up')} meets it`;
  return `needs a change${deltaLower > 0 ? ` of ${sizeOf(deltaLower, 'down')} or more` : ''}; ${found}`;
}

function amountOf(delta: number, round: 'down' | 'up', isShare: boolean): string {
  return isShare ? formatShare(delta, round) : String((round === 'up' ? roundUp : roundDown)(delta, DIGITS));
}

/** What it would take, in sentences. */
export function describeNeeds(missed: Miss, question: ResultHeader): string[] {
  const { needs } = missed;
  const noun = nounOfParts(question.moving);
  const scale = scaleOfMiss(missed, question);
  if (!needs) {
    const [nominal] = scale.apart(missed.nominalValue, missed.threshold);
    return [
      `The nominal ${noun} meets the threshold, with a ${scale.noun} of ${nominal}, so the threshold is missed only because the ranges are too wide.`,
    ];
  }
  const alone = needs.delta === null ? [] : (needs.alone ?? []);
  const specification = alone.map((constant) => describeConstantNeed(constant, question));
  return [
    ...describeChange(isTelling(needs, missed) ? needs : { ...needs, bestValue: undefined }, question, scale),
    ...(needs.restsOnTie
      ? ['It equals the threshold as far as floating point can tell, which counts as meeting it.']
      : []),
    ...(needs.shortfall ? [SHORTFALLS[needs.shortfall]] : []),
    ...(alone.length > 1 ? [`If only one constant changes: ${specification.join('; ')}.`] : []),
    ...(alone.length === 1 && alone[0].rounded !== undefined ? [`That is, ${specification[0]}.`] : []),
  ];
}

/** A search that proves the threshold out of reach may stop at a bound that reads as the threshold itself. */
function isTelling({ bestValue = NaN }: Needs, { nominalValue, threshold }: Miss): boolean {
  return Math.abs(bestValue - threshold) > 1e-3 * Math.abs(nominalValue - threshold);
}

function describeChange(needs: Needs, question: ResultHeader, scale: Scale): string[] {
  const { status, delta, deltaLower, bestValue, witnessConstants = {} } = needs;
  const noun = nounOfParts(question.moving);
  const ranges = nameOfRanges(question.ranged);
  const isShare = question.statedRanges !== undefined;
  if (delta === null) {
    const best =
      bestValue === undefined
        ? ''
        : `: none gets the ${scale.noun} past ${scale.ceiling(bestValue, digitsOfBest(bestValue, scale))}`;
    return [
      `No fixed ${noun} ${isShare ? 'within the stated ranges' : 'that this block allows, at any δ,'} meets the threshold${best}.`,
    ];
  }
  if (delta === 0) {
    return [
      `Some fixed ${noun} within ${ranges} does meet the threshold. That does not show that the real one does, so measure it more closely.`,
    ];
  }
  const sizeOf = (amount: number, round: 'down' | 'up'): string =>
    isShare
      ? `${amountOf(amount, round, true)} of the way to the ends of the stated ranges`
      : `δ = ${amountOf(amount, round, false)}${question.ranged && !question.varied ? ` beyond ${ranges}` : ''}`;
  const proved =
    deltaLower > 0
      ? `No change under ${sizeOf(deltaLower, 'down')} is enough.`
      : 'No lower bound on the change is proved.';
  if (delta === undefined) return [`No ${noun} that meets the threshold was found, but there may be one.`, proved];
  const values = Object.entries(witnessConstants).map(([name, value]) => `${name} = ${value}`);
  const example = values.length > 1 ? ` (${values.join(', ')})` : '';
  return [
    `It would take a change of ${status === 'certified' ? '' : 'at most '}${sizeOf(delta, 'up')}: one fixed ${noun} within that distance meets the threshold${example}.`,
    proved,
    `This is not a tolerance: it is a change in the helpful direction, and another ${noun} that is changed as much may still miss the threshold.`,
  ];
}

/** A best value close to the threshold must not be rounded onto it. */
function digitsOfBest(best: number, scale: Scale): number {
  return scale.showsFailure ? 6 : digitsOfChance(best, 6);
}

/** "recall_mid must reach 0.9566" */
export function describeConstantNeed(need: ConstantNeed, { statedRanges }: ResultHeader): string {
  const { name, nominal, rounded, status, delta } = need;
  if (delta === null) return `${name} alone cannot meet the threshold${statedRanges ? ' within its range' : ''}`;
  if (rounded === undefined) return `it is not known whether ${name} alone can meet the threshold`;
  if (status === 'bounded') return `${name} = ${rounded} is enough, and a smaller change may be too`;
  return `${name} must ${rounded > nominal ? 'reach' : 'fall to'} ${rounded}`;
}
