// Which variable a table is about, and which of its sides holds that variable's values.
import type { Cell } from '../../formats/counts/cells.js';
import { cueOf, opposite, weighed, type Cue, type Direction } from '../../formats/counts/headings.js';
import { isTotal } from '../../formats/counts/labels.js';
import { refuseCell, type RuleChange } from '../../formats/counts/refusal.js';
import { isName, listed } from '../../formats/counts/request.js';
import { wordsOf } from '../../formats/counts/roles.js';
import { addUp, type ShareLine } from '../../formats/counts/shares.js';
import type { CountsTable } from '../../formats/counts/table.js';
import { nameText } from '../../formats/leeway-names.js';
import { MALFORMED_COUNTS, TRANSPOSED, UNKNOWN_LABEL } from '../../formats/rules.js';
import { quote } from '../../model/quote.js';
import { nearestName } from '../names/nearest.js';
import type { Meanings, TableNames } from './table-names.js';
import { placed } from './table-order.js';
import { MOST_VALUES } from './table-outcomes.js';

/** Which side of a table holds the true states, and what speaks for that. */
export interface Orientation {
  readonly direction: Direction;
  /** Whether the labels would allow the other direction too. */
  readonly fitsBothWays: boolean;
  readonly cues: readonly Cue[];
  /** Whether anything rests on the order in which the model declares its names. */
  readonly isByOrder: boolean;
}

export interface Sides extends Orientation {
  /** With a name on each row and each column. */
  readonly table: CountsTable;
  readonly axis: number;
  readonly actual: Meanings;
  readonly observed: Meanings;
  find(label: string, meanings: Meanings): number | undefined;
}

export const DIRECTIONS: readonly Direction[] = ['rows', 'columns'];
export const EITHER_DIRECTION: readonly RuleChange[] = DIRECTIONS.map((direction) => ({ direction }));

/** The rule decides the direction. Failing that the labels do, then the headings, then the sums, and else it is by rows. */
export function sidesOf(written: CountsTable, names: TableNames): Sides {
  const { node, request } = names;
  const named = names.axisNamed(written.corner.text);
  const axis = named ?? axisOf(written, names);
  if (names.scope.frame.axes[axis].domain.size > MOST_VALUES) {
    const message =
      'This variable has over a million values, which is too many for the rows of a table. Use a variable with fewer values.';
    refuseCell(written.source, written.corner, UNKNOWN_LABEL, message);
  }
  const sides = [names.given(axis), names.drawn(axis)] as const;
  const [actual, observed] = sides;
  const fixed = fixedDirection(written, names, sides);
  const { table, isByOrder } = placed(
    written,
    fixed ?? node.direction ?? 'rows',
    sides,
    request.roleOf,
    !!node.direction,
  );
  const misfitsOf = (find: Sides['find']): Record<Direction, Cell[]> => {
    const by = (direction: Direction): Cell[] =>
      labelsBy(direction, table).flatMap((labels, side) =>
        labels.filter(({ text }) => find(text, sides[side]) === undefined && !isTotal(text)),
      );
    return { rows: by('rows'), columns: by('columns') };
  };
  // Labels that are the model's very names mean nothing more, as `seen_left` might.
  const exact: Sides['find'] = (label, meanings) => meanings.exact(label);
  const isExact = (fixed ? [fixed] : DIRECTIONS).some((direction) => misfitsOf(exact)[direction].length === 0);
  const find: Sides['find'] = isExact ? exact : (label, meanings) => meanings.loose(label)?.index;
  const misfits = misfitsOf(find);
  // A variable's name is no heading, even if it is `prediction`. It stands over its values, unless something else tells.
  const headings = table.cues.filter(({ cell }) => named === undefined || cell !== table.corner);
  const cues = weighed([...headings, ...(isExact ? [] : cuesOfLabels(table, sides))]);
  const found = { table, axis, actual, observed, find, isByOrder };
  if (fixed) return { ...found, direction: fixed, fitsBothWays: false, cues };
  const lead = misfits.columns.length - misfits.rows.length;
  const sumsAllow = (direction: Direction): boolean =>
    node.form === 'counts' || addUp(linesBy(direction, table, names));
  const isToldColumns =
    cues.length > 0
      ? cues.every(({ direction }) => direction === 'columns')
      : !sumsAllow('rows') && sumsAllow('columns');
  const direction = node.direction ?? (lead < 0 || (lead === 0 && isToldColumns) ? 'columns' : 'rows');
  const other = opposite(direction);
  if (misfits[other].length === 0 && misfits[direction].length > 0) {
    const message = `The rule says 'by ${direction}', but this table is transposed: its ${other} name the true states. Write 'by ${other}'.`;
    refuseCell(table.source, misfits[direction][0], TRANSPOSED, message, [{ direction: other }]);
  }
  if (named !== undefined && cues.length === 0 && direction === 'rows')
    cues.push({ direction, isSure: true, cell: table.corner });
  // A confusion matrix may be scaled by its readings, but nobody scales transitions by where they end.
  const isToldBySums = request.isTransition && sumsAllow(direction) && !sumsAllow(other);
  return { ...found, direction, fitsBothWays: misfits[other].length === 0 && !isToldBySums, cues };
}

