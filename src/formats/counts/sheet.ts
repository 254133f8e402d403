import { createHash } from 'node:crypto';
import { attempt, InputError, refuse } from '../../model/diagnostic.js';
import { NOT_TEXT } from '../rules.js';
import { endOfLine, Source } from '../source.js';
import { CHARACTERS_SAMPLED, dialectOf, forEachLine, type Dialect, type Line } from './cells.js';
import type { Origin } from './table.js';

const WORKBOOK = /\.(xls[xmb]?|ods|numbers)$/i;
const ARRAYS = /\.(np[yz]|mat|rds|rdata|parquet|pkl)$/i;

const MOST_SHEETS_KEPT = 4;

/** An editor opens the program anew after each edit, and a log may take seconds to read. */
const longSheets = new Map<string, Sheet>();

/** A workbook is told by its bytes too, as some programs give text such a name. Throws an `InputError`. */
export function openSheet(file: string, read: () => string): Sheet {
  const text = attempt(read);
  if (!(text instanceof InputError))
    return text.length > CHARACTERS_SAMPLED ? longSheet(file, text) : new Sheet(file, text);
  if (text.diagnostics[0].code !== NOT_TEXT.code || !(WORKBOOK.test(file) || ARRAYS.test(file))) throw text;
  const message = WORKBOOK.test(file)
    ? 'This file is in a spreadsheet format, which Leeway cannot read. Save the sheet with the table as CSV, and name that file in the rule.'
    : 'This is a binary file, which Leeway cannot read. Save the table as CSV, and name that file in the rule.';
  return refuse(NOT_TEXT, message, { file });
}

function longSheet(file: string, text: string): Sheet {
  const known = longSheets.get(file);
  if (known?.source.text === text) return known;
  if (!known && longSheets.size === MOST_SHEETS_KEPT) longSheets.clear();
  const sheet = new Sheet(file, text);
  longSheets.set(file, sheet);
  return sheet;
}

/** A file that holds a table. A long log is never held as cells, so its layout is told from its `head`. */
export class Sheet implements Origin {
  readonly source: Source;
  readonly dialect: Dialect;
  readonly head: readonly Line[];
  private allLines?: readonly Line[];
  private knownDigest?: string;

  /** Throws an `InputError`. */
  constructor(file: string, text: string) {
    this.source = new Source(file, text);
    this.dialect = dialectOf(text);
    const end = endOfLine(text, Math.min(CHARACTERS_SAMPLED, text.length));
    this.head = this.linesBetween(0, end);
    if (end === text.length) this.allLines = this.head;
  }

  get separator(): string {
    return this.dialect.separator;
  }

  /** Throws an `InputError`. */
  get lines(): readonly Line[] {
    return (this.allLines ??= this.linesBetween(0, this.source.text.length));
  }

  /** The same for any kind of line end. */
  get digest(): string {
    return (this.knownDigest ??= createHash('sha256')
      .update(this.source.text.replace(/\r\n?/g, '\n').trimEnd())
      .digest('hex'));
  }

  linesBetween(from: number, to: number): Line[] {
    const lines: Line[] = [];
    forEachLine(this.source, this.dialect, (cells) => lines.push(cells), [from, to]);
    return lines;
  }
}
