import { escaped } from '../../model/quote.js';
import type { ResultHeader } from '../../model/result.js';
import {
  describeDemands,
  describeOutcome,
  describeRun,
  summariseSweep,
  titleOfSweep,
} from '../../model/sweep-figures.js';
import { describePoint, missOf, notesOf, type SweepPoint, type SweepResult } from '../../model/sweep-result.js';
import { missText } from './results.js';
import { indent, table } from './table.js';

export function sweepHeadline(found: SweepResult): string {
  return `${titleOfSweep(found)}: ${summariseSweep(found)}`;
}

export function sweepText(found: SweepResult): string {
  const details = [...pointLines(found, describeRun), ...describeDemands(found), ...notesOf(found)];
  return [sweepHeadline(found), ...indent(details)].join('\n');
}

/** A line for each point. */
export function briefPoints<Result extends ResultHeader>(
  found: SweepResult<Result>,
  describe: (result: Result) => string,
): string {
  const lines = pointLines(found, (point) => describeOutcome(point, describe));
  return [`${titleOfSweep(found)}:`, ...indent([...lines, ...notesOf(found)])].join('\n');
}

/** All that is said of a plain result, for each point. */
export function wholePoints<Result extends ResultHeader>(
  { name, points }: SweepResult<Result>,
  textOf: (result: Result) => string,
): string {
  const texts = points.map((point) => {
    const title = `${name} at ${describePoint(point.at)}`;
    const missed = missOf(point);
    if (missed?.question && missed.explanation)
      return missText({ ...missed, name: title, question: { ...missed.question, name: title } });
    return point.result ? textOf({ ...point.result, name: title }) : `${title}: ${describeOutcome(point, textOf)}`;
  });
  return texts.join('\n');
}

function pointLines<Result>(found: SweepResult<Result>, describe: (point: SweepPoint<Result>) => string): string[] {
  return table([
    [...Object.keys(found.sweep).map(escaped), 'result'],
    ...found.points.map((point) => [...Object.values(point.at).map(String), describe(point)]),
  ]);
}
