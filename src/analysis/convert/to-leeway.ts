import { dirname, relative, sep } from 'node:path';
import { NOT_KEPT } from '../../formats/rules.js';
import { writeLeewayBlock } from '../../formats/write/leeway-block.js';
import { writeLeewayController } from '../../formats/write/leeway-controller.js';
import { writeLeewayModel } from '../../formats/write/leeway-model.js';
import type { Written } from '../../formats/write/output.js';
import { diagnose } from '../../model/diagnostic.js';
import type { Problem } from '../../model/problem.js';
import type { ConvertRequest } from '../requests.js';
import { unusedAtDelta } from '../study/no-effect.js';
import { select } from '../study/select.js';
import { Study } from '../study/study.js';
import { modelFor, studyOfController, unusedForController, witnessFor, type Converter } from './parts.js';

/** A larger model is of no use as text, so a saved controller refers to its file instead. */
const MOST_STATES_COPIED = 2000;

/** The model, and the controller and block where the request has them. */
export const toLeeway: Converter = (project, request) => {
  const { out } = request;
  if (request.witness) {
    const { pomdp, study, notes, warnings = [] } = witnessFor(project, request);
    const unused = study.settings.values.allowance ? [] : unusedAtDelta(request, 'a witness');
    return {
      outputs: { [out]: writeStudy(study, { ...study.problem, pomdp }) },
      notes,
      warnings: [...warnings, ...unused],
    };
  }
  const selection = select(project.program, request);
  if (!selection.controller && request.controllerFile === undefined) {
    const { pomdp, ...remarks } = modelFor(project, request);
    return { outputs: { [out]: writeLeewayModel(pomdp, project.limits) }, ...remarks };
  }
  const asksForDelta = (request.overrides?.allowance ?? selection.block?.settings.allowance) !== undefined;
  const study = asksForDelta ? new Study(project, request, selection) : studyOfController(project, request, selection);
  const { problem, imported } = study;
  const modelPath = pathToModel(study, request);
  // Importing a .leeway file brings its controllers too, so the copy needs a name of its own.
  const isRenamed = modelPath !== undefined && selection.controller !== undefined;
  const controller = { ...problem.controller, name: problem.controller.name + (isRenamed ? 'Saved' : '') };
  // Without a block, only the model can hold the discount.
  const discount = asksForDelta ? undefined : (request.overrides?.discount ?? selection.block?.settings.discount);
  const pomdp = { ...problem.pomdp, discount: discount ?? problem.pomdp.discount };
  const unused = asksForDelta
    ? []
    : unusedForController(study, request, ' with no --loss or --threshold, and so no block');
  const isLost = modelPath !== undefined && pomdp.discount !== problem.pomdp.discount;
  const lost = `The discount ${discount} is not kept, as the file refers to its model. Give --loss too, for a block that holds it.`;
  return {
    outputs: { [out]: writeStudy(study, { ...problem, pomdp, controller }, modelPath) },
    notes: imported?.notes ?? [],
    warnings: [...(imported?.warnings ?? []), ...unused, ...(isLost ? [diagnose(NOT_KEPT, lost)] : [])],
  };
};

/** Nothing where the model is to be written out. A flat copy would lose which variables are fully observed. */
function pathToModel({ problem, selection, settings, imported }: Study, { out }: ConvertRequest): string | undefined {
  const { visible, states } = problem.pomdp;
  const isAsDeclared = Object.keys(settings.values.constants ?? {}).length === 0;
  if (!imported || !isAsDeclared || (!visible && states.length <= MOST_STATES_COPIED)) return undefined;
  return relative(dirname(out), selection.model.place.file).replaceAll(sep, '/');
}

function writeStudy({ project, settings, selection }: Study, problem: Problem, modelPath?: string): Written {
  const { pomdp, controller } = problem;
  const { allowance } = settings.values;
  const blockName = modelPath === undefined ? selection.block?.name : undefined;
  const parts = [
    ...(modelPath === undefined ? [writeLeewayModel(pomdp, project.limits)] : []),
    writeLeewayController(controller, pomdp, modelPath, project.limits),
    ...(allowance
      ? [
          {
            text: writeLeewayBlock(blockName ?? `${controller.name}Robustness`, problem, settings.values),
            warnings: [],
          },
        ]
      : []),
  ];
  return { text: parts.map(({ text }) => text).join('\n'), warnings: parts.flatMap(({ warnings }) => warnings) };
}
