import type { Diagnostic } from '../../model/diagnostic.js';
import type { Invocation } from '../invocation.js';
import type { CommonFlags } from '../options.js';
import type { Outputs } from '../outputs.js';
import { shortPath } from '../print/diagnostics.js';
import { indent } from '../print/table.js';

export interface MakingFlags extends CommonFlags {
  readonly nodes?: number;
  readonly out?: string;
}

/** A result with the text of a new controller, which is empty if there is none. */
interface Made {
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

/** What became of a result. `files` is empty unless its controller was written. */
interface Delivered<Result> {
  readonly results: readonly Result[];
  readonly files: readonly string[];
}

/**
 * Writes a new controller to `out` or prints it, and gives its part of the JSON. With `--json` it prints nothing.
 * `summarise` gives a headline, and then the lines to go under it.
 */
export function deliver<Result extends Made>(
  result: Result | undefined,
  { out, outputs }: { readonly out?: string; readonly outputs: Outputs },
  summarise: (result: Result) => readonly string[],
  { json }: MakingFlags,
  invocation: Invocation,
): Delivered<Result> {
  if (!result) return { results: [], files: [] };
  invocation.complain(result.warnings);
  const files = result.text && out && outputs.write([{ file: out, text: result.text }]) ? [out] : [];
  if (!json) print(result.text, summarise(result), out, files, invocation);
  return { results: [files.length > 0 ? { ...result, text: undefined } : result], files };
}

function print(
  text: string,
  [headline, ...details]: readonly string[],
  out: string | undefined,
  files: readonly string[],
  { terminal }: Invocation,
): void {
  const summary = [headline, ...indent([...details, ...files.map((file) => `Wrote ${shortPath(file)}.`)])].join('\n');
  if (out && (files.length > 0 || !text)) return terminal.result(summary);
  // Standard output is only the text, so that it can be sent to a file. That of a file which failed is not lost.
  if (text) terminal.result(text.trimEnd());
  terminal.remark(summary);
}
