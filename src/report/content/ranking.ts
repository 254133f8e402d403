import { describeVariant, formatAnswer, formatMissed } from '../../model/figures.js';
import { listOf } from '../../model/phrases.js';
import type { Refusal, RunResult } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { formatOpenZeros } from '../../model/zero-figures.js';
import { controllerOf, differencesBetween, THRESHOLD } from './comparable.js';
import { labelOf, requirementOf } from './verdict.js';

/** One block among several. */
export interface Standing {
  readonly label: string;
  /** Its place among the report's entries. Absent for one that has no δ. */
  readonly entry?: number;
  readonly nominal: string;
  readonly threshold: string;
  readonly answer: string;
  /** What the answer must not be read without. */
  readonly caveats: readonly string[];
  readonly delta: number;
  /** Only for one that has a δ and is not ranked. */
  readonly reason?: string;
}

export interface Ranking {
  /** Each has two or more blocks under one threshold and one set of settings, the largest proved δ first. */
  readonly groups: readonly (readonly Standing[])[];
  /** Those with a δ in the order of the report; then those that miss their threshold, the nearest first; then the rest. */
  readonly unranked: readonly Standing[];
  /** Why not all δs are in one ranking. */
  readonly explanation?: string;
}

const ONE_QUESTION = 'Two δs can be compared only if their blocks have the same threshold and the same settings.';
const OWN_THRESHOLDS =
  "An allowed loss is measured from each controller's own nominal value, so a worse controller gets an easier threshold.";

export function labelOfRefusal({ name, diagnostics }: Refusal): string {
  const { controller = name, constants = {}, ranged, question } = diagnostics[0]?.missed ?? {};
  return [
    name === controller ? name : `${name} of ${controller}`,
    // Only what the ranges support depends on the variant.
    ...(ranged && question ? [describeVariant(question)] : []),
    ...Object.entries(constants).map((entry) => entry.join(' = ')),
  ].join(', ');
}

export function ranking(results: readonly RunResult[], refusals: readonly Refusal[]): Ranking {
  const standingOf = (result: RunResult): Standing => {
    const scale = scaleOfRun(result);
    // Rows of other scales may stand beside it, so a chance of failure is written as what the chance lacks of 1.
    const [nominal, threshold] = scale
      .apart(result.nominalValue, result.threshold)
      .map((figure) => (scale.showsFailure ? `1 − ${figure}` : figure));
    const [entry, answer, caveats] = [results.indexOf(result), formatAnswer(result), caveatsOf(result)];
    return { label: labelOf(result), entry, nominal, threshold, answer, caveats, delta: result.delta };
  };
  const groups = comparableGroups(results);
  const alone = groups.filter((group) => group.length === 1).flat();
  return {
    groups: groups
      .filter((group) => group.length > 1)
      .map((group) => group.map(standingOf).sort((first, second) => second.delta - first.delta)),
    unranked: [
      ...alone.map((result) => ({ ...standingOf(result), reason: whyAlone(result, results) })),
      ...refusals.toSorted((first, second) => shortfallOf(first) - shortfallOf(second)).map(standingOfRefusal),
    ],
    explanation: groups.length > 1 ? explain(groups.map(([first]) => first)) : undefined,
  };
}

function caveatsOf({ openZeros, hasUncheckedZeros, requirement, warnings }: RunResult): string[] {
  return [
    openZeros ? formatOpenZeros(openZeros) : [],
    hasUncheckedZeros ? 'The effect of the zeros was not checked.' : [],
    requirement && requirement.verdict !== 'holds' ? requirementOf(requirement) : [],
    warnings.some(({ severity }) => severity === 'warning') ? 'It has a warning.' : [],
  ].flat();
}

function comparableGroups(results: readonly RunResult[]): RunResult[][] {
  const groups: RunResult[][] = [];
  for (const result of results) {
    const group = groups.find(([first]) => differencesBetween(first, result).length === 0);
    if (group) group.push(result);
    else groups.push([result]);
  }
  return groups;
}

/** By what it differs from the block that is most like it. */
function whyAlone(result: RunResult, results: readonly RunResult[]): string {
  const [fewest] = results
    .filter((other) => other !== result)
    .map((other) => differencesBetween(result, other))
    .sort((first, second) => first.length - second.length);
  return fewest ? `It differs in ${listOf(fewest)}.` : 'No other block has a δ.';
}

/** Takes one result of each group. */
function explain([first, ...others]: readonly RunResult[]): string {
  const differences = new Set(others.flatMap((other) => differencesBetween(first, other)));
  const hasOwnThresholds =
    [first, ...others].some(({ allowance }) => allowance.kind !== 'threshold') &&
    others.some((other) => controllerOf(other) !== controllerOf(first));
  const line = `"value ${first.objective === 'cost' ? '<=' : '>='} …"`;
  return [
    `${ONE_QUESTION} These blocks differ in ${listOf([...differences])}.`,
    ...(differences.has(THRESHOLD) && hasOwnThresholds
      ? [OWN_THRESHOLDS, `To rank controllers, give their blocks the same line ${line} in place of a loss.`]
      : []),
  ].join(' ');
}

function shortfallOf({ diagnostics: [{ missed }] }: Refusal): number {
  return missed ? Math.abs(missed.value - missed.threshold) : Number.MAX_VALUE;
}

function standingOfRefusal(refusal: Refusal): Standing {
  const { missed } = refusal.diagnostics[0];
  const [nominal, threshold] = missed ? formatMissed(missed.nominalValue, missed.threshold) : ['', ''];
  const answer = missed ? 'misses the threshold' : 'cannot run';
  return { label: labelOfRefusal(refusal), nominal, threshold, answer, caveats: [], delta: 0 };
}
