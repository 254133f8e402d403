import type { Audience } from '../../model/audience.js';
import type { ComposedJobKind, JobEnd, JobInput, JobKind, JobOptions, JobOutput, JobRunner } from './job.js';
import { composeReportWithSweeps, composeSweep } from './sweep.js';

type Composer<K extends JobKind> = (
  runner: JobRunner,
  input: JobInput<K>,
  options: JobOptions<JobOutput<K>>,
  audience: Audience,
) => Promise<JobEnd<JobOutput<K>>>;

const COMPOSERS: { [K in ComposedJobKind]: Composer<K> } = {
  report: composeReportWithSweeps,
  runSweep: (runner, input, options) => composeSweep(runner, 'run', input, options),
  evaluateSweep: (runner, input, options) => composeSweep(runner, 'evaluate', input, options),
  simulateSweep: (runner, input, options) => composeSweep(runner, 'simulate', input, options),
};

/** What does a job that is made of other jobs, each of which takes its own turn. Nothing for the job of one thread. */
export function composerOf<K extends JobKind>(kind: K): Composer<K> | undefined {
  return (COMPOSERS as { [Kind in JobKind]?: Composer<Kind> })[kind];
}
