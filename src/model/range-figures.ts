import { formatBound, formatDelta, nounOf, roundDown, roundUp } from './figures.js';
import { percentOf } from './percent.js';
import type { RunResult } from './result.js';

/** "0.7882..0.929", rounded outward. */
export function formatEnds(least: number, most: number, digits = 4): string {
  // A written end, or what it leaves of 1, is a hair off its decimals.
  const [low, high] = [least, most].map((end) => Number(end.toPrecision(13)));
  return `${roundDown(low, digits)}..${roundUp(high, digits)}`;
}

/** "with 95% confidence the value is at least 87.7, and the sensor may drift a further δ = 0.2134" */
export function describeSupport(result: RunResult): string | undefined {
  const { supportedValue, confidence, objective } = result;
  if (supportedValue === undefined) return undefined;
  const ground = confidence === undefined ? "within the sensor's ranges" : `with ${percentOf(confidence)}% confidence`;
  const digits = Math.max(
    4,
    Math.ceil(Math.log10(Math.abs(supportedValue))),
    result.goal ? ninesOf(supportedValue) + 2 : 0,
  );
  const bound = formatBound(supportedValue, objective, Math.min(digits, 12));
  return `${ground} the ${nounOf(result)} is ${bound}, and the sensor may drift a further ${formatDelta(result)}`;
}

function ninesOf(chance: number): number {
  return Math.floor(-Math.log10(1 - chance));
}
