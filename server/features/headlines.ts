// What a lens and a hover say in one line.
import type { ControllerSummary, ModelSummary } from '../../src/analysis/requests.js';
import { counted } from '../../src/model/counts.js';
import { formatDelta, formatValue, nounOf } from '../../src/model/figures.js';
import type { Shortfall } from '../../src/model/outcome.js';
import { describeSupport } from '../../src/model/range-figures.js';
import type { RunResult } from '../../src/model/result.js';
import { formatHeadline, scaleOfRun } from '../../src/model/scale.js';
import { formatOpenZeros } from '../../src/model/zero-figures.js';

const SHORTFALLS: Record<Shortfall, string> = {
  running: 'searching…',
  timeout: 'time limit reached',
  stopped: 'stopped',
  precision: 'limit of precision',
};

export function headline(result: RunResult): string {
  const support = describeSupport(result);
  const scale = scaleOfRun(result);
  // δ goes first, as the sentence is cut off in an editor that shares the window with a report.
  const parts = support
    ? [formatDelta(result), support, `nominal ${scale.format(result.nominalValue)}`]
    : [formatHeadline(result)];
  if (result.reason) parts.push(result.reason);
  if (result.openZeros) parts.push(formatOpenZeros(result.openZeros));
  if (result.hasUncheckedZeros && !result.shortfall) parts.push('zeros not checked');
  if (result.policyBound !== undefined) parts.push(`policy's own bound ${formatValue(result.policyBound)}`);
  if (result.shortfall) parts.push(SHORTFALLS[result.shortfall]);
  return parts.join(' · ');
}

export function describeModel({ states, actions, observations }: ModelSummary): string {
  return [counted(states, 'state'), counted(actions, 'action'), counted(observations, 'observation')].join(' · ');
}

export function describeController({ nodes, objective, nominalValue }: ControllerSummary): string {
  if (nominalValue === undefined) return counted(nodes, 'node');
  return `${counted(nodes, 'node')} · nominal ${nounOf({ objective })} ${formatValue(nominalValue)}`;
}
