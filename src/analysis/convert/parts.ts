import { witnessModel } from '../../engine/witness-model.js';
import type { Written } from '../../formats/write/output.js';
import type { Controller } from '../../model/controller.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { ConvertRequest } from '../requests.js';
import type { Session } from '../session.js';
import { Inquiry } from '../study/inquiry.js';
import { select } from '../study/select.js';
import { AppliedSettings } from '../study/settings.js';
import { Study } from '../study/study.js';

interface Remarks {
  readonly notes: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

/** `outputs` is by file. */
export type Converter = (
  session: Session,
  request: ConvertRequest,
) => Remarks & { readonly outputs: Record<string, Written> };

/** The model that a request means, with its constants and discount applied; or its sticky witness. */
export function modelFor(session: Session, request: ConvertRequest): Remarks & { pomdp: Pomdp } {
  if (request.witness) return witnessFor(session, request);
  const { model, block } = select(session.program, request, 'model');
  const { constants, discount } = new AppliedSettings(block, request.overrides ?? {}, model.place).values;
  const { pomdp } = session.compile(model, constants);
  return { pomdp: { ...pomdp, discount: discount ?? pomdp.discount }, notes: [] };
}

export function witnessFor(session: Session, request: ConvertRequest): Remarks & { pomdp: Pomdp; study: Study } {
  const study = new Study(session, { ...request, overrides: { ...request.overrides, variant: 'sticky' } });
  const inquiry = new Inquiry(study);
  const { engine } = inquiry;
  const { delta, value, point = engine.product.rows.nominal } = inquiry.harmAt(request.delta);
  const { horizon, discount } = study.problem;
  const over = horizon < Infinity ? `over ${horizon} steps` : 'over an infinite horizon';
  const note = `This model's sensor is the sticky witness at δ = ${request.delta ?? delta}. The controller reaches ${engine.sign * value} on it, ${over}.`;
  return { pomdp: { ...witnessModel(engine, point), discount }, study, notes: [note] };
}

export function controllerFor(
  session: Session,
  request: ConvertRequest,
): Remarks & { controller: Controller; pomdp: Pomdp } {
  const selection = select(session.program, request, 'controller');
  const source = selection.controller?.source;
  if (source?.kind !== 'written') {
    const { problem, imported } = new Study(session, request, selection);
    return { ...problem, notes: imported?.notes ?? [], warnings: imported?.warnings };
  }
  // Unlike a policy file, whose start is found by evaluation, this needs no horizon or discount.
  const { constants } = new AppliedSettings(selection.block, request.overrides ?? {}, selection.model.place).values;
  const model = session.compile(selection.model, constants);
  return { controller: source.compile(model, session).controller, pomdp: model.pomdp, notes: [] };
}
