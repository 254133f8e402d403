// Tells how a file lays out its table. The model's names decide what the file alone leaves open.
import { attempt, InputError } from '../../model/diagnostic.js';
import { quote } from '../../model/quote.js';
import { MALFORMED_COUNTS, UNKNOWN_COLUMN } from '../rules.js';
import { blankAt, isComment, isNumeric, isWide, type Cell, type Line } from './cells.js';
import { groupKey, isRemark, isTotal } from './labels.js';
import { logColumnsOf } from './log-columns.js';
import { groupsOfLog } from './log.js';
import { refuseCell } from './refusal.js';
import { columnOf, isName, noSuchColumn, type TableRequest } from './request.js';
import { roleIn, wordsOf } from './roles.js';
import type { Sheet } from './sheet.js';
import { headerIndexOf, labelledTable, type CountsTable, type Group } from './table.js';
import { binaryTable, unlabelledTable, wekaTable } from './unlabelled.js';

/** Throws an `InputError`. */
export function groupsOf(sheet: Sheet, request: TableRequest): readonly Group[] {
  const hasFilters = request.grouped.length + request.pooled.length > 0;
  const whole = (table: () => CountsTable): Group[] => [{ values: [], table }];
  if (!hasFilters && !request.using) {
    if (isPlainMatrix(sheet, request)) return whole(() => labelledTable(sheet.lines, sheet, request));
    const printed = wekaTable(sheet);
    if (printed) return whole(() => printed);
  }
  const columns = logColumnsOf(sheet, request);
  if (columns) return groupsOfLog(sheet, columns, request);
  return hasFilters ? stackedGroups(sheet, request) : whole(() => matrixOf(sheet.lines, sheet, request));
}

/** A matrix whose labels are all the model's is nothing else, even if they are `detected` and `missed`. */
function isPlainMatrix(sheet: Sheet, request: TableRequest): boolean {
  const table = attempt(() => labelledTable(sheet.head, sheet, request));
  if (table instanceof InputError) return false;
  const areNames = (labels: readonly Cell[]): boolean =>
    new Set(labels.map(({ text }) => text)).size === labels.length && labels.every((label) => isLabel(label, request));
  const hasNumbers = table.rows.every(({ cells }) => cells.every(({ text }) => isNumeric(text)));
  return (
    table.columns.length > 1 && hasNumbers && areNames(table.columns) && areNames(table.rows.map(({ label }) => label))
  );
}

function isLabel({ text }: Cell, request: TableRequest): boolean {
  return isTotal(text) || isName(text, request);
}

function matrixOf(lines: readonly Line[], sheet: Sheet, request: TableRequest): CountsTable {
  const special = binaryTable(lines, sheet, request) ?? unlabelledTable(lines, sheet, request);
  if (special) return special;
  const table = attempt(() => labelledTable(lines, sheet, request));
  const moved =
    table instanceof InputError || !startsWithLabels(table, request) ? labelsFirst(lines, request) : undefined;
  if (moved) return withoutRemarks(labelledTable(moved, sheet, request), request);
  if (table instanceof InputError) throw table;
  return withoutRemarks(table, request);
}

/** A count may look like a label that is a number. */
function startsWithLabels({ corner, rows }: CountsTable, request: TableRequest): boolean {
  if (rows.some(({ label: { text } }) => !isNumeric(text) && isName(text, request))) return true;
  return !isName(corner.text, request) && rows.every(({ label }) => isLabel(label, request));
}

