// What the charts of a sweep show.
import { roundDown } from '../../model/figures.js';
import { describeRun } from '../../model/sweep-figures.js';
import {
  describePoint,
  missOf,
  questionOf,
  standingOf,
  type Standing,
  type SweepResult,
} from '../../model/sweep-result.js';
import { valuesOf, type Point } from '../../model/sweep.js';
import { chartScale, type ChartScale } from './axis.js';

export interface Sample {
  readonly at: Point;
  readonly standing: Standing;
  /** Proved, and rounded down. */
  readonly delta?: number;
  readonly isBounded: boolean;
  /** These two are as the scale shows them. */
  readonly value?: number;
  readonly threshold?: number;
  readonly title: string;
}

export interface SweepChart {
  /** The constants that take several values, in their order; the last one if none does. */
  readonly axes: readonly string[];
  readonly scale: ChartScale;
  readonly samples: readonly Sample[];
}

export function sweepChart(found: SweepResult): SweepChart {
  const figures = found.points.map((point) => point.result ?? missOf(point));
  const known = figures.flatMap((each) => each ?? []);
  const scale = chartScale(questionOf(found) ?? { objective: 'reward' }, known);
  const names = Object.keys(found.sweep);
  const changing = names.filter((name) => valuesOf(found.sweep[name]).length > 1);
  const samples = found.points.map((point, index) => ({
    at: point.at,
    standing: standingOf(point),
    delta: point.result && roundDown(point.result.delta, 4),
    isBounded: point.result?.status === 'bounded',
    value: figures[index] && scale.of(figures[index].nominalValue),
    threshold: figures[index] && scale.of(figures[index].threshold),
    title: `${describePoint(point.at)}\n${describeRun(point)}`,
  }));
  return { axes: changing.length > 0 ? changing : names.slice(-1), scale, samples };
}