export function labelsBy(
  direction: Direction,
  table: CountsTable,
): [states: readonly Cell[], outcomes: readonly Cell[]] {
  const down = table.rows.map(({ label }) => label);
  return direction === 'rows' ? [down, table.columns] : [table.columns, down];
}

/** The cells of each true state, without the totals. */
export function linesBy(direction: Direction, table: CountsTable, { request }: TableNames): ShareLine[] {
  const [states, outcomes] = labelsBy(direction, table).map((labels) =>
    [...labels.entries()].filter(([, { text }]) => !isTotal(text) || isName(text, request)),
  );
  const cellAt = (row: number, column: number): Cell =>
    table.rows[row].cells.at(column) ?? { ...table.rows[row].label, text: '' };
  return states.map(([state, label]) => ({
    label,
    cells: outcomes.map(([outcome]) => (direction === 'rows' ? cellAt(state, outcome) : cellAt(outcome, state))),
  }));
}

export function choices(written: string, names: readonly string[]): string {
  const nearest = nearestName(written, names);
  return nearest ? `Did you mean ${quote(nearest)}?` : `The choices are ${listed(names)}.`;
}

/** For a layout whose labels cannot tell it. */
function fixedDirection(
  table: CountsTable,
  { node, request }: TableNames,
  sides: readonly Meanings[],
): Direction | undefined {
  const { layout, source, corner } = table;
  if (layout === 'labelled') return undefined;
  if (layout === 'log' || layout === 'binary') {
    if (node.direction !== 'columns') return 'rows';
    const message =
      "The headings of this file already say how to read the table, so 'by columns' cannot transpose it. Remove 'by columns'.";
    return refuseCell(source, corner, TRANSPOSED, message, [{ direction: undefined }]);
  }
  const cues = layout === 'header' ? weighed([...table.cues, ...cuesOfLabels(table, sides)]) : [];
  const told = DIRECTIONS.find(
    (direction) => cues.length > 0 && cues.every((cue) => cue.isSure && cue.direction === direction),
  );
  const direction = node.direction ?? told;
  if (direction) return direction;
  const [state, custom] = request.isTransition
    ? ['one state before the step', '']
    : ['one true state', " scikit-learn and MATLAB save by rows, while R's caret and YOLO save by columns."];
  const message =
    (layout === 'bare'
      ? 'This file has a grid of numbers with no labels. Leeway can read the grid in the order in which the model declares its names. '
      : 'This grid has labels on its columns only. Leeway can read its rows in the order in which the model declares its names. ') +
    `To do so, add 'by rows' to the rule if each row is ${state}, or 'by columns' if each column is.${custom}`;
  return refuseCell(source, corner, MALFORMED_COUNTS, message, EITHER_DIRECTION);
}

