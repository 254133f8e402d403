import type { CheckResult } from '../../analysis/requests.js';
import { counted } from '../../model/counts.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Invocation } from '../invocation.js';
import { fileRequestOf, type CommonFlags } from '../options.js';

export async function checkCommand(files: string[], flags: CommonFlags, invocation: Invocation): Promise<void> {
  const checked: CheckResult[] = [];
  for (const file of files) {
    invocation.terminal.progress(`Checking ${file}`);
    const result = await invocation.job('check', fileRequestOf(file, flags));
    if (!result) continue;
    checked.push(result);
    invocation.complain(result.diagnostics);
    if (!flags.json) invocation.terminal.result(`${file}: ${tally(result.diagnostics)}`);
  }
  if (!flags.json) return;
  const [models, controllers] = [
    checked.flatMap(({ models }) => models),
    checked.flatMap(({ controllers }) => controllers),
  ];
  invocation.terminal.json({ diagnostics: invocation.diagnostics, models, controllers });
}

function tally(diagnostics: readonly Diagnostic[]): string {
  const counts = ['error', 'warning', 'info', 'hint'].flatMap((kind) => {
    const count = diagnostics.filter(({ severity }) => severity === kind).length;
    return count === 0 ? [] : [counted(count, kind === 'info' ? 'note' : kind)];
  });
  return counts.join(', ') || 'no problems';
}
