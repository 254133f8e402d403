// The text of a controller that Leeway has made, for wherever it is to go.
import { basename, dirname, extname, relative, sep } from 'node:path';
import { modelName } from '../../formats/leeway-names.js';
import { NOT_KEPT } from '../../formats/rules.js';
import { writeDot } from '../../formats/write/dot.js';
import { writeLeewayBlock } from '../../formats/write/leeway-block.js';
import { referenceTo, writeLeewayController } from '../../formats/write/leeway-controller.js';
import type { Written } from '../../formats/write/output.js';
import { spellingFor } from '../../formats/write/spelling.js';
import type { Controller } from '../../model/controller.js';
import { diagnose, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { freshName } from '../../model/fresh-name.js';
import type { Settings } from '../../model/problem.js';
import { quote } from '../../model/quote.js';
import { flagOf, OF_VALUE } from '../../model/settings.js';
import type { OpenFile } from '../files/open-file.js';
import { spareInputs } from '../files/spare-inputs.js';
import type { Destination, StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import type { ModelStudy } from '../study/model-study.js';
import { writtenPerturb } from '../study/perturbed.js';
import { policyGraphAt } from './convert/policy-graph.js';
import { firstReadable } from './convert/readable.js';
import { planOf, stepNameOf } from './plan-in-words.js';
import { advice, joinWords, worded } from '../../model/audience.js';

const EXTENSIONS = ['.leeway', '.pg', '.dot'];

export interface NewController {
  /** Its name is one from `nameBeside`. */
  readonly controller: Controller;
  readonly blockName: string;
  /** The lines of its block. It gets one only if they have an allowance. */
  readonly settings: Settings;
  /** One line for a comment above it. */
  readonly remark: string;
}

/** Refuses a file that could not be written, before any work is done for it. */
export function checkDestination(opened: OpenFile, request: StudyRequest & Destination, role: string): void {
  const { out } = request;
  if (out === undefined) return;
  if (!EXTENSIONS.includes(formatOf(request)))
    refuse(BAD_REQUEST, `${quote(basename(out))} must end in one of ${EXTENSIONS.join(', ')}.`);
  spareInputs(opened, request, [out], role);
}

export function holdsBlock(destination: Destination, { allowance }: Settings): boolean {
  return allowance !== undefined && formatOf(destination) === '.leeway';
}

/** A name for a new declaration, which nothing in scope has. */
export function nameBeside({ declarations }: ModelStudy, wanted: string): string {
  return freshName(wanted, declarations.model.takenNames());
}

/** `plan` is the controller in a sentence, if it is simple. */
export async function controllerText(
  study: ModelStudy,
  made: NewController,
  destination: Destination,
): Promise<Written & { readonly plan?: string }> {
  const { opened, model } = study;
  const { out } = destination;
  const format = formatOf(destination);
  const plan = planOf(study, made.controller, made.settings.horizon);
  if (format === '.dot') return { ...writeDot(made.controller, model.pomdp, opened.limits), plan };
  if (format === '.pg' && out !== undefined)
    return { ...(await policyGraphAt(out, made.controller, model.pomdp, opened)), plan };
  return { ...(await firstReadable(() => leewayText(study, made, destination, plan))), plan };
}

/** The note of a result, and the comment above its controller. */
export function notesOnPlan(plan: string | undefined): string[] {
  return plan === undefined ? [] : [`The plan: ${plan}.`];
}

function formatOf({ out }: Destination): string {
  return out === undefined ? '.leeway' : extname(out).toLowerCase();
}

function leewayText(study: ModelStudy, made: NewController, { out, folder }: Destination, plan?: string): Written {
  const { model: declared } = study.declarations;
  const { controller, blockName, remark } = made;
  const { file, range } = declared.place;
  // Only a model in the language is declared at some place in its file.
  const isInLanguage = range !== undefined;
  const pomdp = { ...study.model.pomdp, name: isInLanguage ? declared.name : modelName(declared.name) };
  const from = out === undefined ? (folder ?? dirname(file)) : dirname(out);
  // A document that is not saved yet has no extension to tell its language.
  const path = isInLanguage && out === undefined ? '.leeway' : relative(from, file).replaceAll(sep, '/');
  const options = { bringsModel: false, stepName: stepNameOf(study) };
  const written = writeLeewayController(controller, pomdp, path, study.opened.limits, options);
  // A block may have given values to the constants of the controller that it was about.
  const constants = Object.entries(made.settings.constants ?? {}).filter(([name]) => declared.constants.includes(name));
  const perturb = writtenPerturb(pomdp, study.perturbed, path);
  const settings = { ...made.settings, constants: Object.fromEntries(constants), perturb };
  const problem = { ...study.setting(made.settings.horizon), pomdp, controller };
  const parts = [
    ...(isInLanguage && out === undefined ? [] : [`${referenceTo(pomdp, path)}\n`]),
    [...[remark, ...notesOnPlan(plan)].map((comment) => `// ${comment}`), written.text].join('\n'),
    ...(settings.allowance
      ? [writeLeewayBlock(blockName, problem, settings, spellingFor(path), study.goalStates, study.settings.inherited)]
      : []),
  ];
  return {
    text: parts.join('\n'),
    warnings: [...written.warnings, ...(settings.allowance ? [] : notKept(study.settings.withoutInherited(settings)))],
  };
}

function notKept(settings: Settings): Diagnostic[] {
  const isGiven = (value: unknown): boolean => value !== undefined && JSON.stringify(value) !== '{}';
  const flags = OF_VALUE.filter((key) => isGiven(settings[key])).map((key) => flagOf(key, settings[key]));
  if (flags.length === 0) return [];
  const wayOut = advice({
    command: 'Give --loss too, so that a block is written.',
    editor: 'Write a block that has these settings.',
  });
  const message = worded`The value holds under ${joinWords(flags, ', ')}, which only a robustness block can record. ${wayOut}`;
  return [diagnose(NOT_KEPT, message)];
}
