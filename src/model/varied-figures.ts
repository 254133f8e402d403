import { digitsOfChance } from './chances.js';
import { formatChancesApart, roundDown, roundUp } from './figures.js';
import type { ConstantRange } from './outcome.js';
import type { EvaluationResult, RunResult } from './result.js';

/** "0.1 to 0.2134", rounded inward so that it stays true. */
export function formatRange({ nominal, low, high, status }: ConstantRange): string {
  const [from, to] = [
    Math.min(roundUp(low, digitsOfChance(low)), nominal),
    Math.max(roundDown(high, digitsOfChance(high)), nominal),
  ];
  return `${from} to ${to}${status === 'certified' ? '' : ', and perhaps further'}`;
}

/** What a result says of its varied constants, in sentences. Empty if it has none. */
export function describeVaried(result: RunResult | EvaluationResult): string[] {
  const { varied, worstConstants } = result;
  if (!varied) return [];
  const names = Object.keys(varied);
  const subject = names.length > 1 ? `each of ${new Intl.ListFormat('en').format(names)}` : names[0];
  const moves = Object.entries(worstConstants ?? {}).map(
    ([name, worst]) => `${name} ${formatChancesApart(varied[name], worst).join(' → ')}`,
  );
  const ranges = 'constantRanges' in result ? (result.constantRanges ?? []) : [];
  const alone = names.length > 1 ? ' on its own' : '';
  return [
    `δ is how far ${subject} may be off, fixed for the run. Nothing else moves.`,
    ...(moves.length > 0 ? [`Worst found: ${moves.join(', ')}.`] : []),
    ...ranges.map((range) => `Admissible${alone}: ${range.name} from ${formatRange(range)}.`),
  ];
}
