// Lets the checker guard the engine: each non-sticky δ that a test finds must also have a certificate.
import { expect } from 'vitest';
import { prove } from '../../../src/analysis/certificate/prove.js';
import { certificateText } from '../../../src/analysis/certificate/text.js';
import { check, read } from '../../../src/checker/checker.js';
import { Engine } from '../../../src/engine/engine.js';
import { variantOf } from '../../../src/model/uncertainty.js';
import { UNATTENDED } from '../../unattended.js';

const LABELS = { format: 'leeway-certificate', version: 1, source: { file: 'test', name: 'Test', fingerprint: '' } };

/** As the checker reads it. Nothing if there is no proof. */
export function certificateOf(problem, allowance, outcome, goalStates) {
  const proved = prove(new Engine(problem, UNATTENDED), allowance, outcome, goalStates);
  return proved && read(certificateText({ ...LABELS, ...proved }));
}

export class CertifiedEngine extends Engine {
  /** That of the last search. */
  certificate;
  goalStates;

  admissibleDelta(allowance, options) {
    const found = super.admissibleDelta(allowance, options);
    const { outcome } = found;
    const isTie = this.sign * (outcome.worstValue - outcome.threshold) < 1e-13 * (1 + Math.abs(outcome.threshold));
    if (variantOf(this.problem.uncertainty) === 'sticky' || outcome.restsOnTie) return found;
    this.certificate = certificateOf(this.problem, allowance, outcome, this.goalStates);
    if (!this.certificate && isTie) return found;
    expect(this.certificate, `a certificate for ${JSON.stringify([allowance, outcome])}`).toBeDefined();
    check(this.certificate);
    // Where floating point stopped the search, it has no room to spare for the proof.
    const mostLost = outcome.shortfall === 'precision' ? 1.01e-4 : 1e-9;
    expect(
      outcome.delta - Number(this.certificate.claim.delta),
      `δ beyond its certificate in ${JSON.stringify(outcome)}`,
    ).toBeLessThanOrEqual(mostLost);
    return found;
  }
}
