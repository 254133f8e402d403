import { diagnose, InputError, type Diagnostic, type Rule } from '../../model/diagnostic.js';
import type { Source } from '../source.js';
import type { Cell } from './cells.js';
import type { Direction } from './headings.js';

export type Form = 'counts' | 'probabilities';

/** What the rule that names a table could say. */
export type RuleChange =
  | { readonly form: Form }
  | { readonly direction: Direction | undefined }
  | { readonly using: readonly [given: string, drawn: string] }
  | { readonly column: string; readonly group: string }
  /** The model lacks a variable with these values, of which its runs meet `met`. */
  | { readonly truths: readonly string[]; readonly met: string };

/** A fault that is marked in a table, and may be mended in its rule. */
export class TableError extends InputError {
  constructor(
    diagnostics: readonly Diagnostic[],
    readonly changes: readonly RuleChange[],
  ) {
    super(diagnostics);
  }
}

export function refuseCell(
  source: Source,
  { start, end }: Cell,
  rule: Rule,
  message: string,
  changes: readonly RuleChange[] = [],
): never {
  throw new TableError([diagnose(rule, message, source.place(start, end))], changes);
}
