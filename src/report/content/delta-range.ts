// The stretch of δ in which things happen: up to where the curves have crossed their thresholds, or have become level.
import { roundUp } from '../../model/figures.js';
import type { ReportEntry } from '../../model/result.js';

/** A chart reaches this many times the δ that it is about, which puts that δ in its middle. */
const PAST_ANSWER = 2;
const PAST_LEVEL = 1.25;
/** A curve is level once it has less than this share of its change to come. */
const LEVEL = 0.005;
/** A chart that would keep more than this share of a curve shows it all. */
const MOST_KEPT = 0.75;
const LEAST_POINTS = 4;

export interface Course {
  /** Ascending in δ. */
  readonly points: readonly { readonly delta: number; readonly value: number }[];
  /** The two ends of the δ at which it crosses its threshold. Absent if it never does. */
  readonly crossing?: readonly [number, number];
}

export function courseOf({ result: { delta, deltaUpper }, curve }: ReportEntry): Course {
  return {
    points: curve.map((point) => ({ delta: point.delta, value: point.worstValue })),
    crossing: delta < 1 ? [delta, deltaUpper] : undefined,
  };
}

/** The δ at which a chart ends by default; `undefined` when that would hide little, or nearly all. */
export function nearbyLimit(courses: readonly Course[]): number | undefined {
  const limit = roundUp(Math.max(0, ...courses.map(reachOf)), 2);
  const hidesSome = courses.some(({ points }) => points.some(({ delta }) => MOST_KEPT * delta > limit));
  const leavesSome = courses.some(({ points }) => points.filter(({ delta }) => delta <= limit).length >= LEAST_POINTS);
  return hidesSome && leavesSome ? limit : undefined;
}

function reachOf({ points, crossing }: Course): number {
  const level = PAST_LEVEL * levelFrom(points);
  if (!crossing) return level;
  const [from, to] = crossing;
  return Math.max(Math.min(PAST_ANSWER * from, level), PAST_LEVEL * to);
}

function levelFrom(points: Course['points']): number {
  if (points.length === 0) return 0;
  const end = points[points.length - 1].value;
  const change = Math.abs(end - points[0].value);
  return points[points.findLastIndex(({ value }) => Math.abs(end - value) > LEVEL * change) + 1].delta;
}
