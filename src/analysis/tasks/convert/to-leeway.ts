import { dirname, relative, sep } from 'node:path';
import { NOT_KEPT } from '../../../formats/rules.js';
import { conditionText, writeLeewayBlock } from '../../../formats/write/leeway-block.js';
import { writeLeewayController } from '../../../formats/write/leeway-controller.js';
import { writeLeewayModel } from '../../../formats/write/leeway-model.js';
import type { Written } from '../../../formats/write/output.js';
import { spellingFor } from '../../../formats/write/spelling.js';
import { diagnose, refuse } from '../../../model/diagnostic.js';
import { ENDINGS } from '../../../model/goal.js';
import type { Problem } from '../../../model/problem.js';
import { BAD_REQUEST } from '../../rules.js';
import { unusedAtDelta } from '../../study/no-effect.js';
import { writtenPerturb } from '../../study/perturbed.js';
import { refuseRival } from '../../study/rival.js';
import { select } from '../../study/select.js';
import { Study } from '../../study/study.js';
import { notesOnTables, warningsOnTables } from '../../study/tables.js';
import {
  countsNotKept,
  deadEndsNotKept,
  modelFor,
  questionLines,
  studyOfController,
  unusedForController,
  witnessFor,
  type Converter,
} from './parts.js';
import { firstReadable } from './readable.js';
import { advice, worded } from '../../../model/audience.js';
import { hasRanges, type RangedModel } from '../../../model/uncertainty.js';

/** A larger model is of no use as text, so a saved controller refers to its file instead. */
const MOST_STATES_COPIED = 2000;

const VARY_NOT_KEPT =
  "'vary' is not kept, as the witness has numbers in place of the constants. Its block asks about each probability instead.";

type WrittenProblem = Problem & { readonly pomdp: RangedModel };

/** The model, and the controller and block where the request has them. */
export const toLeeway: Converter = async (opened, request) => {
  const { out } = request;
  const declarations = select(opened.program, request);
  refuseRival(declarations, request, 'a .leeway copy holds only one');
  if (request.witness) {
    const { pomdp, study, notes, warnings = [] } = witnessFor(opened, request);
    const { allowance, vary } = study.settings.values;
    const unused = allowance ? [] : unusedAtDelta(request, 'a witness');
    const lost = allowance && vary ? [diagnose(NOT_KEPT, VARY_NOT_KEPT)] : [];
    return {
      outputs: { [out]: await firstReadable(() => writeStudy(study, { ...study.problem, pomdp })) },
      notes,
      warnings: [...warnings, ...deadEndsNotKept(study), ...unused, ...lost],
    };
  }
  if (!declarations.controller && request.controllerFile === undefined) {
    const { pomdp, lines, ...remarks } = modelFor(opened, request, true);
    return { outputs: { [out]: await firstReadable(() => writeLeewayModel(pomdp, opened.limits, lines)) }, ...remarks };
  }
  const asksForDelta = (request.overrides?.allowance ?? declarations.block?.settings.allowance) !== undefined;
  const study = asksForDelta
    ? new Study(opened, request, declarations)
    : studyOfController(opened, request, declarations);
  const { problem, imported } = study;
  // Without a block, only the model can hold the discount.
  const discount = asksForDelta ? undefined : (request.overrides?.discount ?? declarations.block?.settings.discount);
  const pomdp = { ...study.model.pomdp, discount: discount ?? study.model.pomdp.discount, ranges: study.ranges };
  const unused = asksForDelta
    ? []
    : unusedForController(
        study,
        request,
        advice({ command: ' with no --loss or --threshold, and so no block', editor: ' with no block' }),
        hasRanges(pomdp.ranges) ? ['confidence'] : [],
      );
  return {
    outputs: { [out]: await firstReadable(...waysToWrite(study, { ...problem, pomdp }, out)) },
    notes: [...(imported?.notes ?? []), ...notesOnTables(study.model)],
    warnings: [...(imported?.warnings ?? []), ...warningsOnTables(study.model), ...deadEndsNotKept(study), ...unused],
  };
};

/** The best first: with a flat copy of the model, or with a reference to its file. */
function waysToWrite(study: Study, problem: WrittenProblem, out: string): (() => Written)[] {
  const copy = (): Written => writeStudy(study, problem);
  const refer = (): Written => writeReferring(study, problem, out);
  const { constants = {}, vary, allowance } = study.settings.values;
  const isAsDeclared = Object.keys(constants).length === 0;
  if (vary && allowance) {
    if (study.imported && isAsDeclared) return [refer];
    const message =
      "A converted copy has numbers in place of constants, so its block could not keep 'vary'. Leave that out, or import this file in place of copying it.";
    refuse(BAD_REQUEST, message, study.settings.placeOf('vary'));
  }
  if (!study.imported || !isAsDeclared) return [copy];
  // A flat copy would lose which variables are fully observed.
  const { visible, states } = problem.pomdp;
  return visible || states.length > MOST_STATES_COPIED ? [refer] : [copy, refer];
}

function writeReferring(study: Study, problem: WrittenProblem, out: string): Written {
  const { declarations } = study;
  const modelPath = relative(dirname(out), declarations.model.place.file).replaceAll(sep, '/');
  // Importing a .leeway file brings its controllers too, so the copy needs a name of its own.
  const controller = {
    ...problem.controller,
    name: problem.controller.name + (declarations.controller ? 'Saved' : ''),
  };
  const written = writeStudy(study, { ...problem, controller }, modelPath);
  const { discount } = problem.pomdp;
  if (discount === study.model.pomdp.discount) return written;
  const wayOut = advice({
    command: 'Give --loss too, for a block that holds it.',
    editor: 'Write it in a robustness block.',
  });
  const lost = worded`The discount ${String(discount)} is not kept, as the file refers to its model. ${wayOut}`;
  return { ...written, warnings: [...written.warnings, diagnose(NOT_KEPT, lost)] };
}

function writeStudy(
  { opened, settings, declarations, goalStates, perturbed, model }: Study,
  problem: WrittenProblem,
  modelPath?: string,
): Written {
  const { pomdp, controller } = problem;
  const { allowance } = settings.values;
  const blockName = modelPath === undefined ? declarations.block?.name : undefined;
  // A copy of the model has the constants' new values in it, and only the names of its states.
  const [reach, avoid, until] = ENDINGS.map((key) => goalStates?.[key] && conditionText(pomdp, goalStates[key]));
  const ofCopy =
    modelPath === undefined
      ? { constants: undefined, vary: undefined, confidence: undefined, reach, avoid, until }
      : {};
  const lines = { ...settings.values, ...ofCopy, perturb: writtenPerturb(pomdp, perturbed, modelPath) };
  const parts = [
    ...(modelPath === undefined
      ? [writeLeewayModel(pomdp, opened.limits, allowance ? [] : questionLines(settings, model, opened))]
      : []),
    writeLeewayController(controller, pomdp, modelPath, opened.limits),
    ...(allowance
      ? [
          {
            text: writeLeewayBlock(
              blockName ?? `${controller.name}Robustness`,
              problem,
              lines,
              spellingFor(modelPath),
              goalStates,
              modelPath === undefined ? {} : settings.inherited,
            ),
            warnings: [],
          },
        ]
      : []),
  ];
  const lost =
    modelPath === undefined && hasRanges(pomdp.ranges) ? countsNotKept(model, settings.values.confidence) : [];
  return {
    text: parts.map(({ text }) => text).join('\n'),
    warnings: [...parts.flatMap(({ warnings }) => warnings), ...lost],
  };
}
