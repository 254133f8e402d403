import { quote } from '../../model/quote.js';
import { MALFORMED_COUNTS } from '../rules.js';
import { Source } from '../source.js';
import { isNumeric, readCells, type Cell } from './cells.js';
import { cuesOfCorner, cuesOfHeading, cuesOfNote, type Cue } from './headings.js';

/** A table with a label for each row and each column, found among a file's titles and notes. */
export interface CountsTable {
  readonly source: Source;
  readonly separator: string;
  /** What stands above the rows' labels. It may be blank. */
  readonly corner: Cell;
  /** What its headings and notes tell. Where both sides have the same labels, nothing else in it can. */
  readonly cues: readonly Cue[];
  readonly columns: readonly Cell[];
  /** A row that is too short ends in one blank cell. */
  readonly rows: readonly { readonly label: Cell; readonly cells: readonly Cell[] }[];
}

/** So many headings are looked at on each side, and so many notes at each end of the file. */
const MOST_REMARKS = 50;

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
  const isRow = (cells: readonly Cell[]): boolean => isWide(cells) && !isNote(cells);
  const body = lines.slice(first + 1).filter(isRow);
  // R leaves the corner out.
  if (header[0].text && body.every((cells) => cells.length === header.length + 1))
    header = [blankAt(header[0].start), ...header];
  let indent = 0;
  while (isMargin(indent, header, body)) indent++;
  const rows = body.map((cells) => {
    const extra = cells.at(header.length);
    if (extra) {
      const message = `This row has more cells than the header. Name the column, or put a number with a ${quote(separator)} in quotes.`;
      source.refuse(MALFORMED_COUNTS, message, extra.start, extra.end);
    }
    const missing = cells.length < header.length ? [blankAt(cells[cells.length - 1].end)] : [];
    return { label: cells[indent], cells: [...cells.slice(indent + 1), ...missing] };
  });
  // Where the columns have a heading too, pandas puts that of the rows on a line of its own.
  const corner = lines[first + 1].length === 1 ? lines[first + 1][0] : header[indent];
  const headsColumns = corner !== header[indent] && !corner.text.startsWith('#');
  const margin = body.flatMap((cells) => cells.slice(0, indent).filter(({ text }) => text));
  const notes = lines.filter((cells, index) => index < first || (index > first && !isRow(cells)));
  const cues = [
    ...(headsColumns
      ? [...cuesOfCorner(corner), ...cuesOfHeading(header[indent], 'columns')]
      : cuesOfCorner(header[indent])),
    ...margin.slice(0, MOST_REMARKS).flatMap((cell) => cuesOfHeading(cell, 'rows')),
    ...cuesAbove(lines[first - 1] ?? []),
    ...[...notes.slice(0, MOST_REMARKS), ...notes.slice(MOST_REMARKS).slice(-MOST_REMARKS)].flatMap(cuesOfLine),
  ];
  return { source, separator, corner, cues, columns: header.slice(indent + 1), rows };
}

/** The line over the header may head the columns, and in its first cell the rows. A title with a comma does neither. */
function cuesAbove([first, ...others]: readonly Cell[]): Cue[] {
  const headings = others.filter(({ text }) => text).slice(0, MOST_REMARKS);
  if (headings.length === 0) return [];
  const ofRows = cuesOfHeading(first, 'rows');
  return first.text && ofRows.length === 0
    ? []
    : [...ofRows, ...headings.flatMap((cell) => cuesOfHeading(cell, 'columns'))];
}

/** The separators in a note cut it into cells. */
function cuesOfLine(cells: readonly Cell[]): Cue[] {
  const text = cells.flatMap((cell) => cell.text || []).join(', ');
  return cuesOfNote({ text, start: cells[0].start, end: cells[cells.length - 1].end });
}

/** Left of the labels may stand an empty column, a heading, or the row numbers of pandas. */
function isMargin(column: number, header: readonly Cell[], body: readonly (readonly Cell[])[]): boolean {
  if (header[column].text || header.length - column <= 3 || body.some((cells) => cells.length - column < 3))
    return false;
  const next = column + 1;
  return (
    !header[next].text ||
    body.every((cells) => !cells[column].text) ||
    body.every((cells) => !isNumeric(cells[next].text))
  );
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
  return !hasNumbers(cells) && (cells[0].text.startsWith('#') || cuesOfLine(cells).length > 0);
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
