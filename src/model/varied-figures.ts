import { digitsOfChance } from './chances.js';
import { formatChancesApart, roundDown, roundUp } from './figures.js';
import type { ConstantRange } from './outcome.js';
import type { EvaluationResult, RunResult } from './result.js';
import type { StatedRange } from './varied.js';

/** "0.1 to 0.2134", rounded inward so that it stays true. */
export function formatRange({ nominal, low, high, status, stated }: Omit<ConstantRange, 'name'>): string {
  const [from, to] = [
    Math.min(roundUp(low, digitsOf(low, high)), nominal),
    Math.max(roundDown(high, digitsOf(high, low)), nominal),
  ];
  if (stated?.low === low && stated.high === high) return `${low} to ${high}, all of its range`;
  return `${from} to ${to}${status === 'certified' ? '' : ', and perhaps further'}`;
}

/** A narrow range far from 0 needs more digits. */
function digitsOf(end: number, otherEnd: number): number {
  const shared = Math.floor(Math.log10(Math.abs(end / (otherEnd - end))));
  return Math.abs(end) > 1 && shared > 1 ? Math.min(3 + shared, 12) : digitsOfChance(end);
}

/** The values of one constant that a share of its stated range covers. */
export function formatCovered(nominal: number, { low, high }: StatedRange, share: number): string {
  if (share === 1) return `${low} to ${high}`;
  const [from, to] = [low, high].map((end) => Number((nominal + share * (end - nominal)).toPrecision(15)));
  return formatRange({ nominal, low: from, high: to, status: 'certified' });
}

/** What a result says of its varied constants, in sentences. Empty if it has none. */
export function describeVaried(result: RunResult | EvaluationResult): string[] {
  const { varied, statedRanges, worstConstants, delta } = result;
  if (!varied) return [];
  const names = Object.keys(varied);
  const subject = names.length > 1 ? `each of ${new Intl.ListFormat('en').format(names)}` : names[0];
  const moves = Object.entries(worstConstants ?? {}).map(
    ([name, worst]) => `${name} ${formatChancesApart(varied[name], worst).join(' → ')}`,
  );
  const ranges = 'constantRanges' in result ? (result.constantRanges ?? []) : [];
  const isMet = names.length > 1 ? 'If the other constants are exact, the threshold is met' : 'The threshold is met';
  const covered = Object.entries(statedRanges ?? {}).map(
    ([name, range]) => `${name} from ${formatCovered(varied[name], range, delta)}`,
  );
  const meaning = statedRanges
    ? [
        `δ is the share of the way that ${subject} may go from its nominal value to either end of its range. Each constant stays fixed during a run, and everything else is taken as exact.`,
        `This δ covers${names.length > 1 ? ', all at once' : ''}: ${covered.join(', ')}.`,
      ]
    : [
        `δ is how far ${subject} may be off. The error stays fixed during a run, and everything else is taken as exact.`,
      ];
  return [
    ...meaning,
    ...(moves.length > 0 ? [`The most harmful values found are ${moves.join(', ')}.`] : []),
    ...ranges.map((range) => `${isMet} for ${range.name} from ${formatRange(range)}.`),
  ];
}
