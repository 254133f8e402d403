// A sweep in words. Nothing is said of values that were not run.
import { counted, formatCount } from './counts.js';
import { describeRequirement, describeVariant, explainAllowance, formatShare, roundDown } from './figures.js';
import { missHeadline } from './miss-figures.js';
import { joinPhrases, type Phrase } from './phrases.js';
import type { ResultHeader, RunResult } from './result.js';
import { formatHeadline } from './scale.js';
import {
  atPoints,
  missOf,
  questionOf,
  resultsOf,
  standingOf,
  type Standing,
  type SweepPoint,
  type SweepResult,
} from './sweep-result.js';
import { formatOpenZeros } from './zero-figures.js';

const MOST_VALUES_LISTED = 6;
/** Editors read `$(name)` in a lens as an icon, so only such a name is shown. */
const PLAIN_NAME = /^[\p{L}\p{N}_]{1,30}$/u;

/** Said of one point, of several, and where room is scarce. */
const SETBACKS: Record<Exclude<Standing, 'holds'>, [string, string, string]> = {
  missed: ['misses the threshold', 'miss the threshold', 'missed'],
  fails: ['fails the require', 'fail the require', 'failed'],
  unproved: ['is unproved', 'are unproved', 'unproved'],
  refused: ['cannot run', 'cannot run', 'cannot run'],
  'not run': ['was not run', 'were not run', 'not run'],
};

/** "holds for v0 ≤ 3 in 1..5, with δ ≥ 0.04979 · 2 points miss the threshold" */
export function summariseSweep(found: SweepResult, required?: number): string {
  return joinPhrases(phrasesOfSweep(found, required));
}

export function phrasesOfSweep({ points }: SweepResult, required?: number): Phrase[] {
  const standings = points.map((point) => standingOf(point, required));
  const holding = points.filter((_, index) => standings[index] === 'holds');
  const results = holding.flatMap(({ result }) => result ?? []);
  const setbacks = Object.entries(SETBACKS).flatMap(([standing, [one, several, short]]) => {
    const count = standings.filter((other) => other === standing).length;
    return count > 0
      ? { forms: [counted(count, `point ${one}`, `points ${several}`), `${formatCount(count)} ${short}`] }
      : [];
  });
  const fragile = results.filter(({ openZeros }) => openZeros).length;
  const unchecked = results.filter(({ hasUncheckedZeros }) => hasUncheckedZeros).length;
  return [
    results.length > 0 ? phraseOfHolding(points, holding) : [],
    setbacks,
    fragile > 0
      ? { forms: [`δ is less at ${counted(fragile, 'point')} if the zeros can rise`, 'less if zeros can rise'] }
      : [],
    unchecked > 0 ? { forms: [`zeros not checked at ${counted(unchecked, 'point')}`, 'zeros not checked'] } : [],
  ].flat();
}

function leastMargin(results: readonly RunResult[]): string {
  const least = Math.min(...results.map(({ delta }) => delta));
  if (!results[0].statedRanges) return `with δ ≥ ${roundDown(least, 4)}`;
  return `over ${least === 1 ? 'all' : `at least ${formatShare(least)}`} of the ranges`;
}

function phraseOfHolding(points: readonly SweepPoint[], holding: readonly SweepPoint[]): Phrase {
  const margin = leastMargin(holding.flatMap(({ result }) => result ?? []));
  const share = holding.length === points.length ? 'all' : `${formatCount(holding.length)} of`;
  const count = `at ${share} ${counted(points.length, 'point')}`;
  const values = whereItHolds(points, holding) ?? count;
  return { forms: [values, count.length < values.length ? count : values].map((where) => `holds ${where}, ${margin}`) };
}

/** Nothing where the values cannot be said briefly. */
function whereItHolds(points: readonly SweepPoint[], holding: readonly SweepPoint[]): string | undefined {
  const [name, ...others] = Object.keys(points[0].at);
  if (others.length > 0 || !PLAIN_NAME.test(name)) return undefined;
  const [all, held] = [points, holding].map((some) => some.map(({ at }) => at[name]).sort((a, b) => a - b));
  const [low, high] = [held[0], held[held.length - 1]];
  if (!isUnbroken(all) || !isUnbroken(held) || held.length === 1)
    return held.length <= MOST_VALUES_LISTED ? `for ${name} = ${held.join(', ')}` : undefined;
  const [isFirst, isLast] = [low === all[0], high === all.at(-1)];
  if (isFirst === isLast) return `for ${name} in ${low}..${high}`;
  return `for ${name} ${isFirst ? `≤ ${high}` : `≥ ${low}`} in ${all[0]}..${all.at(-1)}`;
}

/** Only whole numbers that follow each other leave no value out between them. */
function isUnbroken(values: readonly number[]): boolean {
  return Number.isInteger(values[0]) && values.every((value, index) => value === values[0] + index);
}

export function describeSweepProgress({ points }: SweepResult<unknown>): string {
  const done = points.filter(({ result, refusal }) => result ?? refusal).length;
  return `${formatCount(done)} of ${counted(points.length, 'point')} done`;
}

/** One point in a line, with `describe` for its result. */
export function describeOutcome<Result>(point: SweepPoint<Result>, describe: (result: Result) => string): string {
  const missed = missOf(point);
  if (point.result) return describe(point.result);
  return missed ? missHeadline(missed) : point.refusal ? 'cannot run' : 'not run';
}

export function describeRun(point: SweepPoint, required?: number): string {
  const standing = standingOf(point, required);
  const setback = standing === 'fails' || standing === 'unproved' ? ` · ${SETBACKS[standing][0]}` : '';
  const { openZeros } = point.result ?? {};
  return describeOutcome(point, formatHeadline) + (openZeros ? ` · ${formatOpenZeros(openZeros)}` : '') + setback;
}

/** What every point is held to. */
export function describeDemands(found: SweepResult): string[] {
  const first = resultsOf(found).at(0);
  if (!first) return [];
  const required = first.requirement?.delta;
  const caution =
    ' Each point has its own nominal value and so its own threshold. A point with a larger δ need not be better.';
  return [
    `${explainAllowance(first)}${first.allowance.kind === 'threshold' ? '' : caution}`,
    ...(required === undefined
      ? []
      : [describeUnmet(found, required) ?? `require delta >= ${required} holds at every point.`]),
  ];
}

export function titleOfSweep(found: SweepResult<ResultHeader>): string {
  const first = questionOf(found);
  return first ? `${found.name} (${describeVariant(first)})` : found.name;
}

/** Why `require delta >= required` does not hold at every point. Nothing if it does. */
export function describeUnmet({ points }: SweepResult, required: number): string | undefined {
  for (const standing of ['fails', 'missed', 'unproved', 'refused', 'not run']) {
    const where = points.filter((point) => standingOf(point, required) === standing);
    if (where.length === 0) continue;
    const { result } = where[0];
    if (!result) return `${atPoints(where)}: there is no δ, so require delta >= ${required} is not met.`;
    if (result.delta >= required) continue;
    const others = where.length > 1 ? ` The same applies at ${counted(where.length - 1, 'more point')}.` : '';
    return `${atPoints([where[0]])}: ${describeRequirement(result, required)}${others}`;
  }
  return undefined;
}
