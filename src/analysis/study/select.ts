import { basename } from 'node:path';
import { quote } from '../../model/quote.js';
import type { BlockDeclaration, ControllerDeclaration, ModelDeclaration, Program } from '../../language/program.js';
import { refuse } from '../../model/diagnostic.js';
import type { StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import { advice, worded, wordsFor, type Audience } from '../../model/audience.js';

/** The declarations that a request means. */
export interface Declarations {
  readonly model: ModelDeclaration;
  /** Absent when the request names only a model, or brings a policy file of its own. */
  readonly controller?: ControllerDeclaration;
  readonly block?: BlockDeclaration;
}

const BY_NAME = advice({ command: ' with --name', editor: '' });

/** The most that a command has use for. */
type Need = 'block' | 'controller' | 'model';

export function select(program: Program, request: StudyRequest, need: Need = 'block'): Declarations {
  const choices = selectAll(program, request, need);
  if (choices.length === 1) return choices[0];
  const message = worded`${quote(basename(program.file))} holds ${listNames(choices)}. Choose one${BY_NAME}.`;
  return refuse(BAD_REQUEST, message, { file: program.file });
}

/** Without a name: the file's blocks; failing that, its controllers; failing that, its models. */
export function selectAll(
  program: Program,
  { name, controllerFile }: StudyRequest,
  need: Need = 'block',
): Declarations[] {
  const blocks = program.blocks.map((block) => ({
    block,
    controller: block.controller,
    model: block.controller.model,
  }));
  const controllers = program.controllers.map((controller) => ({ controller, model: controller.model }));
  const models = program.models.map((model) => ({ model }));
  const bringsPolicy = controllerFile !== undefined;
  const byNeed = {
    block: [blocks, controllers, models],
    controller: [controllers, blocks, models],
    model: [models, controllers, blocks],
  };
  const kinds: Declarations[][] = byNeed[bringsPolicy ? 'model' : need];
  const matches = kinds.map((kind) =>
    kind.filter((declarations) => name === undefined || nameOf(declarations) === name),
  );
  const found = matches.find((kind) => kind.length > 0);
  if (found) return bringsPolicy ? found.map((declarations) => ({ ...declarations, controller: undefined })) : found;
  const file = quote(basename(program.file));
  const message =
    kinds.flat().length === 0
      ? `${file} declares no model. Write one, beginning with "pomdp Name {".`
      : `${file} has nothing named ${quote(name ?? '')}. It has ${listNames(kinds.flat())}.`;
  return refuse(BAD_REQUEST, message, { file: program.file });
}

/** A note for a choice that passes over the blocks of its model, whose settings a user may expect to apply. */
export function blocksLeftOut(
  blocks: readonly BlockDeclaration[],
  { model, controller, block }: Declarations,
  audience: Audience | undefined,
): string[] {
  const others = blocks
    .filter(
      (other) => other.controller.model.name === model.name && (controller ?? other.controller) === other.controller,
    )
    .map((other) => ({ model, block: other }));
  return block || others.length === 0
    ? []
    : [
        `The settings of ${listNames(others)} are not applied. To use a block's, choose it${wordsFor(audience, BY_NAME)}.`,
      ];
}

export function nameOf({ block, controller, model }: Declarations): string {
  return (block ?? controller ?? model).name;
}

function listNames(choices: readonly Declarations[]): string {
  const names = choices.slice(0, 12).map((declarations) => quote(nameOf(declarations)));
  return names.join(', ') + (choices.length > names.length ? ' and more' : '');
}
