import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import type { Settings } from '../../model/problem.js';
import { ALL_SETTINGS, flagOf } from '../../model/settings.js';
import type { StudyRequest } from '../requests.js';
import { NO_EFFECT } from '../rules.js';
import { joinWords, optionName, worded, type Words } from '../../model/audience.js';

/** What a request may give that some work has no use for. */
export type Given = keyof Settings | keyof typeof POLICY_FLAGS;

const POLICY_FLAGS = {
  controllerFile: 'controller',
  start: 'start',
  unexpected: 'unexpected',
  nodeBudget: 'node-budget',
};

/** What decides the model, and what decides the controller besides. */
export const OF_MODEL: readonly Given[] = ALL_SETTINGS.flatMap(([key, { scope }]) => (scope === 'model' ? key : []));
export const OF_CONTROLLER = [...OF_MODEL, ...Object.keys(POLICY_FLAGS)] as readonly Given[];

/** Warns of what the request gives and `isUsed` rejects. A block's lines serve many commands, so they are let be. */
export function unusedFlags(request: StudyRequest, isUsed: (given: Given) => boolean, purpose: Words): Diagnostic[] {
  const values: Partial<Record<Given, unknown>> = { ...request, ...request.overrides };
  const isUnused = (given: string): boolean => values[given as Given] !== undefined && !isUsed(given as Given);
  const settings = ALL_SETTINGS.flatMap(([key]) => (isUnused(key) ? flagOf(key, values[key]) : []));
  const others = Object.entries(POLICY_FLAGS).flatMap(([given, flag]) => (isUnused(given) ? optionName(flag) : []));
  return noEffect([...settings, ...others], purpose);
}

/** For work at one δ, where an allowance serves only to find a δ that is not given, and nothing is judged. */
export function unusedAtDelta(request: StudyRequest & { readonly delta?: number }, purpose: string): Diagnostic[] {
  const isUsed = (given: Given): boolean =>
    given !== 'requiredDelta' && (given !== 'allowance' || request.delta === undefined);
  return unusedFlags(request, isUsed, request.delta === undefined ? purpose : `${purpose} at a given δ`);
}

export function noEffect(flags: readonly Words[], purpose: Words): Diagnostic[] {
  if (flags.length === 0) return [];
  const [has, it] = flags.length > 1 ? ['have', 'them'] : ['has', 'it'];
  return [diagnose(NO_EFFECT, worded`${joinWords(flags, ', ')} ${has} no effect on ${purpose}. Leave ${it} out.`)];
}
