import type { Box } from '../../values/box.js';
import type { Rows } from '../../product/product.js';
import type { Solver } from '../../values/solver.js';
import type { Family, Move } from './family.js';
import type { Candidate } from './local-search.js';

/** An entry this close to a bound counts as on it, when choosing a pivot. */
const ON_BOUND = 1e-14;
const MOST_WARM_VALUES = 4e6;

/** Moving one entry from the centre in one direction. */
interface Side {
  readonly entry: number;
  readonly direction: 1 | -1;
  readonly length: number;
  /** At most the change of value per unit moved, anywhere in the box. */
  slope: number;
}

interface RowSides {
  readonly row: number;
  readonly pivot: number;
  readonly sides: Side[];
  /** Some occurrence would gain by leaving the centre. */
  readonly contested: boolean;
}

export interface Expansion {
  /** No model in the box is worth less. */
  readonly bound: number;
  /** The entry that takes most off the bound. */
  readonly weakestEntry: number;
  /** A box that holds every model of this one that may be worth less than `goal`. */
  shrink(goal: number): Box;
}

/**
 * Bounds a box by the difference identity around a centre c. With Q the values after each observation under c,
 *
 *     V(z) − V(c) = Σ_entries (z − c)(entry) · G(z),    G(z) = Σ_occurrences μ_z · (Q(entry) − Q(pivot of its row)).
 *
 * Each G is itself a value, with rewards at the row's occurrences, so one lifted solve bounds it over the box. That keeps
 * the cancellation between occurrences, which intervals on each μ would lose, and it does not decay as γ nears 1.
 */
export class SecondOrder {
  private readonly rewards: Float64Array;
  private readonly rows: Rows;
  private readonly slopes: Solver;
  private readonly warmStarts = new Map<number, Float64Array>();

  /** `centred` is the solver that holds the centre's values whenever `expand` is called. */
  constructor(
    private readonly family: Family,
    private readonly centred: Solver,
  ) {
    this.slopes = centred.fork();
    this.rewards = new Float64Array(centred.stages.slots);
    this.rows = family.space.rows;
    this.slopes.nature.payoff = { rewards: this.rewards, staged: true };
  }

  /**
   * `centreError` bounds the error that the centre's values cause under any model in the box. `margin` is a change of
   * value that is small enough not to matter. Nothing where the bound would take more than `mostSolves`.
   */
  expand(
    box: Box,
    centre: Candidate,
    centreError: number,
    margin: number,
    mostSolves = Infinity,
  ): Expansion | undefined {
    const all = Array.from({ length: this.rows.count }, (_, row) => this.sidesOf(row, box, centre));
    const isAffordable = (rows: readonly RowSides[]): boolean =>
      rows.reduce((solves, { sides }) => solves + Math.max(sides.length - 1, 0), 0) <= mostSolves;
    if (!isAffordable(all.filter(({ contested }) => contested))) return undefined;
    const measure = (contested: boolean): void => {
      this.confine(box);
      for (const row of all) if (row.contested === contested) this.measureRow(row, box, centre, margin / all.length);
    };
    measure(true);
    const terms = new Map<number, number>();
    for (const { sides, contested } of all) if (contested) entryTerms(sides, 0, terms);
    let [bound, weakestEntry, weakest] = [centre.value - centreError, -1, 0];
    for (const [entry, term] of terms) {
      bound += term;
      if (term < weakest) [weakestEntry, weakest] = [entry, term];
    }
    const shrink = (goal: number): Box => {
      // Unmeasured slopes are 0, and cut nothing.
      if (isAffordable(all)) measure(false);
      return cutSafeParts(box, centre.point, all, (entry) => goal - bound + (terms.get(entry) ?? 0));
    };
    return { bound, weakestEntry, shrink };
  }

  private sidesOf(row: number, { lower, upper }: Box, { point, gradient }: Candidate): RowSides {
    const sides: Side[] = [];
    let pivot = -1;
    for (let entry = this.rows.offsets[row]; entry < this.rows.offsets[row + 1]; entry++) {
      const [above, below] = [upper[entry] - point[entry], point[entry] - lower[entry]];
      if (above > ON_BOUND) sides.push({ entry, direction: 1, length: above, slope: 0 });
      if (below <= ON_BOUND) continue;
      sides.push({ entry, direction: -1, length: below, slope: 0 });
      // At a local minimum, no move pays when measured against the dearest entry that can fall.
      if (pivot < 0 || gradient[entry] > gradient[pivot]) pivot = entry;
    }
    return pivot < 0
      ? { row, pivot, sides: [], contested: false }
      : { row, pivot, sides, contested: this.family.isContested(row, sides, this.centred) };
  }

