import { asStopped } from '../../src/analysis/study/notes.js';
import type { Place } from '../../src/model/diagnostic.js';
import type { RunResult } from '../../src/model/result.js';
import type { SweepResult } from '../../src/model/sweep-result.js';

const CAPACITY = 200;
const SWEEP_CAPACITY = 20;

export interface KnownResult {
  readonly result: RunResult;
  /** Whether it is as good as the user asked for: certified, or from a search with the block's own time limit. */
  readonly final: boolean;
  /** Where the model's start and rules stood in the text that gave it. */
  readonly rulePlaces: readonly Place[];
}

/** Results by fingerprint. The one that has gone unused longest makes room. */
export class ResultCache {
  private readonly entries = new Map<string, KnownResult>();

  get(fingerprint: string | undefined): KnownResult | undefined {
    const known = fingerprint === undefined ? undefined : this.entries.get(fingerprint);
    if (known) this.touch(known);
    return known;
  }

  /** Filed under what the job itself read. A search that was stopped early does not replace a better result. */
  add(known: KnownResult): void {
    const before = this.entries.get(known.result.inputs);
    const isWorse = before && width(before.result) < width(known.result) && known.result.status === 'bounded';
    this.touch(
      isWorse ? { ...before, result: endedAs(known.result, before.result), final: before.final || known.final } : known,
    );
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= CAPACITY) break;
      this.entries.delete(oldest);
    }
  }

  private touch(known: KnownResult): void {
    this.entries.delete(known.result.inputs);
    this.entries.set(known.result.inputs, known);
  }
}

/** The narrower range is kept, but why the search ended is for the last one to say. */
function endedAs({ shortfall }: RunResult, kept: RunResult): RunResult {
  return kept.shortfall === 'timeout' && shortfall === 'stopped' ? asStopped(kept) : kept;
}

function width({ delta, deltaUpper }: RunResult): number {
  return deltaUpper - delta;
}

export interface KnownSweep {
  readonly found: SweepResult;
  /** Whether every point is as good as the user asked for. */
  readonly final: boolean;
}

/** Sweeps by their blocks' fingerprints. The oldest makes room. */
export class SweepCache {
  private readonly entries = new Map<string | undefined, KnownSweep>();

  get(fingerprint: string | undefined): KnownSweep | undefined {
    return fingerprint === undefined ? undefined : this.entries.get(fingerprint);
  }

  /** A sweep that was stopped does not replace a final one. */
  add(known: KnownSweep): void {
    const { inputs } = known.found;
    const before = this.entries.get(inputs);
    this.entries.delete(inputs);
    this.entries.set(inputs, before?.final && !known.final ? before : known);
    if (this.entries.size > SWEEP_CAPACITY) this.entries.delete(this.entries.keys().next().value);
  }
}
