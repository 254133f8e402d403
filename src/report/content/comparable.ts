import { describeGoal, describePerturbed, describeUntil } from '../../model/figures.js';
import type { HardenResult } from '../../model/hardening.js';
import type { RunResult } from '../../model/result.js';

export const THRESHOLD = 'the threshold';

/** Hardening shortens a threshold by less than this share of the loss that is allowed. */
const SHARE_OF_LOSS = 1e-6;
const ROUNDING = 1e-14;

/** All that δ depends on, but for the controller and the threshold, by the name that a reader is given. */
const SETTINGS: Record<string, (result: RunResult) => unknown> = {
  'the model': ({ model }) => model,
  "the model's constants": ({ modelConstants = {} }) => Object.entries(modelConstants).sort(),
  'the rival': ({ rival }) => rival?.name,
  'the goal': ({ goal }) => goal && describeGoal(goal),
  'where the total ends': ({ until }) => until && describeUntil(until),
  'the variant': ({ variant }) => variant,
  'the horizon': ({ horizon }) => horizon,
  'the discount': ({ discount }) => discount,
  'the floor': ({ floor }) => floor,
  'the support': ({ support }) => support,
  'the confidence': ({ confidence }) => confidence,
  'what drifts': ({ drift = ['sensor'] }) => drift,
  'what is perturbed': (result) => result.perturb && describePerturbed(result),
  'what is varied': ({ varied = {} }) => Object.keys(varied).sort(),
  'the ranges of the constants': ({ statedRanges = {} }) =>
    Object.entries(statedRanges)
      .map(([name, { low, high }]) => [name, low, high])
      .sort(),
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
  const settings = Object.entries(SETTINGS)
    .filter(([, read]) => JSON.stringify(read(first)) !== JSON.stringify(read(second)))
    .map(([name]) => name);
  return shareThreshold(first, second) ? settings : [THRESHOLD, ...settings];
}

function shareThreshold(first: RunResult, second: RunResult): boolean {
  const loss = Math.max(...[first, second].map(({ nominalValue, threshold }) => Math.abs(nominalValue - threshold)));
  const slack = SHARE_OF_LOSS * loss + ROUNDING * Math.abs(first.threshold);
  return first.objective === second.objective && Math.abs(first.threshold - second.threshold) <= slack;
}