  private measureRow({ row, pivot, sides }: RowSides, box: Box, centre: Candidate, margin: number): void {
    for (const side of sides) {
      if (side.entry === pivot) continue;
      const atCentre = Math.abs(centre.gradient[side.entry] - centre.gradient[pivot]);
      const accuracy = Math.max(atCentre / 50, margin / (side.length * sides.length));
      // A side's slope matters only for the models on that side.
      const isInside = sides.some(({ entry, direction }) => entry === side.entry && direction !== side.direction);
      const part = isInside ? halfOf(box, side, centre.point) : box;
      if (isInside) this.confine(part);
      side.slope = this.leastSlope({ ...side, row, pivot }, part, accuracy);
      if (isInside) this.confine(box);
    }
    balance(sides);
  }

  /** The box holds the centre, and so some model. */
  private confine(box: Box): void {
    this.slopes.nature.bounds.confine(this.family.modelsIn(box));
  }

  private leastSlope(move: Move, box: Box, accuracy: number): number {
    const { rewards, slopes } = this;
    const { entry, direction } = move;
    this.family.priceMove(move, box, this.centred, rewards);
    const start = this.warmStartFor(entry, direction);
    if (start) slopes.values.set(start);
    else slopes.values.fill(0);
    try {
      const { value, error } = slopes.solve(accuracy);
      start?.set(slopes.values);
      return Number.isFinite(value - error) ? value - error : -Infinity;
    } finally {
      rewards.fill(0);
    }
  }

  /** Neighbouring boxes have nearly the same slopes, so each side's last values are kept while there is room. */
  private warmStartFor(entry: number, direction: number): Float64Array | undefined {
    const { warmStarts } = this;
    const { count, slots } = this.slopes.stages;
    const key = 2 * entry + (direction + 1) / 2;
    const hasRoom = count === 1 && (warmStarts.size + 1) * slots <= MOST_WARM_VALUES;
    if (hasRoom && !warmStarts.has(key)) warmStarts.set(key, new Float64Array(slots));
    return warmStarts.get(key);
  }
}

function halfOf({ lower, upper }: Box, { entry, direction }: Side, centre: Float64Array): Box {
  return direction === 1
    ? { lower: lower.with(entry, centre[entry]), upper }
    : { lower, upper: upper.with(entry, centre[entry]) };
}

/** Records in `terms` the least that each entry can add to the value, with `price` added to the row's slopes. */
function entryTerms(sides: readonly Side[], price: number, terms = new Map<number, number>()): Map<number, number> {
  for (const { entry, direction, length, slope } of sides) {
    terms.set(entry, Math.min(terms.get(entry) ?? 0, (slope + direction * price) * length));
  }
  return terms;
}

/** A row's moves add up to 0, so one price may be added to all its entries. Takes the price that gives the best bound. */
function balance(sides: Side[]): void {
  const total = (price: number): number => [...entryTerms(sides, price).values()].reduce((a, b) => a + b, 0);
  let [best, bestTotal] = [0, total(0)];
  for (const { slope, direction } of bestTotal < 0 ? sides : []) {
    const candidate = total(-direction * slope);
    if (candidate > bestTotal) [best, bestTotal] = [-direction * slope, candidate];
  }
  for (const side of sides) side.slope += side.direction * best;
}

/** Far enough along a rising side, that side alone makes up the `deficit` that the other entries leave. */
function cutSafeParts(
  box: Box,
  centre: Float64Array,
  rows: readonly RowSides[],
  deficit: (entry: number) => number,
): Box {
  const [lower, upper] = [box.lower.slice(), box.upper.slice()];
  for (const { sides, contested } of rows) {
    // An uncontested row was counted as 0 in the bound. Its slopes hold only together, so their worst counts now.
    const own = contested ? undefined : entryTerms(sides, 0);
    const rowTerms = [...(own?.values() ?? [])].reduce((a, b) => a + b, 0);
    for (const { entry, direction, length, slope } of sides) {
      const reach = Math.max(deficit(entry) - rowTerms + (own?.get(entry) ?? 0), 0) / slope;
      if (slope > 0 && reach < length) (direction === 1 ? upper : lower)[entry] = centre[entry] + direction * reach;
    }
  }
  return { lower, upper };
}
