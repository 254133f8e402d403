import { Engine, type Witnessed } from '../../engine/engine.js';
import { explain } from '../../engine/explain/explain.js';
import { attempt, InputError } from '../../model/diagnostic.js';
import type { ActionSensitivity, Explanation } from '../../model/explanation.js';
import { Cancelled } from '../../model/limits.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import { judge, type RunResult } from '../../model/result.js';
import { withBalls } from '../../model/uncertainty.js';
import { Deadline } from '../study/deadline.js';
import { notesOn } from '../study/notes.js';
import { whyDeltaIsOne } from '../study/nothing-moves.js';
import { withZerosChecked } from '../study/open-zeros.js';
import type { RunRequest } from '../requests.js';
import type { Observer } from '../files/open-file.js';
import { headerOf } from '../study/header.js';
import { sourcesOf } from '../study/sources.js';
import { Study } from '../study/study.js';
import { zerosToCheck } from '../study/zeros.js';
import { annotationOf, contradictedAnnotation, UPDATE_ANNOTATION } from './annotation.js';
import { withWhatItTakes } from './missed.js';

/** The admissible δ of one request. All its searches share one time limit, which starts once the nominal value is known. */
export async function run(request: RunRequest, observer: Observer<RunResult> = {}): Promise<RunResult> {
  return runStudy(await Study.open(request, observer), request, observer);
}

export function runStudy(study: Study, request: RunRequest, observer: Observer<RunResult>): RunResult {
  const header = headerOf(study);
  const allowance = study.settings.allowance();
  const required = study.settings.values.requiredDelta;
  const modelConstants = modelConstantsOf(study);
  const resultOf = (outcome: DeltaOutcome): RunResult => ({
    ...header,
    ...outcome,
    allowance,
    modelConstants,
    reason: outcome.delta === 1 ? whyDeltaIsOne(study) : undefined,
    requirement: required === undefined ? undefined : { delta: required, verdict: judge(outcome, required) },
    notes: [...header.notes, ...notesOn(outcome, study.engine)],
  });
  const zeros = zerosToCheck(study.problem, study.engine.product);
  const deadline = new Deadline(study);
  const found = attempt(() =>
    study.admissibleDelta((sofar) => {
      // A closed bracket passes for the answer, which must not go out before its zeros are checked.
      if (!zeros || sofar().shortfall === 'running') observer.onProgress?.(() => resultOf(sofar()));
    }),
  );
  if (found instanceof InputError) throw withWhatItTakes(found, study, header, request, deadline);
  let result = withAnnotationChecked(resultOf(found.outcome), study);
  if (zeros) result = withZerosChecked(result, zeros, study, deadline);
  if (study.problem.uncertainty.kind === 'constants' && result.shortfall !== 'stopped') {
    observer.onProgress?.(() => result, true);
    result = {
      ...result,
      constantRanges: study.locating(() => study.engine.constantRanges(allowance, deadline.options(), found)),
    };
  }
  if (!request.explain || result.shortfall === 'stopped') return result;
  observer.onProgress?.(() => result, true);
  try {
    return { ...result, explanation: study.locating(() => explanationOf(study, found, deadline, request.trace)) };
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

/** The actions' own δs share the time that is left. */
function explanationOf(
  study: Study,
  { outcome, witness }: Witnessed<DeltaOutcome>,
  deadline: Deadline,
  hasTraces = false,
): Explanation {
  const { engine, opened } = study;
  let asked = 0;
  const ownDelta = (action: number, among: number): ActionSensitivity['own'] => {
    if (among === 1) return { status: outcome.status, delta: outcome.delta, deltaUpper: outcome.deltaUpper };
    const options = deadline.options(among - asked++);
    // What all rows may do together, one action's rows may do alone.
    if (options.timeout <= 0)
      return { status: outcome.delta === 1 ? 'certified' : 'bounded', delta: outcome.delta, deltaUpper: 1 };
    const alone = new Engine(withBalls(study.problem, { drift: { actions: [action] } }), opened);
    const { status, delta, deltaUpper } = alone.admissibleDelta(study.settings.allowance(), options).outcome;
    return { status, delta, deltaUpper };
  };
  opened.onActivity?.('Finding which probabilities matter most');
  return explain(engine, witness, outcome.delta, {
    ...sourcesOf(study),
    traceSeed: hasTraces ? 1 : undefined,
    ownDelta,
  });
}
