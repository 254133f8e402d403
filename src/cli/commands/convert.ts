import { outputsOf } from '../../analysis/tasks/convert/outputs.js';
import { absolutePath } from '../../analysis/files/files.js';
import { FileSnapshot } from '../../analysis/files/write-file.js';
import { EXIT, type Invocation } from '../invocation.js';
import { studyRequestOf, type StudyFlags } from '../options.js';
import { shortPath } from '../print/diagnostics.js';

interface ConvertFlags extends StudyFlags {
  readonly out: string;
  readonly delta?: number;
  readonly witness?: boolean;
}

export async function convertCommand(file: string, flags: ConvertFlags, invocation: Invocation): Promise<void> {
  const { terminal } = invocation;
  const out = absolutePath(flags.out);
  const snapshots = outputsOf(out).map((output) => new FileSnapshot(output, flags.limit));
  terminal.progress(`Converting ${file}`);
  const conversion = await invocation.job('convert', {
    ...studyRequestOf(file, flags),
    out,
    outAsWritten: flags.out,
    delta: flags.delta,
    witness: flags.witness,
  });
  const {
    files = [],
    notes = [],
    warnings = [],
  } = conversion && invocation.status !== EXIT.interrupted ? conversion : {};
  invocation.complain(warnings);
  const isWritten = invocation.attempt(() => FileSnapshot.regenerateAll(snapshots, files));
  const written = isWritten ? files.map(({ file }) => file) : [];
  if (flags.json) terminal.json({ files: written, notes, diagnostics: invocation.diagnostics });
  else if (written.length > 0) terminal.result([`Wrote ${written.map(shortPath).join(', ')}.`, ...notes].join('\n'));
}
