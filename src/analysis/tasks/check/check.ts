import type { CompiledModel, ControllerDeclaration, ModelDeclaration, Program } from '../../../language/program.js';
import { formatCount } from '../../../model/counts.js';
import { diagnose, hasErrors, InputError, type Diagnostic } from '../../../model/diagnostic.js';
import { readRival } from '../../../model/rival.js';
import { LIMIT_EXCEEDED } from '../../../model/rules.js';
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
    const checked = found.attempt(() => ({ whole: checkWhole(model, opened, request, found) }));
    if (!checked) continue;
    if (checked.whole && program.models.includes(model)) models.push(summaryOf(model, checked.whole));
    for (const controller of [...declared].filter((candidate) => candidate.model === model)) {
      // A policy needs the whole model, so it is left until the user runs it.
      if (!checked.whole && needsPolicy(controller, program)) continue;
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

/** It is a policy, or one of its blocks has a policy as its rival. */
function needsPolicy(controller: ControllerDeclaration, program: Program): boolean {
  const rivals = program.blocks
    .filter((block) => block.controller === controller)
    .map(({ settings: { beats } }) => (beats ? program.controllerNamed?.(readRival(beats).name) : undefined));
  return [controller, ...rivals].some((each) => each?.source.kind === 'imported');
}

/** Gives nothing for a model with more states than the request wants built. */
function checkWhole(
  model: ModelDeclaration,
  opened: OpenFile,
  { overrides, wholeUpTo }: CheckRequest,
  found: DiagnosticSet,
): CompiledModel | undefined {
  const whole = opened.compileUpTo(wholeUpTo ?? Infinity, model, overrides?.constants);
  found.add(whole?.diagnostics ?? [tooLargeToCheck(model, wholeUpTo ?? Infinity)]);
  return whole;
}

function tooLargeToCheck({ place }: ModelDeclaration, mostStates: number): Diagnostic {
  const message =
    `This model has more than ${formatCount(mostStates)} states, too many to check while you type. ` +
    "Only what its written controllers reach is checked, which is all that their results need. 'leeway check' tries the whole model.";
  return diagnose({ ...LIMIT_EXCEEDED, severity: 'info' }, message, place);
}

function summaryOf({ name, place }: ModelDeclaration, { pomdp }: CompiledModel): ModelSummary {
  const { states, actions, observations } = pomdp;
  return { name, place, states: states.length, actions: actions.length, observations: observations.length };
}
