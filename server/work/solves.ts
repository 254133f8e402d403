import type { JobEnd } from '../../src/analysis/jobs/job.js';
import type { SolveRequest } from '../../src/analysis/requests.js';
import type { SolveResult } from '../../src/model/solution.js';
import type { Background } from './background/background.js';
import type { RunEvents } from './runs.js';

export interface SolveState {
  /** The declaration whose lens shows it. Absent for another tool's model. */
  readonly name?: string;
  sofar?: SolveResult;
  isQueued?: boolean;
}

/** The solves under way. A file has one at a time, as two would choose the same names for what they add. */
export class Solves {
  private readonly running = new Map<string, SolveState & { readonly controller: AbortController }>();

  constructor(
    private readonly background: Background,
    private readonly events: RunEvents,
  ) {}

  stateOf(uri: string): Readonly<SolveState> | undefined {
    return this.running.get(uri);
  }

  async run(uri: string, name: string | undefined, request: SolveRequest): Promise<JobEnd<SolveResult>> {
    const controller = new AbortController();
    const state: SolveState & { controller: AbortController } = { name, controller };
    const onProgress = (sofar: SolveResult): void => {
      state.sofar = sofar;
      this.events.progressed();
    };
    const onQueued = (isQueued: boolean): void => {
      state.isQueued = isQueued;
      this.events.progressed();
    };
    this.running.set(uri, state);
    this.events.changed();
    const end = await this.background.run('requested', 'solve', request, {
      signal: controller.signal,
      onProgress,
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
