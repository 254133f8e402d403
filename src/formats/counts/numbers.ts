import { sumOf } from '../../model/measurements.js';
import { quote } from '../../model/quote.js';
import { NOT_A_COUNT } from '../rules.js';
import type { Source } from '../source.js';
import { isNumeric, type Cell } from './cells.js';
import { refuseCell } from './refusal.js';

const GROUPED = /^[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]0+)?$/;
/** A thousand and more, or a number with three decimals. */
const DOUBTFUL = /^[1-9]\d{0,2}[.,]\d{3}$/;

const NEEDS_COUNTS =
  'Proportions do not say how many samples there were, so save the counts without normalising them. ' +
  "To treat the proportions as exact probabilities, write 'probabilities from'.";

/** A cell whose mark was taken for a thousands mark, and may be a decimal one. */
export interface DoubtfulCount {
  readonly text: string;
  readonly line: number;
  readonly count: number;
  readonly decimal: number;
}

/** Reads each cell as a count. Where a mark may be a decimal one, the rest of the table must make that unlikely. */
export function readCounts(
  rows: readonly (readonly Cell[])[],
  separator: string,
  source: Source,
): { counts: number[][]; doubtfulCount?: DoubtfulCount } {
  const refuse = (cell: Cell, message: string): never =>
    refuseCell(source, cell, NOT_A_COUNT, message, message.endsWith(NEEDS_COUNTS) ? [{ form: 'probabilities' }] : []);
  const cells = rows.flat();
  const counts = rows.map((row) =>
    row.map((cell) => {
      const count = countIn(cell.text);
      return Number.isInteger(count) && count >= 0 ? count : refuse(cell, whyNoCount(cell.text, count, rows));
    }),
  );
  const doubtful = cells.find(({ text }) => DOUBTFUL.test(text));
  if (!doubtful) return { counts };
  if (areShares(rows)) refuse(doubtful, `${quote(doubtful.text)} is a proportion, not a count. ${NEEDS_COUNTS}`);
  const unclear = [',', '.'].find((mark) => !marksThousands(mark, cells, separator));
  const cell = cells.find(({ text }) => DOUBTFUL.test(text) && text.at(-4) === unclear);
  if (!cell) return { counts, doubtfulCount: doubtAbout(doubtful, cells, separator, source) };
  const readings = `${countIn(cell.text)} or ${decimalIn(cell.text)}`;
  return refuse(
    cell,
    `${quote(cell.text)} could be ${readings}. Save the counts with no thousands separators or decimals.`,
  );
}

/** No doubt is left where commas part the cells, or where another cell can only have this mark for thousands. */
function doubtAbout(cell: Cell, cells: readonly Cell[], separator: string, source: Source): DoubtfulCount | undefined {
  const { text, start } = cell;
  const mark = text.at(-4);
  const isProof = (other: Cell): boolean => GROUPED.exec(other.text)?.[1] === mark && !DOUBTFUL.test(other.text);
  if (mark === separator || cells.some(isProof)) return undefined;
  return { text, line: source.place(start).range?.start.line ?? 0, count: countIn(text), decimal: decimalIn(text) };
}

export function countIn(written: string): number {
  // A paper gives the share beside the count.
  const text = written.replace(/ ?\([\d.,]+ ?%\)$/, '');
  const mark = GROUPED.exec(text)?.[1];
  return decimalIn(mark ? text.replaceAll(mark, '') : text);
}

export function decimalIn(text: string): number {
  return isNumeric(text) ? Number(text.replace(',', '.').replace('−', '-')) + 0 : NaN;
}

function whyNoCount(text: string, number: number, rows: readonly (readonly Cell[])[]): string {
  if (text === '') return 'This cell is empty. Write its count, or 0 for none.';
  if (number < 0) return `${quote(text)} is negative. A count must be a whole number, 0 or more.`;
  if (isNumeric(text) && (text.endsWith('%') || number < 1 || areShares(rows)))
    return `${quote(text)} is a proportion, not a count. ${NEEDS_COUNTS}`;
  return `${quote(text)} is not a count. Write how many samples there were, as a whole number.`;
}

/** Whether, with decimal marks, every row adds up to 1 or 100, or every column does, or the whole table. */
function areShares(rows: readonly (readonly Cell[])[]): boolean {
  if (rows.some((row) => row.length !== rows[0].length)) return false;
  const numbers = rows.map((row) => row.map(({ text }) => decimalIn(text)));
  const columns = numbers[0].map((_, column) => numbers.map((row) => row[column]));
  const addUpTo = (lines: number[][], whole: number): boolean =>
    lines.every((line) => sumOf(line) === 0 || Math.abs(sumOf(line) / whole - 1) < 0.002);
  return [numbers, columns, [numbers.flat()]].some((lines) => addUpTo(lines, 1) || addUpTo(lines, 100));
}

function marksThousands(mark: string, cells: readonly Cell[], separator: string): boolean {
  if (cells.some(({ text }) => text.includes(mark) && GROUPED.exec(text)?.[1] !== mark)) return false;
  // Where commas part the cells, the decimal mark is a point.
  if (separator === ',') return mark === ',';
  // A format with three decimals would have given them to every cell.
  return cells.some(({ text }) => !DOUBTFUL.test(text));
}
