import type { Clock } from '../clock.js';
import { bonusOf, type Payoff, type Product } from '../product/product.js';
import { Collapsed } from './collapsed.js';
import { scheduleComponents } from './components.js';
import { OUTSIDE } from './end-components.js';
import { findCycle } from './endless-cycle.js';
import { Fate, FateFinder, isFinite, type Fates } from './fates.js';
import { orderAlongFlow } from './flow-order.js';
import { Nature } from './nature.js';
import { largestMagnitude, residualsAsPayoff, startValue, type Enclosure, type Solver, type Traps } from './solver.js';
import { singleStage, type Stages } from './stages.js';
import { TwoSided, type Sides } from './two-sided.js';
import { VisitSolver } from './visit-solver.js';

/** Much more slack would make it worth nature's while to dawdle, for which the equations are hard to solve. */
const COARSEST = 1e-4;
/** A trapped run would make endless visits. Counting a few lets the rows that hold it be seen. */
const TRAPPED_SHARE = 0.5;
const ENDLESS_VALUES = { [Fate.falls]: -Infinity, [Fate.unclear]: NaN, [Fate.rises]: Infinity };

/** The expected total reward without a horizon or a discount. */
export class UndiscountedSolver implements Solver, Traps {
  readonly nature: Nature;
  readonly stages: Stages;
  readonly values: Float64Array;
  readonly traps: Traps = this;
  private readonly sides: Sides;
  private readonly finder: FateFinder;
  private fates?: Fates;
  private twoSided?: TwoSided;
  private visitSolver?: VisitSolver;
  /** The last error, in residuals. */
  private amplification = 1000;

  constructor(
    private readonly product: Product,
    private readonly clock: Clock,
  ) {
    this.nature = new Nature(product);
    this.stages = singleStage(product);
    this.values = new Float64Array(product.vertexCount);
    this.sides = { values: this.values, lower: this.values.slice(), upper: this.values.slice() };
    this.finder = new FateFinder(product, this.nature.bounds, clock);
  }

  solve(accuracy: number): Enclosure {
    const { payoff, bounds } = this.nature;
    const fates = (this.fates = this.finder.find(payoff));
    const isAllFinite = fates.of.every(isFinite);
    const scale = largestMagnitude(payoff.rewards) + largestMagnitude(payoff.bonuses);
    try {
      if (!isAllFinite) this.barEndlessGains(fates);
      if (!this.twoSided?.equations.adopt(fates)) {
        this.twoSided = new TwoSided(
          new Collapsed(this.product, this.nature, fates),
          this.product,
          this.nature,
          this.clock,
        );
      }
      // With slack, a cycle that gains little might seem to lose.
      const target = fates.hasGainingCycle ? 0 : Math.min(accuracy, COARSEST * scale) / this.amplification;
      this.twoSided.solve(this.sides, target);
    } finally {
      if (!isAllFinite) bounds.confine();
    }
    if (!isAllFinite) this.rankEndless(fates);
    this.steerInComponents(fates, this.twoSided.equations);
    const enclosure = (!isAllFinite && this.endlessStart(fates)) || this.enclosure(this.twoSided, scale);
    return enclosure.isRough && !enclosure.final ? this.solve(0) : enclosure;
  }

  errorSources(): Payoff {
    return residualsAsPayoff(this.nature, this.values);
  }

  /** All choices stay in `nature.weights`, as those in an end component do not follow from the values. */
  restoreChoice(): void {}

  visits(relativeAccuracy: number): Float64Array {
    const { product } = this;
    this.visitSolver ??= new VisitSolver(product, orderAlongFlow(product, scheduleComponents(product)), this.clock);
    const weights = this.nature.weights.slice();
    const escapable = this.escapableComponents();
    for (let junction = product.pairCount; junction < product.vertexCount; junction++) {
      const remainder = this.remainderAt(junction);
      if (remainder === undefined) continue;
      const share = !(remainder > 0) && escapable.has(this.known.component[junction]) ? TRAPPED_SHARE : 0;
      for (let edge = product.offsets[junction]; edge < product.offsets[junction + 1]; edge++) weights[edge] *= share;
    }
    return this.visitSolver.solve(weights, relativeAccuracy);
  }

  fork(): Solver {
    return new UndiscountedSolver(this.product, this.clock);
  }

  remainderAt(vertex: number): number | undefined {
    const [fate, label] = [this.known.of[vertex] as Fate, this.known.component[vertex]];
    if (fate === Fate.passes || (fate === Fate.falls && label === OUTSIDE)) return undefined;
    if (fate !== Fate.rests) return ENDLESS_VALUES[fate];
    return (this.twoSided as TwoSided).equations.exitOf(label) < 0 ? 0 : undefined;
  }

