import type { Cell } from '../../formats/counts/cells.js';
import { isTotal, labelFinder } from '../../formats/counts/labels.js';
import { readCounts } from '../../formats/counts/numbers.js';
import type { CountsTable } from '../../formats/counts/table.js';
import { TRANSPOSED, UNKNOWN_LABEL, WRONG_TOTAL } from '../../formats/rules.js';
import type { Place, Rule } from '../../model/diagnostic.js';
import { sumOf } from '../../model/measurements.js';
import { quote } from '../../model/quote.js';
import type * as ast from '../generated/ast.js';
import { nearestName } from '../names/nearest.js';
import { sourcesOf } from '../workspace/sources.js';
import type { Domain } from './frame.js';
import type { Scope } from './scope.js';

/** A table of counts, with its labels understood. */
export interface ConfusionMatrix {
  readonly file: string;
  /** The axis of the frame whose digits the rows are. */
  readonly axis: number;
  /** By column. */
  readonly observations: readonly number[];
  readonly rows: readonly { readonly digit: number; readonly counts: readonly number[]; readonly place: Place }[];
}

/** What the labels along one side of a table may stand for. */
interface Meanings {
  readonly noun: string;
  readonly names: readonly string[];
  find(label: string): number | undefined;
}

const TOTAL = -1;
const MOST_NAMES_LISTED = 8;
const TRANSPOSE = 'Transpose it: each row is a true state, and each column what was observed.';

/** Throws an `InputError` with a place in the file. */
export function confusionMatrix(node: ast.CountsFile, scope: Scope): ConfusionMatrix {
  const table = sourcesOf(node).countsTable(node);
  const { source } = table;
  const observed = meanings('observation', scope.items('observations').names);
  const { axes } = scope.frame;
  const named = scope.isFlat ? undefined : labelFinder(axes.map(({ name }) => name))(table.corner.text);
  const axis = named ?? (axes.length === 1 ? 0 : refuseCorner(table, scope, observed));
  const actual = meanings(
    scope.isFlat ? 'state' : `value of ${quote(axes[axis].name)}`,
    namesOf(axes[axis].domain, table),
  );
  const labels = table.rows.map(({ label }) => label);
  const heading = table.reversedBy === table.corner && named !== undefined ? undefined : table.reversedBy;
  if (heading) {
    const message = `By ${quote(heading.text)}, the rows of this table are predictions. ${TRANSPOSE} If they are so already, change this heading.`;
    refuseAt(table, heading, TRANSPOSED, message);
  }
  if (isTransposed(table, actual, observed)) refuseTransposed(table);
  const observations = numbered(table, table.columns, observed);
  const digits = numbered(table, labels, actual);
  const cells = table.rows.map((row) => row.cells);
  const counts = readCounts(cells, table.separator, source);
  const isCounted = (numbers: readonly number[]) => (_: unknown, index: number) => numbers[index] !== TOTAL;
  cells.forEach((row, down) =>
    row.forEach((cell, across) => {
      if (observations[across] === TOTAL)
        checkTotal(table, cell, counts[down][across], counts[down].filter(isCounted(observations)));
      else if (digits[down] === TOTAL)
        checkTotal(
          table,
          cell,
          counts[down][across],
          counts.filter(isCounted(digits)).map((line) => line[across]),
        );
    }),
  );
  const rows = labels.map(({ start }, down) => ({
    digit: digits[down],
    counts: counts[down].filter(isCounted(observations)),
    place: source.place(start),
  }));
  return {
    file: source.file,
    axis,
    observations: observations.filter(isCounted(observations)),
    rows: rows.filter(isCounted(digits)),
  };
}

function meanings(noun: string, names: readonly string[]): Meanings {
  return { noun, names, find: labelFinder(names) };
}

function namesOf({ size, show }: Domain, table: CountsTable): string[] {
  if (size > 1e6)
    refuseAt(
      table,
      table.corner,
      UNKNOWN_LABEL,
      'This variable has over a million values, too many to label rows. Use a coarser one.',
    );
  return Array.from({ length: size }, (_, digit) => show(digit));
}

function refuseAt({ source }: CountsTable, { start, end }: Cell, rule: Rule, message: string): never {
  return source.refuse(rule, message, start, end);
}

function refuseCorner(table: CountsTable, { frame }: Scope, observed: Meanings): never {
  const { corner, rows } = table;
  const variables = frame.axes.map(({ name }) => name);
  if (rows.every(({ label }) => fits(label, observed)) && !table.columns.every((label) => fits(label, observed)))
    refuseTransposed(table);
  const cause = corner.text ? `The model has no variable ${quote(corner.text)}.` : 'The model has several variables.';
  const message = `${cause} This corner must name the one that labels the rows. ${choices(corner.text, variables)}`;
  return refuseAt(table, corner, UNKNOWN_LABEL, message);
}

function fits({ text }: Cell, { find }: Meanings): boolean {
  return find(text) !== undefined || isTotal(text);
}

function isTransposed({ rows, columns }: CountsTable, actual: Meanings, observed: Meanings): boolean {
  const reads = (down: Meanings, across: Meanings): boolean =>
    rows.every(({ label }) => fits(label, down)) && columns.every((label) => fits(label, across));
  return !reads(actual, observed) && reads(observed, actual);
}

function refuseTransposed(table: CountsTable): never {
  const { label } = table.rows[0];
  const message = `This table is transposed: its rows name observations, such as ${quote(label.text)}. ${TRANSPOSE}`;
  return refuseAt(table, label, TRANSPOSED, message);
}

/** What each label stands for, or `TOTAL`. */
function numbered(table: CountsTable, labels: readonly Cell[], { noun, names, find }: Meanings): number[] {
  const seen = new Set<number>();
  return labels.map((label) => {
    const number = find(label.text) ?? (isTotal(label.text) ? TOTAL : undefined);
    if (number === undefined) {
      const cause = label.text ? `The model has no ${noun} ${quote(label.text)}.` : `This cell must name its ${noun}.`;
      const hint = /^[\d.]+$/.test(label.text) ? ' Save the table with names on its rows and its columns.' : '';
      return refuseAt(table, label, UNKNOWN_LABEL, `${cause} ${choices(label.text, names)}${hint}`);
    }
    if (seen.has(number))
      refuseAt(table, label, UNKNOWN_LABEL, `${quote(label.text)} comes twice. Add the two up, or correct one label.`);
    seen.add(number);
    return number;
  });
}

function choices(written: string, names: readonly string[]): string {
  const nearest = nearestName(written, names);
  if (nearest) return `Did you mean ${quote(nearest)}?`;
  const more = names.length > MOST_NAMES_LISTED ? ' and more' : '';
  return `It has ${names.slice(0, MOST_NAMES_LISTED).map(quote).join(', ')}${more}.`;
}

function checkTotal(table: CountsTable, cell: Cell, total: number, counts: readonly number[]): void {
  if (total === sumOf(counts)) return;
  refuseAt(
    table,
    cell,
    WRONG_TOTAL,
    `This total is ${total}, but its counts add up to ${sumOf(counts)}. Correct them, or remove the totals.`,
  );
}
