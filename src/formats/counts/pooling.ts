// Whether the rows of a log differ by a column that its rule does not select.
import type { Column } from './records.js';
import { wordsOf } from './roles.js';

/** A column whose groups are counted together. */
export interface Pooling {
  readonly heading: string;
  readonly groups: readonly string[];
  /** The group that stands out most, if one does by more than chance. */
  readonly outlier?: Outlier;
}

interface Outlier {
  readonly group: string;
  readonly given: string;
  readonly drawn: string;
  readonly within: Share;
  readonly elsewhere: Share;
}

type Share = readonly [count: number, total: number];

export interface Samples {
  readonly rows: readonly number[];
  readonly given: Column;
  readonly drawn: Column;
  weightOf(row: number): number;
}

const MOST_GROUPS = 100;
/** About how often groups that are alike get a warning. */
const FALSE_ALARMS = 0.05;
/** These go with the errors by their nature, and are nothing that a state could have. */
const OF_THE_CLASSIFIER = /^(scores?|conf|confidence|probs?|proba|probability|logits?|loss|iou)$/;

/** Whether a column has few enough values to part the rows into groups. */
export function mayGroup({ distinct }: Column, rowCount: number): boolean {
  return distinct.length > 1 && distinct.length <= Math.min(MOST_GROUPS, rowCount / 2);
}

export function poolingOf(column: Column, samples: Samples): Pooling | undefined {
  const { rows, given, drawn } = samples;
  const heading = column.heading.text;
  if (!heading || !mayGroup(column, rows.length) || wordsOf(heading).some((word) => OF_THE_CLASSIFIER.test(word)))
    return undefined;
  const [width, groupCount] = [drawn.distinct.length, column.distinct.length];
  const byPair = new Map<number, Float64Array>();
  const byGiven = given.distinct.map(() => new Float64Array(groupCount));
  for (const row of rows) {
    const pair = given.codes[row] * width + drawn.codes[row];
    if (!byPair.has(pair)) byPair.set(pair, new Float64Array(groupCount));
    (byPair.get(pair) as Float64Array)[column.codes[row]] += samples.weightOf(row);
    byGiven[given.codes[row]][column.codes[row]] += samples.weightOf(row);
  }
  // A column such as `correct` only repeats what the labels say.
  if ([...byPair.values()].every((counts) => counts.filter(Boolean).length < 2)) return undefined;
  let most = Math.log((byPair.size * groupCount) / FALSE_ALARMS);
  let outlier: Outlier | undefined;
  for (const [pair, counts] of byPair) {
    const totals = byGiven[Math.floor(pair / width)];
    const [count, total] = [counts, totals].map((numbers) => numbers.reduce((sum, number) => sum + number));
    counts.forEach((own, group) => {
      const within: Share = [own, totals[group]];
      const elsewhere: Share = [count - own, total - totals[group]];
      const evidence = logLikelihood(within) + logLikelihood(elsewhere) - logLikelihood([count, total]);
      // Of an outcome that grows and one that shrinks with it, the rarer one's rise shows the worse group.
      if (!(evidence > most) || own / totals[group] < count / total || count > total / 2) return;
      most = evidence;
      const [givenText, drawnText] = [given.distinct[Math.floor(pair / width)].text, drawn.distinct[pair % width].text];
      outlier = { group: column.distinct[group].text, given: givenText, drawn: drawnText, within, elsewhere };
    });
  }
  const groups = column.distinct.filter((_, group) => byGiven.some((totals) => totals[group] > 0));
  return { heading, groups: groups.map(({ text }) => text), outlier };
}

/** Of a binomial sample, at its own share. */
function logLikelihood([count, total]: Share): number {
  const term = (part: number): number => (part > 0 ? part * Math.log(part / total) : 0);
  return term(count) + term(total - count);
}
