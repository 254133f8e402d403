import { Engine, type Witnessed } from '../../engine/engine.js';
import { explain } from '../../engine/explain/explain.js';
import type { ActionSensitivity, Explanation } from '../../model/explanation.js';
import { Cancelled } from '../../model/limits.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import { DEFAULT_TIMEOUT } from '../../model/problem.js';
import { judge, type RunResult } from '../../model/result.js';
import { notesOn } from '../study/notes.js';
import { withZerosChecked } from '../study/open-zeros.js';
import type { RunRequest } from '../requests.js';
import type { Observer } from '../files/open-file.js';
import { headerOf } from '../study/header.js';
import { sourcesOf } from '../study/sources.js';
import { Study } from '../study/study.js';
import { zerosToCheck } from '../study/zeros.js';
import { annotationOf, contradictedAnnotation, UPDATE_ANNOTATION } from './annotation.js';

/** The admissible δ of one request. */
export async function run(request: RunRequest, observer: Observer<RunResult> = {}): Promise<RunResult> {
  const study = await Study.open(request, observer);
  const header = headerOf(study);
  const allowance = study.settings.allowance();
  const required = study.settings.values.requiredDelta;
  const modelConstants = modelConstantsOf(study);
  const resultOf = (outcome: DeltaOutcome): RunResult => ({
    ...header,
    ...outcome,
    allowance,
    modelConstants,
    requirement: required === undefined ? undefined : { delta: required, verdict: judge(outcome, required) },
    notes: [...header.notes, ...notesOn(outcome, study.engine)],
  });
  const zeros = zerosToCheck(study.problem, study.engine.product);
  const deadline = performance.now() + 1000 * (study.options.timeout ?? DEFAULT_TIMEOUT);
  const found = study.admissibleDelta((sofar) => {
    // A closed bracket passes for the answer, which must not go out before its zeros are checked.
    if (!zeros || sofar().shortfall === 'running') observer.onProgress?.(() => resultOf(sofar()));
  });
  let result = withAnnotationChecked(resultOf(found.outcome), study);
  if (zeros) result = withZerosChecked(result, zeros, study, deadline);
  if (study.problem.varied && result.shortfall !== 'stopped') {
    observer.onProgress?.(() => result, true);
    result = {
      ...result,
      constantRanges: study.locating(() => study.engine.constantRanges(allowance, study.options, found)),
    };
  }
  if (!request.explain || result.shortfall === 'stopped') return result;
  observer.onProgress?.(() => result, true);
  try {
    return { ...result, explanation: study.locating(() => explanationOf(study, found, request.trace)) };
  } catch (error) {
    if (error instanceof Cancelled) return result;
    throw error;
  }
}

function modelConstantsOf({ settings, declarations }: Study): RunResult['modelConstants'] {
  const given = Object.entries(settings.values.constants ?? {});
  const own = given.filter(([name]) => declarations.model.constants.includes(name));
  return own.length > 0 ? Object.fromEntries(own) : undefined;
}

function withAnnotationChecked(result: RunResult, { declarations: { block }, request }: Study): RunResult {
  const warning = block && contradictedAnnotation(block, result);
  if (!warning || request.ignoresAnnotation) return result;
  const fixes = [{ title: UPDATE_ANNOTATION, edits: [block.annotate(annotationOf(result))] }];
  return { ...result, warnings: [...result.warnings, { ...warning, fixes }] };
}

function explanationOf(study: Study, { outcome, witness }: Witnessed<DeltaOutcome>, hasTraces = false): Explanation {
  const { engine, options } = study;
  const ownDelta = (action: number, among: number): ActionSensitivity['own'] => {
    const alone = (): DeltaOutcome =>
      new Engine({ ...study.problem, perturbed: [action] }, study.opened).admissibleDelta(study.settings.allowance(), {
        tolerance: options.tolerance,
        timeout: (options.timeout ?? DEFAULT_TIMEOUT) / among,
      }).outcome;
    const { status, delta, deltaUpper } = among === 1 ? outcome : alone();
    return { status, delta, deltaUpper };
  };
  return explain(engine, witness, outcome.delta, {
    ...sourcesOf(study),
    traceSeed: hasTraces ? 1 : undefined,
    ownDelta,
  });
}
