import type { Refusal, ReportData } from '../../model/result.js';
import type { SweepResult } from '../../model/sweep-result.js';
import { sharesAxes } from './comparable.js';

/** The blocks that miss their threshold, and of which there is more to show than a card. */
export function missesOf({ refusals = [] }: ReportData): Refusal[] {
  return refusals.filter(({ diagnostics }) => diagnostics[0].missed?.question);
}

/** The sweep that the page opens with: the one that was asked for, or the first if there is nothing else. */
export function openingSweep(data: ReportData): SweepResult | undefined {
  const { entries, sweeps = [], focus } = data;
  const isAlone = entries.length + missesOf(data).length === 0;
  return sweeps.find(({ name }) => name === focus) ?? (isAlone ? sweeps.at(0) : undefined);
}

/** The entries that are drawn on one chart with this one, by their places in the report. */
export function chartedWith({ entries }: ReportData, index: number): number[] {
  return [...entries.keys()].filter((other) => sharesAxes(entries[index].result, entries[other].result));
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
