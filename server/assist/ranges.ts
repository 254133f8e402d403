import { TrialIntervals } from '../../src/analysis/study/ranges.js';
import { settingsOf } from '../../src/language/facade/settings.js';
import type * as ast from '../../src/language/generated/ast.js';
import { describeTable, resolvedCounts, trialsOf } from '../../src/language/inspect.js';
import { ownersOf } from '../../src/language/names/lookup.js';
import { formatCount } from '../../src/model/counts.js';
import { formatChance } from '../../src/model/figures.js';
import { sumOf } from '../../src/model/measurements.js';
import { percentOf } from '../../src/model/percent.js';
import { DEFAULT_CONFIDENCE } from '../../src/model/problem.js';
import { formatEnds } from '../../src/model/range-figures.js';
import { SETTINGS } from '../../src/model/settings.js';
import { codeSpan, figureList, oneLine } from './markdown.js';

export type Counts = ast.Counts | ast.TableFile;

/** A confusion matrix of six classes. */
const MOST_LINES = 36;

interface CountedRange {
  readonly label: string;
  readonly count: number;
  readonly total: number;
  /** "0.87 in 0.7691..0.9383" */
  readonly range: string;
  /** "0.7691..0.9383" */
  readonly ends: string;
}

/** The ranges of a model's counts, at the confidence of the file's first block on it. */
export class ModelRanges {
  private readonly confidence: number;
  private readonly intervals?: TrialIntervals;

  constructor(model: ast.Model) {
    const block = model.$container.blocks.find((each) => ownersOf(each).includes(model));
    const { confidence = DEFAULT_CONFIDENCE } = block ? settingsOf(block) : {};
    this.confidence = SETTINGS.confidence.problem(confidence) ? DEFAULT_CONFIDENCE : confidence;
    const trials = trialsOf(model);
    this.intervals = trials?.length ? new TrialIntervals(trials, this.confidence) : undefined;
  }

  /** By row. None where errors keep them from being known, or where they read an index. */
  of(node: Counts): CountedRange[][] {
    const { intervals } = this;
    if (!intervals) return [];
    return (resolvedCounts(node) ?? []).map((row) => {
      const counts = row.map(({ count }) => count);
      const total = sumOf(counts);
      return intervals.of(counts).map(({ least, most }, index) => ({
        ...row[index],
        total,
        ends: formatEnds(least, most),
        range: `${formatChance(counts[index] / total)} in ${formatEnds(least, most)}`,
      }));
    });
  }

  describe(rows: readonly CountedRange[][]): string {
    const lines = rows
      .flat()
      .map(
        ({ label, count, total, range }) =>
          [`${label}: ${formatCount(count)} of ${formatCount(total)}`, range] as const,
      );
    const lead = `With ${percentOf(this.confidence)}% confidence, all the probabilities that the model gives as counts lie within their ranges at the same time.`;
    return `${figureList(lines, MOST_LINES)}\n\n${lead}`;
  }
}

export function describeCounts(node: Counts): string | undefined {
  const ranges = new ModelRanges(ownersOf(node)[0] as ast.Model);
  const rows = ranges.of(node);
  const reading = node.$type === 'TableFile' ? describeTable(node) : undefined;
  const sections = [reading && codeSpan(oneLine(reading, 400)), rows.length > 0 && ranges.describe(rows)];
  return sections.filter(Boolean).join('\n\n') || undefined;
}
