import type { Refusal, ReportData } from '../../model/result.js';

/** The blocks that miss their threshold, and of which there is more to show than a card. */
export function missesOf({ refusals = [] }: ReportData): Refusal[] {
  return refusals.filter(({ diagnostics }) => diagnostics[0].missed?.question);
}

/** The block that the page explains until the reader chooses one. The misses are counted after the entries. */
export function firstExplained(data: ReportData): number {
  const { entries, focus, hardenings } = data;
  const name = focus ?? hardenings?.findLast(({ hardened }) => hardened)?.hardened?.block;
  const blocks = [...entries.map(({ result }) => result), ...missesOf(data)];
  return Math.max(
    0,
    blocks.findIndex((block) => block.name === name),
  );
}
