import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { diagnose } from '../../model/diagnostic.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import type { Audience } from '../../model/audience.js';
import { composerOf } from './composed.js';
import {
  relay,
  type JobEnd,
  type JobInput,
  type JobKind,
  type JobMessage,
  type JobOptions,
  type JobOutput,
  type JobRequest,
  type JobRunner,
  type ThreadJobKind,
} from './job.js';

/** How long a stopped job may take to notice, before its thread is ended. */
const GRACE_MS = 1500;
/** A job that makes a controller has yet to evaluate and write its best one, which must not be lost. */
const GRACE_ONCE_UNDER_WAY: Partial<Record<JobKind, number>> = { solve: 30_000 };
const RESOURCE_LIMITS = {
  stackSizeMb: 64,
  // Newer versions of Node let it grow four times as large, which adds to the peak and saves little time.
  maxYoungGenerationSizeMb: 48,
  // The language refuses text that might not fit the heap. With this margin, all that fits Node's usual heap is read.
  maxOldGenerationSizeMb: Math.round((1.75 * getHeapStatistics().heap_size_limit) / 2 ** 20),
};
/** A thread takes only the profilers' flags. Others, such as a caller's `--input-type`, would keep it from starting. */
const PROFILER_FLAGS = process.execArgv.filter(
  (flag, index, flags) =>
    /^--(cpu|heap)-prof(?!-name)/.test(flag) || /^--(cpu|heap)-prof-(dir|interval)$/.test(flags[index - 1] ?? ''),
);
const OUT_OF_MEMORY = diagnose(
  LIMIT_EXCEEDED,
  'This needs more memory than there is. Make the model smaller, or keep its tables in a .pomdp file.',
);

/** Runs jobs on worker threads, in the order given, so that the calling thread stays free to stop them. */
export class JobPool implements JobRunner {
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  /** `workerFile` is the bundle of `worker.ts`. */
  constructor(
    private readonly workerFile: string,
    private readonly size: number,
    private readonly audience: Audience = 'command',
  ) {}

  async run<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    options: JobOptions<JobOutput<K>> = {},
  ): Promise<JobEnd<JobOutput<K>>> {
    const compose = composerOf(kind);
    if (compose) return compose(this, input, options, this.audience);
    if (!(await this.takeTurn(options.signal))) return { end: 'cancelled' };
    try {
      return await this.runOn(this.idle.pop() ?? this.spawn(), kind as ThreadJobKind, input, options);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  /** Starts a thread ahead of the first job. */
  warmUp(): void {
    if (this.idle.length === 0) this.idle.push(this.spawn());
  }

  private takeTurn(signal?: AbortSignal): boolean | Promise<boolean> {
    if (signal?.aborted) return false;
    if (this.running < this.size) {
      this.running++;
      return true;
    }
    return new Promise((resolve) => {
      const proceed = (): void => {
        signal?.removeEventListener('abort', leave);
        resolve(true);
      };
      const leave = (): void => {
        remove(this.waiting, proceed);
        resolve(false);
      };
      signal?.addEventListener('abort', leave, { once: true });
      this.waiting.push(proceed);
    });
  }

  private spawn(): Worker {
    const worker = new Worker(this.workerFile, { execArgv: PROFILER_FLAGS, resourceLimits: RESOURCE_LIMITS });
    const retire = (): void => remove(this.idle, worker);
    worker.on('error', retire).on('exit', retire).unref();
    return worker;
  }

  private runOn<Output>(
    worker: Worker,
    kind: ThreadJobKind,
    input: unknown,
    options: JobOptions<Output>,
  ): Promise<JobEnd<Output>> {
    const { signal } = options;
    const stop = new Int32Array(new SharedArrayBuffer(4));
    return new Promise((resolve) => {
      let grace: NodeJS.Timeout | undefined;
      let graceMs = GRACE_MS;
      const finish = (end: JobEnd<Output>, reusable: boolean): void => {
        clearTimeout(grace);
        signal?.removeEventListener('abort', onAbort);
        worker.off('message', onMessage).off('error', onError).off('exit', onExit).unref();
        if (reusable) this.idle.push(worker);
        else void worker.terminate();
        resolve(end);
      };
      const onAbort = (): void => {
        Atomics.store(stop, 0, 1);
        grace = setTimeout(() => finish({ end: 'cancelled' }, false), graceMs);
      };
      const onMessage = (message: JobMessage<Output>): void => {
        if ('progress' in message) graceMs = GRACE_ONCE_UNDER_WAY[kind] ?? GRACE_MS;
        if ('end' in message) finish(message, message.end !== 'crashed');
        else relay(message, options);
      };
      const onError = ({ code, message }: NodeJS.ErrnoException): void => {
        const isFull = code === 'ERR_WORKER_OUT_OF_MEMORY';
        finish(isFull ? { end: 'refused', diagnostics: [OUT_OF_MEMORY] } : { end: 'crashed', message }, false);
      };
      const onExit = (): void => finish({ end: 'crashed', message: 'The worker thread ended early.' }, false);

      worker.on('message', onMessage).on('error', onError).on('exit', onExit).ref();
      worker.postMessage({ kind, input, audience: this.audience, stop } satisfies JobRequest);
      if (signal?.aborted) onAbort();
      else signal?.addEventListener('abort', onAbort, { once: true });
    });
  }
}

function remove<T>(items: T[], item: T): void {
  const index = items.indexOf(item);
  if (index >= 0) items.splice(index, 1);
}
