import type { JobInput, JobKind, JobOutput } from '../../src/analysis/jobs/job.js';
import { InputError } from '../../src/model/diagnostic.js';
import type { Editor } from '../editor/editor.js';
import { Job, type Jobs } from './jobs.js';

/** Jobs that a command waits for, and that no lens shows. */
export class Errands {
  constructor(
    private readonly editor: Editor,
    private readonly jobs: Jobs,
  ) {}

  /** Gives nothing if the job was stopped or failed, which the user knows already. Throws an `InputError`. */
  async run<K extends JobKind>(title: string, kind: K, input: JobInput<K>): Promise<JobOutput<K> | undefined> {
    const job = new Job('errand', 'requested', undefined, undefined);
    const end = await this.editor.showProgress(title, this.jobs.run(job, kind, input), () => job.stop());
    if (end.end === 'refused') throw new InputError(end.diagnostics.slice(0, 1));
    return end.end === 'done' && !job.signal.aborted ? end.output : undefined;
  }
}
