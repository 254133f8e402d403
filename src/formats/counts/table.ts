import { quote } from '../../model/quote.js';
import { MALFORMED_COUNTS } from '../rules.js';
import type { Source } from '../source.js';
import { blankAt, isNumeric, isWide, type Cell, type Line } from './cells.js';
import { cuesOfCorner, cuesOfHeading, cuesOfNote, type Cue } from './headings.js';
import type { DoubtfulCount } from './numbers.js';
import type { Pooling } from './pooling.js';
import type { Form } from './refusal.js';
import type { TableRequest } from './request.js';
import type { RoleOf } from './roles.js';

/** What a file's lines come with. */
export interface Origin {
  readonly source: Source;
  readonly separator: string;
}

/** A label for each row and each column, and a cell for each pair, however the file lays them out. */
export interface CountsTable extends Origin {
  /**
   * A `header` labels only the columns, and a `bare` grid nothing. `binary` is tn, fp, fn and tp.
   * The rows of that and of a `log` are the true states.
   */
  readonly layout: 'labelled' | 'header' | 'bare' | 'binary' | 'log';
  /** Of a log: the heading of the column of outcomes. The corner is that of the true states. */
  readonly outcomeHeading?: Cell;
  /** The labels of the rows and columns of numbers that were taken for remarks. */
  readonly leftOut?: readonly string[];
  readonly poolings?: readonly Pooling[];
  /** Among counts that were added up. */
  readonly doubtfulCount?: DoubtfulCount;
  /** What stands above the rows' labels. It may be blank. */
  readonly corner: Cell;
  /** What its headings and notes tell. Where both sides have the same labels, nothing else in it can. */
  readonly cues: readonly Cue[];
  readonly columns: readonly Cell[];
  /** A row that is too short ends in one blank cell. */
  readonly rows: readonly { readonly label: Cell; readonly cells: readonly Cell[] }[];
}

/** The rows that are alike in the columns that a rule selects by. Without those, all the rows. */
export interface Group {
  readonly values: readonly Cell[];
  /** Throws an `InputError`. */
  table(): CountsTable;
}

/** So many headings are looked at on each side, and so many notes at each end of the file. */
const MOST_REMARKS = 50;

const LAYOUTS =
  'In a matrix, the header names the outcomes, and each row has the name of a state followed by its numbers. ' +
  "A log has a header such as 'actual,predicted' or 'from,to', and a row for each sample.";

/** Finds a matrix with labels among a file's titles and notes. Throws an `InputError`. */
export function labelledTable(
  lines: readonly Line[],
  { source, separator }: Origin,
  { roleOf, form }: Pick<TableRequest, 'roleOf' | 'form'>,
): CountsTable {
  const first = headerIndexOf(lines, form);
  if (first < 0 || (isNumeric(lines[first][0].text) && lines[first].length === lines[first + 1].length)) {
    source.refuse(
      MALFORMED_COUNTS,
      `Leeway found no table with labels in this file. ${LAYOUTS}`,
      lines[first]?.[0].start ?? 0,
    );
  }
  let header = lines[first];
  const isRow = (cells: readonly Cell[]): boolean => isWide(cells) && !isNote(cells, roleOf);
  const body = lines.slice(first + 1).filter(isRow);
  // R leaves the corner out.
  if (header[0].text && body.every((cells) => cells.length === header.length + 1))
    header = [blankAt(header[0].start), ...header];
  let indent = 0;
  while (isMargin(indent, header, body)) indent++;
  const rows = body.map((cells) => {
    // Text beyond the header is a remark.
    const extra = cells.slice(header.length).some(({ text }) => isNumeric(text)) && cells[header.length];
    if (extra) {
      const message = `This row has more cells than the header. Add a heading for the extra column, or put quotes around any number that contains ${quote(separator)}.`;
      source.refuse(MALFORMED_COUNTS, message, extra.start, extra.end);
    }
    const missing = cells.length < header.length ? [blankAt(cells[cells.length - 1].end)] : [];
    return { label: cells[indent], cells: [...cells.slice(indent + 1, header.length), ...missing] };
  });
  // Where the columns have a heading too, pandas puts that of the rows on a line of its own.
  const corner = lines[first + 1].length === 1 ? lines[first + 1][0] : header[indent];
  const headsColumns = corner !== header[indent] && !corner.text.startsWith('#');
  const margin = body.flatMap((cells) => cells.slice(0, indent).filter(({ text }) => text));
  const notes = lines.filter((cells, index) => index < first || (index > first && !isRow(cells)));
  const cues = [
    ...(headsColumns
      ? [...cuesOfCorner(corner, roleOf), ...cuesOfHeading(header[indent], 'columns', roleOf)]
      : cuesOfCorner(header[indent], roleOf)),
    ...margin.slice(0, MOST_REMARKS).flatMap((cell) => cuesOfHeading(cell, 'rows', roleOf)),
    ...cuesAbove(lines[first - 1] ?? [], roleOf),
    ...[...notes.slice(0, MOST_REMARKS), ...notes.slice(MOST_REMARKS).slice(-MOST_REMARKS)].flatMap((cells) =>
      cuesOfLine(cells, roleOf),
    ),
  ];
  return { source, separator, layout: 'labelled', corner, cues, columns: header.slice(indent + 1), rows };
}

