import { digitsOfChance } from '../../model/chances.js';
import { formatCount } from '../../model/counts.js';
import { formatValue } from '../../model/figures.js';

/** Says how much of a list is left out; nothing when it is whole. */
export function omission(shown: number, total: number, what: string): string | undefined {
  return shown < total ? `Showing ${formatCount(shown)} of ${formatCount(total)} ${what}.` : undefined;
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
