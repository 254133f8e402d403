import { isAbsolute, parse } from 'node:path';
import { modelName } from '../../../src/formats/leeway-names.js';
import type { Editor } from '../../editor/editor.js';
import { fileOf } from '../../documents/places.js';
import type { Selection } from '../../protocol.js';
import { createBeside, neighboursOf } from './new-file.js';
import { CommandFailure } from './selection.js';

const POLICY_EXTENSIONS = ['.pg', '.policy', '.policyx', '.alpha'];

/** Starts a `.leeway` file beside another tool's model, and gives its URI. It never replaces a file. */
export async function importModel({ uri }: Selection, editor: Editor): Promise<string> {
  const file = fileOf(uri);
  if (!isAbsolute(file)) throw new CommandFailure('Save the model first.');
  const { base, name } = parse(file);
  const policy = POLICY_EXTENSIONS.map((extension) => name + extension)
    .map(neighboursOf(file))
    .find(Boolean);
  const created = createBeside(file, name, starterText(name, base, policy));
  await editor.showFile(created);
  return created;
}

function starterText(stem: string, modelFile: string, policyFile: string | undefined): string {
  const model = modelName(stem);
  const question = [
    `controller Solved for ${model} from ${JSON.stringify(policyFile ?? `${stem}.policy`)}`,
    '',
    'robustness Drift of Solved {',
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
