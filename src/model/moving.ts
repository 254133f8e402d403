// Words for what nature may change, so that no text says "sensor" where something else moves.
import { listOf } from './phrases.js';
import { TABLES } from './pomdp.js';
import { driftOf, rangesOf, type Uncertainty } from './uncertainty.js';

/** A part of a model that can be in doubt. */
export type Part = (typeof PARTS)[number];
export const PARTS = [...TABLES, 'rewards'] as const;

const NAMES: Record<Part, string> = {
  sensor: 'the sensor',
  transitions: 'the transitions',
  initial: 'the start',
  rewards: 'the rewards',
};

/** The parts that drift, have ranges, or read a varied constant. */
export function movingParts(uncertainty: Uncertainty): Part[] {
  if (uncertainty.kind === 'constants') {
    const { rowOf, rewards } = uncertainty.varied;
    return PARTS.filter((part) => (part === 'rewards' ? rewards : rowOf[part]));
  }
  const parts: Part[] = [...driftOf(uncertainty).tables, ...rangedParts(uncertainty)];
  return PARTS.filter((part) => parts.includes(part));
}

export function rangedParts(uncertainty: Uncertainty): Part[] {
  return TABLES.filter((table) => rangesOf(uncertainty)[table]);
}

export function isOnlySensor(parts: readonly Part[] = []): boolean {
  return parts.every((part) => part === 'sensor');
}

/** "the sensor", "the transitions", "the start", "the rewards"; or "the model" for several. */
export function nameOfParts(parts: readonly Part[] = []): string {
  return parts.length > 1 ? 'the model' : NAMES[parts[0] ?? 'sensor'];
}

/** "the sensor and the transitions", where "the model" would say too much. */
export function listParts(parts: readonly Part[] = ['sensor']): string {
  return listOf(parts.map((part) => NAMES[part]));
}

/** What one choice of nature is called, as in "the nominal sensor" and "the most harmful model". */
export function nounOfParts(parts?: readonly Part[]): 'sensor' | 'model' {
  return isOnlySensor(parts) ? 'sensor' : 'model';
}

/** "the sensor's ranges" or "the model's ranges", from the parts that have some. */
export function nameOfRanges(ranged?: readonly Part[]): string {
  return `the ${nounOfParts(ranged)}'s ranges`;
}
