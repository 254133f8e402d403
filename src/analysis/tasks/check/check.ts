import { hasErrors, InputError } from '../../../model/diagnostic.js';
import { staleAnnotation } from '../annotation.js';
import type { CheckResult, ControllerSummary, ModelSummary } from '../../requests.js';
import { OpenFile, type Observer } from '../../files/open-file.js';
import { ControllerCheck } from './controller-check.js';
import { DiagnosticSet } from './diagnostic-set.js';
import type { CheckRequest } from './first-nodes.js';

/** Everything that is wrong with a file, short of computing δ. */
export async function check(request: CheckRequest, observer: Observer<never> = {}): Promise<CheckResult> {
  let opened: OpenFile;
  try {
    opened = await OpenFile.open(request, observer);
  } catch (error) {
    if (error instanceof InputError) return { diagnostics: error.diagnostics, models: [], controllers: [] };
    throw error;
  }
  const { program, files } = opened;
  const found = new DiagnosticSet(program.diagnostics);
  const models: ModelSummary[] = [];
  const controllers: ControllerSummary[] = [];
  const declared = new Set([...program.controllers, ...program.blocks.map(({ controller }) => controller)]);
  const used = new Set([...program.models, ...[...declared].map(({ model }) => model)]);
  for (const model of hasErrors(program.diagnostics) ? [] : used) {
    const compiled = found.attempt(() => opened.compile(model, request.overrides?.constants));
    if (!compiled) continue;
    found.add(compiled.diagnostics);
    const { states, actions, observations } = compiled.pomdp;
    const sizes = { states: states.length, actions: actions.length, observations: observations.length };
    if (program.models.includes(model)) models.push({ name: model.name, place: model.place, ...sizes });
    for (const controller of [...declared].filter((candidate) => candidate.model === model)) {
      const summary = new ControllerCheck(opened, request, controller, found).run();
      if (summary && program.controllers.includes(controller)) controllers.push(summary);
    }
  }
  for (const block of hasErrors(program.diagnostics) ? [] : program.blocks) {
    const stale = found.attempt(() => staleAnnotation(block, files));
    if (stale) found.add([stale]);
  }
  found.add(files.diagnostics);
  return { diagnostics: found.sorted(), models, controllers };
}
