import { isAbsolute, join, parse } from 'node:path';
import { Files } from '../../../src/analysis/files/files.js';
import { FileSnapshot } from '../../../src/analysis/files/write-file.js';
import { modelName } from '../../../src/formats/leeway-names.js';
import type { Editor } from '../../editor/editor.js';
import { fileOf, uriOf } from '../../documents/places.js';
import type { Selection } from '../../protocol.js';
import { CommandFailure } from './selection.js';

const POLICY_EXTENSIONS = ['.pg', '.policy', '.policyx', '.alpha'];

/** Starts a `.leeway` file beside another tool's model, and gives its URI. It never replaces a file. */
export async function importModel({ uri }: Selection, editor: Editor): Promise<string> {
  const file = fileOf(uri);
  if (!isAbsolute(file)) throw new CommandFailure('Save the model first.');
  const { dir, base, name } = parse(file);
  const neighbours = new Map(new Files().list(dir).map((entry) => [entry.toLowerCase(), entry]));
  const beside = (entry: string): string | undefined => neighbours.get(entry.toLowerCase());

  let target = `${name}.leeway`;
  for (let copy = 2; beside(target); copy++) target = `${name}-${copy}.leeway`;
  const policy = POLICY_EXTENSIONS.map((extension) => beside(name + extension)).find(Boolean);
  new FileSnapshot(join(dir, target)).replace(starterText(name, base, policy));

  const created = uriOf(join(dir, target));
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