/** Moves the column of labels to the front. */
function labelsFirst(lines: readonly Line[], request: TableRequest): Line[] | undefined {
  const first = headerIndexOf(lines, request.form);
  if (first < 0) return undefined;
  const body = new Set(lines.slice(first + 1).filter((cells) => isWide(cells) && !isComment(cells)));
  const [header, ...rows] = [lines[first], ...body];
  const headingOf = (column: number): Cell => header.at(column) ?? blankAt(header[header.length - 1].end);
  // Small counts look like labels that are numbers.
  const headsLabels = (heading: string): boolean =>
    request.isVariable(heading) || roleIn(wordsOf(heading), request.roleOf) !== undefined;
  const column = (rows.at(0) ?? []).findLastIndex(
    (_, index) =>
      !isLabel(headingOf(index), request) &&
      (!isNumeric(rows[0][index].text) || headsLabels(headingOf(index).text)) &&
      rows.every((cells) => index < cells.length && isLabel(cells[index], request)),
  );
  if (column < 0) return undefined;
  // A first column with no heading has the row numbers of pandas. Text beside the labels would pass for labels.
  const others = Array.from({ length: Math.max(header.length, column + 1) }, (_, index) => index)
    .filter((index) => index !== column && (index > 0 || header[0].text))
    .toSorted((a, b) => Number(isNumeric(rows[0].at(b)?.text ?? '')) - Number(isNumeric(rows[0].at(a)?.text ?? '')));
  const moved = (cells: Line, label: Cell): Line => [
    label,
    ...others.map((index) => cells.at(index) ?? blankAt(cells[cells.length - 1].end)),
    ...cells.slice(Math.max(header.length, column + 1)),
  ];
  return lines.map((cells) =>
    cells === header ? moved(cells, headingOf(column)) : body.has(cells) ? moved(cells, cells[column]) : cells,
  );
}

/** A line with numbers goes only if its label is a known remark, as it might be a class that the model lacks. */
function withoutRemarks(table: CountsTable, request: TableRequest): CountsTable {
  const leftOut: string[] = [];
  const isKept = (label: Cell, cells: readonly (Cell | undefined)[]): boolean => {
    if (isLabel(label, request)) return true;
    const numbers = cells.flatMap((cell) => (cell && /^\W?\d/.test(cell.text) ? cell.text : []));
    if (numbers.length === 0) return false;
    if (!isRemark(label.text, numbers)) return true;
    leftOut.push(label.text);
    return false;
  };
  const rows = table.rows.filter(({ label, cells }) => isKept(label, cells));
  const kept = table.columns.map((label, column) =>
    isKept(
      label,
      rows.map(({ cells }) => cells.at(column)),
    ),
  );
  if (rows.length === 0 || !kept.includes(true)) return table;
  return {
    ...table,
    leftOut,
    columns: table.columns.filter((_, column) => kept[column]),
    rows: rows.map(({ label, cells }) => ({ label, cells: cells.filter((_, column) => kept[column]) })),
  };
}

/** Matrices under one header, with columns that say which is which. */
function stackedGroups(sheet: Sheet, request: TableRequest): Group[] {
  const { lines, source } = sheet;
  const headings = [...request.grouped, ...request.pooled];
  const first = lines.findIndex((cells) => headings.every((heading) => columnOf(heading, cells) >= 0));
  if (first < 0) {
    const header = lines.at(Math.max(headerIndexOf(lines, request.form), 0)) ?? [blankAt(0)];
    const missing = headings.find((heading) => columnOf(heading, header) < 0) as string;
    refuseCell(source, header[0], UNKNOWN_COLUMN, noSuchColumn(missing, header));
  }
  const columns = headings.map((heading) => columnOf(heading, lines[first]));
  const without = (cells: Line): Line => cells.filter((_, column) => !columns.includes(column));
  const groups = new Map<string, { values: Cell[]; rows: Line[] }>();
  const notes = lines.filter((cells, index) => index < first || !isWide(cells) || isComment(cells));
  for (const cells of lines.slice(first + 1).filter((line) => isWide(line) && !isComment(line))) {
    const values = request.grouped.map((heading, index) => {
      const cell = cells.at(columns[index]) ?? blankAt(cells[cells.length - 1].end);
      const message = `This row has no value for ${quote(heading)}. Repeat the value in every row of its group.`;
      return cell.text ? cell : refuseCell(source, cell, MALFORMED_COUNTS, message);
    });
    const key = JSON.stringify(values.map(({ text }) => groupKey(text)));
    if (!groups.has(key)) groups.set(key, { values, rows: [] });
    groups.get(key)?.rows.push(without(cells));
  }
  if (groups.size === 0)
    refuseCell(source, lines[first][0], MALFORMED_COUNTS, 'No rows follow this header. Add the rows of the table.');
  return [...groups.values()].map(({ values, rows }) => ({
    values,
    table: () =>
      matrixOf(
        [...notes, without(lines[first]), ...rows].filter((cells) => cells.length > 0),
        sheet,
        request,
      ),
  }));
}
