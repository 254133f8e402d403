// What to measure next, where the model's ranges are too wide for the threshold.
import { basename } from 'node:path';
import { Budget } from '../../engine/budget.js';
import { Engine } from '../../engine/engine.js';
import type { RangesTooWide } from '../../engine/out-of-reach.js';
import { tableOf } from '../../engine/product/product.js';
import { cached } from '../../language/cached.js';
import { counted, formatCount } from '../../model/counts.js';
import { attempt, InputError, type Place } from '../../model/diagnostic.js';
import { roundUp } from '../../model/figures.js';
import { Cancelled, throwIfCancelled, type WorkContext } from '../../model/limits.js';
import { sumOf, type MeasuredRow, type Measurements } from '../../model/measurements.js';
import { nameOfParts, rangedParts } from '../../model/moving.js';
import { percentOf } from '../../model/percent.js';
import { stateName, type Table } from '../../model/pomdp.js';
import { DEFAULT_CONFIDENCE, type Problem } from '../../model/problem.js';
import { quote } from '../../model/quote.js';
import { withBalls } from '../../model/uncertainty.js';
import type { ModelStudy } from './model-study.js';
import { rangesFrom, TrialIntervals } from './ranges.js';

/** A row of counts, or the ranges written in one rule. */
interface Source {
  readonly trial?: number;
  readonly place?: Place;
  readonly table: Table;
  /** The rows of that table that matter and rest on it. */
  readonly rows: number[];
}

/** More samples than anyone will take. */
const PLENTY = 1e9;
/** Enough to find a number between 1 and `PLENTY` to about 1%. */
const HALVINGS = 11;
/** For each sticky value, which is a proved bound however early its search ends. */
const MOST_WORK = 2e6;
const MOST_SECONDS = 10;

/** Sentences to follow the engine's own. */
export function adviceOn(refusal: RangesTooWide, engine: Engine, study: ModelStudy): string {
  const sentences: string[] = [];
  const budget = new Budget(study.opened);
  budget.onActivity('The ranges are too wide for the threshold. Finding what to measure');
  const end = budget.limit(MOST_SECONDS, () => {
    for (const sentence of new Adviser(refusal, engine, study, budget).advise()) sentences.push(sentence);
  });
  if (end === 'stopped') throw new Cancelled();
  if (end === 'timeout')
    sentences.push(
      `Measure ${nameOfParts(rangedParts(engine.problem.uncertainty))} more closely, or relax the threshold.`,
    );
  return sentences.join(' ');
}

class Adviser {
  private readonly problem: Problem;
  private readonly measurements: Measurements;
  private readonly confidence: number;
  private readonly intervals: TrialIntervals;

  constructor(
    private readonly refusal: RangesTooWide,
    private readonly engine: Engine,
    private readonly study: ModelStudy,
    private readonly context: WorkContext,
  ) {
    this.problem = engine.problem;
    this.measurements = study.model.measurements as Measurements;
    this.confidence = study.settings.values.confidence ?? DEFAULT_CONFIDENCE;
    this.intervals = new TrialIntervals(this.measurements.trials, this.confidence);
  }

  *advise(): Generator<string> {
    const sources = this.sources();
    const trials = sources.filter(({ trial }) => trial !== undefined);
    if (trials.length > 0) yield `The ranges are made from the counts at ${percentOf(this.confidence)}% confidence.`;
    const costliest = this.costliest(sources);
    yield `The uncertainty that costs most is in the distribution for ${this.describe(costliest)}.`;
    if (costliest.trial === undefined) {
      yield this.meets(this.valueKnowing([costliest]))
        ? 'A narrower range for it would be enough.'
        : 'No narrower range for it alone would be enough. Narrow other ranges too, or relax the threshold.';
      return;
    }
    const samples = this.samplesOf(costliest);
    const more = leastThat((extra) => this.meets(this.valueWith([costliest], 1 + extra / samples)), PLENTY);
    if (more !== undefined) {
      yield `About ${counted(more, 'more sample')} of it would be enough, in addition to the present ${formatCount(samples)}, if the proportions stay the same.`;
      return;
    }
    yield 'No number of samples of that distribution alone would be enough.';
    const percent =
      trials.length > 1 ? leastThat((extra) => this.meets(this.valueWith(trials, 1 + extra / 100)), PLENTY) : undefined;
    yield percent === undefined
      ? 'Improve the controller. Relax the threshold only if less is really good enough.'
      : `About ${formatCount(roundUp(1 + percent / 100, 2))} times as many samples of every distribution would be enough, if the proportions stay the same.`;
  }

