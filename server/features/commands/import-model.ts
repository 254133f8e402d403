import { isAbsolute, parse } from 'node:path';
import { modelName } from '../../../src/formats/leeway-names.js';
import type { Editor } from '../../editor/editor.js';
import { policiesBeside } from '../../documents/file-kinds.js';
import { fileOf } from '../../documents/places.js';
import type { Selection } from '../../protocol.js';
import { createBeside } from './new-file.js';
import { CommandFailure } from './selection.js';

const NO_POLICY = 'No policy yet';

/** Starts a `.leeway` file beside another tool's model, and gives its URI. It never replaces a file. */
export async function importModel({ uri }: Selection, editor: Editor): Promise<string | undefined> {
  const file = fileOf(uri);
  if (!isAbsolute(file)) throw new CommandFailure('Save the model first.');
  const { base, name } = parse(file);
  const policies = policiesBeside(file);
  const isClear = policies.length === 0 || (policies.length === 1 && parse(policies[0]).name === name);
  const answer = isClear
    ? (policies[0] ?? NO_POLICY)
    : await editor.ask('Which policy is for this model?', [...policies, NO_POLICY]);
  if (answer === undefined) return undefined;
  const policy = answer === NO_POLICY ? undefined : answer;
  const created = createBeside(file, name, starterText(name, base, policy));
  await editor.showFile(created);
  return created;
}

function starterText(stem: string, modelFile: string, policyFile: string | undefined): string {
  const model = modelName(stem);
  const question = [
    `controller Imported for ${model} from ${JSON.stringify(policyFile ?? `${stem}.policy`)}`,
    '',
    'robustness Drift of Imported {',
    '  loss 5%',
    '}',
  ];
  const rest = policyFile
    ? question
    : ["Write a controller, or name a solver's policy (.pg, .policy or .alpha):", '', ...question].map((line) =>
        `// ${line}`.trimEnd(),
      );
  return [`pomdp ${model} from ${JSON.stringify(modelFile)}`, '', ...rest, ''].join('\n');
}
