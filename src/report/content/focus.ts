import type { ReportData } from '../../model/result.js';

/** The entry that the page explains until the reader chooses one. */
export function firstExplained({ entries, focus, hardenings }: ReportData): number {
  const name = focus ?? hardenings?.findLast(({ hardened }) => hardened)?.hardened?.block;
  return Math.max(
    0,
    entries.findIndex(({ result }) => result.name === name),
  );
}
