import { basename, extname } from 'node:path';
import { policyFiles, readPolicy } from '../../../formats/read-policy.js';
import type { Written } from '../../../formats/write/output.js';
import { writePolicyGraph } from '../../../formats/write/policy-graph.js';
import type { Controller } from '../../../model/controller.js';
import { attempt, diagnose, InputError } from '../../../model/diagnostic.js';
import type { Pomdp } from '../../../model/pomdp.js';
import { quote } from '../../../model/quote.js';
import { Files } from '../../files/files.js';
import { isSameFile } from '../../files/identity.js';
import type { OpenFile } from '../../files/open-file.js';
import type { ConvertRequest } from '../../requests.js';
import { BAD_REQUEST } from '../../rules.js';
import { select } from '../../study/select.js';

/** The text of a `.pg` file. It has a warning where it could not be read back, for the vectors that lie beside `out`. */
export function policyGraphAt(out: string, controller: Controller, pomdp: Pomdp, opened: OpenFile): Written {
  const written = writePolicyGraph(controller, pomdp, opened.limits);
  const files = new Files({ [out]: written.text }, opened.limits);
  const [, companion] = policyFiles(out, files);
  if (companion === undefined || !(attempt(() => readPolicy(out, pomdp, files, opened)) instanceof InputError))
    return written;
  const [graph, vectors] = [out, companion].map((file) => quote(basename(file)));
  const message = `${graph} is read together with ${vectors}, whose vectors do not fit its nodes. Move or rename one of them before you use it.`;
  return { ...written, warnings: [...written.warnings, diagnose({ ...BAD_REQUEST, severity: 'warning' }, message)] };
}

/** Whether `input` is the `.pg` file of another controller than the one that is to be written as a `.pg` file. */
export function isOtherPolicy(input: string, { program }: OpenFile, request: ConvertRequest): boolean {
  if (![input, request.out].every((file) => extname(file).toLowerCase() === '.pg')) return false;
  const source = select(program, request, 'controller').controller?.source;
  const own = request.controllerFile ?? (source?.kind === 'imported' ? source.file : undefined);
  return own === undefined || !isSameFile(own, input);
}
