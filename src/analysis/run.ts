import { Engine, type Witnessed } from '../engine/engine.js';
import { explain } from '../engine/explain/explain.js';
import type { ActionSensitivity, Explanation } from '../model/explanation.js';
import { Cancelled } from '../model/limits.js';
import type { DeltaOutcome } from '../model/outcome.js';
import { DEFAULT_TIMEOUT } from '../model/problem.js';
import { judge, type RunResult } from '../model/result.js';
import { notesOn } from './notes.js';
import type { RunRequest } from './requests.js';
import type { Observer } from './project.js';
import { Inquiry } from './study/inquiry.js';

/** The admissible δ of one target. */
export async function run(request: RunRequest, observer: Observer<RunResult> = {}): Promise<RunResult> {
  const inquiry = await Inquiry.open(request, observer);
  const { subject, study } = inquiry;
  const allowance = study.settings.allowance();
  const required = study.settings.values.requiredDelta;
  const resultOf = (outcome: DeltaOutcome): RunResult => ({
    ...subject,
    ...outcome,
    allowance,
    requirement: required === undefined ? undefined : { delta: required, verdict: judge(outcome, required) },
    notes: [...subject.notes, ...notesOn(outcome, inquiry.engine)],
  });
  const finding = inquiry.admissibleDelta((sofar) => observer.onProgress?.(() => resultOf(sofar())));
  const result = resultOf(finding.outcome);
  if (!request.explain || result.shortfall === 'stopped') return result;
  observer.onProgress?.(() => result, true);
  try {
    return { ...result, explanation: study.locating(() => explanationOf(inquiry, finding)) };
  } catch (error) {
    if (error instanceof Cancelled) return result;
    throw error;
  }
}

function explanationOf({ engine, study, options }: Inquiry, { outcome, harm }: Witnessed<DeltaOutcome>): Explanation {
  const ownDelta = (action: number, among: number): ActionSensitivity['own'] => {
    const alone = (): DeltaOutcome =>
      new Engine({ ...study.problem, perturbed: [action] }, study.project).admissibleDelta(study.settings.allowance(), {
        tolerance: options.tolerance,
        timeout: (options.timeout ?? DEFAULT_TIMEOUT) / among,
      }).outcome;
    const { status, delta, deltaUpper } = among === 1 ? outcome : alone();
    return { status, delta, deltaUpper };
  };
  return explain(engine, harm, outcome.delta, {
    sensorPlace: (row) => study.model.sensorPlace(row),
    nodePlace: (node) => study.written?.nodePlace(node),
    ownDelta,
  });
}
