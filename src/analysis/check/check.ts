import { hasErrors, InputError } from '../../model/diagnostic.js';
import { staleAnnotation } from '../annotation.js';
import type { CheckResult, ControllerSummary, FileRequest, ModelSummary } from '../requests.js';
import { Project, type Observer } from '../project.js';
import { ControllerCheck } from './controller-check.js';
import { Findings } from './findings.js';

/** Everything that is wrong with a file, short of computing δ. */
export async function check(request: FileRequest, observer: Observer<never> = {}): Promise<CheckResult> {
  let project: Project;
  try {
    project = await Project.open(request, observer);
  } catch (error) {
    if (error instanceof InputError) return { diagnostics: error.diagnostics, models: [], controllers: [] };
    throw error;
  }
  const { program, files } = project;
  const findings = new Findings(program.diagnostics);
  const models: ModelSummary[] = [];
  const controllers: ControllerSummary[] = [];
  const declared = new Set([...program.controllers, ...program.blocks.map(({ controller }) => controller)]);
  const used = new Set([...program.models, ...[...declared].map(({ model }) => model)]);
  for (const model of hasErrors(program.diagnostics) ? [] : used) {
    const compiled = findings.attempt(() => project.compile(model, request.overrides?.constants));
    if (!compiled) continue;
    findings.add(compiled.diagnostics);
    const { states, actions, observations } = compiled.pomdp;
    const sizes = { states: states.length, actions: actions.length, observations: observations.length };
    if (program.models.includes(model)) models.push({ name: model.name, place: model.place, ...sizes });
    for (const controller of [...declared].filter((candidate) => candidate.model === model)) {
      const summary = new ControllerCheck(project, request, controller, findings).run();
      if (summary && program.controllers.includes(controller)) controllers.push(summary);
    }
  }
  for (const block of hasErrors(program.diagnostics) ? [] : program.blocks) {
    const stale = findings.attempt(() => staleAnnotation(block, files));
    if (stale) findings.add([stale]);
  }
  findings.add(files.diagnostics);
  return { diagnostics: findings.sorted(), models, controllers };
}
