import type { RunResult } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { ONE_AT_A_TIME, tornadoOf, type TornadoEnd } from '../../model/tornado.js';
import { indent, table } from './table.js';

/** The tornado diagram as a table. */
export function tornadoLines(result: RunResult): string[] {
  const bars = tornadoOf(result);
  if (bars.length === 0) return [];
  const scale = scaleOfRun(result);
  const [nominal, threshold] = scale.apart(result.nominalValue, result.threshold);
  const end = ({ text, at }: TornadoEnd): string => `${text} (at ${at})`;
  const rows = bars.map(({ name, range, least, greatest, remark }) => [name, range, end(least), end(greatest), remark]);
  return [
    '',
    `The ${scale.noun} over each range, widest first (nominal ${nominal}, threshold ${threshold})`,
    ...indent([
      ...table([['constant', 'range', 'least', 'greatest', ''], ...rows]),
      ...(bars.length > 1 ? [ONE_AT_A_TIME] : []),
    ]),
  ];
}
