import { basename } from 'node:path';
import { quote } from '../../model/quote.js';
import { policyFiles } from '../../formats/read-policy.js';
import { refuse } from '../../model/diagnostic.js';
import { isSameFile } from './identity.js';
import type { OpenFile } from './open-file.js';
import type { StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';

/** Refuses to write over the request's file, its policy, or any file that they name, whether or not this job reads it. */
export function spareInputs(
  { program, files }: OpenFile,
  request: StudyRequest,
  outputs: readonly string[],
  role: string,
): void {
  const named = [request.file, request.controllerFile ?? [], program.dependencies ?? []].flat();
  for (const input of named.flatMap((file) => policyFiles(file, files))) {
    const output = outputs.find((file) => isSameFile(file, input));
    if (output === undefined) continue;
    const [name, own] = [output, input].map((file) => quote(basename(file)));
    const alias = name === own ? '' : `${own}, `;
    refuse(BAD_REQUEST, `${name} is ${alias}one of the files being ${role}. Choose another name.`);
  }
}
