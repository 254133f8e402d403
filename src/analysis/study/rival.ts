// From `beats` to the controller that it means.
import { basename, dirname } from 'node:path';
import { absolutePath } from '../../formats/paths.js';
import type { CompiledController, CompiledModel, ControllerDeclaration, Inputs } from '../../language/program.js';
import { advice, worded, type Words } from '../../model/audience.js';
import { refuse } from '../../model/diagnostic.js';
import type { WorkContext } from '../../model/limits.js';
import { quote } from '../../model/quote.js';
import { MODEL_IS_SHARED, ONE_FIXED_MODEL, readRival, rivalText } from '../../model/rival.js';
import { flagOf } from '../../model/settings.js';
import type { OpenFile } from '../files/open-file.js';
import type { StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import type { Declarations } from './select.js';
import type { AppliedSettings } from './settings.js';

export interface Rival {
  /** With its own constants. */
  readonly name: string;
  /** Absent for a policy file that a request names. */
  readonly declaration?: ControllerDeclaration;
  readonly source: WrittenRival | Extract<ControllerDeclaration['source'], { kind: 'imported' }>;
  inputs(): Inputs;
}

interface WrittenRival {
  readonly kind: 'written';
  compile(model: Partial<CompiledModel>, context: WorkContext): CompiledController;
}

/** A controller's name comes before a file of that name. */
export function rivalIn(opened: OpenFile, { model }: Declarations, settings: AppliedSettings): Rival | undefined {
  const { beats, variant, constants: given = {} } = settings.values;
  if (beats === undefined) return undefined;
  const fail = (message: Words): never => refuse(BAD_REQUEST, message, settings.placeOf('beats'));
  if (variant === 'nonsticky') refuseNonSticky(settings);
  const named = readRival(beats);
  const declaration = opened.program.controllerNamed?.(named.name);
  if (!declaration) return policyFile(beats, opened) ?? fail(unknownRival(named.name, opened));
  if (declaration.model.name !== model.name || declaration.model.place.file !== model.place.file)
    fail(
      `${quote(named.name)} is a controller for ${quote(declaration.model.name)}, but both must face the same model. Name a controller for ${quote(model.name)}.`,
    );
  named.constants.forEach(([name], index) => {
    if (named.constants.findIndex(([other]) => other === name) < index)
      fail(`${quote(name)} is given a value twice. Keep one.`);
    if (declaration.constants?.includes(name)) return;
    if (declaration.model.constants.includes(name))
      fail(worded`${quote(name)} ${MODEL_IS_SHARED} Give it its value with ${flagOf('constants', {})}.`);
    const known = declaration.constants?.join(', ') || 'none';
    fail(`The rival ${quote(named.name)} has no constant ${quote(name)}. It has ${known}.`);
  });
  const { source } = declaration;
  // The other new values are those of the block's own controller.
  const constants = Object.fromEntries(Object.entries(given).filter(([name]) => model.constants.includes(name)));
  const own = Object.fromEntries(named.constants);
  return {
    name: rivalText(named).replace(/\s+/g, ' '),
    declaration,
    source:
      source.kind === 'written'
        ? { kind: 'written', compile: ({ pomdp }, context) => source.compile({ pomdp, constants }, context, own) }
        : source,
    inputs: () => declaration.inputs(),
  };
}

function policyFile(path: string, { files }: OpenFile): Rival | undefined {
  const file = absolutePath(path);
  const name = basename(file);
  if (!files.list(dirname(file)).includes(name)) return undefined;
  return { name, source: { kind: 'imported', file }, inputs: () => ({ tokens: [], files: [file] }) };
}

function unknownRival(name: string, { program }: OpenFile): string {
  const names = program.controllers.slice(0, 12).map((controller) => quote(controller.name));
  const known = names.length > 0 ? ` The file declares ${names.join(', ')}.` : '';
  return `There is no controller or policy file ${quote(name)} to beat.${known} Give a name, a name with constants as in 'Rule(patience = 3)', or a path.`;
}

function refuseNonSticky(settings: AppliedSettings): never {
  const isFlag = settings.isOverridden('variant');
  const given = isFlag
    ? advice({ command: '--nonsticky or --both-variants', editor: 'a report on both variants' })
    : "'nonsticky'";
  const message = worded`'beats' does not go with ${given}, because ${ONE_FIXED_MODEL}. Leave one of them out.`;
  return refuse(BAD_REQUEST, message, settings.placeOf(isFlag ? 'beats' : 'variant'));
}

/** For work that knows of one controller only. `cause` goes on from "'beats' compares two controllers, but". */
export function refuseRival({ block, model }: Declarations, { overrides }: StudyRequest, cause: string): void {
  if ((overrides?.beats ?? block?.settings.beats) === undefined) return;
  const place = (overrides?.beats === undefined && block?.settingPlaces.beats) || (block ?? model).place;
  const message = `'beats' compares two controllers, but ${cause}. Leave it out, or choose a block that has no rival.`;
  refuse(BAD_REQUEST, message, place);
}
