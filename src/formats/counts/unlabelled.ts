// Matrices that lack a label on each row and each column.
import { MALFORMED_COUNTS } from '../rules.js';
import { blankAt, isComment, isNumeric, isWide, type Cell, type Line } from './cells.js';
import { readingsOf } from './labels.js';
import { refuseCell } from './refusal.js';
import { isName, type TableRequest } from './request.js';
import { wordsOf } from './roles.js';
import type { Sheet } from './sheet.js';
import { cuesOfLine, type CountsTable, type Origin } from './table.js';

/** In the order of a matrix with the truth in its rows, and the negative class first. */
const OUTCOMES = [/^(tn|truenegatives?)$/, /^(fp|falsepositives?)$/, /^(fn|falsenegatives?)$/, /^(tp|truepositives?)$/];
const CLASSES = ['negative', 'positive'];

/** Only numbers, as numpy and MATLAB save them, or numbers under a header that names each column. */
export function unlabelledTable(
  lines: readonly Line[],
  { source, separator }: Origin,
  request: TableRequest,
): CountsTable | undefined {
  const isNumbers = (cells: Line): boolean => cells.every(({ text }) => isNumeric(text));
  const wide = lines.filter((cells) => isWide(cells) && !isComment(cells));
  const start = wide.findIndex(isNumbers);
  const body = wide.slice(start);
  if (start < 0 || !body.every(isNumbers)) return undefined;
  // numpy saves a header as a comment.
  const above = lines[lines.indexOf(body[0]) - 1] as Line | undefined;
  const header = above?.map((cell) => ({ ...cell, text: cell.text.replace(/^#\s*/, '') }));
  const hasHeader = header?.length === body.length && header.every(({ text }) => isName(text, request));
  if (!hasHeader && start > 0) return undefined;
  const width = (hasHeader ? header : body[0]).length;
  const uneven = body.find((cells) => cells.length !== width);
  if (uneven && hasHeader) return undefined;
  if (uneven) {
    const message = `This row has ${uneven.length} numbers, but the first has ${width}. Give each row a number for each column.`;
    refuseCell(source, uneven[uneven.length - 1], MALFORMED_COUNTS, message);
  }
  const isNumbered = (first: number): boolean => body.every(([{ text }], row) => text === `${first + row}`);
  if (!hasHeader && width === body.length + 1 && (isNumbered(0) || isNumbered(1))) {
    const message =
      'This column might hold row numbers and not data. Save the grid with names on its rows and its columns.';
    refuseCell(source, body[0][0], MALFORMED_COUNTS, message);
  }
  const labelOf = (cells: Line, row: number): Cell => {
    const readings = hasHeader ? [...readingsOf(header[row].text, request.roleOf)] : [];
    const named = readings.filter(({ text }) => isName(text, request));
    return { ...cells[0], text: (named.findLast(({ role }) => role) ?? named.at(0))?.text ?? '' };
  };
  return {
    source,
    separator,
    layout: hasHeader ? 'header' : 'bare',
    corner: { text: '', start: body[0][0].start, end: body[0][width - 1].end },
    cues: lines.filter((cells) => !isNumbers(cells)).flatMap((cells) => cuesOfLine(cells, request.roleOf)),
    columns: hasHeader ? header : body[0].map((cell) => ({ ...cell, text: '' })),
    rows: body.map((cells, row) => ({ label: labelOf(cells, row), cells })),
  };
}

/** tn, fp, fn and tp in any order: in a header over their numbers, or each before its number. */
export function binaryTable(
  lines: readonly Line[],
  { source, separator }: Origin,
  request: TableRequest,
): CountsTable | undefined {
  if (request.isTransition) return undefined;
  const isOutcome = (pattern: RegExp) => (cell: Cell) => pattern.test(wordsOf(cell.text).join(''));
  const first = lines.findIndex((cells) => OUTCOMES.every((pattern) => cells.some(isOutcome(pattern))));
  const records = first < 0 ? [] : lines.slice(first + 1).filter((cells) => isWide(cells) && !isComment(cells));
  const found = OUTCOMES.map((pattern): Cell[] => {
    if (first < 0)
      return lines.flatMap(
        (cells) => (cells.some(isOutcome(pattern)) && cells.at(cells.findIndex(isOutcome(pattern)) + 1)) || [],
      );
    const column = lines[first].findIndex(isOutcome(pattern));
    return records.map((cells) => cells.at(column) ?? blankAt(cells[cells.length - 1].end));
  });
  if (found.some((cells) => cells.length === 0)) return undefined;
  const second = found.find((cells) => cells.length > 1)?.[1];
  if (second) {
    const message =
      "This file has tn, fp, fn and tp more than once. Keep one set, or choose it in the rule with 'where'.";
    const changes = records.map(([{ text }]) => ({ column: lines[first][0].text, group: text }));
    const isNamed =
      first >= 0 && lines[first][0].text && !OUTCOMES.some((pattern) => isOutcome(pattern)(lines[first][0]));
    refuseCell(source, second, MALFORMED_COUNTS, message, isNamed ? changes : []);
  }
  const cells = found.flat();
  return {
    source,
    separator,
    layout: 'binary',
    corner: { ...cells[0], text: '' },
    cues: [],
    columns: CLASSES.map((text, column) => ({ ...cells[column], text })),
    rows: CLASSES.map((text, row) => ({
      label: { ...cells[2 * row], text },
      cells: cells.slice(2 * row, 2 * row + 2),
    })),
  };
}

/** Weka prints `a b <-- classified as`, and then rows such as `948 2 | a = sound`. */
export function wekaTable({ source }: Sheet): CountsTable | undefined {
  const { text } = source;
  const cellAt = (start: number, written: string): Cell => ({
    text: written.trim(),
    start,
    end: start + written.length,
  });
  const [heading, second] = Array.from(text.matchAll(/<-- classified as/g), (match) => cellAt(match.index, match[0]));
  if (!heading) return undefined;
  if (second)
    refuseCell(
      source,
      second,
      MALFORMED_COUNTS,
      'This file has more than one matrix. Keep only the matrix for the test data.',
    );
  const pattern = /\s*?^([\d.\t ]+)\| *[a-z]+ = (.*)/gmy;
  pattern.lastIndex = heading.end;
  const rows = Array.from(text.matchAll(pattern), ({ 0: whole, 1: numbers, 2: name, index }) => ({
    label: cellAt(index + whole.length - name.length, name),
    cells: Array.from(numbers.matchAll(/\S+/g), (cell) => cellAt(index + whole.indexOf(numbers) + cell.index, cell[0])),
  }));
  const uneven = rows.length === 0 ? heading : rows.find(({ cells }) => cells.length !== rows.length)?.label;
  if (uneven)
    refuseCell(
      source,
      uneven,
      MALFORMED_COUNTS,
      "Weka's matrix needs a row and a column for each class. Copy the whole matrix.",
    );
  return {
    source,
    separator: ' ',
    layout: 'labelled',
    corner: { ...heading, text: '' },
    cues: [{ direction: 'rows', isSure: true, cell: heading }],
    columns: rows.map(({ label }) => label),
    rows,
  };
}
