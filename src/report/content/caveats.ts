// What a reader must know beside the opening sentence and its chart.
import { formatDelta } from '../../model/figures.js';
import { percentOf } from '../../model/percent.js';
import { listOf } from '../../model/phrases.js';
import type { Refusal, ReportData, RunResult, Verdict } from '../../model/result.js';
import { standingOf } from '../../model/sweep-result.js';
import { differencesBetween, THRESHOLD } from './comparable.js';
import { headlineOf, headlineOfMiss, headlineOfSweep } from './headline.js';
import { listOfFew } from './phrases.js';
import { nameAmong, requirementOf } from './verdict.js';

/** Of more blocks than this, only the names are given. */
const MOST_SENTENCES = 3;

export interface Caveat {
  readonly kind: Verdict | 'warning' | 'note';
  readonly text: string;
}

/** Says `text` of the named blocks, if there are any. `form` picks the words for one block or for several. */
function about(
  kind: Caveat['kind'],
  blocks: readonly string[],
  text: (names: string, form: (one: string, several: string) => string) => string,
): Caveat[] {
  const names = [...new Set(blocks)];
  if (names.length === 0) return [];
  return [{ kind, text: text(listOfFew(names), (one, several) => (names.length > 1 ? several : one)) }];
}

/** Whatever went wrong in any block but the one that the page opens with, so that no good answer hides it. */
export function setbacksOf({ entries, refusals = [], sweeps = [], complete }: ReportData, opener?: object): Caveat[] {
  const results = entries.map(({ result }) => result);
  const others = refusals.filter((refusal) => refusal !== opener);
  const misses = others.filter(({ diagnostics: [{ missed }] }) => missed);
  const unrun = others.filter((refusal) => !misses.includes(refusal)).map(({ name }) => name);
  const judged = (verdict: Verdict): string[] =>
    results
      .filter((result) => result !== opener && result.requirement?.verdict === verdict)
      .map((result) => nameAmong(result, results));
  const isSetback = (standing: string): boolean => standing !== 'holds' && (complete || standing !== 'not run');
  return [
    ...describeMisses(misses),
    ...about('fails', unrun, (names) => `${names} could not be run.`),
    ...about('fails', judged('fails'), (names) => `The required δ is not reached by ${names}.`),
    ...about('unproved', judged('unproved'), (names) => `The required δ could not be proved for ${names}.`),
    ...sweeps
      .filter((found) => found !== opener && found.points.some((point) => isSetback(standingOf(point))))
      .map((found): Caveat => ({ kind: 'warning', text: headlineOfSweep(found) })),
  ];
}

function describeMisses(misses: readonly Refusal[]): Caveat[] {
  const texts = misses.flatMap(({ name, diagnostics: [{ missed }] }) =>
    missed?.question ? `Block ${name}: ${headlineOfMiss(missed, missed.question)}` : [],
  );
  if (texts.length === misses.length && texts.length < MOST_SENTENCES)
    return texts.map((text) => ({ kind: 'fails', text }));
  const names = misses.map(({ name }) => name);
  return about(
    'fails',
    names,
    (list, form) => `${list} ${form('misses', 'miss')} the threshold, so no δ is admissible there.`,
  );
}

