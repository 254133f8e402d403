import type { JobEnd, JobInput, JobOutput } from '../../src/analysis/jobs/job.js';
import type { Background } from './background/background.js';
import type { RunEvents } from './runs.js';

export type Making = 'solve' | 'harden';

export interface SolveState {
  readonly kind: Making;
  /** The declaration whose lens shows it. Absent for another tool's model. */
  readonly name?: string;
  /** Its figures, or what it is doing while it has no new ones, as a lens shows them. */
  sofar?: string;
  isQueued?: boolean;
}

/** The solves and hardenings under way. A file has one at a time, as two would choose the same names for what they add. */
export class Solves {
  private readonly running = new Map<string, SolveState & { readonly controller: AbortController }>();

  constructor(
    private readonly background: Background,
    private readonly events: RunEvents,
  ) {}

  stateOf(uri: string): Readonly<SolveState> | undefined {
    return this.running.get(uri);
  }

  async run<K extends Making>(
    { kind, uri, name }: { kind: K; uri: string; name?: string },
    request: JobInput<K>,
    describe: (sofar: JobOutput<K>) => string,
  ): Promise<JobEnd<JobOutput<K>>> {
    const controller = new AbortController();
    const state: SolveState & { controller: AbortController } = { kind, name, controller };
    const onActivity = (text: string): void => {
      state.sofar = text;
      this.events.progressed();
    };
    const onQueued = (isQueued: boolean): void => {
      state.isQueued = isQueued;
      this.events.progressed();
    };
    this.running.set(uri, state);
    this.events.changed();
    const end = await this.background.run('requested', kind, request, {
      signal: controller.signal,
      onProgress: (sofar) => onActivity(describe(sofar)),
      onActivity,
      onQueued,
    });
    this.running.delete(uri);
    this.events.changed();
    return end;
  }

  /** In one file, or in all. Each then ends with its best controller so far. */
  stop(uri?: string): void {
    for (const [own, { controller }] of this.running) if (uri === undefined || uri === own) controller.abort();
  }
}
