// The certificate of a study's result, checked before anyone sees it.
import { basename } from 'node:path';
import { validated, type Certificate } from '../../checker/checker.js';
import { Engine } from '../../engine/engine.js';
import { attempt, diagnose, InputError, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { roundDown } from '../../model/figures.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import { DEFAULT_TOLERANCE } from '../../model/problem.js';
import type { RunResult } from '../../model/result.js';
import { withBalls } from '../../model/uncertainty.js';
import { NO_CERTIFICATE, SMALLER_CERTIFICATE } from '../rules.js';
import { nameOf } from '../study/select.js';
import type { Study } from '../study/study.js';
import { runChecker } from './check.js';
import { prove } from './prove.js';
import { certificateText } from './text.js';

const DIGITS = 8;

const FIXED_MODEL = {
  vary: "A certificate cannot be written for a block with 'vary'. Its δ comes from a search over the constants, which the checker cannot repeat. To get one, give the probabilities ranges or let them drift.",
  beats:
    "A certificate cannot be written for a block with 'beats'. Its δ comes from a search over fixed models, which the checker cannot repeat. You can certify each controller against a threshold of its own.",
};
const TIE =
  'A certificate cannot be written, because this δ rests on a tie: the worst value is too close to the threshold to tell which is larger. Allow a slightly larger loss, or make the threshold slightly easier.';
const NOT_WITHOUT_STICKY =
  'A certificate cannot be written. It covers errors that change at every step, and against those the threshold is missed even at δ = 0.';

export interface WrittenCertificate {
  readonly text: string;
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

export function requireCertifiable({ settings }: Study): void {
  for (const key of ['beats', 'vary'] as const)
    if (settings.values[key] !== undefined) refuse(NO_CERTIFICATE, FIXED_MODEL[key], settings.placeOf(key));
}

export function writeCertificate(study: Study, result: RunResult): WrittenCertificate {
  const { engine, outcome } =
    result.variant === 'sticky' ? nonSticky(study) : { engine: study.engine, outcome: result };
  const certificate = checkedCertificate(study, result, engine, outcome);
  const delta = Number(certificate.claim.delta);
  const lacksUpper = outcome.witnessValue !== undefined && certificate.claim.deltaUpper === undefined;
  const proved = `δ = ${roundDown(delta, DIGITS)}`;
  const isSmaller = delta < result.delta - (study.options.tolerance ?? DEFAULT_TOLERANCE);
  const cause =
    outcome.delta < result.delta
      ? 'A certificate always covers errors that change at every step, and those do more harm here than one fixed error.'
      : 'An exact proof needs more room than floating point left here.';
  const warning = `The certificate proves only ${proved}, and not ${roundDown(result.delta, DIGITS)}. ${cause}`;
  return {
    text: certificateText(certificate),
    notes: [
      `The certificate proves ${proved}${result.variant === 'sticky' ? ', for fixed errors and for those that change at every step' : ''}.`,
      ...(lacksUpper ? ['It does not prove that a larger δ fails.'] : []),
    ],
    warnings: isSmaller ? [diagnose(SMALLER_CERTIFICATE, warning, study.home)] : [],
  };
}

function checkedCertificate(study: Study, result: RunResult, engine: Engine, outcome: DeltaOutcome): Certificate {
  study.opened.onActivity?.('Writing the certificate');
  const proved =
    !outcome.restsOnTie && study.locating(() => prove(engine, result.allowance, outcome, study.goalStates));
  if (!proved) refuse(NO_CERTIFICATE, TIE, study.settings.placeOf('allowance'));
  const source = { file: basename(result.file), name: nameOf(study.declarations), fingerprint: result.inputs };
  study.opened.onActivity?.('Checking the certificate');
  const load = (): Certificate => validated({ format: 'leeway-certificate', version: 1, source, ...proved });
  const { certificate, failure } = runChecker(load, study.opened.limits, study.home);
  if (failure === undefined) return certificate;
  const message = `Leeway's own checker refused the certificate, so do not rely on this δ. This is a fault in Leeway. ${failure}`;
  return refuse(NO_CERTIFICATE, message, study.home);
}

function nonSticky(study: Study): { engine: Engine; outcome: DeltaOutcome } {
  const engine = new Engine(withBalls(study.problem, { variant: 'nonsticky' }), study.opened, study.engine.product);
  const found = attempt(() => engine.admissibleDelta(study.settings.allowance(), study.options));
  if (!(found instanceof InputError)) return { engine, outcome: found.outcome };
  const [{ missed, message }] = found.diagnostics;
  const why = missed
    ? NOT_WITHOUT_STICKY
    : `A certificate cannot be written, as it covers errors that change at every step. ${message}`;
  return refuse(NO_CERTIFICATE, why, study.settings.placeOf('variant'));
}
