import { InputError, type Diagnostic } from '../../../model/diagnostic.js';

export function keyOf({ code, place }: Diagnostic): string {
  return JSON.stringify([code, place?.file, place?.range]);
}

/** Diagnostics from work that overlaps: one of each code at each place. */
export class DiagnosticSet {
  private readonly found: Diagnostic[] = [];
  private readonly known = new Set<string>();

  constructor(first: readonly Diagnostic[]) {
    this.add(first);
  }

  /** What comes in one call stays together, even at one place. */
  add(diagnostics: readonly Diagnostic[]): void {
    const fresh = diagnostics.filter((diagnostic) => !this.known.has(keyOf(diagnostic)));
    for (const diagnostic of fresh) {
      this.known.add(keyOf(diagnostic));
      this.found.push(diagnostic);
    }
  }

  /** Runs `work`, and keeps what it refuses, as `amend` has it. */
  attempt<T>(work: () => T, amend = (diagnostic: Diagnostic): Diagnostic | [] => diagnostic): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(error.diagnostics.flatMap(amend));
      return undefined;
    }
  }

  sorted(): Diagnostic[] {
    const files = [...new Set(this.found.map(({ place }) => place?.file))];
    const rank = ({ place }: Diagnostic): number[] => [
      files.indexOf(place?.file),
      place?.range?.start.line ?? -1,
      place?.range?.start.character ?? -1,
    ];
    return this.found.toSorted((first, second) => {
      const [a, b] = [rank(first), rank(second)];
      return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
    });
  }
}
