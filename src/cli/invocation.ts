import { Files } from '../analysis/files/files.js';
import type { JobInput, JobKind, JobOutput, JobRunner } from '../analysis/jobs/job.js';
import { addressedTo, InputError, type Diagnostic } from '../model/diagnostic.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import { DiagnosticPrinter } from './print/diagnostics.js';
import { Terminal } from './terminal.js';

/** When several apply, the highest stands. */
export const EXIT = { done: 0, unmet: 1, badInput: 2, fault: 3, interrupted: 130 } as const;

export interface Watcher<Output> {
  /** The line that shows a job's progress. */
  readonly describe?: (sofar: Output) => string;
  readonly onRefusal: (diagnostics: readonly Diagnostic[]) => void;
}

/** One use of the command: its jobs, what it has had to complain about, and its exit status. */
export class Invocation {
  readonly terminal = new Terminal();
  readonly diagnostics: Diagnostic[] = [];
  status: number = EXIT.done;
  private readonly printer: DiagnosticPrinter;
  private readonly printed = new Set<string>();

  constructor(
    private readonly runner: JobRunner,
    private readonly signal: AbortSignal,
    limits: Partial<Limits> = {},
  ) {
    this.printer = new DiagnosticPrinter(new Files({}, { ...DEFAULT_LIMITS, ...limits }));
  }

  /** Nothing when the job gave no output. It has then said why, and set the exit status. */
  async job<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    describeProgress?: (sofar: JobOutput<K>) => string,
    onRefusal?: Watcher<never>['onRefusal'],
  ): Promise<JobOutput<K> | undefined> {
    const onProgress =
      describeProgress && ((sofar: JobOutput<K>): void => this.terminal.progress(describeProgress(sofar)));
    const onActivity = (text: string): void => this.terminal.progress(text);
    const ended = await this.runner.run(kind, input, { signal: this.signal, onProgress, onActivity });
    if (this.signal.aborted) this.raise(EXIT.interrupted);
    if (ended.end === 'done') return ended.output;
    if (ended.end === 'refused') {
      this.complain(ended.diagnostics);
      onRefusal?.(ended.diagnostics);
    }
    if (ended.end === 'cancelled') this.remarkOnce('Stopped. Anything that had no result yet is left out.');
    if (ended.end === 'crashed') {
      this.raise(EXIT.fault);
      this.remarkOnce(
        `leeway: the analysis failed: ${ended.message}\nUnless memory ran out, this is a fault in Leeway.`,
      );
    }
    return undefined;
  }

  /** Runs work on this thread, and complains about what it refuses. Says whether it got through. */
  attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.complain(error.diagnostics);
      return false;
    }
  }

  complain(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of addressedTo('command', diagnostics)) {
      if (diagnostic.severity === 'error') this.raise(EXIT.badInput);
      if (this.remarkOnce(this.printer.text(diagnostic))) this.diagnostics.push(diagnostic);
    }
  }

  raise(status: number): void {
    this.status = Math.max(this.status, status);
  }

  /** Blocks that share a model share its faults. */
  private remarkOnce(text: string): boolean {
    if (this.printed.has(text)) return false;
    this.printed.add(text);
    this.terminal.remark(text);
    return true;
  }
}
