import { Engine, type Witnessed } from '../../engine/engine.js';
import { explain } from '../../engine/explain/explain.js';
import type { ActionSensitivity, Explanation } from '../../model/explanation.js';
import { Cancelled } from '../../model/limits.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import { DEFAULT_TIMEOUT } from '../../model/problem.js';
import { judge, type RunResult } from '../../model/result.js';
import { notesOn } from '../study/notes.js';
import type { RunRequest } from '../requests.js';
import type { Observer } from '../files/open-file.js';
import { headerOf } from '../study/header.js';
import { sourcesOf } from '../study/sources.js';
import { Study } from '../study/study.js';

/** The admissible δ of one request. */
export async function run(request: RunRequest, observer: Observer<RunResult> = {}): Promise<RunResult> {
  const study = await Study.open(request, observer);
  const header = headerOf(study);
  const allowance = study.settings.allowance();
  const required = study.settings.values.requiredDelta;
  const resultOf = (outcome: DeltaOutcome): RunResult => ({
    ...header,
    ...outcome,
    allowance,
    requirement: required === undefined ? undefined : { delta: required, verdict: judge(outcome, required) },
    notes: [...header.notes, ...notesOn(outcome, study.engine)],
  });
  const found = study.admissibleDelta((sofar) => observer.onProgress?.(() => resultOf(sofar())));
  let result = resultOf(found.outcome);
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
