import { check, Malformed, TooLarge, Unproved, type Certificate } from '../../checker/checker.js';
import { refuse, type Place } from '../../model/diagnostic.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import { MALFORMED_CERTIFICATE } from '../rules.js';

/** Runs the checker, and turns what it cannot check into refusals. `failure` is the first inequality that does not hold. */
export function runChecker(
  load: () => Certificate,
  limits: Limits,
  place: Place,
): { certificate: Certificate; failure?: string } {
  try {
    const certificate = load();
    return { certificate, failure: failureOf(certificate, limits) };
  } catch (error) {
    if (error instanceof Malformed)
      refuse(
        MALFORMED_CERTIFICATE,
        `This certificate cannot be read. ${error.message} Write it again from its source.`,
        place,
      );
    if (error instanceof TooLarge)
      enforceLimit(limits, 'entries', Infinity, 'Checking this certificate visits too many entries of rows', place);
    throw error;
  }
}

function failureOf(certificate: Certificate, limits: Limits): string | undefined {
  try {
    check(certificate, limits.entries);
    return undefined;
  } catch (error) {
    if (error instanceof Unproved) return error.message;
    throw error;
  }
}
