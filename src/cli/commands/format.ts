import { absolutePath } from '../../analysis/files/files.js';
import { FileSnapshot } from '../../analysis/files/write-file.js';
import { EXIT, type Invocation } from '../invocation.js';
import type { CommonFlags } from '../options.js';

export async function formatCommand(
  files: string[],
  flags: CommonFlags & { check?: boolean },
  invocation: Invocation,
): Promise<void> {
  const changed: string[] = [];
  for (const file of files) {
    const snapshot = new FileSnapshot(absolutePath(file), flags.limit);
    const text = await invocation.job('format', { file: snapshot.file, limits: flags.limit });
    if (typeof text !== 'string') continue;
    if (flags.check) invocation.raise(EXIT.unmet);
    else if (!invocation.attempt(() => snapshot.replace(text))) continue;
    changed.push(snapshot.file);
    if (!flags.json) invocation.terminal.result(flags.check ? `${file} is not formatted.` : `Formatted ${file}.`);
  }
  if (flags.json) invocation.terminal.json({ files: changed, diagnostics: invocation.diagnostics });
}
