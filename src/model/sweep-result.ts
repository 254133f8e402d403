// What a sweep found, and what follows from all its points together.
import { counted } from './counts.js';
import { reworded, type Diagnostic, type Miss } from './diagnostic.js';
import { escaped } from './quote.js';
import { judge, type ResultHeader, type RunResult } from './result.js';
import type { Point, Sweep } from './sweep.js';

/** With neither a result nor a refusal, the point has not been run. */
export interface SweepPoint<Result = RunResult> {
  readonly at: Point;
  readonly result?: Result;
  /** Why it has no result. Where it misses the threshold, one of these has `missed`. */
  readonly refusal?: readonly Diagnostic[];
}

export interface SweepResult<Result = RunResult> {
  readonly name: string;
  readonly file: string;
  readonly sweep: Sweep;
  /** The whole grid, with the last constant changing fastest. */
  readonly points: readonly SweepPoint<Result>[];
  /** The block's fingerprint, if it was run as it is written. */
  readonly inputs?: string;
}

/** `fails` is said of a requirement, and `missed` of the threshold. */
export type Standing = 'holds' | 'fails' | 'unproved' | 'missed' | 'refused' | 'not run';

/** What an annotation is made of. */
export type Recordable = Pick<RunResult, 'name' | 'file' | 'inputs' | 'status' | 'delta' | 'deltaUpper'>;

export function missOf({ refusal }: Pick<SweepPoint, 'refusal'>): Miss | undefined {
  return refusal?.find(({ missed }) => missed)?.missed;
}

export function resultsOf<Result>({ points }: SweepResult<Result>): Result[] {
  return points.flatMap(({ result }) => (result ? [result] : []));
}

/** What the points ask, as the first that knows it says. */
export function questionOf({ points }: SweepResult<ResultHeader>): ResultHeader | undefined {
  return points.map((point) => point.result ?? missOf(point)?.question).find(Boolean);
}

/** `required` is given where the block's line may be newer than the result. */
export function standingOf(point: SweepPoint, required = point.result?.requirement?.delta): Standing {
  const { result, refusal } = point;
  if (!result) return missOf(point) ? 'missed' : refusal ? 'refused' : 'not run';
  const verdict = required === undefined ? 'holds' : judge(result, required);
  return verdict === 'holds' && result.status === 'bounded' && result.delta === 0 ? 'unproved' : verdict;
}

/** The bracket of the least δ. There is none unless every point has a δ. */
export function leastOf(found: SweepResult): Recordable | undefined {
  const { name, file, inputs, points } = found;
  const results = resultsOf(found);
  if (inputs === undefined || results.length < points.length) return undefined;
  const { status, delta } = results.reduce((least, result) => (result.delta < least.delta ? result : least));
  return { name, file, inputs, status, delta, deltaUpper: Math.min(...results.map(({ deltaUpper }) => deltaUpper)) };
}

/** "v0 = 3, p = 0.8" */
export function describePoint(at: Point): string {
  return Object.entries(at)
    .map(([name, value]) => `${escaped(name)} = ${value}`)
    .join(', ');
}

/** "At v0 = 3", or "At v0 = 3 and 2 more points". */
export function atPoints([{ at }, ...others]: readonly Pick<SweepPoint, 'at'>[]): string {
  return `At ${describePoint(at)}${others.length > 0 ? ` and ${counted(others.length, 'more point')}` : ''}`;
}

/** Each thing that is said of some points, once, with those points. */
export function gathered<P, Remark>(
  points: readonly P[],
  remarksOn: (point: P) => readonly Remark[],
): { remark: Remark; where: P[] }[] {
  const groups = new Map<string, { remark: Remark; where: P[] }>();
  for (const point of points) {
    for (const remark of remarksOn(point)) {
      const key = JSON.stringify(remark);
      const group = groups.get(key) ?? { remark, where: [] };
      if (group.where.at(-1) !== point) group.where.push(point);
      groups.set(key, group);
    }
  }
  return [...groups.values()];
}

/** The refusals and the warnings. Each says at which points it arose, unless that is all of them. */
export function diagnosticsOf({ points }: SweepResult<Pick<RunResult, 'warnings'>>): Diagnostic[] {
  return gathered(points, ({ result, refusal }) => refusal ?? result?.warnings ?? []).map(({ remark, where }) =>
    where.length === points.length && !remark.missed
      ? remark
      : reworded(remark, `${atPoints(where)}: ${remark.message}`),
  );
}

/** Likewise for the notes. Of those that differ only in their figures, the first stands for all. */
export function notesOf({ points }: SweepResult<Pick<RunResult, 'notes'>>): string[] {
  const answered = points.filter(({ result }) => result);
  const notes = gathered(answered, ({ result }) => result?.notes ?? []);
  return gathered(notes, ({ remark }) => [remark.replace(/\b\d[\d.,]*(e[-+]?\d+)?/g, '0')]).flatMap(
    ({ where: alike }) => {
      const [{ remark, where }, ...others] = alike;
      const more = new Set(others.flatMap((other) => other.where).filter((point) => !where.includes(point))).size;
      if (more > 0)
        return `${atPoints(where)}: ${remark} The same applies at ${counted(more, 'more point')}, with other figures.`;
      return alike.map((note) =>
        note.where.length === answered.length ? note.remark : `${atPoints(note.where)}: ${note.remark}`,
      );
    },
  );
}
