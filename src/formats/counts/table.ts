import { quote } from '../../model/quote.js';
import { MALFORMED_COUNTS } from '../rules.js';
import { Source } from '../source.js';
import { isNumeric, readCells, type Cell } from './cells.js';

/** A table with a label for each row and each column, found among a file's titles and notes. */
export interface CountsTable {
  readonly source: Source;
  readonly separator: string;
  /** What stands above the rows' labels. It may be blank. */
  readonly corner: Cell;
  /** A heading that says that the rows are predictions. Where both sides have the same labels, nothing else can. */
  readonly reversedBy?: Cell;
  readonly columns: readonly Cell[];
  readonly rows: readonly { readonly label: Cell; readonly cells: readonly Cell[] }[];
}

const PREDICTED = /^(y.?)?(pred(ict(ed|ions?))?|observ(ed|ations?))(?![a-z])/i;
const ACTUAL = /^(y.?)?(actual|true|(ground.)?truth|reference)(?![a-z])/i;

const LAYOUT = "The header names the observations, and each row is a state's name and its counts.";

/** Throws an `InputError`. */
export function readCountsTable(file: string, text: string): CountsTable {
  const source = new Source(file, text);
  const { rows: lines, separator } = readCells(source);
  const first = lines.findIndex((_, index) => isHeader(lines, index));
  if (first < 0 || (isNumeric(lines[first][0].text) && lines[first].length === lines[first + 1].length)) {
    source.refuse(MALFORMED_COUNTS, `No table with labels is found here. ${LAYOUT}`, lines[first]?.[0].start ?? 0);
  }
  let header = lines[first];
  let body = lines.slice(first + 1).filter((cells) => isWide(cells) && !isNote(cells));
  // R leaves the corner out.
  if (header[0].text && body.every((cells) => cells.length === header.length + 1))
    header = [blankAt(header[0].start), ...header];
  let margin: Cell[] = [];
  while (startsWithMargin(header, body)) {
    margin = margin.concat(body.map((cells) => cells[0]));
    [header, body] = [header.slice(1), body.map((cells) => cells.slice(1))];
  }
  const columns = header.slice(1);
  const rows = body.map((cells) => {
    const extra = cells.at(header.length);
    if (extra) {
      const message = `This row has more cells than the header. Name the column, or put a number with a ${quote(separator)} in quotes.`;
      source.refuse(MALFORMED_COUNTS, message, extra.start, extra.end);
    }
    const end = blankAt(cells[cells.length - 1].end);
    return { label: cells[0], cells: columns.map((_, column) => cells.at(column + 1) ?? end) };
  });
  // Where the columns have a heading too, pandas puts that of the rows on a line of its own.
  const [corner] = lines[first + 1].length === 1 ? lines[first + 1] : header;
  const above = [...(lines[first - 1]?.slice(1) ?? []), ...(corner === header[0] ? [] : [header[0]])];
  const reversedBy =
    [corner, ...margin].find(({ text }) => PREDICTED.test(text)) ?? above.find(({ text }) => ACTUAL.test(text));
  return { source, separator, corner, reversedBy, columns, rows };
}

/** Left of the labels may stand an empty column, a heading, or the row numbers of pandas. */
function startsWithMargin(header: readonly Cell[], body: readonly (readonly Cell[])[]): boolean {
  if (header[0].text || header.length <= 3 || body.some((cells) => cells.length < 3)) return false;
  return !header[1].text || body.every((cells) => !cells[0].text) || body.every((cells) => !isNumeric(cells[1].text));
}

function blankAt(offset: number): Cell {
  return { text: '', start: offset, end: offset };
}

function isWide(cells: readonly Cell[]): boolean {
  return cells.filter(({ text }) => text).length > 1;
}

function hasNumbers(cells: readonly Cell[]): boolean {
  return cells.slice(1).some(({ text }) => isNumeric(text));
}

function isNote(cells: readonly Cell[]): boolean {
  return cells[0].text.startsWith('#') && !hasNumbers(cells);
}

/** A title may have separators in it too, but no row of numbers follows it. */
function isHeader(lines: readonly (readonly Cell[])[], index: number): boolean {
  const cells = lines[index];
  if (!isWide(cells)) return false;
  let next = index + 1;
  while (next < lines.length && !isWide(lines[next])) next++;
  if (next === lines.length || !hasNumbers(lines[next])) return false;
  // A header of numbers has a blank corner, which no row has.
  return lines[next][0].text !== '' || cells[0].text === '';
}