  isInComponent(vertex: number): boolean {
    return this.known.component[vertex] !== OUTSIDE;
  }

  private get known(): Fates {
    return this.fates as Fates;
  }

  private enclosure({ slack, isFinal }: TwoSided, scale: number): Enclosure {
    const { start } = this.product;
    const { base = 0 } = this.nature.payoff;
    const [value, lower, upper] = [this.values, this.sides.lower, this.sides.upper].map((side) =>
      startValue(start, side),
    );
    const rounding =
      2 *
      Number.EPSILON *
      start.pairs.reduce((sum, pair, index) => {
        const size = Math.max(-this.sides.lower[pair], this.sides.upper[pair]);
        return sum + start.probabilities[index] * size;
      }, Math.abs(base));
    if (!Number.isFinite(upper - lower)) return { value: base + value, error: Infinity, final: isFinal, isRough: true };
    const [below, above] = [value - lower, upper - value];
    // Where one side failed, the other still tells something.
    const isRough = Math.max(below, above) > 1e-3 * Math.max(Math.abs(lower), Math.abs(upper), 1e-3 * scale);
    const error = (isRough ? (upper - lower) / 2 : Math.max(below, above)) + rounding;
    if (slack > 0 && !isRough) this.amplification = Math.max((6 * error) / slack, 1);
    return { value: base + (isRough ? (lower + upper) / 2 : value), error, final: isFinal, isRough };
  }

  private endlessStart(fates: Fates): Enclosure | undefined {
    const { product, nature } = this;
    for (const fate of [Fate.falls, Fate.unclear, Fate.rises] as const) {
      const pair = product.start.pairs.find((start) => fates.of[start] === fate);
      if (pair === undefined) continue;
      const value = ENDLESS_VALUES[fate];
      const cycle = findCycle(product, nature, fates, pair);
      return { value, error: Number.isNaN(value) ? Infinity : 0, final: true, cycle };
    }
    return undefined;
  }

  private barEndlessGains({ of }: Fates): void {
    const { pairCount, vertexCount, targets } = this.product;
    for (let junction = pairCount; junction < vertexCount; junction++) {
      if (isFinite(of[junction])) this.nature.bounds.restrict(junction, (edge) => isFinite(of[targets[edge]]));
    }
  }

  /** Stands in finite figures for the endless ones, by which nature finds its way to a fall and gradients point there. */
  private rankEndless({ of, distanceToFall }: Fates): void {
    const { values, product, nature } = this;
    const beyond = 4 * (largestMagnitude(values) + largestMagnitude(nature.payoff.bonuses)) + 1;
    const farthest = distanceToFall?.reduce((a, b) => Math.max(a, b), 0) ?? 0;
    of.forEach((fate, vertex) => {
      if (fate === Fate.falls) values[vertex] = -beyond * (2 + farthest - (distanceToFall?.[vertex] ?? 0));
      else if (!isFinite(fate)) values[vertex] = fate === Fate.rises ? beyond : -beyond;
    });
    for (let junction = product.pairCount; junction < product.vertexCount; junction++) {
      if (!isFinite(of[junction])) nature.choose(junction, values, 0);
    }
  }

  /** Lets a run wander all over its end component, so that it meets the way out that nature chose, if it chose one. */
  private steerInComponents(fates: Fates, equations: Collapsed): void {
    const { product, nature } = this;
    const { offsets, targets, choices } = product;
    for (const junction of choices.junction) {
      const [fate, label] = [fates.of[junction], fates.component[junction]];
      if (label === OUTSIDE || fate === Fate.rises) continue;
      const isInner = (edge: number): boolean =>
        fates.component[targets[edge]] === label &&
        (fate === Fate.unclear || bonusOf(product, nature.payoff, edge) <= 0);
      const exit = fate === Fate.rests ? equations.exitOf(label) : -1;
      const isOwnExit = exit >= offsets[junction] && exit < offsets[junction + 1];
      let isNominal = !isOwnExit;
      for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
        if (product.nominal[edge] > 0 !== isInner(edge)) isNominal = false;
      }
      if (isNominal) nature.bounds.leaveAlone(junction);
      else nature.bounds.spread(junction, isInner, isOwnExit ? exit : -1);
    }
  }

  /** The labels of the end components that some other sensor would let a run out of, and of those that lose. */
  private escapableComponents(): Set<number> {
    const { offsets, targets } = this.product;
    const { of, component } = this.known;
    const labels = new Set<number>();
    component.forEach((label, vertex) => {
      for (let edge = offsets[vertex]; label !== OUTSIDE && edge < offsets[vertex + 1]; edge++) {
        if (component[targets[edge]] !== label || of[vertex] === Fate.falls) labels.add(label);
      }
    });
    return labels;
  }
}