/** The limits of the δs that are `charted`. The sentence speaks of the `subjects`. All are among the `results`. */
export function limitsOf(
  subjects: readonly RunResult[],
  charted: readonly RunResult[],
  results: readonly RunResult[],
): Caveat[] {
  const nameOf = (result: RunResult): string => nameAmong(result, results);
  const where = (test: (result: RunResult) => unknown): string[] => charted.filter(test).map(nameOf);
  const alone = subjects.length === 1 ? subjects[0] : undefined;
  const { requirement } = alone ?? {};
  const { confidence } = subjects[0];
  const lesser = charted.flatMap(({ openZeros }, at) =>
    openZeros ? `${formatDelta(openZeros.withSupportOpen ?? openZeros)} for ${nameOf(charted[at])}` : [],
  );
  const zeros = 'A zero of the sensor is an observation with probability 0, and δ assumes that it never occurs.';
  const order = alone ? '' : ' The order of the blocks may then change.';
  return [
    ...(requirement ? [{ kind: requirement.verdict, text: requirementOf(requirement) }] : []),
    ...about('warning', lesser, (deltas) => `${zeros} If it can occur, less is tolerated: ${deltas}.${order}`),
    ...about(
      'warning',
      where(({ hasUncheckedZeros }) => hasUncheckedZeros),
      (names) => `${zeros} If it can occur, δ may be much smaller for ${names}. This was not checked.`,
    ),
    ...about(
      'warning',
      where((result) => result !== alone && result.status === 'bounded'),
      (names) =>
        `The search for δ is not finished for ${names}. The chart marks what is proved, and the true δ may be larger.`,
    ),
    ...about(
      'warning',
      where(({ warnings }) => warnings.some(({ severity }) => severity === 'warning')),
      (names, form) => `${names} ${form('has', 'have')} a warning. Read it in the details of the block below.`,
    ),
    ...about(
      'warning',
      where(({ statedRanges, delta, witnessValue }) => statedRanges && delta < 1 && witnessValue !== undefined),
      (names) =>
        `The answer does not cover the whole of the stated ranges: some values within them miss the threshold of ${names}.`,
    ),
    ...wholeRange(
      charted.filter(({ delta }) => delta === 1),
      nameOf,
    ),
    ...(confidence === undefined ? [] : [confidenceOf(confidence)]),
    ...jointReadingsOf(subjects[0]),
    ...otherContests(subjects, results),
    ...othersThan(subjects, results),
  ];
}

/** A controller that beats one rival must not pass for the best, where another block shows that it is beaten itself. */
function otherContests(subjects: readonly RunResult[], results: readonly RunResult[]): Caveat[] {
  const contests = subjects[0].rival ? results.filter((result) => result.rival && !subjects.includes(result)) : [];
  return contests
    .slice(0, MOST_SENTENCES)
    .map((result) => ({ kind: 'note', text: `Block ${nameAmong(result, results)}: ${headlineOf(result).sentence}` }));
}

function wholeRange(results: readonly RunResult[], nameOf: (result: RunResult) => string): Caveat[] {
  const [reason, ...others] = new Set(results.map((result) => result.reason));
  const why = reason && others.length === 0 ? `: ${reason}` : '';
  return about(
    'note',
    results.map(nameOf),
    (names, form) =>
      `${names} ${form('has', 'have')} δ = 1, which is the largest possible δ${why}. This covers only the changes that ${form('the block allows', 'the blocks allow')}.`,
  );
}

function confidenceOf(confidence: number): Caveat {
  const text = `Some probabilities are estimated from counts, as ranges. The answer holds with ${percentOf(confidence)}% confidence.`;
  return { kind: 'note', text };
}

function jointReadingsOf({ jointReadings, drift }: RunResult): Caveat[] {
  if (jointReadings === undefined) return [];
  const independence = `The sensor gives ${jointReadings} readings at each step, and the answer assumes that their errors are independent.`;
  const margin = drift?.includes('sensor') ? ' δ is the margin for all of them together, and not for each one.' : '';
  return [{ kind: 'warning', text: independence + margin }];
}

function othersThan(subjects: readonly RunResult[], results: readonly RunResult[]): Caveat[] {
  const others = results.filter((result) => !subjects.includes(result));
  if (others.length === 0) return [];
  const differences = others.map((other) => differencesBetween(subjects[0], other));
  const named = [...new Set(differences.flat())];
  // A long list of settings would bury the point, and the table has it.
  const cause =
    named.length > 3 ? `${named.includes(THRESHOLD) ? 'the threshold and ' : ''}the settings` : listOf(named);
  const names = listOfFew(subjects.map((result) => nameAmong(result, results)));
  const scope = `The first sentence is about ${subjects.length > 1 ? 'the blocks' : 'the block'} ${names}.`;
  const warning = ` The δs cannot all be compared, because the blocks differ in ${cause}.`;
  return [{ kind: 'note', text: `${scope} The table below also lists the others.${named.length > 0 ? warning : ''}` }];
}