/** The line over the header may head the columns, and in its first cell the rows. A title with a comma does neither. */
function cuesAbove([first, ...others]: readonly Cell[], roleOf: RoleOf): Cue[] {
  const headings = others.filter(({ text }) => text).slice(0, MOST_REMARKS);
  if (headings.length === 0) return [];
  const ofRows = cuesOfHeading(first, 'rows', roleOf);
  return first.text && ofRows.length === 0
    ? []
    : [...ofRows, ...headings.flatMap((cell) => cuesOfHeading(cell, 'columns', roleOf))];
}

/** The separators in a note cut it into cells. */
export function cuesOfLine(cells: readonly Cell[], roleOf: RoleOf): Cue[] {
  const text = cells.flatMap((cell) => cell.text || []).join(', ');
  return cuesOfNote({ text, start: cells[0].start, end: cells[cells.length - 1].end }, roleOf);
}

/** Left of the labels may stand an empty column, a heading, or the row numbers of pandas. */
function isMargin(column: number, header: readonly Cell[], body: readonly Line[]): boolean {
  if (header[column].text || header.length - column <= 3 || body.some((cells) => cells.length - column < 3))
    return false;
  const next = column + 1;
  return (
    !header[next].text ||
    body.every((cells) => !cells[column].text) ||
    body.every((cells) => !isNumeric(cells[next].text))
  );
}

function hasNumbers(cells: readonly Cell[], form: Form = 'counts'): boolean {
  return cells
    .slice(1)
    .some(({ text }) => isNumeric(text) || (form === 'probabilities' && /^(rest|\d+ ?\/ ?\d+)$/i.test(text)));
}

function isNote(cells: readonly Cell[], roleOf: RoleOf): boolean {
  return !hasNumbers(cells) && (cells[0].text.startsWith('#') || cuesOfLine(cells, roleOf).length > 0);
}

/** -1 if there is none. */
export function headerIndexOf(lines: readonly Line[], form: Form): number {
  return lines.findIndex((_, index) => isHeader(lines, index, form));
}

/** A title may have separators in it too, but no row of numbers follows it. */
function isHeader(lines: readonly Line[], index: number, form: Form): boolean {
  const cells = lines[index];
  if (!isWide(cells)) return false;
  let next = index + 1;
  while (next < lines.length && !isWide(lines[next])) next++;
  if (next === lines.length || !hasNumbers(lines[next], form)) return false;
  // A header of numbers has a blank corner, which no row has.
  return lines[next][0].text !== '' || cells[0].text === '';
}
