import { CommanderError } from 'commander';
import type { JobRunner } from '../analysis/jobs/job.js';
import { EXIT, Invocation } from './invocation.js';
import { createProgram } from './program.js';
import { watchRepeats } from './repeated-flags.js';

/** How a closed pipe, socket or descriptor shows. Windows says EOF. A full disk is not among them. */
const READER_GONE = ['EPIPE', 'EOF', 'ECONNRESET', 'ENOTCONN', 'EBADF', 'ERR_STREAM_DESTROYED'];

/** Does what the process's arguments ask, and sets its exit status. */
export async function execute(runner: JobRunner): Promise<void> {
  // The first Ctrl-C asks for the bracket so far. A second finds no listener, and ends the process.
  const interruption = new AbortController();
  process.once('SIGINT', () => interruption.abort());

  // A reader such as `head` may leave early. The exit status still has to tell the verdict.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (!READER_GONE.includes(error.code ?? '')) fail(error);
  });
  // No result goes here, and there is nowhere left to tell of its failing.
  process.stderr.on('error', () => {});

  const program = createProgram(async (flags, handler) => {
    const invocation = new Invocation(runner, interruption.signal, flags.limit);
    invocation.complain(overruled);
    await handler(invocation);
    invocation.terminal.clearProgress();
    process.exitCode = invocation.status;
  });
  const overruled = watchRepeats(program);
  await program.parseAsync().catch(fail);
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return;
  }
  process.stderr.write(`leeway: ${error instanceof Error ? error.message : String(error)}\n`);
  process.exit(EXIT.fault);
}
