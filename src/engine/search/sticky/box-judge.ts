import { cheapestInRow, type Box } from '../../values/box.js';
import type { Budget } from '../../budget.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Product } from '../../product/product.js';
import { Evaluator } from '../../values/evaluator.js';
import type { Family } from './family.js';
import type { Candidate, LocalSearch } from './local-search.js';
import { SecondOrder } from './second-order.js';
import { trapCosts } from './trap-costs.js';

/** The centre need not be a minimum: a better one only gives a better bound. */
const CENTRING_STEPS = 8;
/** A box that shrank to this share of its total width is judged again before it is split. */
const WORTH_ANOTHER_LOOK = 0.8;

/** Lifting may lead on large boxes, but only the second-order bound closes small ones, so deeper splits serve that. */
const LIFTING_DEPTH = 6;

export type Bounds = 'lifting' | 'both';

export interface Region {
  readonly box: Box;
  /** Where to start looking for its minimum. */
  readonly hint: Float64Array;
  readonly depth: number;
}

/** The most work for one box's slopes, and what to do where they would take more. */
export interface SlopeWork {
  readonly work: number;
  readonly otherwise: 'wait' | 'lift';
}

export interface Judgement {
  /** What remains to be shown of the region: none when it is proved. Absent when its centre does not clear the goal. */
  readonly parts?: readonly Region[];
  /** The worst model found in it. Absent when lifting settled it. */
  readonly centre?: Candidate;
  /** The region is its own one part, and waits for more work to be allowed. */
  readonly postponed?: boolean;
}

/** One step of branch and bound. */
export class BoxJudge {
  boxes = 0;
  private readonly lifted: Evaluator;
  private readonly secondOrder?: SecondOrder;
  /** The most that a lifted solve has taken, which stands for what a slope will take. */
  private solveWork = 1;

  constructor(
    private readonly product: Product,
    private readonly family: Family,
    private readonly occurrences: Occurrences,
    readonly localSearch: LocalSearch,
    private readonly budget: Budget,
    bounds: Bounds,
  ) {
    const { solver } = localSearch.evaluator;
    this.lifted = new Evaluator(solver.fork());
    if (bounds === 'both') this.secondOrder = new SecondOrder(family, solver);
  }

  judge(region: Region, goal: number, allowed: SlopeWork): Judgement {
    this.boxes++;
    const models = this.family.modelsIn(region.box);
    if (!models) return { parts: [] };
    const workBefore = this.budget.work;
    const lifted = this.lifted.enclose(models, Infinity, (value) => Math.abs(value - goal) / 4);
    this.solveWork = Math.max(this.solveWork, this.budget.work - workBefore);
    if (lifted.value - lifted.error >= goal) return { parts: [] };
    const centre = this.centreOf(region);
    const parts = this.partsLeft(region, centre, lifted.value, goal, allowed);
    return { centre, parts, postponed: parts?.[0] === region };
  }

  private centreOf({ box, hint }: Region): Candidate {
    const descend = (start: Float64Array): Candidate => this.localSearch.descend(box, start, CENTRING_STEPS);
    const costs = trapCosts(this.product, this.occurrences, this.lifted.solver);
    const trapped =
      costs &&
      this.waysToShut(box, this.family.pullBack(hint, costs))
        .map(descend)
        .reduce((best, next) => (next.value >= best.value ? best : next));
    const centre = descend(hint);
    // Descending again leaves the solver with the values of the centre.
    return trapped && !(trapped.value >= centre.value) ? descend(trapped.point) : centre;
  }

  /** The cheapest corner. Varied constants may give no model there, and then each also goes there alone. */
  private waysToShut(box: Box, costs: Float64Array): Float64Array[] {
    const { space } = this.family;
    const corner = new Float64Array(costs.length);
    for (let row = 0; row < space.rows.count; row++) cheapestInRow(space.rows, row, box, costs, corner);
    if (this.family.modelAt(corner)) return [corner];
    const alone = Array.from({ length: space.rows.count }, (_, row) => {
      const point = space.nominal().slice();
      cheapestInRow(space.rows, row, box, costs, point);
      return point;
    });
    return [corner, ...alone];
  }

  private partsLeft(
    region: Region,
    centre: Candidate,
    lifted: number,
    goal: number,
    allowed: SlopeWork,
  ): Region[] | undefined {
    const { box, depth } = region;
    const margin = centre.value - goal;
    const partOf = (part: Box): Region => ({ box: part, hint: centre.point, depth: depth + 1 });
    const byLifting = (): Region[] => this.halves(box, this.mostDisputedEntry(box), centre).map(partOf);
    const { evaluator } = this.localSearch;
    if (evaluator.solver.traps && !(margin > 2 * centre.error)) return undefined;
    if (margin === Infinity) return totalWidth(box) > 0 ? byLifting() : [];
    const centreError = evaluator.errorThroughout(this.family.modelsIn(box) as Box, Math.abs(margin) / 4);
    // Where a model in the box traps a run, the centre's values say nothing about it.
    if (!(margin > 2 * centreError)) return evaluator.solver.traps && totalWidth(box) > 0 ? byLifting() : undefined;

    const expansion = this.secondOrder?.expand(box, centre, centreError, margin / 8, allowed.work / this.solveWork);
    if (!expansion && this.secondOrder && allowed.otherwise === 'wait') return [region];
    if (!expansion) return byLifting();
    if (expansion.bound >= goal) return [];
    const rest = this.family.space.tighten(expansion.shrink(goal));
    if (totalWidth(rest) < WORTH_ANOTHER_LOOK * totalWidth(box)) return [partOf(rest)];
    // Near a constant's end, visits can differ a millionfold within a box. The slopes then blame the wrong constant.
    const isLopsided = this.product.rows.isVaried && evaluator.solver.traps !== undefined;
    const servesLifting = lifted > expansion.bound && (depth < LIFTING_DEPTH || isLopsided);
    return this.halves(rest, servesLifting ? this.mostDisputedEntry(rest) : expansion.weakestEntry, centre).map(partOf);
  }

  /** The half without the centre comes last, to be taken first: it ends sooner, and is where a better witness would be. */
  private halves({ lower, upper }: Box, entry: number, centre: Candidate): Box[] {
    const middle = (lower[entry] + upper[entry]) / 2;
    const halves = [
      { lower: lower.slice(), upper: upper.with(entry, middle) },
      { lower: lower.with(entry, middle), upper: upper.slice() },
    ].map((half) => this.family.space.tighten(half));
    return centre.point[entry] > middle ? halves.reverse() : halves;
  }

  private mostDisputedEntry(box: Box): number {
    return this.family.entryToSplit(box, this.lifted.solver);
  }
}

function totalWidth({ lower, upper }: Box): number {
  return upper.reduce((sum, high, entry) => sum + high - lower[entry], 0);
}
