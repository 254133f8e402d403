import { formatApart, formatDelta } from '../../model/figures.js';
import type { Refusal, RunResult } from '../../model/result.js';
import { labelOf } from './verdict.js';

/** One block among several. */
export interface Standing {
  readonly label: string;
  /** Its place among the report's entries. Absent for one that has no δ. */
  readonly entry?: number;
  readonly nominal: string;
  readonly threshold: string;
  readonly answer: string;
  readonly delta: number;
}

export function labelOfRefusal({ name, diagnostics }: Refusal): string {
  const controller = diagnostics[0]?.missed?.controller ?? name;
  return name === controller ? name : `${name} of ${controller}`;
}

/** The largest proved δ first; then those that miss their threshold, the nearest first; then those that cannot run. */
export function ranking(results: readonly RunResult[], refusals: readonly Refusal[]): Standing[] {
  const answered = results.map((result, entry): Standing => {
    const [nominal, threshold] = formatApart(result.nominalValue, result.threshold);
    return { label: labelOf(result), entry, nominal, threshold, answer: formatDelta(result), delta: result.delta };
  });
  const shortfallOf = ({ diagnostics: [{ missed }] }: Refusal): number =>
    missed ? Math.abs(missed.value - missed.threshold) : Number.MAX_VALUE;
  const refused = refusals
    .toSorted((first, second) => shortfallOf(first) - shortfallOf(second))
    .map((refusal): Standing => {
      const { missed } = refusal.diagnostics[0];
      const [nominal, threshold] = missed ? formatApart(missed.nominalValue, missed.threshold) : ['', ''];
      return {
        label: labelOfRefusal(refusal),
        nominal,
        threshold,
        answer: missed ? 'misses the threshold' : 'cannot run',
        delta: 0,
      };
    });
  return [...answered.sort((first, second) => second.delta - first.delta), ...refused];
}
