import { InputError, type Diagnostic, type Place } from '../../model/diagnostic.js';

/** Runs work that knows no files, and gives a place to what it refuses. `amend` may give it another, or a fix. */
export function locating<T>(
  work: () => T,
  place: Place,
  amend = (diagnostic: Diagnostic): Diagnostic => diagnostic,
): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.diagnostics.map(amend).map((diagnostic) => ({ ...diagnostic, place: diagnostic.place ?? place })),
    );
  }
}
