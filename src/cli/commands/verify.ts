import { absolutePath } from '../../analysis/files/files.js';
import { BAD_REQUEST } from '../../analysis/rules.js';
import { diagnose } from '../../model/diagnostic.js';
import type { Verification } from '../../model/verification.js';
import { EXIT, type Invocation } from '../invocation.js';
import { flagName, studyRequestOf, type StudyFlags } from '../options.js';
import { indent } from '../print/table.js';

const HEADLINES = {
  proved: 'The claim is proved.',
  unproved: 'The claim is NOT proved.',
  'other-source': 'The claim is NOT proved for this source.',
};

export async function verifyCommand(
  [file, source]: readonly string[],
  flags: StudyFlags,
  invocation: Invocation,
): Promise<void> {
  const forSource = Object.keys(flags).find((flag) => flag !== 'json' && flag !== 'limit');
  if (source === undefined && forSource) {
    const message = `${flagName(forSource)} says how to read the source. Give the source file after the certificate, or leave the flag out.`;
    invocation.complain([diagnose(BAD_REQUEST, message)]);
  }
  const request = {
    file: absolutePath(file),
    limits: flags.limit,
    source: source === undefined ? undefined : studyRequestOf(source, flags),
  };
  const found = invocation.status === EXIT.done ? await invocation.job('verify', request) : undefined;
  if (found && found.verdict !== 'proved') invocation.raise(EXIT.unmet);
  if (flags.json) invocation.terminal.json({ results: found ? [found] : [], diagnostics: invocation.diagnostics });
  else if (found) invocation.terminal.result(verificationText(found));
}

/** A claim that is not proved is not spelt out, so that nobody can quote it as if it were. */
function verificationText({ verdict, claim, failure, notes }: Verification): string {
  return [HEADLINES[verdict], ...indent(failure === undefined ? [...claim, ...notes] : [failure])].join('\n');
}
