import type { Budget } from '../budget.js';
import { bonusOf, type Payoff, type Product } from '../product/product.js';
import { Collapsed } from './collapsed.js';
import { scheduleComponents } from './components.js';
import { OUTSIDE } from './end-components.js';
import { findCycle } from './endless-cycle.js';
import { ValueKind, QualitativeAnalysis, isFinite, type Classification } from './qualitative.js';
import { orderAlongFlow } from './flow-order.js';
import { Nature } from './nature.js';
import { largestMagnitude, residualsAsPayoff, type Enclosure, type Solver, type Traps } from './solver.js';
import { singleStage, type Stages } from './stages.js';
import { TwoSided, type Sides } from './two-sided.js';
import { VisitSolver } from './visit-solver.js';

/** Much more slack would make it worth nature's while to dawdle, for which the equations are hard to solve. */
const COARSEST = 1e-4;
/** A trapped run would make endless visits. Counting a few lets the rows that hold it be seen. */
const TRAPPED_SHARE = 0.5;
const ENDLESS_VALUES = {
  [ValueKind.endlessLoss]: -Infinity,
  [ValueKind.noValue]: NaN,
  [ValueKind.endlessGain]: Infinity,
};

/** The expected total reward without a horizon or a discount. */
export class UndiscountedSolver implements Solver, Traps {
  readonly nature: Nature;
  readonly stages: Stages;
  readonly values: Float64Array;
  readonly traps: Traps = this;
  private readonly sides: Sides;
  private readonly analysis: QualitativeAnalysis;
  private classes?: Classification;
  private twoSided?: TwoSided;
  private visitSolver?: VisitSolver;
  private remainders: TwoSided['remainders'];
  /** The last error, in residuals. */
  private amplification = 1000;

  constructor(
    private readonly product: Product,
    private readonly budget: Budget,
    private readonly margin = 1,
  ) {
    this.nature = new Nature(product);
    this.stages = singleStage(product);
    this.values = new Float64Array(product.vertexCount);
    this.sides = { values: this.values, lower: this.values.slice(), upper: this.values.slice() };
    this.analysis = new QualitativeAnalysis(product, this.nature.bounds, budget);
  }

  solve(accuracy: number): Enclosure {
    const { payoff, bounds } = this.nature;
    const classes = (this.classes = this.analysis.find(payoff));
    const isAllFinite = classes.kinds.every(isFinite);
    const scale = largestMagnitude(payoff.rewards) + largestMagnitude(payoff.bonuses);
    try {
      if (!isAllFinite) this.barEndlessGains(classes);
      if (!this.twoSided?.equations.adopt(classes)) {
        this.twoSided = new TwoSided(
          new Collapsed(this.product, this.nature, classes),
          this.product,
          this.nature,
          this.budget,
          this.margin,
        );
      }
      // With slack, a cycle that gains little might seem to lose.
      const target = classes.hasGainingCycle ? 0 : Math.min(accuracy, COARSEST * scale) / this.amplification;
      this.twoSided.remainders = this.remainders;
      this.twoSided.solve(this.sides, target);
    } finally {
      if (!isAllFinite) bounds.confine();
    }
    if (!isAllFinite) this.rankEndless(classes);
    this.steerInComponents(classes, this.twoSided.equations);
    const enclosure = (!isAllFinite && this.endlessStart(classes)) || this.enclosure(this.twoSided, scale);
    return enclosure.isRough && !enclosure.final ? this.solve(0) : enclosure;
  }

  /**
   * Solves, and gives each vertex a lower (-1) or an upper bound as the exact sum of two doubles. All of an end component that
   * collects nothing shares one bound.
   */
  solveForBounds(side: 1 | -1): { bounds: Float64Array; remainders: Float64Array } {
    const { values: remainders } = (this.remainders = { side, values: new Float64Array(this.values.length) });
    this.solve(0);
    const { kinds, component } = this.known;
    const bounds = side < 0 ? this.sides.lower : this.sides.upper;
    const sourceOf = (vertex: number): number =>
      kinds[vertex] === ValueKind.zeroComponent ? component[vertex] : vertex;
    return {
      bounds: bounds.map((_, vertex) =>
        isFinite(kinds[vertex])
          ? bounds[sourceOf(vertex)]
          : ENDLESS_VALUES[kinds[vertex] as keyof typeof ENDLESS_VALUES],
      ),
      remainders: remainders.map((_, vertex) => remainders[sourceOf(vertex)]),
    };
  }

  errorSources(): Payoff {
    return residualsAsPayoff(this.nature, this.values);
  }

  /** All choices stay in `nature.weights`, as those in an end component do not follow from the values. */
  restoreChoice(): void {}

  visits(relativeAccuracy: number): Float64Array {
    const { product } = this;
    this.visitSolver ??= new VisitSolver(product, orderAlongFlow(product, scheduleComponents(product)), this.budget);
    const weights = this.nature.weights.slice();
    const escapable = this.escapableComponents();
    for (let junction = product.pairCount; junction < product.start; junction++) {
      const remainder = this.remainderAt(junction);
      if (remainder === undefined) continue;
      const share = !(remainder > 0) && escapable.has(this.known.component[junction]) ? TRAPPED_SHARE : 0;
      for (let edge = product.offsets[junction]; edge < product.offsets[junction + 1]; edge++) weights[edge] *= share;
    }
    return this.visitSolver.solve(weights, relativeAccuracy);
  }