  private sources(): Source[] {
    const { trials, measured } = this.measurements;
    const { rows: movable } = this.engine.product;
    const known = new Map<MeasuredRow, Set<number>>();
    const trialsOf = (row: MeasuredRow): Set<number> =>
      cached(known, row, () => new Set(row.most.flatMap(({ counts }) => counts.map(([trial]) => trial))));
    const sources = new Map<number | string, Source>();
    movable.modelRow.forEach((row, index) => {
      const table = tableOf(movable, index);
      const ranged = measured[table]?.rows[measured[table].rowOf[row]];
      if (!ranged) return;
      for (const trial of trialsOf(ranged).size > 0 ? trialsOf(ranged) : [undefined]) {
        const place = trial === undefined ? this.study.model.rowPlace(table, row) : trials[trial].place;
        cached(sources, trial ?? JSON.stringify(place), () => ({ trial, place, table, rows: [] })).rows.push(row);
      }
    });
    return [...sources.values()];
  }

  /** The one that would add most to the value if it were known exactly. No part of a group adds more than the whole. */
  private costliest(sources: readonly Source[]): Source {
    const groups = [{ members: sources, value: Infinity }];
    for (;;) {
      const { members } = groups.sort((a, b) => b.value - a.value || a.members.length - b.members.length)[0];
      if (members.length === 1) return members[0];
      const halves = [members.slice(0, members.length >> 1), members.slice(members.length >> 1)];
      groups.splice(0, 1, ...halves.map((half) => ({ members: half, value: this.valueKnowing(half) })));
    }
  }

  private describe({ table, rows: [row, ...others], place }: Source): string {
    const { pomdp } = this.problem;
    const [action, state] = [row % pomdp.actions.length, Math.floor(row / pomdp.actions.length)];
    const alike = others.length > 0 ? `, with ${formatCount(others.length)} more like it` : '';
    const where = place?.range ? ` (${basename(place.file)}:${place.range.start.line + 1})` : '';
    if (table === 'initial') return `the start${where}`;
    const [done, at] = [quote(pomdp.actions[action]), quote(stateName(pomdp, state))];
    return `${table === 'sensor' ? `${done} in ${at}` : `the transition of ${done} from ${at}`}${alike}${where}`;
  }

  private samplesOf({ trial }: Source): number {
    return sumOf(this.measurements.trials[trial as number].counts);
  }

  private meets(value: number): boolean {
    return value >= this.engine.sign * this.refusal.threshold;
  }

  private valueKnowing(sources: readonly Source[]): number {
    return this.valueWith(sources, Infinity);
  }

  /** The proved value at δ = 0, in the engine's sign, had these `factor` times the samples. Their written ranges close. */
  private valueWith(sources: readonly Source[], factor: number): number {
    const { problem, measurements, intervals } = this;
    const counts = measurements.trials.map((trial) => trial.counts);
    const measured = Object.fromEntries(
      Object.entries(measurements.measured).map(([table, { rows, rowOf }]) => [table, { rows, rowOf: rowOf.slice() }]),
    );
    for (const source of sources) {
      const { trial, table, rows } = source;
      if (trial === undefined) for (const row of rows) measured[table].rowOf[row] = -1;
      else {
        const scale = Math.min(factor, 1 + PLENTY / this.samplesOf(source));
        counts[trial] = counts[trial].map((count) => count * scale);
      }
    }
    const ranges = rangesFrom(measured, (trial) => intervals.of(counts[trial]));
    const found = attempt(() =>
      new Engine(withBalls(problem, { ranges }), this.context).worstValue(0, {
        mostWork: MOST_WORK,
      }),
    );
    // A search that was cut short has a bound too low to advise by.
    throwIfCancelled(this.context);
    return found instanceof InputError ? -Number.MAX_VALUE : this.engine.sign * found.outcome.worstValue;
  }
}

/** About the least whole number up to `most` that is enough, rounded up to two digits. */
function leastThat(isEnough: (amount: number) => boolean, most: number): number | undefined {
  if (!isEnough(most)) return undefined;
  let [low, high] = [0.5, most];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = Math.sqrt(low * high);
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  return roundUp(Math.ceil(high), 2);
}
