import { digitsOfChance, isNearOne, MOST_DIGITS } from './chances.js';
import type { Miss } from './diagnostic.js';
import type { Goal } from './goal.js';
import { isOnlySensor, nameOfRanges } from './moving.js';
import type { DeltaOutcome } from './outcome.js';
import { percentOf } from './percent.js';
import type { Allowance } from './problem.js';
import { judge, type ResultHeader } from './result.js';
import type { Variant } from './uncertainty.js';

export const VARIANT_NAMES: Record<Variant, string> = { nonsticky: 'non-sticky', sticky: 'sticky' };

/** "sticky", "sticky, drift transitions", or "vary miss, false_alarm". */
export function describeVariant({
  variant,
  varied,
  drift,
  rival,
}: Pick<ResultHeader, 'variant' | 'varied' | 'drift' | 'rival'>): string {
  const against = rival ? `lead over ${rival.name}, ` : '';
  if (varied) return `${against}vary ${Object.keys(varied).join(', ')}`;
  return `${against}${VARIANT_NAMES[variant]}${isOnlySensor(drift) ? '' : `, drift ${drift?.join(' and ')}`}`;
}

/** A result or a model, as far as it says what is measured. */
export interface Measure {
  readonly objective: 'reward' | 'cost';
  readonly goal?: object;
  readonly success?: object;
  readonly rival?: object;
  readonly lead?: object;
}

export function isLead({ rival, lead }: Measure): boolean {
  return (rival ?? lead) !== undefined;
}

/** A lead in chance is none: it may be negative, and what it lacks of 1 is no chance of failure. */
export function isChance(measure: Measure): boolean {
  return (measure.goal ?? measure.success) !== undefined && !isLead(measure);
}

/** What a model's figures are called. */
export function nounOf(measure: Measure): string {
  if (isLead(measure)) return 'lead';
  return isChance(measure) ? 'chance' : measure.objective === 'cost' ? 'cost' : 'value';
}

/** JSON has no infinity, and a `null` in its place would compare as 0. So an endless value is the largest number. */
export function withoutInfinity(value: number): number {
  return Math.min(Math.max(value, -Number.MAX_VALUE), Number.MAX_VALUE);
}

export function isEndless(value: number): boolean {
  return Math.abs(value) >= Number.MAX_VALUE;
}

/** Rounds to significant digits, never past the number itself. */
export function roundDown(value: number, digits: number): number {
  return roundToward(value, digits, -1);
}

export function roundUp(value: number, digits: number): number {
  return roundToward(value, digits, 1);
}

function roundToward(value: number, digits: number, direction: 1 | -1): number {
  const nearest = Number(value.toPrecision(digits));
  if ((nearest - value) * direction >= 0) return nearest;
  const exponent = Number(value.toExponential().split('e')[1]);
  return Number((nearest + direction * 10 ** (exponent - digits + 1)).toPrecision(digits));
}

