import { fork, type ChildProcess } from 'node:child_process';
import { relay, type JobEnd, type JobInput, type JobKind, type JobOutput } from '../../../src/analysis/jobs/job.js';
import type { FromBackground, QueueName, ToBackground } from './messages.js';
import type { QueueOptions } from './queue.js';

export interface BackgroundEvents {
  /** Once for each failure, however many jobs it ends. */
  crashed(reason: string): void;
  log(text: string): void;
}

/** The server's end of the background process, which starts with the first job and again after it has died. */
export class Background {
  private child?: ChildProcess;
  private lastId = 0;
  private readonly pending = new Map<number, (message: FromBackground['message']) => void>();

  constructor(
    private readonly mainFile: string,
    private readonly events: BackgroundEvents,
  ) {}

  run<K extends JobKind>(
    queue: QueueName,
    kind: K,
    input: JobInput<K>,
    options: QueueOptions<JobOutput<K>>,
  ): Promise<JobEnd<JobOutput<K>>> {
    const { signal } = options;
    if (signal?.aborted) return Promise.resolve({ end: 'cancelled' });
    const id = ++this.lastId;
    const child = (this.child ??= this.start());
    const stop = (): void => send(child, { stop: id });
    return new Promise((resolve) => {
      this.pending.set(id, (message) => {
        if ('isQueued' in message) return options.onQueued?.(message.isQueued);
        if (!('end' in message)) return relay<unknown>(message, options);
        this.pending.delete(id);
        signal?.removeEventListener('abort', stop);
        resolve(message as JobEnd<JobOutput<K>>);
      });
      signal?.addEventListener('abort', stop, { once: true });
      send(child, { id, queue, kind, input });
    });
  }

  private start(): ChildProcess {
    const child = fork(this.mainFile, [], {
      // Under Electron the executable is the editor itself, and an inherited --inspect would clash with the server's.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      execArgv: [],
      // JSON would turn an infinite horizon into null.
      serialization: 'advanced',
      // The server's standard streams may be carrying the protocol.
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    child.stderr?.setEncoding('utf8').on('data', (text: string) => this.events.log(text));
    child.on('message', (reply: FromBackground) => this.receive(reply));
    child.on('error', (error) => this.lose(child, error.message));
    child.on('exit', (code, signal) => this.lose(child, `It ended with ${signal ?? `status ${code}`}.`));
    return child;
  }

  private receive({ id, message }: FromBackground): void {
    if ('end' in message && message.end === 'crashed') this.events.crashed(message.message);
    this.pending.get(id)?.(message);
  }

  private lose(child: ChildProcess, reason: string): void {
    if (child !== this.child) return;
    this.child = undefined;
    this.events.crashed(reason);
    for (const finish of [...this.pending.values()]) finish({ end: 'crashed', message: reason });
  }
}

/** A failure to send means that the process has died, which its exit reports. */
function send(child: ChildProcess, request: ToBackground): void {
  child.send(request, () => {});
}
