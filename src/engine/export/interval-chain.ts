import { refuse } from '../../model/diagnostic.js';
import { formatChance, formatValue, nounOf } from '../../model/figures.js';
import { LEAST_PROBABILITY, type IntervalChain } from '../../model/interval-chain.js';
import { Growable } from '../../model/sparse.js';
import { driftOf } from '../../model/uncertainty.js';
import { ball } from '../values/box.js';
import { chainRewards, edgesOf, endsRun, type ChainRewards, type EdgeBounds } from './chain-rewards.js';
import type { Engine } from '../engine.js';
import { isOpenEnded, type Product } from '../product/product.js';
import { NOT_A_CHAIN } from '../rules.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import { finiteStages, singleStage, type Stages } from '../values/stages.js';

/** A probability this small is what rounding left of 0. */
const ROUNDED_ZERO = 1e-15;
/** As a share of the value. */
const NO_CHANGE = 1e-6;

/** Stands for the last state until its number is known. */
const END = -1;

/** Where a draw leads: to the slots `shift` past its targets. */
interface Onward {
  readonly nextStage: number;
  readonly shift: number;
  readonly survival: number;
}

interface Transition {
  readonly target: number;
  readonly lower: number;
  readonly upper: number;
}

/**
 * The non-sticky problem at `delta` as an interval chain. The discount becomes a chance of ending, a finite horizon is
 * unrolled, and the rewards are shifted so that none is negative.
 */
export function intervalChain(engine: Engine, delta: number): IntervalChain {
  const withoutZeros = isOpenEnded(engine.product) ? changeWithoutZeros(engine, delta) : undefined;
  return { ...new ChainBuilder(engine, delta).build(), withoutZeros };
}

/** Without a discount, a run that is let out once in 10¹² steps is let out for sure. */
function changeWithoutZeros(engine: Engine, delta: number): string | undefined {
  const evaluator = new Evaluator(createSolver(engine.product, engine.budget, false));
  const { lower, upper } = ball(engine.product.rows, driftOf(engine.problem.uncertainty).floor, delta);
  const exact = evaluator.encloseFully({ lower, upper });
  const endless = engine.problem.pomdp.target
    ? "fail to meet the condition after 'until'"
    : 'collect rewards or costs for ever';
  if (exact.cycle)
    refuse(NOT_A_CHAIN, `At δ = ${delta} a run can ${endless}, which PRISM cannot express. Export a smaller δ.`);
  const raised = lower.map((least, entry) =>
    least < ROUNDED_ZERO ? Math.min(LEAST_PROBABILITY, upper[entry]) : least,
  );
  const { value, error, isRough } = evaluator.encloseFully({ lower: raised, upper });
  if (
    Math.abs(value - exact.value) + error <=
    NO_CHANGE * Math.max(Math.abs(exact.value), Math.abs(engine.nominalValue))
  )
    return undefined;
  if (raised.every((least, entry) => least === lower[entry])) return undefined;
  const format = engine.problem.pomdp.success ? formatChance : formatValue;
  return `${isRough ? 'beyond floating point' : format(engine.shown(value), 6)}, against ${format(engine.shown(exact.value), 6)}`;
}

class ChainBuilder {
  private readonly product: Product;
  private readonly stages: Stages;
  /** With a discount of 0 the product has one step, which no discount affects. */
  private readonly discount: number;
  private readonly bounds: EdgeBounds;
  private readonly restated: ChainRewards;
  private readonly rewards = new Growable(Float64Array);
  private readonly offsets = new Growable(Int32Array);
  private readonly transitions = {
    targets: new Growable(Int32Array),
    lower: new Growable(Float64Array),
    upper: new Growable(Float64Array),
  };
  /** A reward that depends on an edge is paid in a state of its own, on the way to the edge's target. */
  private readonly payments: { reward: number; target: number }[] = [];

  constructor(
    private readonly engine: Engine,
    delta: number,
  ) {
    const product = (this.product = engine.product);
    const isFinite = Number.isFinite(product.horizon);
    this.stages = isFinite ? finiteStages(product, true, engine.budget.context.limits) : singleStage(product);
    this.discount = product.discount === 0 ? 1 : product.discount;
    this.bounds = edgeBounds(engine, delta);
    this.restated = chainRewards(product, this.bounds);
  }

  build(): IntervalChain {
    const { count, pairs, junctions } = this.stages;
    const { start, payoff } = this.product;
    this.offsets.push(0);
    this.addDraw(start, 0, { nextStage: 0, shift: 0, survival: 1 });
    for (let stage = 0; stage < count; stage++) {
      for (let pair = pairs.from[stage]; pair < pairs.to[stage]; pair++) this.addPair(pair, stage);
      for (let junction = junctions.from[stage]; junction < junctions.to[stage]; junction++)
        this.addJunction(junction, stage);
    }
    for (const { reward, target } of [...this.payments, { reward: 0, target: END }])
      this.addState(reward, [{ target, lower: 1, upper: 1 }]);
    const { targets, lower, upper } = this.transitions;
    const end = this.rewards.length - 1;
    const { direction } = this.restated;
    return {
      rewards: this.rewards.finish(),
      offsets: this.offsets.finish(),
      targets: targets.finish().map((target) => (target === END ? end : target)),
      lower: lower.finish(),
      upper: upper.finish(),
      noun: nounOf(this.engine.problem.pomdp),
      seeks: direction > 0 ? 'least' : 'most',
      sign: direction * this.engine.sign,
      offset: this.liftFrom(0) - direction * (payoff.base ?? 0) - this.restated.sureOf(start),
    };
  }

