// The background process. Jobs run on its worker threads, so this thread is always free to stop them or to exit.
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import type { JobInput, JobKind } from '../../../src/analysis/jobs/job.js';
import { JobPool } from '../../../src/analysis/jobs/pool.js';
import type { FromBackground, Lane, ToBackground } from './messages.js';

const THREADS_PER_LANE = 2;

try {
  // Typing comes first. The threads started below inherit this.
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
} catch {
  // The editor itself runs at a lower priority still.
}

const workerFile = join(__dirname, 'worker.cjs');
const pools: Record<Lane, JobPool> = {
  automatic: new JobPool(workerFile, THREADS_PER_LANE),
  requested: new JobPool(workerFile, THREADS_PER_LANE),
  // A thread keeps the file that it last parsed, so with one thread each text is parsed once.
  large: new JobPool(workerFile, 1),
};
const running = new Map<number, AbortController>();

async function runJob(id: number, lane: Lane, kind: JobKind, input: unknown): Promise<void> {
  const reply = (message: FromBackground['message']): void => void process.send?.({ id, message }, () => {});
  const controller = new AbortController();
  running.set(id, controller);
  const end = await pools[lane].run(kind, input as JobInput<JobKind>, {
    signal: controller.signal,
    onProgress: (progress) => reply({ progress }),
    onActivity: (activity) => reply({ activity }),
  });
  running.delete(id);
  reply(end);
}

process.on('message', (request: ToBackground) => {
  if ('stop' in request) running.get(request.stop)?.abort();
  else void runJob(request.id, request.lane, request.kind, request.input);
});

// The channel closes however the server ends. A plain exit would wait for a thread that is stuck in a system call.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
