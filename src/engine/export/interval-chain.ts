import { refuse } from '../../model/diagnostic.js';
import { formatChance, formatValue, nounOf } from '../../model/figures.js';
import { LEAST_PROBABILITY, type IntervalChain } from '../../model/interval-chain.js';
import { Growable } from '../../model/sparse.js';
import { driftOf } from '../../model/uncertainty.js';
import { ball } from '../values/box.js';
import { chainRewards, type ChainRewards } from './chain-rewards.js';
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
  if (exact.cycle)
    refuse(NOT_A_CHAIN, `At δ = ${delta} a run can collect for ever, which PRISM cannot state. Export a smaller δ.`);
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
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly restated: ChainRewards;
  private readonly rewards = new Growable(Float64Array);
  private readonly offsets = new Growable(Int32Array);
  private readonly transitions = {
    targets: new Growable(Int32Array),
    lower: new Growable(Float64Array),
    upper: new Growable(Float64Array),
  };
  /** A reward for an observation is paid in a state of its own, between the junction and the next pair. */
  private readonly payments: { reward: number; target: number }[] = [];

  constructor(
    private readonly engine: Engine,
    delta: number,
  ) {
    const product = (this.product = engine.product);
    const isFinite = Number.isFinite(product.horizon);
    this.stages = isFinite ? finiteStages(product, true, engine.budget.context.limits) : singleStage(product);
    this.discount = product.discount === 0 ? 1 : product.discount;
    [this.lower, this.upper] = branchBounds(engine, delta);
    this.restated = chainRewards(product, this.upper);
  }

  build(): IntervalChain {
    const { count, pairs, junctions } = this.stages;
    const { start, targets: pairOf, nominal } = this.product;
    this.offsets.push(0);
    this.addChance(
      0,
      0,
      this.edgesOf(start).map((edge) => [pairOf[edge] + 1, nominal[edge]]),
      1,
    );
    for (let stage = 0; stage < count; stage++) {
      for (let pair = pairs.from[stage]; pair < pairs.to[stage]; pair++) this.addPair(pair, stage);
      for (let junction = junctions.from[stage]; junction < junctions.to[stage]; junction++)
        this.addJunction(junction, stage);
    }
    for (const { reward, target } of [...this.payments, { reward: 0, target: -1 }])
      this.addState(reward, [{ target, lower: 1, upper: 1 }]);
    const { targets, lower, upper } = this.transitions;
    const end = this.rewards.length - 1;
    const { direction } = this.restated;
    return {
      rewards: this.rewards.finish(),
      offsets: this.offsets.finish(),
      targets: targets.finish().map((target) => (target < 0 ? end : target)),
      lower: lower.finish(),
      upper: upper.finish(),
      noun: nounOf(this.engine.problem.pomdp),
      seeks: direction > 0 ? 'least' : 'most',
      sign: direction * this.engine.sign,
      offset: this.liftFrom(0) - direction * (this.product.payoff.base ?? 0),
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
    const { targets, nominal } = this.product;
    const { sure, perStep, isSpent } = this.restated;
    const moves = (isSpent?.[pair] ? [] : this.edgesOf(pair)).map((edge) => [
      targets[edge] + this.stages.junctions.shift[stage] + 1,
      nominal[edge],
    ]);
    this.addChance(sure[pair] + perStep, stage + 1, moves, this.discount);
  }

  /** What `moves` leave of 1 reaches a terminal state, and is paid the constant for the stages from `nextStage` on. */
  private addChance(reward: number, nextStage: number, moves: readonly number[][], survival: number): void {
    const total = moves.reduce((sum, [, probability]) => sum + probability, 0);
    const certain = ([target, probability]: number[]): Transition => ({
      target,
      lower: probability,
      upper: probability,
    });
    const ending = 1 - survival * total > ROUNDED_ZERO ? [[-1, 1 - survival * total]] : [];
    const skipped = 1 - total > ROUNDED_ZERO ? survival * (1 - total) * this.liftFrom(nextStage) : 0;
    this.addState(reward + skipped, [...moves.map(([target, p]) => [target, survival * p]), ...ending].map(certain));
  }

  private addJunction(junction: number, stage: number): void {
    const { targets, horizon } = this.product;
    const { pairs, junctions, count } = this.stages;
    const firstPayment = junctions.to[count - 1] + junctions.shift[count - 1] + 1;
    const branches = this.edgesOf(junction).map((edge): Transition => {
      const reward = this.restated.extraOf(junction, edge) / this.discount;
      const next = stage + 1 === horizon ? -1 : targets[edge] + pairs.shift[stage + 1] + 1;
      const target = reward > 0 ? firstPayment + this.payments.push({ reward, target: next }) - 1 : next;
      return { target, lower: this.lower[edge], upper: this.upper[edge] };
    });
    this.addState(0, branches);
  }

  /** A target of -1 is the end. Transitions to one target add up. */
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

  private edgesOf(vertex: number): number[] {
    const { offsets } = this.product;
    return Array.from({ length: offsets[vertex + 1] - offsets[vertex] }, (_, index) => offsets[vertex] + index);
  }
}

/** For each edge of the product, the sums of its observations' lower and upper bounds. */
function branchBounds({ product, problem }: Engine, delta: number): Float64Array[] {
  const { rows, choices, offsets, nominal } = product;
  const { lower, upper } = ball(rows, driftOf(problem.uncertainty).floor, delta);
  return [lower, upper].map((ofEntry) => {
    const ofEdge = nominal.slice();
    choices.vertex.forEach((junction, choice) => {
      ofEdge.fill(0, offsets[junction], offsets[junction + 1]);
      const branches = choices.branchOfEntry.subarray(choices.offsets[choice], choices.offsets[choice + 1]);
      branches.forEach(
        (branch, index) => (ofEdge[offsets[junction] + branch] += ofEntry[rows.offsets[choices.row[choice]] + index]),
      );
    });
    return ofEdge;
  });
}