  /** What the constants add up to from a stage on. */
  private liftFrom(stage: number): number {
    const { discount } = this;
    const steps = this.product.horizon - stage;
    const { perStep, onEnding } = this.restated;
    return perStep === 0 ? onEnding : perStep * (discount === 1 ? steps : (1 - discount ** steps) / (1 - discount));
  }

  private addPair(pair: number, stage: number): void {
    const onward = { nextStage: stage + 1, shift: this.stages.junctions.shift[stage], survival: this.discount };
    this.addDraw(pair, this.restated.sureOf(pair) + this.restated.perStep, onward);
  }

  /**
   * The state of a pair or the start, which draws a state of the model. A run goes on with the chance `survival`, which
   * scales every interval alike. One that reaches a terminal state is paid the constant for the stages from `nextStage` on.
   */
  private addDraw(vertex: number, reward: number, { nextStage, shift, survival }: Onward): void {
    const { product, bounds, restated } = this;
    const lift = this.liftFrom(nextStage);
    const edges = vertex < product.pairCount && restated.isSpent?.[vertex] ? [] : edgesOf(product, vertex);
    const hasChoice = bounds.hasChoice[vertex] === 1 && edges.length > 0;
    const moves = edges.map((edge): Transition => {
      const [ends, held] = [endsRun(product, edge), restated.heldOf(edge)];
      const extra = hasChoice ? restated.extraOf(vertex, edge) / survival : 0;
      return {
        target: ends ? this.paying(extra + lift, END) : this.paying(extra, product.targets[edge] + shift + 1),
        lower: survival * (bounds.lower[edge] - held),
        upper: survival * (bounds.upper[edge] - held),
      };
    });
    const sumOf = (share: (edge: number) => number): number => edges.reduce((sum, edge) => sum + share(edge), 0);
    const total = hasChoice ? 1 - sumOf((edge) => restated.heldOf(edge)) : sumOf((edge) => product.nominal[edge]);
    const ending = 1 - survival * total;
    const skipped = 1 - total > ROUNDED_ZERO ? survival * (1 - total) * lift : 0;
    if (ending > ROUNDED_ZERO) moves.push({ target: END, lower: ending, upper: ending });
    this.addState(reward + skipped, moves);
  }

  private addJunction(junction: number, stage: number): void {
    const { product, bounds } = this;
    const branches = edgesOf(product, junction).map((edge): Transition => {
      const next = stage + 1 === product.horizon ? END : product.targets[edge] + this.stages.pairs.shift[stage + 1] + 1;
      const target = this.paying(this.restated.extraOf(junction, edge) / this.discount, next);
      return { target, lower: bounds.lower[edge], upper: bounds.upper[edge] };
    });
    this.addState(0, branches.length > 0 ? branches : [{ target: END, lower: 1, upper: 1 }]);
  }

  /** The state that pays `reward` and goes on to `target`. */
  private paying(reward: number, target: number): number {
    const { junctions, count } = this.stages;
    const lastJunction = junctions.to[count - 1] + junctions.shift[count - 1];
    return reward > 0 ? lastJunction + this.payments.push({ reward, target }) : target;
  }

  /** Transitions to one target add up. */
  private addState(reward: number, transitions: readonly Transition[]): void {
    const { targets, lower, upper } = this.transitions;
    const first = targets.length;
    for (const transition of transitions.toSorted((a, b) => (a.target >>> 0) - (b.target >>> 0))) {
      if (transition.upper === 0) continue;
      if (targets.length === first || targets.items[targets.length - 1] !== transition.target) {
        targets.push(transition.target);
        lower.push(0);
        upper.push(0);
      }
      const last = targets.length - 1;
      lower.items[last] = Math.min(lower.items[last] + transition.lower, 1);
      upper.items[last] = Math.min(upper.items[last] + transition.upper, 1);
    }
    this.rewards.push(Math.max(reward, 0));
    this.offsets.push(targets.length);
    this.engine.budget.spend(100);
  }
}

/** An edge's bounds are the sums of its outcomes' bounds. */
function edgeBounds({ product, problem }: Engine, delta: number): EdgeBounds {
  const { rows, choices, offsets, nominal } = product;
  const box = ball(rows, driftOf(problem.uncertainty).floor, delta);
  const [lower, upper] = [box.lower, box.upper].map((ofEntry) => {
    const ofEdge = nominal.slice();
    choices.vertex.forEach((vertex, choice) => {
      ofEdge.fill(0, offsets[vertex], offsets[vertex + 1]);
      const branches = choices.branchOfEntry.subarray(choices.offsets[choice], choices.offsets[choice + 1]);
      branches.forEach(
        (branch, index) => (ofEdge[offsets[vertex] + branch] += ofEntry[rows.offsets[choices.row[choice]] + index]),
      );
    });
    return ofEdge;
  });
  const hasChoice = new Uint8Array(product.vertexCount);
  for (const vertex of choices.vertex) hasChoice[vertex] = 1;
  return { lower, upper, hasChoice };
}
