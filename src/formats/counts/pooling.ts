// Whether the rows of a log differ by a column that its rule does not select.
import type { Column } from './records.js';
import { wordsOf } from './roles.js';

/** A column whose groups are counted together. */
export interface Pooling {
  readonly heading: string;
  readonly groups: readonly string[];
  /** The part that stands out most, if one does by more than chance. */
  readonly outlier?: Outlier;
}

/** One group, or all from the lowest or the highest `group` as far as `through`. */
interface Part {
  readonly members: readonly number[];
  readonly group: string;
  readonly through?: string;
}

interface Outlier extends Omit<Part, 'members'> {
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
  const standingOut = (parts: readonly Part[]): Outlier | undefined => {
    let most = Math.log((byPair.size * parts.length) / FALSE_ALARMS);
    let outlier: Outlier | undefined;
    for (const [pair, counts] of byPair) {
      const totals = byGiven[Math.floor(pair / width)];
      const [count, total] = [counts, totals].map((numbers) => numbers.reduce((sum, number) => sum + number));
      for (const { members, group, through } of parts) {
        const [own, size] = [counts, totals].map((numbers) => members.reduce((sum, at) => sum + numbers[at], 0));
        const within: Share = [own, size];
        const elsewhere: Share = [count - own, total - size];
        const evidence = logLikelihood(within) + logLikelihood(elsewhere) - logLikelihood([count, total]);
        // Of an outcome that grows and one that shrinks with it, the rarer one's rise shows the worse group.
        if (!(evidence > most) || own / size < count / total || count > total / 2) continue;
        most = evidence;
        const [givenText, drawnText] = [
          given.distinct[Math.floor(pair / width)].text,
          drawn.distinct[pair % width].text,
        ];
        outlier = { group, through, given: givenText, drawn: drawnText, within, elsewhere };
      }
    }
    return outlier;
  };
  const singles = column.distinct.map(({ text }, at) => ({ members: [at], group: text }));
  const present = singles.filter((_, at) => byGiven.some((totals) => totals[at] > 0));
  const outlier = standingOut(singles) ?? standingOut(endsOf(present));
  return { heading, groups: present.map(({ group }) => group), outlier };
}

/** The lowest few and the highest few groups of a column of numbers. A steady trend shows there, and in no one group. */
function endsOf(singles: readonly Part[]): Part[] {
  if (!singles.every(({ group }) => Number.isFinite(Number(group)))) return [];
  const rising = [...singles].sort((a, b) => Number(a.group) - Number(b.group));
  return [rising, [...rising].reverse()].flatMap((order) =>
    order.slice(1, -1).map(({ group: through }, index) => ({
      members: order.slice(0, index + 2).map(({ members }) => members[0]),
      group: order[0].group,
      through,
    })),
  );
}

/** Of a binomial sample, at its own share. */
function logLikelihood([count, total]: Share): number {
  const term = (part: number): number => (part > 0 ? part * Math.log(part / total) : 0);
  return term(count) + term(total - count);
}
