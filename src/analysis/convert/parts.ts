import { witnessModel } from '../../engine/witness-model.js';
import type { Written } from '../../formats/write/output.js';
import type { Controller } from '../../model/controller.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { ConvertRequest } from '../requests.js';
import type { Project } from '../project.js';
import { NEARLY_UNDISCOUNTED } from '../study/imported-controller.js';
import { Inquiry } from '../study/inquiry.js';
import { select, type Selection } from '../study/select.js';
import { AppliedSettings } from '../study/settings.js';
import { Study } from '../study/study.js';

interface Remarks {
  readonly notes: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

/** `outputs` is by file. */
export type Converter = (
  project: Project,
  request: ConvertRequest,
) => Remarks & { readonly outputs: Record<string, Written> };

/** The model that a request means, with its constants and discount applied; or its sticky witness. */
export function modelFor(project: Project, request: ConvertRequest): Remarks & { pomdp: Pomdp } {
  if (request.witness) return witnessFor(project, request);
  const { model, block } = select(project.program, request, 'model');
  const { constants, discount } = new AppliedSettings(block, request.overrides ?? {}, model.place).values;
  const { pomdp } = project.compile(model, constants);
  return { pomdp: { ...pomdp, discount: discount ?? pomdp.discount }, notes: [] };
}

export function witnessFor(project: Project, request: ConvertRequest): Remarks & { pomdp: Pomdp; study: Study } {
  const study = new Study(project, { ...request, overrides: { ...request.overrides, variant: 'sticky' } });
  const inquiry = new Inquiry(study);
  const { engine } = inquiry;
  const { delta, value, point = engine.product.rows.nominal } = inquiry.harmAt(request.delta);
  const { horizon, discount } = study.problem;
  const over = horizon < Infinity ? `over ${horizon} steps` : 'over an infinite horizon';
  const note = `This model's sensor is the sticky witness at δ = ${request.delta ?? delta}. The controller reaches ${engine.sign * value} on it, ${over}.`;
  return { pomdp: { ...witnessModel(engine, point), discount }, study, notes: [note] };
}

/**
 * A study for its controller alone. Writing one out asks for no value, so a model that has none over an infinite horizon
 * is given a discount near 1, by which a policy's start is chosen.
 */
export function studyOfController(project: Project, request: ConvertRequest, selection: Selection): Study {
  const { values } = new AppliedSettings(selection.block, request.overrides ?? {}, selection.model.place);
  const discount = values.discount ?? project.compile(selection.model, values.constants).pomdp.discount ?? 1;
  const overrides = {
    ...request.overrides,
    discount: values.horizon === undefined ? Math.min(discount, NEARLY_UNDISCOUNTED) : discount,
  };
  return new Study(project, { ...request, overrides }, selection);
}

export function controllerFor(
  project: Project,
  request: ConvertRequest,
): Remarks & { controller: Controller; pomdp: Pomdp } {
  const { problem, imported } = studyOfController(project, request, select(project.program, request, 'controller'));
  return { ...problem, notes: imported?.notes ?? [], warnings: imported?.warnings };
}
