import type { JobEnd, JobInput, JobKind, JobOutput } from '../../src/analysis/jobs/job.js';
import type { RunResult } from '../../src/model/result.js';
import type { SweepResult } from '../../src/model/sweep-result.js';
import { withAnySignal } from './any-signal.js';
import type { Background } from './background/background.js';
import type { QueueName } from './background/messages.js';
import type { QueueOptions } from './background/queue.js';

export type Making = 'solve' | 'harden';

export interface SearchState {
  readonly fingerprint: string | undefined;
  /** Settles once δ is known. The job goes on to explain it. */
  readonly answered: Promise<JobEnd<RunResult | SweepResult>>;
  isAnswered: boolean;
  sofar?: RunResult | SweepResult;
  activity?: string;
  isQueued?: boolean;
}

export interface SolveState {
  readonly kind: Making;
  /** The declaration whose lens shows it. Absent for another tool's model. */
  readonly name?: string;
  /** Its figures, or what it is doing while it has no new ones, as a lens shows them. */
  sofar?: string;
  isQueued?: boolean;
}

/** What a job is for, and what is known of it while it runs. */
interface States {
  check: undefined;
  search: SearchState;
  making: SolveState;
  errand: undefined;
  report: undefined;
}

type Purpose = keyof States;

export class Job<P extends Purpose = Purpose> {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;

  /** `uri` is the document whose Stop ends it. */
  constructor(
    readonly purpose: P,
    readonly queue: QueueName,
    readonly uri: string | undefined,
    readonly state: States[P],
  ) {}

  stop(reason?: unknown): void {
    this.controller.abort(reason);
  }
}

/** The one registry of the jobs under way that a user can stop. */
export class Jobs {
  private readonly running = new Set<Job>();

  constructor(private readonly background: Background) {}

  /** The job is listed from this call until it ends. `options.signal` ends it too. */
  async run<K extends JobKind>(
    job: Job,
    kind: K,
    input: JobInput<K>,
    options: QueueOptions<JobOutput<K>> = {},
  ): Promise<JobEnd<JobOutput<K>>> {
    this.running.add(job);
    try {
      return await withAnySignal([job.signal, options.signal], (signal) =>
        this.background.run(job.queue, kind, input, { ...options, signal }),
      );
    } finally {
      this.running.delete(job);
    }
  }

  /** In one document, or in all. */
  list<P extends Purpose>(purpose: P, uri?: string): Job<P>[] {
    return this.within(uri).filter((job): job is Job<P> => job.purpose === purpose);
  }

  /** In one document, or in all. */
  stop(uri?: string): void {
    for (const job of this.within(uri)) job.stop();
  }

  private within(uri: string | undefined): Job[] {
    return [...this.running].filter((job) => uri === undefined || job.uri === uri);
  }
}
