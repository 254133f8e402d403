import { basename } from 'node:path';
import { quote } from '../../model/quote.js';
import { readRival } from '../../model/rival.js';
import { absolutePath } from '../../formats/paths.js';
import { policyFiles } from '../../formats/read-policy.js';
import { diagnose, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { isSameFile } from './identity.js';
import type { OpenFile } from './open-file.js';
import type { StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';

/**
 * Refuses to write over the request's file, its policies, or any file that they name, whether or not this job reads it.
 * For an input that `mayReplace` lets go, it gives a warning instead.
 */
export function spareInputs(
  { program, files }: OpenFile,
  request: StudyRequest,
  outputs: readonly string[],
  role: string,
  mayReplace: (input: string) => boolean = () => false,
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const { beats } = request.overrides ?? {};
  const rival =
    typeof beats === 'string' && !program.controllerNamed?.(readRival(beats).name) ? absolutePath(beats) : [];
  const named = [request.file, request.controllerFile ?? [], rival, program.dependencies ?? []].flat();
  for (const input of named.flatMap((file) => policyFiles(file, files))) {
    const output = outputs.find((file) => isSameFile(file, input));
    if (output === undefined) continue;
    const [name, own] = [output, input].map((file) => quote(basename(file)));
    const alias = name === own ? '' : `${own}, `;
    if (!mayReplace(input))
      refuse(BAD_REQUEST, `${name} is ${alias}one of the files being ${role}. Choose another name.`);
    const message = `${name} is ${alias}the file of another controller, which changes with it.`;
    warnings.push(diagnose({ ...BAD_REQUEST, severity: 'warning' }, message));
  }
  return warnings;
}
