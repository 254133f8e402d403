import { quote } from '../../model/quote.js';
import { Growable } from '../../model/sparse.js';
import { MALFORMED_COUNTS } from '../rules.js';
import { blankAt, forEachLine, isComment, isNumeric, type Cell, type Line } from './cells.js';
import { refuseCell } from './refusal.js';
import type { Sheet } from './sheet.js';

/** Past this a column holds names of samples, or measurements, and is not kept. */
export const MOST_DISTINCT = 100_000;

/** One column of a log, with each text kept once. */
export class Column {
  /** The first cell with each text. */
  readonly distinct: Cell[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly rows = new Growable(Int32Array);

  constructor(readonly heading: Cell) {}

  get isKept(): boolean {
    return this.distinct.length <= MOST_DISTINCT;
  }

  /** For each row, an index into `distinct`. */
  get codes(): Int32Array {
    return this.rows.items;
  }

  get isNumeric(): boolean {
    return this.distinct.every(({ text }) => isNumeric(text));
  }

  /** Whether it only numbers the rows. */
  get isIndex(): boolean {
    const first = Number(this.distinct[0]?.text);
    const isUnique = !this.isKept || this.distinct.length === this.rows.length;
    return isUnique && first <= 1 && this.distinct.every(({ text }, row) => Number(text) === first + row);
  }

  add(cell: Cell): void {
    if (!this.isKept) return;
    let number = this.numbers.get(cell.text);
    if (number === undefined) this.numbers.set(cell.text, (number = this.distinct.push(cell) - 1));
    this.rows.push(number);
  }
}

/** The rows under a header, by column. */
export class Records {
  readonly columns: readonly Column[];
  private readonly starts = new Growable(Int32Array);

  /** Throws an `InputError`. */
  constructor(
    private readonly sheet: Sheet,
    header: Line,
  ) {
    const { source, dialect } = sheet;
    const headerEnd = header[header.length - 1].end;
    this.columns = header.map((heading) => new Column(heading));
    forEachLine(source, dialect, (cells) => {
      if (cells[0].start < headerEnd || (cells.length < header.length && (isComment(cells) || cells[0].text === '```')))
        return;
      // Logs that were joined repeat their header.
      if (cells.length === header.length && cells.every(({ text }, column) => text === header[column].text)) return;
      if (cells.length > header.length) {
        const message = `This row has more cells than the header. Add a heading for the extra column, or put quotes around any cell that contains ${quote(dialect.separator)}.`;
        refuseCell(source, cells[header.length], MALFORMED_COUNTS, message);
      }
      this.starts.push(cells[0].start);
      for (let column = 0; column < header.length; column++)
        this.columns[column].add(column < cells.length ? cells[column] : blankAt(cells[cells.length - 1].end));
    });
  }

  get count(): number {
    return this.starts.length;
  }

  /** Reads the row again, for a message or a label's place. */
  cellAt(row: number, column: Column): Cell {
    const first = column.distinct[column.codes[row]];
    const start = this.starts.items[row];
    const end = row + 1 < this.count ? this.starts.items[row + 1] : this.sheet.source.text.length;
    if (first.start >= start) return first;
    const cell = this.sheet.linesBetween(start, end).at(0)?.at(this.columns.indexOf(column));
    return cell?.text === first.text ? cell : { ...blankAt(start), text: first.text };
  }
}
