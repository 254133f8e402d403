import { DEFAULT_TIMEOUT } from '../../model/problem.js';
import type { ModelStudy } from '../study/model-study.js';

/** How the time limit of Solve or Harden is shared. Reading counts against it, but cannot be cut short. */
export interface TimeLimit {
  readonly timeout: number;
  /** What reading has left for the search, which is never under half. */
  readonly seconds: number;
  /** For a search that runs out of time, if reading made the whole take longer than the limit. */
  readonly notes: readonly string[];
}

/** `began` is the `performance.now()` before the file was opened. */
export function timeLimitOf(study: ModelStudy, began: number): TimeLimit {
  const { timeout = DEFAULT_TIMEOUT } = study.settings.values;
  const spent = (performance.now() - began) / 1000;
  if (spent <= timeout / 2) return { timeout, seconds: timeout - spent, notes: [] };
  const note = `Reading and preparing the input took ${Number(spent.toPrecision(2))} s, which the time limit cannot cut short. The search then had ${timeout / 2} s.`;
  return { timeout, seconds: timeout / 2, notes: [note] };
}
