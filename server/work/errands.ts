import type { JobEnd, JobInput, JobKind, JobOutput } from '../../src/analysis/jobs/job.js';
import { InputError } from '../../src/model/diagnostic.js';
import type { Editor } from '../editor/editor.js';
import type { Background } from './background/background.js';

/** Jobs that a command waits for, and that no lens shows. */
export class Errands {
  private readonly running = new Set<AbortController>();

  constructor(
    private readonly editor: Editor,
    private readonly background: Background,
  ) {}

  /** Gives nothing if the job was stopped or failed, which the user knows already. Throws an `InputError`. */
  async run<K extends JobKind>(title: string, kind: K, input: JobInput<K>): Promise<JobOutput<K> | undefined> {
    const controller = new AbortController();
    this.running.add(controller);
    const job = this.background.run('requested', kind, input, { signal: controller.signal });
    const end: JobEnd<JobOutput<K>> = await this.editor.showProgress(title, job, () => controller.abort());
    this.running.delete(controller);
    if (end.end === 'refused') throw new InputError(end.diagnostics.slice(0, 1));
    return end.end === 'done' && !controller.signal.aborted ? end.output : undefined;
  }

  stop(): void {
    for (const controller of this.running) controller.abort();
  }
}
