import type { Cell } from '../../formats/counts/cells.js';
import { opposite } from '../../formats/counts/headings.js';
import { isTotal } from '../../formats/counts/labels.js';
import { readCounts, type DoubtfulCount } from '../../formats/counts/numbers.js';
import { refuseCell } from '../../formats/counts/refusal.js';
import { addUp, readShares, type RoundedLine } from '../../formats/counts/shares.js';
import type { CountsTable } from '../../formats/counts/table.js';
import { UNKNOWN_LABEL, WRONG_TOTAL } from '../../formats/rules.js';
import type { Place } from '../../model/diagnostic.js';
import { sumOf } from '../../model/measurements.js';
import { quote } from '../../model/quote.js';
import type { Meanings, TableNames } from './table-names.js';
import { areNumbered } from './table-order.js';
import { choices, EITHER_DIRECTION, labelsBy, linesBy, sidesOf, type Orientation, type Sides } from './table-sides.js';

/**
 * A table with its labels understood. Its rows are the true states, whichever way the file has them. In a transition they
 * are the states that are left.
 */
export interface ConfusionMatrix extends Orientation, Figures {
  readonly table: CountsTable;
  /** The axis of the frame whose digits the rows are. */
  readonly axis: number;
  /** By column. */
  readonly outcomes: readonly number[];
  readonly outcomeNames: readonly string[];
  /** The outcomes that have no column. */
  readonly lacking: readonly string[];
  readonly rows: readonly MatrixRow[];
}

interface Figures {
  readonly doubtfulCount?: DoubtfulCount;
  readonly rounded?: RoundedLine;
}

export interface MatrixRow {
  readonly digit: number;
  /** "cracked", or "wear = 2" */
  readonly name: string;
  /** The column that has this row's label. */
  readonly namesake?: number;
  /** Counts, or probabilities. */
  readonly numbers: readonly number[];
  readonly place: Place;
}

const TOTAL = -1;

/** Throws an `InputError` with a place in the file. */
export function confusionMatrix(written: CountsTable, names: TableNames): ConfusionMatrix {
  const sides = sidesOf(written, names);
  const { table, axis, actual, observed, direction, fitsBothWays, cues, isByOrder, find } = sides;
  const { source } = table;
  const [stateLabels, outcomeLabels] = labelsBy(direction, table);
  const columns = numbered(sides, outcomeLabels, observed, names);
  const digits = numbered(sides, stateLabels, actual, names);
  const { lines, ...figures } =
    names.node.form === 'counts' ? countsOf(sides, digits, columns) : sharesOf(sides, names);
  const labels = stateLabels.filter(isCounted(digits));
  const states = digits.filter(isCounted(digits));
  const namesakes = labels.map(({ text }, row) => find(text, observed) ?? find(actual.names[states[row]], observed));
  // A log has no zeros. But a class that was never reported may still be.
  const unseen = table.layout === 'log' ? namesakes.flatMap((namesake) => namesake ?? []) : [];
  const outcomes = [...new Set([...columns.filter(isCounted(columns)), ...unseen])];
  const columnOf = new Map(outcomes.map((outcome, column) => [outcome, column]));
  const { name: variable } = names.scope.frame.axes[axis];
  const rows = labels.map(({ start, end }, row): MatrixRow => {
    const value = actual.names[states[row]];
    return {
      digit: states[row],
      name: names.scope.isFlat ? value : `${variable} = ${value}`,
      namesake: columnOf.get(namesakes[row] ?? TOTAL),
      numbers: outcomes.map((_, column) => lines[row].at(column) ?? 0),
      place: direction === 'rows' ? source.place(start) : source.place(start, end),
    };
  });
  return {
    ...figures,
    table,
    direction,
    fitsBothWays,
    cues,
    isByOrder,
    axis,
    outcomes,
    outcomeNames: outcomes.map((outcome) => observed.names[outcome]),
    lacking: observed.names.filter((_, outcome) => !columnOf.has(outcome)),
    rows,
  };
}

function countsOf(
  { table, direction }: Sides,
  digits: readonly number[],
  columns: readonly number[],
): Figures & { lines: number[][] } {
  const isByRows = direction === 'rows';
  const written = table.rows.map((row) => row.cells);
  const { counts, doubtfulCount = table.doubtfulCount } = readCounts(written, table.separator, table.source);
  checkTotals(table, counts, isByRows ? digits : columns, isByRows ? columns : digits);
  const lines = digits.map((_, index) => (isByRows ? counts[index] : counts.map((line) => line[index])));
  return { lines: lines.filter(isCounted(digits)).map((line) => line.filter(isCounted(columns))), doubtfulCount };
}

