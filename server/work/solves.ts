import type { JobEnd, JobInput, JobOutput } from '../../src/analysis/jobs/job.js';
import { Job, type Jobs, type Making, type SolveState } from './jobs.js';
import type { RunEvents } from './runs.js';

export type { Making };

/** The solves and hardenings under way. A file has one at a time, as two would choose the same names for what they add. */
export class Solves {
  constructor(
    private readonly jobs: Jobs,
    private readonly events: RunEvents,
  ) {}

  stateOf(uri: string): Readonly<SolveState> | undefined {
    return this.jobs.list('making', uri).at(0)?.state;
  }

  async run<K extends Making>(
    { kind, uri, name }: { kind: K; uri: string; name?: string },
    request: JobInput<K>,
    describe: (sofar: JobOutput<K>) => string,
  ): Promise<JobEnd<JobOutput<K>>> {
    const state: SolveState = { kind, name };
    const onActivity = (text: string): void => {
      state.sofar = text;
      this.events.progressed();
    };
    const onQueued = (isQueued: boolean): void => {
      state.isQueued = isQueued;
      this.events.progressed();
    };
    this.events.changed();
    const end = await this.jobs.run(new Job('making', 'requested', uri, state), kind, request, {
      onProgress: (sofar) => onActivity(describe(sofar)),
      onActivity,
      onQueued,
    });
    this.events.changed();
    return end;
  }

  /** It then ends with its best controller so far. */
  stop(uri: string): void {
    for (const job of this.jobs.list('making', uri)) job.stop();
  }
}
