// What `run` would say of a block that Solve or Harden is about to write.
import { Budget } from '../../engine/budget.js';
import { Engine } from '../../engine/engine.js';
import { RangesTooWide } from '../../engine/out-of-reach.js';
import { isOpenEnded } from '../../engine/product/product.js';
import type { ControllerDeclaration } from '../../language/program.js';
import { attempt, diagnose, InputError, reworded, wordingOf, type Diagnostic } from '../../model/diagnostic.js';
import { describeRequirement } from '../../model/figures.js';
import { Cancelled } from '../../model/limits.js';
import { nameOfParts, nounOfParts, rangedParts } from '../../model/moving.js';
import { quote } from '../../model/quote.js';
import { judge } from '../../model/result.js';
import { worded } from '../../model/audience.js';
import { UNMET_REQUIREMENT } from '../rules.js';
import { headerOf } from '../study/header.js';
import type { ModelStudy } from '../study/model-study.js';
import { Study } from '../study/study.js';
import type { NewController } from './controller-text.js';

export interface BlockCheck {
  readonly warnings: readonly Diagnostic[];
  readonly notes: readonly string[];
}

/**
 * The new block's warnings and refusals, as warnings, without those that are `known`. Where only a search for δ can tell,
 * that gets `searchSeconds`. Leave them out if δ is proved already.
 */
export function checkNewBlock(
  source: ModelStudy,
  made: NewController,
  known: readonly Diagnostic[],
  searchSeconds?: number,
): BlockCheck {
  const name = quote(made.blockName);
  const found: Diagnostic[] = [];
  const notes: string[] = [];
  source.opened.onActivity?.(`Checking the new block ${name}`);
  try {
    const refusal = attempt(() => {
      const study = studyOf(made, source);
      found.push(...headerOf(study).warnings);
      study.engine.thresholdFor(study.settings.allowance());
      if (searchSeconds !== undefined) found.push(...searchFaults(study, searchSeconds));
    });
    const wayOut = refusal instanceof RangesTooWide ? ` ${forRanges(source)}` : '';
    if (refusal instanceof InputError)
      found.push(...refusal.diagnostics.map((each) => reworded(each, worded`${wordingOf(each)}${wayOut}`)));
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    notes.push(`The new block ${name} was not checked to the end. Run it to see whether it holds.`);
  }
  const warnings = found
    .filter(({ message }) => !known.some((other) => other.message === message))
    .map((diagnostic): Diagnostic => {
      const { code, severity, message } = diagnostic;
      const opening =
        severity === 'error' ? `The new block ${name} fails when it is run.` : `In the new block ${name}:`;
      // Its places and fixes are those of the old block.
      return reworded({ code, severity: 'warning', message }, worded`${opening} ${wordingOf(diagnostic)}`);
    });
  return { warnings, notes };
}

function forRanges(source: ModelStudy): string {
  const ranged = rangedParts(source.setting().uncertainty);
  return `The controller is made for the nominal ${nounOfParts(ranged)}. Harden it, or measure ${nameOfParts(ranged)} more closely.`;
}

/** On the model as it is compiled already, which may have taken long. */
function studyOf({ controller, settings }: NewController, source: ModelStudy): Study {
  const { opened, declarations, home } = source;
  const compiled = {
    controller,
    diagnostics: [],
    nodePlace: () => home,
    missingEdgeFixes: () => [],
    unusedParts: () => [],
  };
  const declaration: ControllerDeclaration = {
    name: controller.name,
    place: home,
    model: declarations.model,
    inputs: () => declarations.model.inputs(),
    source: { kind: 'written', compile: () => compiled },
  };
  const overrides = { ...source.request.overrides, allowance: settings.allowance, horizon: settings.horizon };
  return new Study(opened, { file: source.request.file, overrides }, { ...declarations, controller: declaration });
}

/** A requirement may fail. A search may also meet a run that has no value, or fail to prove the threshold within ranges. */
function searchFaults(study: Study, seconds: number): Diagnostic[] {
  const { problem, engine, settings } = study;
  const { requiredDelta: required, tolerance } = settings.values;
  if (required === undefined && !isOpenEnded(engine.product) && !study.model.measurements) return [];
  const budget = new Budget(study.opened);
  const faults: Diagnostic[] = [];
  let isDecided = false;
  const end = budget.limit(seconds, () => {
    const options = { tolerance, timeout: Infinity };
    const { outcome } = new Engine(problem, budget, engine.product).admissibleDelta(settings.allowance(), options);
    const verdict = judge(outcome, required ?? 0);
    isDecided = verdict !== 'unproved' || outcome.shortfall !== 'stopped';
    if (isDecided && verdict !== 'holds')
      faults.push(diagnose(UNMET_REQUIREMENT, describeRequirement(outcome, required ?? 0)));
  });
  if (end && !isDecided) throw new Cancelled();
  return faults;
}
