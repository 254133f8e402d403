import { describeGoal, describePerturbed, describeUntil } from '../../model/figures.js';
import type { HardenResult } from '../../model/hardening.js';
import type { RunResult } from '../../model/result.js';

export const THRESHOLD = 'the threshold';
const [VARIED, RANGES, VARIANT] = ['what is varied', 'the ranges of the constants', 'the variant'];
/** Where what is varied differs, it says nothing more that these do. */
const COME_WITH_VARIED = [RANGES, VARIANT];

/** Hardening shortens a threshold by less than this share of the loss that is allowed. */
const SHARE_OF_LOSS = 1e-6;
const ROUNDING = 1e-14;

type Settings = Record<string, (result: RunResult) => unknown>;

/** What the value measures and what δ is a distance in, by the name that a reader is given. */
const MEANINGS: Settings = {
  'the model': ({ model }) => model,
  'the rival': ({ rival }) => rival?.name,
  'the goal': ({ goal }) => goal && describeGoal(goal),
  'the condition after "until"': ({ until }) => until && describeUntil(until),
  'what drifts': ({ drift = ['sensor'] }) => drift,
  [VARIED]: ({ varied = {} }) => Object.keys(varied).sort(),
  [RANGES]: ({ statedRanges = {} }) =>
    Object.entries(statedRanges)
      .map(([name, { low, high }]) => [name, low, high])
      .sort(),
};

/** All that δ depends on, but for the controller and the threshold. */
const SETTINGS: Settings = {
  ...MEANINGS,
  "the model's constants": ({ modelConstants = {} }) => Object.entries(modelConstants).sort(),
  [VARIANT]: ({ variant }) => variant,
  'the horizon': ({ horizon }) => horizon,
  'the discount': ({ discount }) => discount,
  'the floor': ({ floor }) => floor,
  'the support': ({ support }) => support,
  'the confidence': ({ confidence }) => confidence,
  'what is perturbed': (result) => result.perturb && describePerturbed(result),
};

/** A hardened block asks its original's question, though it may have other names for another tool's model and its parts. */
export function inOriginalNames(result: RunResult, hardenings: readonly HardenResult[] = []): RunResult {
  const original = hardenings.find(
    ({ hardened }) => hardened?.block === result.name && hardened.controller === result.controller,
  );
  if (!original) return result;
  const { model, goal, until, perturb, perturbWhen } = original;
  return { ...result, model, goal, until, perturb, perturbWhen };
}

/** What keeps two δs from being compared. Empty if nothing does. */
export function differencesBetween(first: RunResult, second: RunResult): string[] {
  const all = differing(SETTINGS, first, second);
  const settings = all.includes(VARIED) ? all.filter((name) => !COME_WITH_VARIED.includes(name)) : all;
  return shareThreshold(first, second) ? settings : [THRESHOLD, ...settings];
}

/** Two curves belong on one chart only if both axes mean the same for them. */
export function sharesAxes(first: RunResult, second: RunResult): boolean {
  return first.objective === second.objective && differing(MEANINGS, first, second).length === 0;
}

/** The settings in which the lines of one chart differ, but for those that the chart itself shows. */
export function hiddenDifferences([first, ...others]: readonly RunResult[]): string[] {
  return [...new Set(others.flatMap((other) => differing(SETTINGS, first, other)))].filter((name) => name !== VARIANT);
}

export function controllerOf({ controller, constants }: RunResult): string {
  return JSON.stringify([controller, constants]);
}

function differing(settings: Settings, first: RunResult, second: RunResult): string[] {
  return Object.entries(settings)
    .filter(([, read]) => JSON.stringify(read(first)) !== JSON.stringify(read(second)))
    .map(([name]) => name);
}

function shareThreshold(first: RunResult, second: RunResult): boolean {
  const loss = Math.max(...[first, second].map(({ nominalValue, threshold }) => Math.abs(nominalValue - threshold)));
  const slack = SHARE_OF_LOSS * loss + ROUNDING * Math.abs(first.threshold);
  return first.objective === second.objective && Math.abs(first.threshold - second.threshold) <= slack;
}
