import type { CurvePoint, Refusal, ReportData, RunResult } from '../../model/result.js';
import type { Audience } from '../../model/audience.js';
import { addressedTo, type Miss } from '../../model/diagnostic.js';
import type { ReportRequest, StudyRequest } from '../requests.js';
import { unusedFlags } from '../study/no-effect.js';
import type { JobEnd, JobOptions, JobRunner } from './job.js';
import { twoAtATime } from './two-at-a-time.js';

const DEFAULT_POINTS = 50;
/** The curves run to this many times the largest δ, to show what more loss would buy. */
const OVERSHOOT = 2.5;
const RANGE_WHEN_ZERO = 0.01;
/** A curve that never crosses its threshold may still do all that it does this near to 0. */
const EARLY_DELTA = 0.04;
/** A curve with less than this share of its points near its own δ gets as many more there. */
const LEAST_SHARE = 0.25;

interface Entry {
  readonly request: StudyRequest;
  result?: RunResult;
  refusal?: Refusal;
  /** The curve in two stretches, which can be traced side by side. */
  readonly stretches: CurvePoint[][];
}

/** Runs and explains each request, and then traces the curves over one shared range of δ. */
export async function composeReport(
  runner: JobRunner,
  { title, studies, bothVariants, points = DEFAULT_POINTS, hardenings, focus }: ReportRequest,
  { signal, onProgress, onActivity }: JobOptions<ReportData>,
  audience?: Audience,
): Promise<JobEnd<ReportData>> {
  const entries = studies
    .flatMap((request) => (bothVariants ? inBothVariants(request) : [request]))
    .map((request): Entry => ({ request, stretches: [[], []] }));
  const unused = bothVariants
    ? studies
        .slice(0, 1)
        .flatMap((request) => unusedFlags(request, (given) => given !== 'variant', 'a report on both variants'))
    : [];
  const data = (complete: boolean): ReportData => ({
    title,
    entries: entries.flatMap(({ result, stretches }) => (result ? [{ result, curve: stretches.flat() }] : [])),
    refusals: refusalsOf(entries),
    hardenings,
    focus,
    complete,
  });
  /** Keeps a job's progress and its output alike. */
  const follow = async <T>(
    start: (options: JobOptions<T>) => Promise<JobEnd<T>>,
    keep: (sofar: T) => void,
  ): Promise<JobEnd<T>> => {
    const update = (sofar: T): void => {
      keep(sofar);
      onProgress?.(data(false));
    };
    const end = await start({ signal, onProgress: update, onActivity });
    if (end.end === 'done') update(end.output);
    return end;
  };

  const runs = await twoAtATime(
    entries.map((entry) => async () => {
      const end = await follow<RunResult>(
        (options) => runner.run('run', { ...entry.request, explain: true, trace: true }, options),
        (result) => (entry.result = { ...result, warnings: [...result.warnings, ...addressedTo(audience, unused)] }),
      );
      if (end.end !== 'refused') return end;
      [entry.result, entry.refusal] = [undefined, { name: entry.request.name ?? title, diagnostics: end.diagnostics }];
      onProgress?.(data(false));
      return end;
    }),
  );
  const failure = runs.find((end) => end.end === 'crashed');
  if (failure) return failure;
  const { entries: answered, refusals = [] } = data(false);
  const results = answered.map(({ result }) => result);
  const diagnostics = refusals.flatMap((refusal) => refusal.diagnostics);
  // A missed threshold is an answer, and worth a page even by itself.
  if (results.length === 0 && !diagnostics.some(({ missed }) => missed)) {
    return diagnostics.length > 0 ? { end: 'refused', diagnostics } : { end: 'cancelled' };
  }

  const grid = gridUpTo(Math.max(0, ...results.map(({ delta }) => delta)), points);
  const curves = await twoAtATime(
    entries.flatMap(({ request, result, refusal, stretches }) => {
      const missed = refusal?.diagnostics[0].missed;
      const wanted = result
        ? [...grid, ...closeUp(grid, result.delta), ...endsOf(result)]
        : missed
          ? deltasOfMiss(missed, points)
          : [];
      const deltas = [...new Set(wanted)].sort((a, b) => a - b);
      if (deltas.length === 0) return [];
      const half = Math.ceil(deltas.length / 2);
      const isBest = missed?.needs && true;
      return [deltas.slice(0, half), deltas.slice(half)].map(
        (part, index) => () =>
          follow<CurvePoint[]>(
            (options) => runner.run('curve', { ...request, deltas: part, isBest }, options),
            (sofar) => (stretches[index] = sofar),
            // A miss keeps its card even where its curve has no clear value.
          ).then((end) => (missed && end.end === 'refused' ? undefined : end)),
      );
    }),
  );
  return curves.find((end) => end?.end === 'refused' || end?.end === 'crashed') ?? { end: 'done', output: data(true) };
}

/** The value may jump between the two ends of a closed bracket. */
function endsOf({ status, horizon, discount, delta, deltaUpper }: RunResult): number[] {
  return status === 'certified' && horizon === null && discount === 1 ? [delta, deltaUpper] : [delta];
}

/** A needed δ is no tolerance, so each miss has a chart and a range of its own. */
function deltasOfMiss({ needs }: Miss, points: number): number[] {
  if (!needs) return gridUpTo(0, points);
  const delta = needs.delta ?? needs.deltaLower;
  const grid = gridUpTo(delta, points);
  return [...grid, ...closeUp(grid, delta), needs.delta ?? 0];
}

/** More points for a curve whose own δ is lost in a corner of the grid, as its chart may show only that corner. */
function closeUp(grid: readonly number[], delta: number): number[] {
  const count = Math.floor(LEAST_SHARE * grid.length);
  const own = count > 1 ? gridUpTo(delta < 1 ? delta : EARLY_DELTA, count) : [];
  return own[count - 1] < grid[count - 1] ? own : [];
}

function withCurve(refusal: Refusal, points: readonly CurvePoint[]): Refusal {
  const [first, ...others] = refusal.diagnostics;
  if (!first.missed) return refusal;
  const curve = points.map(({ delta, worstValue, witnessValue }) => ({ delta, bound: worstValue, witnessValue }));
  return { ...refusal, diagnostics: [{ ...first, missed: { ...first.missed, curve } }, ...others] };
}

/** Both variants of a block may be refused alike. */
function refusalsOf(entries: readonly Entry[]): Refusal[] | undefined {
  const refusals = new Map<string, Refusal>();
  for (const { refusal, stretches } of entries) {
    const key = JSON.stringify([
      refusal?.name,
      refusal?.diagnostics.map(({ message, place, missed }) => [message, place, missed?.constants]),
    ]);
    if (refusal && !refusals.has(key)) refusals.set(key, withCurve(refusal, stretches.flat()));
  }
  return refusals.size > 0 ? [...refusals.values()] : undefined;
}

function inBothVariants(request: StudyRequest): StudyRequest[] {
  return (['nonsticky', 'sticky'] as const).map((variant) => ({
    ...request,
    overrides: { ...request.overrides, variant },
  }));
}

function gridUpTo(largest: number, points: number): number[] {
  const range = Math.min(Number((OVERSHOOT * largest || RANGE_WHEN_ZERO).toPrecision(1)), 1);
  return Array.from({ length: points }, (_, index) => (range * index) / (points - 1));
}