  fork(): Solver {
    return new UndiscountedSolver(this.product, this.budget);
  }

  remainderAt(vertex: number): number | undefined {
    const [kind, label] = [this.known.kinds[vertex] as ValueKind, this.known.component[vertex]];
    if (kind === ValueKind.finite || (kind === ValueKind.endlessLoss && label === OUTSIDE)) return undefined;
    if (kind !== ValueKind.zeroComponent) return ENDLESS_VALUES[kind];
    return (this.twoSided as TwoSided).equations.exitOf(label) < 0 ? 0 : undefined;
  }

  isInComponent(vertex: number): boolean {
    return this.known.component[vertex] !== OUTSIDE;
  }

  isLost(vertex: number): boolean {
    return this.known.kinds[vertex] === ValueKind.endlessLoss;
  }

  private get known(): Classification {
    return this.classes as Classification;
  }

  private enclosure({ slack, isFinal }: TwoSided, scale: number): Enclosure {
    const { start } = this.product;
    const { base = 0 } = this.nature.payoff;
    const [value, lower, upper] = [this.values[start], this.sides.lower[start], this.sides.upper[start]];
    const rounding = Number.EPSILON * (Math.abs(base) + Math.abs(value));
    if (!Number.isFinite(upper - lower)) return { value: base + value, error: Infinity, final: isFinal, isRough: true };
    const [below, above] = [value - lower, upper - value];
    // Where one side failed, the other still tells something.
    const isRough = Math.max(below, above) > 1e-3 * Math.max(Math.abs(lower), Math.abs(upper), 1e-3 * scale);
    const error = (isRough ? (upper - lower) / 2 : Math.max(below, above)) + rounding;
    if (slack > 0 && !isRough) this.amplification = Math.max((6 * error) / slack, 1);
    return { value: base + (isRough ? (lower + upper) / 2 : value), error, final: isFinal, isRough };
  }

  private endlessStart(classes: Classification): Enclosure | undefined {
    const { product, nature } = this;
    const kind = classes.kinds[product.start] as ValueKind;
    if (kind === ValueKind.finite || kind === ValueKind.zeroComponent) return undefined;
    const value = ENDLESS_VALUES[kind];
    const cycle = findCycle(product, nature, classes, product.start);
    return { value, error: Number.isNaN(value) ? Infinity : 0, final: true, cycle };
  }

  private barEndlessGains({ kinds }: Classification): void {
    const { choices, targets } = this.product;
    for (const vertex of choices.vertex) {
      if (isFinite(kinds[vertex])) this.nature.bounds.restrict(vertex, (edge) => isFinite(kinds[targets[edge]]));
    }
  }

  /** Stands in finite figures for the endless ones, by which nature finds its way to an endless loss and gradients point there. */
  private rankEndless({ kinds, distanceToLoss }: Classification): void {
    const { values, product, nature } = this;
    const beyond = 4 * (largestMagnitude(values) + largestMagnitude(nature.payoff.bonuses)) + 1;
    const farthest = distanceToLoss?.reduce((a, b) => Math.max(a, b), 0) ?? 0;
    kinds.forEach((kind, vertex) => {
      if (kind === ValueKind.endlessLoss) values[vertex] = -beyond * (2 + farthest - (distanceToLoss?.[vertex] ?? 0));
      else if (!isFinite(kind)) values[vertex] = kind === ValueKind.endlessGain ? beyond : -beyond;
    });
    for (const vertex of product.choices.vertex) if (!isFinite(kinds[vertex])) nature.choose(vertex, values, 0);
  }

  /** Lets a run wander all over its end component, so that it meets the way out that nature chose, if it chose one. */
  private steerInComponents(classes: Classification, equations: Collapsed): void {
    const { product, nature } = this;
    const { offsets, targets, choices } = product;
    for (const vertex of choices.vertex) {
      const [kind, label] = [classes.kinds[vertex], classes.component[vertex]];
      if (label === OUTSIDE || kind === ValueKind.endlessGain) continue;
      const mayGain = kind === ValueKind.noValue || product.neverArriving?.[vertex] === -1;
      const isInner = (edge: number): boolean =>
        classes.component[targets[edge]] === label && (mayGain || bonusOf(nature.payoff, edge) <= 0);
      const exit = kind === ValueKind.zeroComponent ? equations.exitOf(label) : -1;
      const isOwnExit = exit >= offsets[vertex] && exit < offsets[vertex + 1];
      let isNominal = !isOwnExit;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        if (product.nominal[edge] > 0 !== isInner(edge)) isNominal = false;
      }
      if (isNominal) nature.bounds.leaveAlone(vertex);
      else nature.bounds.spread(vertex, isInner, isOwnExit ? exit : -1);
    }
  }

  /** The labels of the end components that some other sensor would let a run out of, and of those that lose. */
  private escapableComponents(): Set<number> {
    const { offsets, targets } = this.product;
    const { kinds, component } = this.known;
    const labels = new Set<number>();
    component.forEach((label, vertex) => {
      for (let edge = offsets[vertex]; label !== OUTSIDE && edge < offsets[vertex + 1]; edge++) {
        if (component[targets[edge]] !== label || kinds[vertex] === ValueKind.endlessLoss) labels.add(label);
      }
    });
    return labels;
  }
}
