import { isAbsolute, relative } from 'node:path';
import type { Files } from '../../analysis/files/files.js';
import { InputError, type Diagnostic, type Place, type Range } from '../../model/diagnostic.js';

const WIDEST_EXCERPT = 140;

export function shortPath(file: string): string {
  const near = relative(process.cwd(), file);
  return isAbsolute(near) || near.length >= file.length ? file : near || '.';
}

export function placeText({ file, range }: Place): string {
  return range ? `${shortPath(file)}:${range.start.line + 1}:${range.start.character + 1}` : shortPath(file);
}

/** Prints diagnostics as `file:line:column`, each with its source line. */
export class DiagnosticPrinter {
  private readonly lines = new Map<string, string[]>();

  constructor(private readonly files: Files) {}

  text({ place, severity, message, code }: Diagnostic): string {
    const heading = `${place ? placeText(place) : 'leeway'}: ${severity}: ${message} [${code}]`;
    const line = place?.range && this.linesOf(place.file)[place.range.start.line];
    return place?.range && line?.trim() ? `${heading}\n${excerpt(line, place.range)}` : heading;
  }

  private linesOf(file: string): string[] {
    try {
      const lines = this.lines.get(file) ?? this.files.readText(file).split(/\r\n|\r|\n/);
      this.lines.set(file, lines);
      return lines;
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  }
}

function excerpt(line: string, { start, end }: Range): string {
  const from = line.length > WIDEST_EXCERPT ? Math.max(start.character - WIDEST_EXCERPT / 2, 0) : 0;
  const shown = line.slice(from, from + WIDEST_EXCERPT).replaceAll('\t', ' ');
  const last = Math.min(end.line === start.line ? end.character - from : Infinity, shown.length);
  const marks = '^'.repeat(Math.max(last - (start.character - from), 1));
  const number = String(start.line + 1);
  return `  ${number} | ${shown}\n  ${' '.repeat(number.length)} | ${' '.repeat(start.character - from)}${marks}`;
}
