import { digitsOfChance } from '../../model/chances.js';
import { formatCount } from '../../model/counts.js';
import { formatValue } from '../../model/figures.js';
import { listOf } from '../../model/phrases.js';
import { shorten } from '../../model/quote.js';

const FEW_NAMES = 3;

/** Says how much of a list is left out; nothing when it is whole. */
export function omission(shown: number, total: number, what: string): string | undefined {
  return shown < total ? `This shows ${formatCount(shown)} of ${formatCount(total)} ${what}.` : undefined;
}

/** "A, B, C and 4 more" */
export function listOfFew(names: readonly string[]): string {
  const rest = names.length - FEW_NAMES;
  return listOf(rest > 1 ? [...names.slice(0, FEW_NAMES), `${formatCount(rest)} more`] : names);
}

/** Short enough for the label of an edge. */
export function observationsText(observations: readonly string[]): string {
  const [first = '', ...others] = observations;
  const all = observations.join(', ');
  return others.length === 0 || all.length <= 24 ? shorten(all, 24) : `${shorten(first, 18)} and ${others.length} more`;
}

/** For a column of figures, in which a long run of zeros is hard to read. A tiny one has two digits unless more are asked for. */
export function figure(value: number, digits = 4): string {
  if (value === 0 || !(Math.abs(value) < 1e-4)) return formatValue(value, digits);
  return digits > 4 ? Number(value.toPrecision(digits)).toExponential() : value.toExponential(1);
}

export function probabilityFigure(probability: number, digits = 4): string {
  return figure(probability, digitsOfChance(probability, digits));
}

/** A name that every file system takes. */
export function fileName(subject: string, suffix: string): string {
  const words = subject.replace(/\.(leeway|pomdpx?)$/i, '').match(/[\p{L}\p{N}_]+/gu) ?? ['report'];
  return `${[...words.join('-')].slice(0, 50).join('')}-${suffix}`;
}
