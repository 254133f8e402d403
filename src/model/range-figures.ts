import { digitsOfChance } from './chances.js';
import { formatDelta, roundDown, roundUp } from './figures.js';
import { listParts, nameOfRanges } from './moving.js';
import { percentOf } from './percent.js';
import type { RunResult } from './result.js';
import { scaleOfRun } from './scale.js';

/** "0.7882..0.929", rounded outward. */
export function formatEnds(least: number, most: number, digits = 4): string {
  // A written end, or what it leaves of 1, is a hair off its decimals.
  const [low, high] = [least, most].map((end) => Number(end.toPrecision(13)));
  return `${roundDown(low, digitsOfChance(low, digits))}..${roundUp(high, digitsOfChance(high, digits))}`;
}

/** "With 95% confidence the value is at least 87.7, and the sensor may drift a further δ = 0.2134." */
export function explainSupport(result: RunResult): string | undefined {
  const { supportedValue, confidence, ranged, drift } = result;
  if (supportedValue === undefined) return undefined;
  const ground =
    confidence === undefined ? `Within ${nameOfRanges(ranged)}` : `With ${percentOf(confidence)}% confidence`;
  const digits = Math.max(4, Math.ceil(Math.log10(Math.abs(supportedValue))));
  const scale = scaleOfRun(result);
  const bound = scale.bound(supportedValue, Math.min(digits, 12));
  return `${ground} the ${scale.noun} is ${bound}, and ${listParts(drift)} may drift a further ${formatDelta(result)}.`;
}
