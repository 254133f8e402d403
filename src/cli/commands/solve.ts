import { absolutePath } from '../../analysis/files/files.js';
import { FileSnapshot } from '../../analysis/files/write-file.js';
import { formatSolved, type SolveResult } from '../../model/solution.js';
import type { Invocation } from '../invocation.js';
import { fileRequestOf, type CommonFlags } from '../options.js';
import { shortPath } from '../print/diagnostics.js';
import { indent } from '../print/table.js';

interface SolveFlags extends CommonFlags {
  readonly name?: string;
  readonly nodes?: number;
  readonly gap?: number;
  readonly out?: string;
}

export async function solveCommand(file: string, flags: SolveFlags, invocation: Invocation): Promise<void> {
  const { terminal } = invocation;
  const { name, nodes, gap } = flags;
  const out = flags.out === undefined ? undefined : new FileSnapshot(absolutePath(flags.out), flags.limit);
  terminal.progress(`Reading ${file}`);
  const request = { ...fileRequestOf(file, flags), name, nodes, gap, out: out?.file, folder: absolutePath('.') };
  const result = await invocation.job('solve', request, headline);
  invocation.complain(result?.warnings ?? []);
  const write = (target: FileSnapshot, text: string): boolean =>
    invocation.attempt(() => FileSnapshot.regenerateAll([target], [{ file: target.file, text }]));
  const files = result && out && write(out, result.text) ? [out.file] : [];
  if (flags.json) {
    const results = result ? [{ ...result, text: files.length > 0 ? undefined : result.text }] : [];
    terminal.json({ results, files, diagnostics: invocation.diagnostics });
  } else if (result && files.length > 0) {
    terminal.result([headline(result), ...indent([...result.notes, `Wrote ${shortPath(files[0])}.`])].join('\n'));
  } else if (result) {
    // Standard output is only the text, so that it can be sent to a file. That of a file which failed is not lost.
    terminal.result(result.text.trimEnd());
    terminal.remark([headline(result), ...indent(result.notes)].join('\n'));
  }
}

function headline(result: SolveResult): string {
  return `${result.name}: ${formatSolved(result)}`;
}
