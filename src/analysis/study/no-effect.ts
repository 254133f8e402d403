import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import type { Settings } from '../../model/problem.js';
import type { Target } from '../requests.js';
import { NO_EFFECT } from '../rules.js';

/** What a request may give that some work has no use for. */
export type Given = keyof Settings | 'controllerFile' | 'start' | 'unexpected' | 'nodeBudget';

/** Each by its flag. A new setting must be named here, and is then reported wherever it is not listed as used. */
function flagsOf({ overrides }: Target): Record<Given, string> {
  return {
    allowance: overrides?.allowance?.kind === 'threshold' ? '--threshold' : '--loss',
    variant: `--${overrides?.variant}`,
    horizon: '--horizon',
    discount: '--discount',
    floor: '--floor',
    support: '--support',
    perturb: '--perturb',
    constants: '--set',
    tolerance: '--tolerance',
    timeout: '--timeout',
    requiredDelta: '--require',
    controllerFile: '--controller',
    start: '--start',
    unexpected: '--unexpected',
    nodeBudget: '--node-budget',
  };
}

/** What decides the model, and what decides the controller besides. */
export const OF_MODEL: readonly Given[] = ['constants', 'discount'];
export const OF_CONTROLLER: readonly Given[] = [...OF_MODEL, 'controllerFile', 'start', 'unexpected', 'nodeBudget'];

/** Warns of what the request gives and `isUsed` rejects. A block's lines serve many commands, so they are let be. */
export function unusedFlags(target: Target, isUsed: (given: Given) => boolean, purpose: string): Diagnostic[] {
  const values: Partial<Record<Given, unknown>> = { ...target, ...target.overrides };
  const flags = Object.entries(flagsOf(target)) as [Given, string][];
  return noEffect(flags.filter(([given]) => values[given] !== undefined && !isUsed(given)).map(([, flag]) => flag), purpose);
}

/** For work at one δ, where an allowance serves only to find a δ that is not given, and nothing is judged. */
export function unusedAtDelta(target: Target & { readonly delta?: number }, purpose: string): Diagnostic[] {
  const isUsed = (given: Given): boolean => given !== 'requiredDelta' && (given !== 'allowance' || target.delta === undefined);
  return unusedFlags(target, isUsed, target.delta === undefined ? purpose : `${purpose} at a given δ`);
}

export function noEffect(flags: readonly string[], purpose: string): Diagnostic[] {
  if (flags.length === 0) return [];
  const [has, it] = flags.length > 1 ? ['have', 'them'] : ['has', 'it'];
  return [diagnose(NO_EFFECT, `${flags.join(', ')} ${has} no effect on ${purpose}. Leave ${it} out.`)];
}
