import { absolutePath } from '../../analysis/files/files.js';
import { formatSolved, type SolveResult } from '../../model/solution.js';
import { EXIT, type Invocation } from '../invocation.js';
import { fileRequestOf } from '../options.js';
import { Outputs } from '../outputs.js';
import { deliver, type MakingFlags } from './made.js';

interface SolveFlags extends MakingFlags {
  readonly name?: string;
  readonly gap?: number;
}

export async function solveCommand(file: string, flags: SolveFlags, invocation: Invocation): Promise<void> {
  const { name, nodes, gap } = flags;
  const outputs = new Outputs(invocation);
  const out = flags.out === undefined ? undefined : outputs.reserve(flags.out, flags.limit);
  invocation.terminal.progress(`Reading ${file}`);
  const request = { ...fileRequestOf(file, flags), name, nodes, gap, out, folder: absolutePath('.') };
  const result = invocation.status === EXIT.done ? await invocation.job('solve', request, headline) : undefined;
  const delivered = deliver(
    result,
    { out, outputs },
    (solved) => [headline(solved), ...solved.notes],
    flags,
    invocation,
  );
  if (flags.json) invocation.terminal.json({ ...delivered, kept: outputs.kept, diagnostics: invocation.diagnostics });
}

function headline(result: SolveResult): string {
  return `${result.name}: ${formatSolved(result)}`;
}
