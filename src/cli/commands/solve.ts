import { absolutePath } from '../../analysis/files/files.js';
import { formatSolved, type SolveResult } from '../../model/solution.js';
import type { Invocation } from '../invocation.js';
import { fileRequestOf } from '../options.js';
import { deliver, destinationOf, type MakingFlags } from './made.js';

interface SolveFlags extends MakingFlags {
  readonly name?: string;
  readonly gap?: number;
}

export async function solveCommand(file: string, flags: SolveFlags, invocation: Invocation): Promise<void> {
  const { name, nodes, gap } = flags;
  const out = destinationOf(flags);
  invocation.terminal.progress(`Reading ${file}`);
  const request = { ...fileRequestOf(file, flags), name, nodes, gap, out: out?.file, folder: absolutePath('.') };
  const result = await invocation.job('solve', request, headline);
  deliver(result, out, (solved) => [headline(solved), ...solved.notes], flags, invocation);
}

function headline(result: SolveResult): string {
  return `${result.name}: ${formatSolved(result)}`;
}
