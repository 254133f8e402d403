import { dirname, relative, sep } from 'node:path';
import { writeLeewayBlock } from '../../formats/write/leeway-block.js';
import { writeLeewayController } from '../../formats/write/leeway-controller.js';
import { writeLeewayModel } from '../../formats/write/leeway-model.js';
import type { Written } from '../../formats/write/output.js';
import type { Problem } from '../../model/problem.js';
import type { ConvertRequest } from '../requests.js';
import { select } from '../study/select.js';
import { Study } from '../study/study.js';
import { modelFor, studyOfController, witnessFor, type Converter } from './parts.js';

/** A larger model is of no use as text, so a saved controller refers to its file instead. */
const MOST_STATES_COPIED = 2000;

/** The model, and the controller and block where the request has them. */
export const toLeeway: Converter = (project, request) => {
  const { out } = request;
  if (request.witness) {
    const { pomdp, study, notes } = witnessFor(project, request);
    return { outputs: { [out]: writeStudy(study, { ...study.problem, pomdp }) }, notes };
  }
  const selection = select(project.program, request);
  if (!selection.controller && request.controllerFile === undefined) {
    const { pomdp, notes } = modelFor(project, request);
    return { outputs: { [out]: writeLeewayModel(pomdp, project.limits) }, notes };
  }
  const asksForDelta = (request.overrides?.allowance ?? selection.block?.settings.allowance) !== undefined;
  const study = asksForDelta ? new Study(project, request, selection) : studyOfController(project, request, selection);
  const { problem, imported } = study;
  const modelPath = pathToModel(study, request);
  // Importing a .leeway file brings its controllers too, so the copy needs a name of its own.
  const isRenamed = modelPath !== undefined && selection.controller !== undefined;
  const controller = { ...problem.controller, name: problem.controller.name + (isRenamed ? 'Saved' : '') };
  return {
    outputs: { [out]: writeStudy(study, { ...problem, controller }, modelPath) },
    notes: imported?.notes ?? [],
    warnings: imported?.warnings,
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