/** What labels such as `Predicted sound` tell. Each side speaks once for each thing that it says. */
function cuesOfLabels(table: CountsTable, sides: readonly Meanings[]): Cue[] {
  return labelsBy('rows', table).flatMap((labels, side) => {
    const cues = labels.flatMap((cell) => {
      const role = sides.map((meanings) => meanings.loose(cell.text)?.role).find(Boolean);
      return role ? cueOf(DIRECTIONS[side], role, cell) : [];
    });
    return cues.filter(
      (cue, index) =>
        cues.findIndex(({ direction, isSure }) => direction === cue.direction && isSure === cue.isSure) === index,
    );
  });
}

/** Where the corner names no variable: the one that is drawn, or the only one that has the labels. */
function axisOf(table: CountsTable, names: TableNames): number {
  const { axes } = names.scope.frame;
  if (axes.length === 1) return 0;
  const fitting = axesFitting(table, names);
  const own = names.ownAxes.at(0);
  if (own !== undefined && (fitting.includes(own) || fitting.length === 0)) return own;
  const { corner, source } = table;
  const said = ` ${wordsOf(corner.text.split(/[\\/|]/)[0]).join(' ')} `;
  const mentioned = fitting.filter((axis) => said.includes(` ${wordsOf(axes[axis].name).join(' ')} `));
  const [axis, another] = mentioned.length > 0 ? mentioned : fitting;
  if (fitting.length > 0 && another === undefined) return axis;
  const variables = (fitting.length > 0 ? fitting.map((each) => axes[each]) : axes).map(({ name }) => name);
  const cause =
    fitting.length > 0 ? 'Several variables fit this table.' : 'No variable of the model has the labels of this table.';
  const advice =
    table.layout === 'labelled'
      ? `This corner cell must name the variable that labels the rows. ${choices(corner.text, variables)} If the variable's true values label the columns, add 'by columns' to the rule as well.`
      : table.layout === 'log'
        ? `Put the name of the variable into this heading. ${choices(corner.text, variables)}`
        : `Save the table with labels, and put the name of the variable in its corner cell. ${choices('', variables)}`;
  const lack = fitting.length > 0 ? '' : ` If the model has no such variable, declare one${exampleFor(table)}.`;
  // Only in a sensor's log is it certain that the rows' labels are the truth.
  const truths = fitting.length === 0 && table.layout === 'log' && !names.movesState ? plainLabels(table) : [];
  const changes = truths.map((met) => ({ truths, met }));
  return refuseCell(source, corner, UNKNOWN_LABEL, `${cause} ${advice}${lack}`, changes);
}

/** The labels of the rows, if they are few and can be names. */
function plainLabels({ rows }: CountsTable): string[] {
  const labels = rows.map(({ label }) => label.text).filter((text) => !isTotal(text));
  return labels.length <= 4 && labels.every((text) => nameText(text) === text) ? labels : [];
}

function exampleFor(table: CountsTable): string {
  const labels = plainLabels(table);
  return labels.length > 0 ? `, as in ${quote(`var truth: {${labels.join(', ')}}`)}` : '';
}

function axesFitting(table: CountsTable, names: TableNames): number[] {
  const { axes } = names.scope.frame;
  const { layout } = table;
  const directions =
    layout === 'log' || layout === 'binary'
      ? DIRECTIONS.slice(0, 1)
      : names.node.direction
        ? [names.node.direction]
        : DIRECTIONS;
  const fit = (labels: readonly Cell[], meanings: Meanings): boolean =>
    labels.every(({ text }) => meanings.loose(text) ?? isTotal(text));
  const fitting = (needsOutcomes: boolean): number[] =>
    [...axes.keys()].filter((axis) =>
      directions.some((direction) => {
        const [states, outcomes] = labelsBy(direction, table);
        if (layout === 'bare' || layout === 'binary') return axes[axis].domain.size === states.length;
        const given = names.triedFor(axis);
        return fit(states, given) && (!needsOutcomes || fit(outcomes, names.movesState ? given : names.drawn(axis)));
      }),
    );
  const whole = fitting(true);
  return whole.length > 0 ? whole : fitting(false);
}
