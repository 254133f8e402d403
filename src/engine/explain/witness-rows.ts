import type { NamedRow, WitnessCase, WitnessRow } from '../../model/explanation.js';
import { stateName } from '../../model/pomdp.js';
import { tableOf } from '../product/product.js';
import { cheapestInRow } from '../values/box.js';
import type { Engine } from '../engine.js';
import type { Occurrences } from '../values/occurrences.js';
import type { WitnessModel } from './witness.js';

const MOST_CASES = 8;
const MOST_NODES_NAMED = 4;
/** A smaller difference, relative to the size of the things compared, is not worth showing. */
const ROUNDING = 1e-12;

interface Usage {
  readonly probabilities: number[];
  visits: number;
  readonly harms: number[];
  /** For each node, the stages at which it meets this distribution. */
  readonly stages: Map<number, number[]>;
}

/** Reads a witness row by row, as people want to see it: only where it does harm. */
export class WitnessRows {
  private readonly outcomes: Float64Array;
  private readonly chosen: Float64Array;

  constructor(
    private readonly engine: Engine,
    private readonly occurrences: Occurrences,
    private readonly witness: WitnessModel,
    private readonly visits: Float64Array,
  ) {
    this.outcomes = engine.product.rows.nominal.slice();
    this.chosen = engine.product.rows.nominal.slice();
  }

  /** To first order, the value that this row's deviation takes away. */
  harm(row: number): number {
    const { occurrences, visits } = this;
    let total = 0;
    for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
      total += visits[occurrences.slot(occurrence)] * this.harmAt(row, occurrence);
    }
    return total;
  }

  describe(row: number): Omit<WitnessRow, keyof NamedRow> {
    const { rows } = this.engine.product;
    const [first, end] = [rows.offsets[row], rows.offsets[row + 1]];
    const usages = this.usages(row).sort((a, b) => b.visits - a.visits);
    const allVisits = usages.reduce((sum, { visits }) => sum + visits, 0);
    const sumOver = (part: (usage: Usage, index: number) => number): number[] =>
      Array.from({ length: end - first }, (_, index) => usages.reduce((sum, usage) => sum + part(usage, index), 0));
    const shown = usages.slice(0, MOST_CASES);
    const cases = shown.map((usage): WitnessCase => ({
      probabilities: usage.probabilities,
      when: usages.length > 1 ? this.condition(usage, usages) : undefined,
    }));
    const [least, most] = [rows.least, rows.most].map((ends) => [...ends.subarray(first, end)]);
    const { pomdp } = this.engine.problem;
    const outcomes = [...rows.outcomes.subarray(first, end)];
    return {
      ...(least.some((low, index) => low < most[index]) && { least, most }),
      ...(tableOf(rows, row) === 'sensor'
        ? { observations: outcomes.map((observation) => pomdp.observations[observation]) }
        : { observations: [], states: outcomes.map((state) => stateName(pomdp, state)) }),
      nominal: [...rows.nominal.subarray(first, end)],
      average: sumOver(({ probabilities, visits }, index) => (visits / allVisits) * probabilities[index]),
      harms: sumOver(({ harms }, index) => harms[index]),
      cases,
      caseCount: usages.length,
    };
  }

  private harmAt(row: number, occurrence: number): number {
    const { outcomes, chosen, witness } = this;
    const { rows } = this.engine.product;
    // Holding a run where all is worth the same does no harm to first order, and yet it is what makes the trap.
    const least = this.holdsRun(occurrence) ? Number.EPSILON : 0;
    if (!this.loadOutcomes(row, occurrence)) return least;
    cheapestInRow(rows, row, witness.box, outcomes, chosen);
    const first = rows.offsets[row];
    let harm = 0;
    for (let entry = first; entry < rows.offsets[row + 1]; entry++) {
      const moved = rows.nominal[entry] - chosen[entry];
      if (Math.abs(moved) > ROUNDING) harm += moved * (outcomes[entry] - outcomes[first]);
    }
    return least > 0 ? Math.max(harm, least) : harm;
  }

  private holdsRun(occurrence: number): boolean {
    return this.witness.holdsRunAt(this.occurrences.vertex(occurrence));
  }

  /** False where every outcome is worth the same, so that any distribution will do. */
  private loadOutcomes(row: number, occurrence: number): boolean {
    const { outcomes } = this;
    const { offsets } = this.engine.product.rows;
    this.engine.budget.spend(30);
    this.occurrences.outcomes(occurrence, this.witness.solver, outcomes);
    const first = outcomes[offsets[row]];
    for (let entry = offsets[row] + 1; entry < offsets[row + 1]; entry++) {
      if (Math.abs(outcomes[entry] - first) > ROUNDING * Math.abs(first)) return true;
    }
    return false;
  }

  private usages(row: number): Usage[] {
    const { occurrences } = this;
    const { nodeOf, choices, rows } = this.engine.product;
    const [nominal, outcomes] = [rows.nominal, this.outcomes].map((all) =>
      all.subarray(rows.offsets[row], rows.offsets[row + 1]),
    );
    const usages = new Map<string, Usage>();
    for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
      const visits = this.visits[occurrences.slot(occurrence)];
      if (visits === 0 || !(this.loadOutcomes(row, occurrence) || this.holdsRun(occurrence))) continue;
      const [choice, stage] = [occurrences.choice[occurrence], occurrences.stage[occurrence]];
      const probabilities = [...this.witness.distribution(choice, stage).probabilities];
      const key = probabilities.map((probability) => Math.round(probability / ROUNDING)).join();
      const usage = usages.get(key) ?? {
        probabilities,
        visits: 0,
        harms: probabilities.map(() => 0),
        stages: new Map<number, number[]>(),
      };
      usages.set(key, usage);
      usage.visits += visits;
      const usual = outcomes.reduce((sum, outcome, index) => sum + nominal[index] * outcome, 0);
      probabilities.forEach((probability, index) => {
        usage.harms[index] += visits * (nominal[index] - probability) * (outcomes[index] - usual);
      });
      const node = nodeOf[choices.vertex[choice]];
      if (!usage.stages.get(node)?.push(stage)) usage.stages.set(node, [stage]);
    }
    return [...usages.values()];
  }

  private condition(usage: Usage, all: readonly Usage[]): string {
    const { nodes } = this.engine.problem.controller;
    const named = [...usage.stages].slice(0, MOST_NODES_NAMED).map(([node, stages]) => {
      const others = new Set(all.flatMap((other) => (other === usage ? [] : (other.stages.get(node) ?? []))));
      if (others.size === 0) return nodes[node];
      return `${nodes[node]} (${stages.some((stage) => others.has(stage)) ? 'from some states' : stepList(stages)})`;
    });
    const more = usage.stages.size - named.length;
    return `at ${named.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
  }
}

/** "steps 1–3, 7", from ascending stages. */
function stepList(stages: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const stage of stages) {
    const last = runs.at(-1);
    if (last && last[1] >= stage) last[1] = stage + 1;
    else runs.push([stage + 1, stage + 1]);
  }
  const listed = runs.slice(0, 4).map(([from, to]) => (from === to ? `${from}` : `${from}–${to}`));
  return `${stages.length > 1 ? 'steps' : 'step'} ${listed.join(', ')}${runs.length > listed.length ? ', …' : ''}`;
}