/** A value or a rate, short enough for a sentence. */
export function formatValue(value: number, digits = 4): string {
  if (isEndless(value)) return value < 0 ? '-∞' : '∞';
  const isLarge = Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e12;
  return String(isLarge ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A chance or a probability. One that is under 1 never reads as 1. */
export function formatChance(chance: number, digits = 4): string {
  return formatValue(chance, digitsOfChance(chance, digits));
}

/** "at least 14.52852", or "at most" for a cost, rounded so that it stays true. Any bound may be a chance. */
export function formatBound(bound: number, objective: 'reward' | 'cost', digits = 7): string {
  const [words, round] = objective === 'cost' ? ['at most', roundUp] : ['at least', roundDown];
  return `${words} ${round(bound, digitsOfChance(bound, digits))}`;
}

/** Two values with as many digits as it takes to tell them apart. */
export function formatApart(first: number, second: number): [string, string] {
  const digits = digitsApart(first, second);
  return [formatValue(first, digits), formatValue(second, digits)];
}

export function formatChancesApart(first: number, second: number): [string, string] {
  const digits = digitsApart(first, second, formatChance);
  return [formatChance(first, digits), formatChance(second, digits)];
}

/** Likewise for a proved bound and the threshold that it misses. The bound is rounded so that it stays true. */
export function formatShortOf(bound: number, threshold: number): [string, string] {
  const format = mayBeChances(bound, threshold) ? formatChance : formatValue;
  const apart = digitsApart(bound, threshold, format);
  const digits = format === formatChance ? digitsOfChance(bound, apart) : apart;
  const rounded = isEndless(bound) ? bound : roundToward(bound, digits, bound < threshold ? -1 : 1);
  return [formatValue(rounded, digits), format(threshold, apart)];
}

/** Likewise for a nominal value and the threshold that it misses. */
export function formatMissed(value: number, threshold: number): [string, string] {
  return (mayBeChances(value, threshold) ? formatChancesApart : formatApart)(value, threshold);
}

/** A value that falls short of a threshold of 1 or less is truly under 1, so it must not read as 1 either. */
function mayBeChances(value: number, threshold: number): boolean {
  return value <= threshold && threshold <= 1;
}

function digitsApart(first: number, second: number, format = formatValue): number {
  const [size, most] = format === formatChance && isNearOne(first) ? [1 - first, MOST_DIGITS] : [Math.abs(first), 10];
  const differ = Math.abs(first - second) > 1e-9 * size;
  let digits = 4;
  while (differ && digits < most && format(first, digits) === format(second, digits)) digits++;
  return digits;
}

/** "δ = 0.01486", rounded down; or "δ in [0.014, 0.02]", rounded outward. */
export function formatDelta(bracket: Pick<DeltaOutcome, 'status' | 'delta' | 'deltaUpper'>, digits = 4): string {
  const lower = roundDown(bracket.delta, digits);
  return bracket.status === 'certified' ? `δ = ${lower}` : `δ in [${lower}, ${roundUp(bracket.deltaUpper, digits)}]`;
}

/** "49%", rounded down, or else up. Under 1% it keeps one digit, so that a small share does not read as none. */
export function formatShare(share: number, round: 'down' | 'up' = 'down'): string {
  const percent = (round === 'down' ? roundDown : roundUp)(share, share < 0.1 ? 1 : 2);
  return `${percentOf(percent)}%`;
}

/** What a search found: its δ, or with stated ranges "holds over 49% of the ranges". */
export function formatAnswer(result: DeltaOutcome & Pick<ResultHeader, 'statedRanges'>): string {
  if (!result.statedRanges) return formatDelta(result);
  const further = result.status === 'certified' ? '' : `, and perhaps up to ${formatShare(result.deltaUpper, 'up')}`;
  return `holds over ${result.delta === 1 ? 'all' : formatShare(result.delta)} of the ranges${further}`;
}

/** "misses the threshold: 627999 < 640000" */
export function describeMiss({ nominalValue, value, threshold, ranged, rival }: Miss): string {
  const [format, cause] =
    value === nominalValue ? [formatMissed, ''] : [formatShortOf, ` within ${nameOfRanges(ranged)}`];
  const verdict = rival !== undefined && nominalValue < 0 ? 'the rival already wins' : 'misses the threshold';
  return `${verdict}: ${rival === undefined ? '' : 'lead '}${format(value, threshold).join(value < threshold ? ' < ' : ' > ')}${cause}`;
}

/** What a block asks for, in a sentence. The unit is spelt out, so that a loss of 5 is not taken for 5%. */
export function explainAllowance({ allowance, ...measure }: Measure & { readonly allowance: Allowance }): string {
  const isCost = measure.objective === 'cost';
  const noun = nounOf(measure);
  const subject = isChance(measure) ? 'The chance of success' : `The ${noun}`;
  if (allowance.kind === 'threshold')
    return `${subject} must be ${isCost ? 'at most' : 'at least'} ${allowance.value}.`;
  const change = isCost ? 'rise' : 'fall';
  if (allowance.kind === 'relative')
    return `${subject} may ${change} by at most ${allowance.percent}% of the nominal ${noun}.`;
  if (allowance.amount === 0) return `${subject} may not ${change} at all.`;
  return `${subject} may ${change} by at most ${allowance.amount}${measure.goal ? '' : ", in the model's own units"}.`;
}

/** "reach docked, avoid crashed", as written. */
export function describeGoal({ reach, avoid }: Goal): string {
  const parts = Object.entries({ reach, avoid }).filter(([, condition]) => condition !== undefined);
  return parts.map(([word, condition = '']) => `${word} ${onOneLine(condition)}`).join(', ');
}

/** "until docked", as written. */
export function describeUntil(condition: string): string {
  return `until ${onOneLine(condition)}`;
}

/** "look", "test (when early)": the actions whose rows may move, each with its own condition. */
export function describePerturbed({
  perturb = [],
  perturbWhen,
}: Pick<ResultHeader, 'perturb' | 'perturbWhen'>): string[] {
  const conditions = new Map(
    Object.entries(perturbWhen ?? {}).map(([name, condition]) => [name, onOneLine(condition)]),
  );
  return perturb.map((name) => (conditions.has(name) ? `${name} (when ${conditions.get(name)})` : name));
}

function onOneLine(condition: string): string {
  return condition.replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ').trim();
}

/** The verdict on `require delta >= required`, with the way out. */
export function describeRequirement(result: DeltaOutcome, required: number): string {
  const requirement = `require delta >= ${required}`;
  const verdict = judge(result, required);
  if (verdict === 'holds') return `${requirement} holds.`;
  if (verdict === 'fails') return `${requirement} fails: ${formatDelta(result)}.`;
  const advice =
    result.status === 'bounded'
      ? 'Allow more time.'
      : 'The required δ is too close to the admissible δ for the tolerance of the search. Require a little less.';
  return `${requirement} could not be proved: ${formatDelta(result, 9)}. ${advice}`;
}
