import { absolutePath } from '../../analysis/files/files.js';
import { FileSnapshot } from '../../analysis/files/write-file.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Invocation } from '../invocation.js';
import type { CommonFlags } from '../options.js';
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

/** Taken before the work, so that a file which changes meanwhile is not overwritten. */
export function destinationOf({ out, limit }: MakingFlags): FileSnapshot | undefined {
  return out === undefined ? undefined : new FileSnapshot(absolutePath(out), limit);
}

/** Writes or prints a new controller. `summarise` gives a headline, and then the lines to go under it. */
export function deliver<Result extends Made>(
  result: Result | undefined,
  out: FileSnapshot | undefined,
  summarise: (result: Result) => readonly string[],
  { json }: MakingFlags,
  invocation: Invocation,
): void {
  const { terminal } = invocation;
  invocation.complain(result?.warnings ?? []);
  const write = (target: FileSnapshot, text: string): boolean =>
    invocation.attempt(() => FileSnapshot.regenerateAll([target], [{ file: target.file, text }]));
  const files = result?.text && out && write(out, result.text) ? [out.file] : [];
  if (json) {
    const results = result ? [{ ...result, text: files.length > 0 ? undefined : result.text }] : [];
    return terminal.json({ results, files, diagnostics: invocation.diagnostics });
  }
  if (!result) return;
  const [headline, ...details] = summarise(result);
  const summary = [headline, ...indent([...details, ...files.map((file) => `Wrote ${shortPath(file)}.`)])].join('\n');
  if (out && (files.length > 0 || !result.text)) return terminal.result(summary);
  // Standard output is only the text, so that it can be sent to a file. That of a file which failed is not lost.
  if (result.text) terminal.result(result.text.trimEnd());
  terminal.remark(summary);
}
