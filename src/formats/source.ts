import { diagnose, InputError, type Diagnostic, type Place, type Position, type Rule } from '../model/diagnostic.js';
import { Growable } from '../model/sparse.js';

const MOST_ERRORS = 20;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** A file being read: turns offsets into places, and gathers what is wrong with it. */
export class Source {
  readonly diagnostics: Diagnostic[] = [];
  private errorCount = 0;
  private lineStarts?: Int32Array;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  /** From `start` to `end`, or else to the end of the line. */
  place(start: number, end = endOfLine(this.text, start)): Place {
    return { file: this.file, range: { start: this.position(start), end: this.position(end) } };
  }

  /** Notes a problem after which reading can go on. It stops once there are more errors than anyone would read. */
  report(rule: Rule, message: string, start: number, end?: number): void {
    this.diagnostics.push(diagnose(rule, message, this.place(start, end)));
    if (rule.severity === 'error' && ++this.errorCount >= MOST_ERRORS) this.stopOnErrors();
  }

  refuse(rule: Rule, message: string, start: number, end?: number): never {
    throw new InputError([...this.diagnostics, diagnose(rule, message, this.place(start, end))]);
  }

  stopOnErrors(): void {
    if (this.errorCount > 0) throw new InputError(this.diagnostics);
  }

  private position(offset: number): Position {
    const starts = (this.lineStarts ??= findLineStarts(this.text));
    const line = lastAtMost(starts, offset);
    return { line, character: offset - starts[line] };
  }
}

/** The index of the last of the ascending `values` that is at most `limit`. */
function lastAtMost(values: ArrayLike<number>, limit: number): number {
  let low = 0;
  for (let high = values.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function endOfLine(text: string, start: number): number {
  let end = start;
  while (end < text.length && text.charCodeAt(end) !== LINE_FEED && text.charCodeAt(end) !== CARRIAGE_RETURN) end++;
  return end;
}

function findLineStarts(text: string): Int32Array {
  const starts = new Growable(Int32Array);
  for (let start = 0; start <= text.length;) {
    starts.push(start);
    const end = endOfLine(text, start);
    start = end + (text.startsWith('\r\n', end) ? 2 : 1);
  }
  return starts.finish();
}
