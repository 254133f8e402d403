import { CsvError, parse, type Options } from 'csv-parse/sync';
import { MALFORMED_COUNTS } from '../rules.js';
import type { Source } from '../source.js';

export interface Cell {
  /** Without quotes, or spaces around it. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The rarer in a label or a number, the earlier, as the first wins a tie. */
const SEPARATORS = ['\t', ';', '|', ','];
const CHARACTERS_SAMPLED = 1 << 16;
const TOLERANT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };

/** Whether a cell was meant as a number, be it a count or not. */
export function isNumeric(text: string): boolean {
  return /^[-+−]?[.,]?\d[\d.,'’\s]*(e[-+]?\d+\s*)?%?$/i.test(text);
}

/** The rows that are not blank, each without its trailing blank cells. */
export function readCells(source: Source): { rows: Cell[][]; separator: string } {
  const { text } = source;
  const scores = SEPARATORS.map((separator) => numbersSplitBy(separator, text.slice(0, CHARACTERS_SAMPLED)));
  const separator = SEPARATORS[scores.indexOf(Math.max(...scores))];
  const records = recordsOf(source, separator);
  const rows = records.map((cells) => cells.slice(0, cells.findLastIndex((cell) => cell.text) + 1));
  return { rows: rows.filter((cells) => cells.length > 0), separator };
}

/** The numbers in rows that are a label and numbers. Any split at all breaks a tie. */
function numbersSplitBy(separator: string, sample: string): number {
  const rows = parse(sample, { ...TOLERANT, delimiter: separator, skip_records_with_error: true });
  return rows.reduce((score, row) => {
    const cells = row.map((cell) => cell.trim()).filter(Boolean);
    const numbers = cells.slice(Math.max(cells.findIndex(isNumeric), 1));
    return score + (numbers.every(isNumeric) ? numbers.length : 0) + row.length / CHARACTERS_SAMPLED;
  }, 0);
}

/** The parser leaves the quotes on a cell that starts with a space. */
function unquoted(text: string): string {
  return text.length > 1 && text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}

function recordsOf(source: Source, separator: string): Cell[][] {
  const { text } = source;
  let offset = 0;
  // The parser tells bytes, and only of rows. But a cell's text is in the file as it is, except for its quotes.
  const locate = (value: string): Cell => {
    const start = offset;
    const quoted = `"${value.replaceAll('"', '""')}"`;
    const end = start + (text.startsWith(quoted, start) ? quoted : value).length;
    for (offset = end; offset < text.length && !`${separator}\r\n`.includes(text[offset]);) offset++;
    offset += text.startsWith('\r\n', offset) ? 2 : 1;
    return { text: unquoted(value.trim()), start, end };
  };
  const rows: Cell[][] = [];
  try {
    parse(text, { ...TOLERANT, delimiter: separator, on_record: (record) => void rows.push(record.map(locate)) });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    source.refuse(MALFORMED_COUNTS, 'A quote that opens in this row is never closed. Close it, or remove it.', offset);
  }
  return rows;
}
