import type * as ast from '../generated/ast.js';
import type { Inputs } from '../program.js';
import { tokensOf } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';

/** A path is left out of the tokens, as it is the file's content that counts. */
export function inputsOf(...owners: readonly (ast.Model | ast.Controller)[]): Inputs {
  return {
    tokens: owners.flatMap((owner) => tokensOf(owner).flatMap(({ text }) => (text.startsWith('"') ? [] : text))),
    files: owners.flatMap((owner) => (owner.path === undefined ? [] : sourcesOf(owner).pathOf(owner))),
  };
}
