// The controllers that a file has already, for a solve to start from.
import { Budget } from '../../engine/budget.js';
import type { ControllerDeclaration } from '../../language/program.js';
import type { Controller } from '../../model/controller.js';
import { attempt, InputError } from '../../model/diagnostic.js';
import { Cancelled } from '../../model/limits.js';
import { quote } from '../../model/quote.js';
import type { ModelStudy } from './model-study.js';
import { Study } from './study.js';

export interface KnownControllers {
  readonly controllers: readonly Controller[];
  /** On those that had to be left out. */
  readonly notes: readonly string[];
}

/** Those for the study's model. Reading the policies of other tools may take long, so all of them share `seconds`. */
export function knownControllers(study: ModelStudy, seconds: number): KnownControllers {
  const { opened, declarations } = study;
  const { controllers: own, blocks } = opened.program;
  const declared = [...own, ...blocks.map(({ controller }) => controller)]
    .filter(({ model }) => model.name === declarations.model.name)
    .filter(({ name }, at, all) => all.findIndex((other) => other.name === name) === at);
  const budget = new Budget(opened);
  const controllers: Controller[] = [];
  const notes: string[] = [];
  for (const declaration of declared) {
    const leaveOut = (why: string): number =>
      notes.push(`The search did not start from ${quote(declaration.name)}, as ${why}.`);
    const end = budget.limit(declaration.source.kind === 'written' ? Infinity : seconds - budget.seconds, () => {
      const controller = attempt(() => compiled(declaration, study, budget));
      if (controller instanceof InputError) leaveOut('it has an error under these settings');
      else controllers.push({ ...controller, name: declaration.name });
    });
    if (end === 'stopped') throw new Cancelled();
    if (end === 'timeout') leaveOut('reading it would take too much of the time limit');
  }
  return { controllers, notes };
}

function compiled(controller: ControllerDeclaration, study: ModelStudy, budget: Budget): Controller {
  if (controller.source.kind === 'written') return controller.source.compile(study.model, budget).controller;
  const { file, overrides } = study.request;
  return new Study(study.opened.within(budget), { file, overrides }, { ...study.declarations, controller }).problem
    .controller;
}
