// The cells of a table of probabilities or percentages.
import { sumOf } from '../../model/measurements.js';
import { quote } from '../../model/quote.js';
import { NOT_A_PROBABILITY, WRONG_SUM } from '../rules.js';
import type { Source } from '../source.js';
import type { Cell, Line } from './cells.js';
import { countIn, decimalIn } from './numbers.js';
import { refuseCell, type RuleChange } from './refusal.js';

/** The probabilities of one state. */
export interface ShareLine {
  readonly label: Cell;
  readonly cells: Line;
}

/** A line that was scaled, as its rounded figures do not quite add up. */
export interface RoundedLine {
  readonly label: Cell;
  readonly sum: string;
}

/** What numbers of single precision leave. */
const NOISE = 1e-6;
/** More than this might be a typing mistake, however few the decimals. */
const MOST_ROUNDING = 0.002;
const NOTHING = /^[-–—.]?$/;

/** Whether each line adds up, or is all 0. */
export function addUp(lines: readonly ShareLine[]): boolean {
  const whole = wholeOf(lines);
  return lines.every(({ cells }) => isRight(cells, whole));
}

/** Each line adds up to 1, or is all 0. `crossing` is given where the other direction adds up. Throws an `InputError`. */
export function readShares(
  lines: readonly ShareLine[],
  source: Source,
  noun: string,
  crossing?: { readonly advice: string; readonly changes: readonly RuleChange[] },
): { shares: number[][]; rounded?: RoundedLine } {
  const whole = wholeOf(lines);
  const cells = lines.flatMap((line) => line.cells);
  const misfit = lines.find((line) => !isRight(line.cells, whole));
  const isCount = ({ text }: Cell): boolean => Number.isInteger(countIn(text)) && countIn(text) >= 0;
  const bad = cells.find((cell) => !isRest(cell) && !(numberIn(cell, whole) >= 0));
  if (bad) {
    const message = `${quote(bad.text)} is not a probability. Write a number from 0 to 1, or a percentage.`;
    refuseCell(source, bad, NOT_A_PROBABILITY, message);
  }
  const sumIn = (line: Line): string => String(Number(sumOf(numbersIn(line, whole)).toPrecision(10)));
  if (misfit) {
    const cause = `The ${noun}${misfit.label.text && ` ${quote(misfit.label.text)}`} adds up to ${sumIn(misfit.cells)}, not to ${whole}.`;
    if (crossing) refuseCell(source, misfit.label, WRONG_SUM, `${cause} ${crossing.advice}`, crossing.changes);
    const mayBeCounts = cells.every(isCount) && cells.some(({ text }) => countIn(text) > 1);
    const advice = mayBeCounts
      ? "If these are numbers of samples, write 'counts from'. Otherwise correct a cell."
      : "Correct a cell, or write 'rest' in the cell that should get the remaining probability.";
    refuseCell(source, misfit.label, WRONG_SUM, `${cause} ${advice}`, mayBeCounts ? [{ form: 'counts' }] : []);
  }
  let rounded: RoundedLine | undefined;
  const shares = lines.map(({ label, cells: line }) => {
    const numbers = numbersIn(line, whole);
    const sum = sumOf(numbers);
    if (sum > 0 && Math.abs(sum / whole - 1) > NOISE) rounded ??= { label, sum: sumIn(line) };
    const isExact = sum === 0 || Math.abs(sum / whole - 1) < line.length * Number.EPSILON;
    return numbers.map((number) => number / (isExact ? whole : sum));
  });
  return { shares, rounded };
}

/** 1, or 100 for percentages. One table does not mix them, unless by a `%`. */
function wholeOf(lines: readonly ShareLine[]): number {
  const plain = lines.map(({ cells }) => sumOf(cells.map(({ text }) => decimalIn(text) || 0))).filter(Boolean);
  if (plain.length === 0) return lines.some(({ cells }) => cells.some(({ text }) => text.endsWith('%'))) ? 100 : 1;
  return plain.filter((sum) => sum > 2).length * 2 > plain.length ? 100 : 1;
}

function isRest({ text }: Cell): boolean {
  return text.toLowerCase() === 'rest';
}

/** A blank is 0, which the sum confirms. */
function numberIn({ text }: Cell, whole: number): number {
  if (NOTHING.test(text)) return 0;
  if (text.endsWith('%')) return decimalIn(text.slice(0, -1).trim()) / (100 / whole);
  const [, above, below] = /^(\d+) ?\/ ?([1-9]\d*)$/.exec(text) ?? [];
  if (above) return (whole * Number(above)) / Number(below);
  return Number.isNaN(decimalIn(text)) ? countIn(text) : decimalIn(text);
}

function numbersIn(cells: Line, whole: number): number[] {
  const numbers = cells.map((cell) => (isRest(cell) ? 0 : numberIn(cell, whole)));
  const left = whole - sumOf(numbers);
  const takesRest = left > cells.length * whole * Number.EPSILON;
  return numbers.map((number, index) => (takesRest && isRest(cells[index]) ? left : number));
}

function isRight(cells: Line, whole: number): boolean {
  const numbers = numbersIn(cells, whole);
  const sum = sumOf(numbers);
  const decimals = cells.reduce((most, { text }) => Math.max(most, decimalsIn(text, whole)), 0);
  const rounding = (numbers.filter(Boolean).length * 10 ** -decimals) / 2;
  return sum === 0 || Math.abs(sum / whole - 1) <= Math.min(rounding, MOST_ROUNDING) + NOISE;
}

/** As a share of 1. */
function decimalsIn(text: string, whole: number): number {
  return (/[.,](\d+)/.exec(text)?.[1].length ?? 0) + (whole === 100 || text.endsWith('%') ? 2 : 0);
}
