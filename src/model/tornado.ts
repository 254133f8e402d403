// How far each constant alone moves the value over its stated range.
import { digitsOfChance } from './chances.js';
import { formatChance, formatValue, isEndless, roundDown, roundUp } from './figures.js';
import type { RunResult } from './result.js';
import { scaleOfRun } from './scale.js';

/** One end of a bar. */
export interface TornadoEnd {
  /** On the result's scale, so it may be a chance of failure. */
  readonly value: number;
  /** Rounded outward. */
  readonly text: string;
  /** The constant's value there. */
  readonly at: string;
}

export interface TornadoBar {
  readonly name: string;
  /** "0.04..0.08" */
  readonly range: string;
  readonly least: TornadoEnd;
  readonly greatest: TornadoEnd;
  /** Empty for a bar that is exact and keeps to the good side of the threshold. */
  readonly remark: string;
}

export const ONE_AT_A_TIME =
  'Each constant moves alone here, while the others keep their nominal values. Together they can do more harm.';

/** The widest first. Empty without stated ranges. */
export function tornadoOf(result: RunResult): TornadoBar[] {
  const scale = scaleOfRun(result);
  const bars = (result.constantRanges ?? []).flatMap(({ name, stated, swing, ...admissible }): TornadoBar[] => {
    if (!stated || !swing) return [];
    const ends = [
      { value: scale.of(swing.least), at: swing.leastAt },
      { value: scale.of(swing.greatest), at: swing.greatestAt },
    ];
    const [least, greatest] = (scale.showsFailure ? ends.toReversed() : ends).map(({ value, at }, end) => ({
      value,
      text: formatBoundOf(value, end === 0 ? roundDown : roundUp),
      at: formatChance(at),
    }));
    const crosses = result.objective === 'cost' ? swing.greatest > result.threshold : swing.least < result.threshold;
    const isAdmissible = admissible.low <= stated.low && admissible.high >= stated.high;
    const remark = remarkOn(crosses && !isAdmissible, swing.status === 'certified');
    return [{ name, range: `${stated.low}..${stated.high}`, least, greatest, remark }];
  });
  const widthOf = ({ least, greatest }: TornadoBar): number => greatest.value - least.value;
  return bars.sort((first, second) => widthOf(second) - widthOf(first) || 0);
}

function formatBoundOf(value: number, round: typeof roundDown): string {
  return isEndless(value) ? formatValue(value) : String(round(value, digitsOfChance(value, 5)));
}

function remarkOn(crosses: boolean, isExact: boolean): string {
  if (isExact) return crosses ? 'crosses the threshold' : '';
  return crosses ? 'bounds only, may cross the threshold' : 'bounds only';
}
