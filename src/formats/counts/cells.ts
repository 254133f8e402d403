import { CsvError, parse, type Options } from 'csv-parse/sync';
import { MALFORMED_COUNTS } from '../rules.js';
import type { Source } from '../source.js';

export interface Cell {
  /** Without quotes, or spaces around it. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** It is not blank, and has no blank cells at its end. */
export type Line = readonly Cell[];

/** How a file parts its cells. */
export interface Dialect {
  /** A space stands for any white space, as in what a program prints. */
  readonly separator: string;
  readonly isMarkdown?: boolean;
  /** Whether a quote after a space opens a cell. */
  readonly skipsSpaces?: boolean;
}

/** The rarer in a label or a number, the earlier, as the first wins a tie. */
const SEPARATORS = ['\t', ';', '|', ','];
export const CHARACTERS_SAMPLED = 1 << 16;
const TOLERANT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };

/** The line under the header of a Markdown table. */
const RULER = /^(?=.*\|)(?=.*-)[-|:+ \t]+$/m;
const MARKDOWN = new RegExp(`^(?=.*\\|).*[\\r\\n]+${RULER.source}`, 'm');
/** An array as numpy, PyTorch or JSON writes it. */
const NESTED_ARRAY = /^\s*(?:\w+\()?\[\s*\[\s*[\d.]/;
const PRINTED_CELL = /"([^"]*)"|\S+/g;
const NUMBER_IN_ARRAY = /(?<![\w.])[-+]?[\d.]+(?:e[-+]?\d+)?|\b(?:nan|inf)\b/gi;

/** Whether a cell was meant as a number, be it a count or not. */
export function isNumeric(text: string): boolean {
  return /^[-+−]?[.,]?\d[\d.,'’\s]*(e[-+]?\d+\s*)?(%|\([\d.,]+ ?%\))?$/i.test(text);
}

export function isWide(cells: Line): boolean {
  return cells.filter(({ text }) => text).length > 1;
}

export function isComment(cells: Line): boolean {
  return /^#(?!\d)/.test(cells[0].text);
}

export function blankAt(offset: number): Cell {
  return { text: '', start: offset, end: offset };
}

export function dialectOf(text: string): Dialect {
  const sample = text.slice(0, CHARACTERS_SAMPLED);
  if (MARKDOWN.test(sample)) return { separator: '|', isMarkdown: true };
  if (NESTED_ARRAY.test(sample)) return { separator: ' ' };
  const splits = SEPARATORS.map((delimiter) =>
    parse(sample, { ...TOLERANT, delimiter, skip_records_with_error: true }),
  );
  const scores = splits.map(numbersIn);
  let best = scores.indexOf(Math.max(...scores));
  // In a log of words, decimal commas would outscore the separator that the header has too.
  if (splits[best][0]?.length === 1 && splits.some(isRectangular)) best = splits.findIndex(isRectangular);
  const separator = SEPARATORS[best];
  if (splits[best].filter((row) => row.length > 1).length < 2 && /\w +\w/.test(sample)) return { separator: ' ' };
  const quotedSeparator = `(?:^|[${separator}]) +"[^"\\r\\n]*[${separator}][^"\\r\\n]*" *(?:[${separator}]|$)`;
  return { separator, skipsSpaces: new RegExp(quotedSeparator, 'm').test(text) };
}

/** The numbers in rows that are a label and numbers. Any split at all breaks a tie. */
function numbersIn(rows: readonly string[][]): number {
  return rows.reduce((score, row) => {
    const cells = row.map((cell) => cell.trim()).filter(Boolean);
    const numbers = cells.slice(Math.max(cells.findIndex(isNumeric), 1));
    return score + (numbers.every(isNumeric) ? numbers.length : 0) + row.length / CHARACTERS_SAMPLED;
  }, 0);
}

/** The last row may be cut off. */
function isRectangular(rows: readonly string[][]): boolean {
  return rows.length > 2 && rows.slice(0, -1).every((row) => row.length > 1 && row.length === rows[0].length);
}

/** Visits the lines between two offsets. The first is the start of a line. */
export function forEachLine(
  source: Source,
  dialect: Dialect,
  visit: (cells: Line) => void,
  [from, to] = [0, source.text.length],
): void {
  const take = (cells: Cell[]): void => {
    while (cells.at(-1)?.text === '') cells.pop();
    if (cells.length > 0) visit(cells);
  };
  if (dialect.separator === ' ') readPrinted(source.text, from, to, take);
  else if (dialect.isMarkdown) readMarkdown(source.text, from, to, take);
  else readSeparated(source, dialect, from, to, take);
}

function readSeparated(
  source: Source,
  dialect: Dialect,
  from: number,
  to: number,
  take: (cells: Cell[]) => void,
): void {
  const { text } = source;
  const { separator, skipsSpaces } = dialect;
  const endsCell = (character: string): boolean => character === separator || character === '\n' || character === '\r';
  let offset = from;
  // The parser tells bytes, and only of rows. But a cell's text is in the file as it is, except for its quotes.
  const locate = (value: string): Cell => {
    while (skipsSpaces && offset < to && !endsCell(text[offset]) && /\s/.test(text[offset])) offset++;
    const start = offset;
    const quoted = text[start] === '"' && `"${value.replaceAll('"', '""')}"`;
    const end = start + (quoted && text.startsWith(quoted, start) ? quoted : value).length;
    for (offset = end; offset < to && !endsCell(text[offset]);) offset++;
    offset += text.startsWith('\r\n', offset) ? 2 : 1;
    return { text: unquoted(value.trim()), start, end };
  };
  const part = text.slice(from, to);
  // The parser tries each kind of line end at every character.
  const lineEnds = part.includes('\r') ? {} : { record_delimiter: '\n' };
  const onRecord = (record: string[]): undefined => void take(record.map(locate));
  try {
    parse(part, { ...TOLERANT, ...lineEnds, delimiter: separator, ltrim: skipsSpaces, on_record: onRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A part of the file may end within quotes.
    if (to < text.length) return;
    source.refuse(MALFORMED_COUNTS, 'A quote that opens in this row is never closed. Close it, or remove it.', offset);
  }
}

/** The parser leaves the quotes on a cell that starts with a space. */
function unquoted(text: string): string {
  return text.length > 1 && text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}

function* textLines(text: string, from: number, to: number): Generator<[line: string, start: number]> {
  for (const { 0: line, index } of text.slice(from, to).matchAll(/[^\r\n]+/g)) yield [line, from + index];
}

function readMarkdown(text: string, from: number, to: number, take: (cells: Cell[]) => void): void {
  for (const [line, lineStart] of textLines(text, from, to)) {
    if (RULER.test(line)) continue;
    let offset = lineStart;
    const cells = line.split(/(?<!\\)\|/).map((part): Cell => {
      const start = offset + part.length - part.trimStart().length;
      offset += part.length + 1;
      const plain = part.trim().replace(/^([*_`]{1,3})(.+)\1$/, '$2');
      return { text: unquoted(plain.replace(/\\([\\|_*])/g, '$1')), start, end: start + part.trim().length };
    });
    take(line.trimStart().startsWith('|') ? cells.slice(1) : cells);
  }
}

function readPrinted(text: string, from: number, to: number, take: (cells: Cell[]) => void): void {
  const cellsIn = (part: string, start: number, pattern: RegExp): Cell[] =>
    Array.from(part.matchAll(pattern), ({ 0: whole, 1: inner = whole, index }) => ({
      text: inner.replace(/^(\d+)\.$/, '$1'),
      start: start + index,
      end: start + index + whole.length,
    }));
  if (NESTED_ARRAY.test(text.slice(0, CHARACTERS_SAMPLED))) {
    for (const { 0: row, index } of text.slice(from, to).matchAll(/\[[^[\]]*\]/g))
      take(cellsIn(row, from + index, NUMBER_IN_ARRAY));
    return;
  }
  for (const [line, start] of textLines(text, from, to)) {
    // R's caret prints its statistics under the matrix.
    if (/^\s*(Overall Statistics|Accuracy +:)/.test(line)) return;
    take(cellsIn(line, start, /^\s*#|confusion matri|\b(rows|columns)\b/i.test(line) ? /\S.*/g : PRINTED_CELL));
  }
}
