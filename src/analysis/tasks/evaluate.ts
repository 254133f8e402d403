import { Mirror } from '../../engine/needs/mirror.js';
import type { ValueOutcome } from '../../model/outcome.js';
import type { CurvePoint, EvaluationResult } from '../../model/result.js';
import { notesOn } from '../study/notes.js';
import type { CurveRequest, EvaluateRequest } from '../requests.js';
import type { Observer } from '../files/open-file.js';
import { headerOf } from '../study/header.js';
import { Study } from '../study/study.js';
import { unusedAtDelta } from '../study/no-effect.js';
import { requireInRange } from '../study/settings.js';

/** Finer than a chart can show. */
const CURVE_TOLERANCE = 1e-5;
/** Some tenths of a second for each sticky point. A point that needs more shows as a gap. */
const CURVE_WORK = 2e7;

/** The worst value at one δ. */
export async function evaluate(
  request: EvaluateRequest,
  observer: Observer<EvaluationResult> = {},
): Promise<EvaluationResult> {
  requireInRange({ delta: request.delta ?? NaN });
  const study = await Study.open(request, observer);
  const { engine, options } = study;
  const header = headerOf(study);
  const resultOf = (outcome: ValueOutcome): EvaluationResult => ({
    ...header,
    ...outcome,
    notes: [...header.notes, ...notesOn(outcome, engine)],
    warnings: [...header.warnings, ...unusedAtDelta(request, 'the worst value')],
  });
  const onProgress = (sofar: () => ValueOutcome): void => observer.onProgress?.(() => resultOf(sofar()));
  return resultOf(study.locating(() => engine.worstValue(request.delta, { ...options, onProgress })).outcome);
}

/** The worst value, or the best, at each δ. Ascending ones make good warm starts for each other. */
export async function traceCurve(request: CurveRequest, observer: Observer<CurvePoint[]> = {}): Promise<CurvePoint[]> {
  const study = await Study.open(request, observer);
  const { options } = study;
  const engine = request.isBest ? study.locating(() => new Mirror(study.engine)) : study.engine;
  const points: CurvePoint[] = [];
  for (const delta of request.deltas) {
    const { worstValue, witnessValue, shortfall } = study.locating(
      () =>
        engine.worstValue(delta, { timeout: options.timeout, tolerance: CURVE_TOLERANCE, mostWork: CURVE_WORK })
          .outcome,
    );
    if (shortfall === 'stopped') break;
    points.push({ delta, worstValue, witnessValue });
    observer.onProgress?.(() => points);
  }
  return points;
}
