// The background process. Jobs run on its worker threads, so this thread is always free to stop them or to exit.
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { composerOf } from '../../../src/analysis/jobs/composed.js';
import type { JobInput, JobKind } from '../../../src/analysis/jobs/job.js';
import { JobPool } from '../../../src/analysis/jobs/pool.js';
import type { FromBackground, QueueName, ToBackground } from './messages.js';
import { Meter } from './meter.js';
import { Queue, type QueueOptions } from './queue.js';

try {
  // Typing comes first. The threads started below inherit this.
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
} catch {
  // The editor itself runs at a lower priority still.
}

const workerFile = join(__dirname, 'worker.cjs');
const meter = new Meter();
const queueOf = (threads: number, spare: number): Queue =>
  new Queue(new JobPool(workerFile, threads + spare, 'editor'), meter, threads, spare);
const queues: Record<QueueName, Queue> = {
  automatic: queueOf(2, 1),
  requested: queueOf(2, 1),
  // A thread keeps the file that it last parsed, so with one thread each text is parsed once.
  large: queueOf(1, 0),
};
const running = new Map<number, AbortController>();

async function runJob(id: number, queue: QueueName, kind: JobKind, input: unknown): Promise<void> {
  const reply = (message: FromBackground['message']): void => void process.send?.({ id, message }, () => {});
  const controller = new AbortController();
  running.set(id, controller);
  const options: QueueOptions<unknown> = {
    signal: controller.signal,
    onProgress: (progress) => reply({ progress }),
    onActivity: (activity) => reply({ activity }),
    onQueued: (isQueued) => reply({ isQueued }),
  };
  const asked = input as JobInput<JobKind>;
  const end = await (composerOf(kind)?.(queues[queue], asked, options, 'editor') ??
    queues[queue].run(kind, asked, options));
  running.delete(id);
  reply(end);
}

process.on('message', (request: ToBackground) => {
  if ('stop' in request) running.get(request.stop)?.abort();
  else void runJob(request.id, request.queue, request.kind, request.input);
});

// The channel closes however the server ends. A plain exit would wait for a thread that is stuck in a system call.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
