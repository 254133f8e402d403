import { basename } from 'node:path';
import { policyFiles, readPolicy } from '../../../formats/read-policy.js';
import type { Written } from '../../../formats/write/output.js';
import { writePolicyGraph } from '../../../formats/write/policy-graph.js';
import type { Controller } from '../../../model/controller.js';
import { attempt, InputError, refuse } from '../../../model/diagnostic.js';
import type { Pomdp } from '../../../model/pomdp.js';
import { quote } from '../../../model/quote.js';
import { Files } from '../../files/files.js';
import type { OpenFile } from '../../files/open-file.js';
import { BAD_REQUEST } from '../../rules.js';

/** The text of a `.pg` file. It is refused where it could not be read back, for the vectors that lie beside `out`. */
export function policyGraphAt(out: string, controller: Controller, pomdp: Pomdp, opened: OpenFile): Written {
  const written = writePolicyGraph(controller, pomdp, opened.limits);
  const files = new Files({ [out]: written.text }, opened.limits);
  const [, companion] = policyFiles(out, files);
  if (companion !== undefined && attempt(() => readPolicy(out, pomdp, files, opened)) instanceof InputError) {
    const [graph, vectors] = [out, companion].map((file) => quote(basename(file)));
    refuse(
      BAD_REQUEST,
      `${graph} would be read together with ${vectors}, whose vectors are not its nodes'. Choose another name.`,
    );
  }
  return written;
}