function sharesOf({ table, direction, isByOrder }: Sides, names: TableNames): Figures & { lines: number[][] } {
  const other = opposite(direction);
  const advice = names.request.isTransition
    ? `However, the ${other} do add up correctly. If they are the states before the step, write 'by ${other}'.`
    : `However, the ${other} do add up correctly. If they are the true states, write 'by ${other}'. If they are the readings, the table was normalised in the wrong direction, so save the counts instead.`;
  const isCrossing = (table.layout === 'labelled' || isByOrder) && addUp(linesBy(other, table, names));
  const { shares, rounded } = readShares(
    linesBy(direction, table, names),
    table.source,
    table.layout === 'log' ? 'distribution of' : direction.slice(0, -1),
    isCrossing ? { advice, changes: [{ direction: other }] } : undefined,
  );
  return { lines: shares, rounded };
}

function isCounted(numbers: readonly number[]): (item: unknown, index: number) => boolean {
  return (_, index) => numbers[index] !== TOTAL;
}

/** What each label stands for, or `TOTAL`. */
function numbered(sides: Sides, labels: readonly Cell[], meanings: Meanings, names: TableNames): number[] {
  const { source, layout } = sides.table;
  const seen = new Map<number, string>();
  return labels.map((label) => {
    const number = sides.find(label.text, meanings) ?? (isTotal(label.text) && layout !== 'log' ? TOTAL : undefined);
    if (number === undefined) return refuseUnknown(sides.table, label, labels, meanings, names);
    if (seen.has(number)) {
      const advice =
        layout === 'log'
          ? `It is also spelt ${quote(seen.get(number) as string)}. Use the same spelling everywhere.`
          : "Add the two sets of numbers together, or correct one label. If the file holds several tables, choose one in the rule with 'where'.";
      refuseCell(source, label, UNKNOWN_LABEL, `${quote(label.text)} appears twice. ${advice}`);
    }
    seen.set(number, label.text);
    return number;
  });
}

function refuseUnknown(
  { source, layout }: CountsTable,
  label: Cell,
  labels: readonly Cell[],
  meanings: Meanings,
  { request }: TableNames,
): never {
  const { noun, names } = meanings;
  const cause = label.text ? `The model has no ${noun} ${quote(label.text)}.` : `This cell must name its ${noun}.`;
  const message = `${cause} ${choices(label.text, names)}`;
  const refuse = (hint: string, changes?: typeof EITHER_DIRECTION): never =>
    refuseCell(source, label, UNKNOWN_LABEL, message + hint, changes);
  const named = ' Save the table with names on its rows and its columns.';
  if (layout === 'labelled' && areNumbered(labels, meanings, request.roleOf)) {
    const hint = ` Or, if the numbers follow the order in which the model declares its names, add 'by rows' or 'by columns' to the rule.`;
    return refuse(named + hint, EITHER_DIRECTION);
  }
  if (!/^[\d.]+$/.test(label.text)) return refuse('');
  return refuse(layout === 'log' ? " Save the log with names, or number the model's classes, as in 'seen[2]'." : named);
}

/** `down` and `across` are what the file's rows and columns stand for. */
function checkTotals(
  table: CountsTable,
  counts: readonly number[][],
  down: readonly number[],
  across: readonly number[],
): void {
  table.rows.forEach(({ cells }, row) =>
    cells.forEach((cell, column) => {
      const total = counts[row][column];
      if (across[column] === TOTAL) checkTotal(table, cell, total, counts[row].filter(isCounted(across)));
      else if (down[row] === TOTAL)
        checkTotal(
          table,
          cell,
          total,
          counts.filter(isCounted(down)).map((line) => line[column]),
        );
    }),
  );
}

function checkTotal(table: CountsTable, cell: Cell, total: number, counts: readonly number[]): void {
  if (total === sumOf(counts)) return;
  refuseCell(
    table.source,
    cell,
    WRONG_TOTAL,
    `This total is ${total}, but its counts add up to ${sumOf(counts)}. Correct the numbers, or remove the totals.`,
  );
}
