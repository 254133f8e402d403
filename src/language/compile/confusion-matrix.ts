import type { Cell } from '../../formats/counts/cells.js';
import { opposite, weighed, type Cue, type Direction } from '../../formats/counts/headings.js';
import { isTotal, labelFinder } from '../../formats/counts/labels.js';
import { readCounts, type DoubtfulCount } from '../../formats/counts/numbers.js';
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
import { outcomesOf, valuesOf } from './table-outcomes.js';

/** Which side of a table holds the true states, and what speaks for that. */
interface Orientation {
  readonly direction: Direction;
  /** Whether the labels would allow the other direction too. */
  readonly fitsBothWays: boolean;
  readonly cues: readonly Cue[];
}

/** A table of counts, with its labels understood. Its rows are the true states, whichever way the file has them. */
export interface ConfusionMatrix extends Orientation {
  readonly file: string;
  /** The axis of the frame whose digits the rows are. */
  readonly axis: number;
  /** By column. */
  readonly observations: readonly number[];
  readonly observationNames: readonly string[];
  readonly rows: readonly MatrixRow[];
  readonly doubtfulCount?: DoubtfulCount;
}

interface MatrixRow {
  readonly digit: number;
  /** "cracked", or "wear = 2" */
  readonly name: string;
  /** The column that has this row's label. */
  readonly namesake?: number;
  readonly counts: readonly number[];
  readonly place: Place;
}

/** What the labels along one side of a table may stand for. */
interface Meanings {
  readonly noun: string;
  readonly names: readonly string[];
  find(label: string): number | undefined;
}

const TOTAL = -1;
const MOST_NAMES_LISTED = 8;

/** Throws an `InputError` with a place in the file. */
export function confusionMatrix(node: ast.TableFile, scope: Scope): ConfusionMatrix {
  const table = sourcesOf(node).countsTable(node);
  const { source } = table;
  const { axis, actual, observed, ...orientation } = sidesOf(node, scope);
  const isByRows = orientation.direction === 'rows';
  const [stateLabels, observationLabels] = labelsBy(orientation.direction, table);
  const observations = numbered(table, observationLabels, observed);
  const digits = numbered(table, stateLabels, actual);
  const written = table.rows.map((row) => row.cells);
  const { counts, doubtfulCount } = readCounts(written, table.separator, source);
  checkTotals(table, counts, isByRows ? digits : observations, isByRows ? observations : digits);
  const columns = observations.filter(isCounted(observations));
  const columnOf = new Map(columns.map((observation, column) => [observation, column]));
  const { name: variable } = scope.frame.axes[axis];
  const rows = stateLabels.map(({ text, start, end }, index): MatrixRow => {
    const value = actual.names[digits[index]];
    return {
      digit: digits[index],
      name: scope.isFlat ? value : `${variable} = ${value}`,
      namesake: columnOf.get(observed.find(text) ?? TOTAL),
      counts: (isByRows ? counts[index] : counts.map((line) => line[index])).filter(isCounted(observations)),
      place: isByRows ? source.place(start) : source.place(start, end),
    };
  });
  return {
    ...orientation,
    file: source.file,
    axis,
    observations: columns,
    observationNames: columns.map((observation) => observed.names[observation]),
    rows: rows.filter(isCounted(digits)),
    doubtfulCount,
  };
}

/** The rule decides the direction. Failing that the labels do, then the headings, and else it is by rows. */
export function sidesOf(
  node: ast.TableFile,
  scope: Scope,
): Orientation & { axis: number; actual: Meanings; observed: Meanings } {
  const table = sourcesOf(node).countsTable(node);
  const { noun, names } = outcomesOf(node, scope) ?? valuesOf(scope.frame.axes[0]);
  const observed = meanings(noun, names);
  const { axes } = scope.frame;
  const named = scope.isFlat ? undefined : labelFinder(axes.map(({ name }) => name))(table.corner.text);
  const axis = named ?? (axes.length === 1 ? 0 : refuseCorner(table, scope));
  const actual = meanings(
    scope.isFlat ? 'state' : `value of ${quote(axes[axis].name)}`,
    namesOf(axes[axis].domain, table),
  );
  const misfitsBy = (direction: Direction): Cell[] => {
    const [states, observations] = labelsBy(direction, table);
    return [
      ...states.filter((label) => !fits(label, actual)),
      ...observations.filter((label) => !fits(label, observed)),
    ];
  };
  const misfits = { rows: misfitsBy('rows'), columns: misfitsBy('columns') };
  // A variable's name is no heading, even if it is `prediction`. It stands over its values, unless something else tells.
  const cues = weighed(table.cues.filter(({ cell }) => named === undefined || cell !== table.corner));
  const lead = misfits.columns.length - misfits.rows.length;
  const isToldColumns = cues.length > 0 && cues.every(({ direction }) => direction === 'columns');
  const direction = node.direction ?? (lead < 0 || (lead === 0 && isToldColumns) ? 'columns' : 'rows');
  const fitsOtherWay = misfits[opposite(direction)].length === 0;
  if (fitsOtherWay && misfits[direction].length > 0) refuseTransposed(table, misfits[direction][0], direction);
  if (named !== undefined && cues.length === 0 && direction === 'rows')
    cues.push({ direction, isSure: true, cell: table.corner });
  return { axis, actual, observed, direction, fitsBothWays: fitsOtherWay, cues };
}

function labelsBy(direction: Direction, table: CountsTable): [states: readonly Cell[], observations: readonly Cell[]] {
  const down = table.rows.map(({ label }) => label);
  return direction === 'rows' ? [down, table.columns] : [table.columns, down];
}

function isCounted(numbers: readonly number[]): (item: unknown, index: number) => boolean {
  return (_, index) => numbers[index] !== TOTAL;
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

function refuseCorner(table: CountsTable, { frame }: Scope): never {
  const { corner } = table;
  const variables = frame.axes.map(({ name }) => name);
  const cause = corner.text ? `The model has no variable ${quote(corner.text)}.` : 'The model has several variables.';
  const message =
    `${cause} This corner must name the one that labels the rows. ${choices(corner.text, variables)} ` +
    "If its true values label the columns, add 'by columns' to the rule as well.";
  return refuseAt(table, corner, UNKNOWN_LABEL, message);
}

function fits({ text }: Cell, { find }: Meanings): boolean {
  return find(text) !== undefined || isTotal(text);
}

function refuseTransposed(table: CountsTable, label: Cell, direction: Direction): never {
  const other = opposite(direction);
  const message = `The rule says 'by ${direction}', but this table is transposed: its ${other} name the true states. Write 'by ${other}'.`;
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
  refuseAt(
    table,
    cell,
    WRONG_TOTAL,
    `This total is ${total}, but its counts add up to ${sumOf(counts)}. Correct them, or remove the totals.`,
  );
}
