import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import type { Words } from '../../model/audience.js';
import { NOT_KEPT } from '../rules.js';

export interface Written {
  readonly text: string;
  /** What the format could not hold as it was. */
  readonly warnings: readonly Diagnostic[];
}

const LINES_IN_CHUNK = 4096;
/** Just under the longest string that V8 can make. */
const LONGEST_TEXT = 500_000_000;

/** Gathers a file's lines and warnings, and refuses a file too large to read back. */
export class Output {
  private readonly chunks: string[] = [];
  private readonly warnings: Diagnostic[] = [];
  private lines: string[] = [];
  private size = 0;

  constructor(private readonly limits: Limits) {}

  line(text = ''): void {
    const bytes = Buffer.byteLength(text) + 1;
    this.expect(bytes);
    this.size += bytes;
    if (this.lines.push(`${text}\n`) < LINES_IN_CHUNK) return;
    this.chunks.push(this.lines.join(''));
    this.lines = [];
  }

  /** Refuses early, when about this many more bytes are on their way. */
  expect(bytes: number): void {
    const fileSize = Math.min(this.limits.fileSize, LONGEST_TEXT);
    if (this.size + bytes <= fileSize) return;
    enforceLimit(
      { ...this.limits, fileSize },
      'fileSize',
      Infinity,
      'The file to write would have too many bytes to be read back',
    );
  }

  /** Refuses a file whose reader would count `amount` toward a limit, and so pass it. */
  allow(name: keyof Limits, amount: number, things: string): void {
    if (amount > this.limits[name])
      enforceLimit(this.limits, name, amount, `The file to write would have too many ${things} to be read back`);
  }

  warn(message: Words): void {
    this.warnings.push(diagnose(NOT_KEPT, message));
  }

  finish(): Written {
    return { text: [...this.chunks, ...this.lines].join(''), warnings: this.warnings };
  }
}

/** Joins pieces into runs that fit a line. A piece that is too long stands alone. */
export function wrap(pieces: Iterable<string>, separator: string, width = 100): string[] {
  const runs: string[] = [];
  for (const piece of pieces) {
    const last = runs.at(-1);
    if (last === undefined || last.length + separator.length + piece.length > width) runs.push(piece);
    else runs[runs.length - 1] = `${last}${separator}${piece}`;
  }
  return runs;
}

/** The key of the first of the largest groups. */
export function commonest<Key>(groups: ReadonlyMap<Key, readonly number[]>): Key | undefined {
  let best: Key | undefined;
  let most = 0;
  for (const [key, { length }] of groups) if (length > most) [best, most] = [key, length];
  return best;
}
