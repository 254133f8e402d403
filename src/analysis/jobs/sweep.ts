import type { Audience } from '../../model/audience.js';
import { VARIANT_NAMES } from '../../model/figures.js';
import type { ReportData } from '../../model/result.js';
import { gathered, type SweepPoint, type SweepResult } from '../../model/sweep-result.js';
import { constantsAt, pointsOf } from '../../model/sweep.js';
import type { Variant } from '../../model/uncertainty.js';
import type { PlannedStudy, ReportRequest, Swept } from '../requests.js';
import type { JobEnd, JobInput, JobOptions, JobOutput, JobRunner } from './job.js';
import { composeReport } from './report.js';
import { twoAtATime } from './two-at-a-time.js';

/** Each report of progress carries all the points so far. */
const MS_BETWEEN_REPORTS = 200;

/** Runs one job for each point. Once stopped, it gives the points that it has. */
export async function composeSweep<K extends 'run' | 'evaluate' | 'simulate'>(
  runner: JobRunner,
  kind: K,
  request: Swept<JobInput<K>>,
  { signal, onProgress }: JobOptions<SweepResult<JobOutput<K>>>,
): Promise<JobEnd<SweepResult<JobOutput<K>>>> {
  const { name, sweep, inputs } = request.grid;
  const points: SweepPoint<JobOutput<K>>[] = pointsOf(sweep).map((at) => ({ at }));
  const found = (): SweepResult<JobOutput<K>> => ({ name, file: request.file, sweep, inputs, points: [...points] });
  let crash: JobEnd<never> | undefined;
  let nextReport: NodeJS.Timeout | undefined;
  const report = (): void => {
    nextReport = undefined;
    onProgress?.(found());
  };

  report();
  await twoAtATime(
    points.map(({ at }, index) => async () => {
      if (crash || signal?.aborted) return;
      const constants = { ...request.overrides?.constants, ...constantsAt(at) };
      const overrides = { ...request.overrides, sweep: undefined, constants };
      const end = await runner.run(kind, { ...request, grid: undefined, overrides }, { signal });
      if (end.end === 'done') points[index] = { at, result: end.output };
      if (end.end === 'refused') points[index] = { at, refusal: end.diagnostics };
      if (end.end === 'crashed') crash = end;
      nextReport ??= setTimeout(report, MS_BETWEEN_REPORTS);
    }),
  );
  clearTimeout(nextReport);
  if (crash) return crash;
  if (points.every(({ result, refusal }) => !result && !refusal)) return { end: 'cancelled' };
  // What is wrong at every point alike is a fault of the question, and not an answer.
  const faults = gathered(points, ({ refusal = [] }) => refusal);
  const isFaulty =
    faults.length > 0 && faults.every(({ remark, where }) => !remark.missed && where.length === points.length);
  return isFaulty
    ? { end: 'refused', diagnostics: faults.map(({ remark }) => remark) }
    : { end: 'done', output: found() };
}

/** The report on the plain studies, with a section for each swept one. */
export async function composeReportWithSweeps(
  runner: JobRunner,
  request: ReportRequest,
  options: JobOptions<ReportData>,
  audience?: Audience,
): Promise<JobEnd<ReportData>> {
  const { title, studies, bothVariants } = request;
  const swept = studies.filter(isSwept).flatMap((study) => (bothVariants ? inEachVariant(study) : [study]));
  if (swept.length === 0) return composeReport(runner, request, options, audience);

  let data: ReportData = { title, entries: [], complete: false };
  const keep = (news: Partial<ReportData>): void => {
    data = { ...data, ...news, complete: false };
    options.onProgress?.(data);
  };
  const refused = (name: string, { diagnostics }: Extract<JobEnd<never>, { end: 'refused' }>): void =>
    keep({ refusals: [...(data.refusals ?? []), { name, diagnostics }] });

  const plain = studies.filter((study) => !isSwept(study));
  if (plain.length > 0) {
    const end = await composeReport(runner, { ...request, studies: plain }, { ...options, onProgress: keep }, audience);
    if (end.end === 'crashed') return end;
    if (end.end === 'done') keep(end.output);
    else if (end.end === 'refused' && !data.refusals) refused(title, end);
  }
  for (const study of swept) {
    const { sweeps: earlier = [] } = data;
    const onProgress = (sofar: SweepResult): void => keep({ sweeps: [...earlier, sofar] });
    const end = await composeSweep(runner, 'run', study, { signal: options.signal, onProgress });
    if (end.end === 'crashed') return end;
    keep({ sweeps: end.end === 'done' ? [...earlier, end.output] : earlier });
    if (end.end === 'refused') refused(study.grid.name, end);
  }
  const diagnostics = data.refusals?.flatMap((refusal) => refusal.diagnostics) ?? [];
  if (data.entries.length > 0 || data.sweeps?.length || diagnostics.some(({ missed }) => missed))
    return { end: 'done', output: { ...data, complete: true } };
  return diagnostics.length > 0 ? { end: 'refused', diagnostics } : { end: 'cancelled' };
}

export function isSwept<Study extends PlannedStudy>(study: Study): study is Swept<Study> {
  return study.grid !== undefined;
}

function inEachVariant(study: Swept<PlannedStudy>): Swept<PlannedStudy>[] {
  return (Object.keys(VARIANT_NAMES) as Variant[]).map((variant) => ({
    ...study,
    overrides: { ...study.overrides, variant },
    grid: { name: study.grid.name, sweep: study.grid.sweep },
  }));
}
