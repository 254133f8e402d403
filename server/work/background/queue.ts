import type { JobEnd, JobInput, JobKind, JobOptions, JobOutput, JobRunner } from '../../../src/analysis/jobs/job.js';
import type { StudyRequest } from '../../../src/analysis/requests.js';
import { withAnySignal } from '../any-signal.js';
import type { Meter } from './meter.js';

/** A job that has had this much CPU time is slow. */
const QUICK_MS = 1500;
/** The jobs of one edit or one command arrive within this time of each other. */
const GATHER_MS = 2;
const MOST_REMEMBERED = 1000;

export interface QueueOptions<Output> extends JobOptions<Output> {
  /** Not called for a job that has its turn at once. */
  onQueued?(isQueued: boolean): void;
}

interface Ticket {
  /** The same for the same work on a later text. */
  readonly key: string;
  readonly round: number;
  readonly options: QueueOptions<unknown>;
  isSlow: boolean;
  isQueued: boolean;
  start(): void;
}

/**
 * Orders the jobs of one queue: first those not known to be slow, and of these the latest. Slow jobs never take the
 * `spare` threads. One that proves slow there is put back, to start afresh when another has ended.
 */
export class Queue implements JobRunner {
  private waiting: Ticket[] = [];
  private readonly running = new Set<Ticket>();
  /** The CPU time that each piece of work took last. */
  private readonly costs = new Map<string, number>();
  private round = 0;
  private gathering?: NodeJS.Timeout;

  /** `pool` must have `threads + spare` threads. */
  constructor(
    private readonly pool: JobRunner,
    private readonly meter: Pick<Meter, 'watch'>,
    private readonly threads: number,
    private readonly spare: number,
  ) {}

  run<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    options: QueueOptions<JobOutput<K>> = {},
  ): Promise<JobEnd<JobOutput<K>>> {
    const { signal } = options;
    const { file, name } = input as StudyRequest;
    return new Promise((resolve) => {
      const finish = (end: JobEnd<JobOutput<K>>): void => {
        signal?.removeEventListener('abort', leave);
        resolve(end);
      };
      const leave = (): void => {
        if (this.running.has(ticket)) return;
        this.waiting = this.waiting.filter((other) => other !== ticket);
        finish({ end: 'cancelled' });
      };
      const start = async (): Promise<void> => {
        const end = await this.attempt(ticket, kind, input, options);
        this.running.delete(ticket);
        if (end || signal?.aborted) finish(end ?? { end: 'cancelled' });
        else this.waiting.push(ticket);
        this.dispatch();
      };
      const key = JSON.stringify([kind, file, name]);
      const ticket: Ticket = { key, round: this.round, options, isSlow: false, isQueued: false, start };
      if (signal?.aborted) return finish({ end: 'cancelled' });
      signal?.addEventListener('abort', leave, { once: true });
      this.waiting.push(ticket);
      this.gathering ??= setTimeout(() => {
        this.gathering = undefined;
        this.round++;
        this.dispatch();
      }, GATHER_MS);
    });
  }

  /** Gives nothing if the job is put back. */
  private async attempt<K extends JobKind>(
    ticket: Ticket,
    kind: K,
    input: JobInput<K>,
    { signal, onProgress, onActivity }: JobOptions<JobOutput<K>>,
  ): Promise<JobEnd<JobOutput<K>> | undefined> {
    const putBack = new AbortController();
    let spent = 0;
    const unwatch = this.meter.watch((milliseconds) => {
      spent += milliseconds;
      if (spent < QUICK_MS || ticket.isSlow) return;
      if (!this.hasRoomFor(true) && !signal?.aborted) putBack.abort();
      ticket.isSlow = true;
      this.dispatch();
    });
    const end = await withAnySignal([signal, putBack.signal], (either) =>
      this.pool.run(kind, input, {
        signal: either,
        // A search that is put back would say that it was stopped.
        onProgress: (sofar) => putBack.signal.aborted || onProgress?.(sofar),
        onActivity,
      }),
    );
    const isPutBack = putBack.signal.aborted;
    unwatch();
    // What was cut short would have taken longer.
    this.remember(ticket.key, signal?.aborted ? Math.max(spent, this.costOf(ticket)) : spent);
    return isPutBack ? undefined : end;
  }

  private dispatch(): void {
    const seemsSlow = (ticket: Ticket): number => Number(this.costOf(ticket) >= QUICK_MS);
    const inOrder = this.waiting.sort(
      (a, b) => seemsSlow(a) - seemsSlow(b) || b.round - a.round || this.costOf(a) - this.costOf(b),
    );
    for (const ticket of inOrder) {
      const mustWait = this.running.size >= this.threads + this.spare || !this.hasRoomFor(ticket.isSlow);
      if (mustWait !== ticket.isQueued) ticket.options.onQueued?.(mustWait);
      ticket.isQueued = mustWait;
      if (!mustWait) this.running.add(ticket);
    }
    this.waiting = inOrder.filter(({ isQueued }) => isQueued);
    // Last, as starting a job reads the meter, which may dispatch again.
    for (const ticket of inOrder.filter(({ isQueued }) => !isQueued)) ticket.start();
  }

  private hasRoomFor(isSlow: boolean): boolean {
    return [...this.running].filter((ticket) => ticket.isSlow === isSlow).length < this.threads;
  }

  private costOf({ key }: Ticket): number {
    return this.costs.get(key) ?? 0;
  }

  private remember(key: string, cost: number): void {
    if (this.costs.size >= MOST_REMEMBERED) this.costs.clear();
    this.costs.set(key, cost);
  }
}
