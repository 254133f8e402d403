import { CommanderError } from 'commander';
import { JobPool } from '../analysis/jobs/pool.js';
import { bundlePath } from './bundles.js';
import { EXIT, Invocation } from './invocation.js';
import { createProgram } from './program.js';

const THREADS = 2;

const pool = new JobPool(bundlePath('worker.cjs'), THREADS);
pool.warmUp();

// The first Ctrl-C asks for the bracket so far. A second finds no listener, and ends the process.
const interruption = new AbortController();
process.once('SIGINT', () => interruption.abort());

// A reader such as `head` may leave early. The exit status still has to tell the verdict.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(error);
});

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return;
  }
  process.stderr.write(`leeway: ${error instanceof Error ? error.message : String(error)}\n`);
  process.exit(EXIT.fault);
}

createProgram(async (flags, handler) => {
  const invocation = new Invocation(pool, interruption.signal, flags.limit);
  await handler(invocation);
  invocation.terminal.clearProgress();
  process.exitCode = invocation.status;
})
  .parseAsync()
  .catch(fail);
