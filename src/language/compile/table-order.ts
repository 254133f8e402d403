// Gives the model's names to a table that has none of them, by their order.
import type { Cell } from '../../formats/counts/cells.js';
import type { Direction } from '../../formats/counts/headings.js';
import { readingsOf } from '../../formats/counts/labels.js';
import { refuseCell } from '../../formats/counts/refusal.js';
import { listed } from '../../formats/counts/request.js';
import type { RoleOf } from '../../formats/counts/roles.js';
import type { CountsTable } from '../../formats/counts/table.js';
import { MALFORMED_COUNTS } from '../../formats/rules.js';
import type { Meanings } from './table-names.js';

const NEGATIVE = /^(neg(ative)?|false|(no|not|non|absent)(_.*)?|.*_neg(ative)?)$/i;
const POSITIVE = /^(pos(itive)?|true|yes|present|.*_pos(itive)?)$/i;

export interface Placed {
  readonly table: CountsTable;
  /** Whether anything rests on the order in which the model declares its names. */
  readonly isByOrder: boolean;
}

/** Whether the labels only number the classes from 0 or from 1, and none is the model's. */
export function areNumbered(labels: readonly Cell[], meanings: Meanings, roleOf: RoleOf): boolean {
  const isFrom = (first: number): boolean =>
    labels.every((label, index) => [...readingsOf(label.text, roleOf)].some(({ text }) => text === `${first + index}`));
  return labels.length > 1 && (isFrom(0) || isFrom(1)) && !labels.some(({ text }) => meanings.loose(text));
}

/** `mayNumber` lets labels that are only numbers stand for the names in their order. Throws an `InputError`. */
export function placed(
  written: CountsTable,
  direction: Direction,
  [actual, observed]: readonly [Meanings, Meanings],
  roleOf: RoleOf,
  mayNumber: boolean,
): Placed {
  if (written.layout === 'binary') return placedBinary(written, actual, observed);
  const [down, across] = direction === 'rows' ? [actual, observed] : [observed, actual];
  const table = withoutNumberedHeader(written, down.names.length);
  let isByOrder = false;
  const named = (labels: readonly Cell[], meanings: Meanings, line: Direction): readonly Cell[] => {
    const isUnnamed =
      table.layout === 'bare' ||
      (table.layout === 'header' && line === 'rows' && labels.some(({ text }) => !meanings.loose(text)));
    if (!isUnnamed && !(mayNumber && table.layout === 'labelled' && areNumbered(labels, meanings, roleOf)))
      return labels;
    isByOrder = true;
    const names = meanings === actual ? actual.names : outcomesInOrder(table, actual, observed, labels.length);
    if (names.length !== labels.length) {
      const message =
        `This grid has ${labels.length} ${line}, but it needs ${names.length}, one for each ${meanings.noun}: ${listed(names)}. ` +
        'Save it with names on its rows and its columns.';
      refuseCell(table.source, table.corner, MALFORMED_COUNTS, message);
    }
    return labels.map((label, index) => ({ ...label, text: names[index] }));
  };
  const labels = named(
    table.rows.map(({ label }) => label),
    down,
    'rows',
  );
  const columns = named(table.columns, across, 'columns');
  return {
    table: { ...table, columns, rows: table.rows.map((row, index) => ({ ...row, label: labels[index] })) },
    isByOrder,
  };
}

/** pandas numbers the columns even where it leaves out the numbers of the rows. */
function withoutNumberedHeader(table: CountsTable, rowCount: number): CountsTable {
  const [first, ...rows] = table.rows;
  const isHeader = table.layout === 'bare' && rows.length === first.cells.length && table.rows.length !== rowCount;
  return isHeader && first.cells.every(({ text }, column) => text === `${column}`) ? { ...table, rows } : table;
}

/** A confusion matrix has its classes in one order on both sides, and the model may have observations of other sensors. */
function outcomesInOrder(table: CountsTable, actual: Meanings, observed: Meanings, count: number): readonly string[] {
  const namesakes = actual.names.flatMap((name) => observed.loose(name)?.index ?? []);
  if (namesakes.length !== count || count !== actual.names.length) return observed.names;
  if (namesakes.some((index, place) => place > 0 && index <= namesakes[place - 1])) {
    const message =
      'This grid has no names, and the model declares its classes in two different orders. ' +
      'Declare them in one order, or save the grid with names on its rows and its columns.';
    refuseCell(table.source, table.corner, MALFORMED_COUNTS, message);
  }
  return namesakes.map((index) => observed.names[index]);
}

/** The negative class is the one whose name says so, and else the first. */
function placedBinary(table: CountsTable, actual: Meanings, observed: Meanings): Placed {
  const isTold = (names: readonly string[]): boolean => polarityOf(names[0]) !== polarityOf(names[1]);
  const ordered = (names: readonly string[], { noun }: Meanings): readonly string[] => {
    const telling = names.length === 2 ? names : names.filter(polarityOf);
    if (telling.length === 2 && (names.length === 2 || isTold(telling)))
      return telling.toSorted((a, b) => polarityOf(a) - polarityOf(b));
    const message =
      `tn, fp, fn and tp describe two classes, but it is not clear which ${noun} is negative and which is positive. The model has ${listed(names)}. ` +
      'Save the four counts as a matrix, with names on its rows and its columns.';
    return refuseCell(table.source, table.corner, MALFORMED_COUNTS, message);
  };
  const states = ordered(actual.names, actual);
  const namesakes = states.flatMap((name) => observed.loose(name)?.index ?? []).map((index) => observed.names[index]);
  const outcomes = namesakes.length === 2 ? namesakes : ordered(observed.names, observed);
  return {
    table: {
      ...table,
      columns: table.columns.map((label, index) => ({ ...label, text: outcomes[index] })),
      rows: table.rows.map(({ label, cells }, index) => ({ label: { ...label, text: states[index] }, cells })),
    },
    isByOrder: !isTold(states) || (namesakes.length < 2 && !isTold(outcomes)),
  };
}

function polarityOf(name: string): number {
  return Number(POSITIVE.test(name)) - Number(NEGATIVE.test(name));
}
