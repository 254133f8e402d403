import { outputsOf } from '../../analysis/tasks/convert/outputs.js';
import { absolutePath } from '../../analysis/files/files.js';
import { EXIT, type Invocation } from '../invocation.js';
import { studyRequestOf, type StudyFlags } from '../options.js';
import { Outputs } from '../outputs.js';
import { shortPath } from '../print/diagnostics.js';

interface ConvertFlags extends StudyFlags {
  readonly out: string;
  readonly delta?: number;
  readonly witness?: boolean;
}

export async function convertCommand(file: string, flags: ConvertFlags, invocation: Invocation): Promise<void> {
  const { terminal } = invocation;
  const out = absolutePath(flags.out);
  const outputs = new Outputs(invocation);
  // One complaint is enough for files in one folder.
  for (const output of outputsOf(out)) if (invocation.status === EXIT.done) outputs.reserve(output, flags.limit);
  terminal.progress(`Converting ${file}`);
  const { delta, witness } = flags;
  const request = { ...studyRequestOf(file, flags), out, outAsWritten: flags.out, delta, witness };
  const conversion = invocation.status === EXIT.done ? await invocation.job('convert', request) : undefined;
  const {
    files = [],
    notes = [],
    warnings = [],
  } = conversion && invocation.status !== EXIT.interrupted ? conversion : {};
  invocation.complain(warnings);
  const written = outputs.write(files) ? files.map(({ file }) => file) : [];
  if (flags.json) terminal.json({ files: written, kept: outputs.kept, notes, diagnostics: invocation.diagnostics });
  else if (written.length > 0) terminal.result([`Wrote ${written.map(shortPath).join(', ')}.`, ...notes].join('\n'));
}
