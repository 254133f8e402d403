import type { IntervalChain } from '../../model/interval-chain.js';
import { Growable } from '../../model/sparse.js';
import { ball } from '../values/box.js';
import type { Engine } from '../engine.js';
import type { Product } from '../product/product.js';
import { finiteStages, singleStage, type Stages } from '../values/stages.js';

/** A probability this small is what rounding left of 0. */
const DUST = 1e-15;

interface Transition {
  readonly target: number;
  readonly lower: number;
  readonly upper: number;
}

/**
 * The non-sticky problem at `delta` as an interval chain. The discount becomes a chance of ending, a finite horizon is
 * unrolled, and a constant is added to every step's reward, including the steps that an ended run skips.
 */
export function intervalChain(engine: Engine, delta: number): IntervalChain {
  return new ChainBuilder(engine, delta).build();
}

class ChainBuilder {
  private readonly product: Product;
  private readonly stages: Stages;
  /** With a discount of 0 the product has one step, which no discount affects. */
  private readonly discount: number;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** For each pair, its reward with the least that its observations can add. */
  private readonly sureRewards: Float64Array;
  private readonly lift: number;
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
    this.stages = isFinite ? finiteStages(product, true, engine.clock.context.limits) : singleStage(product);
    this.discount = product.discount === 0 ? 1 : product.discount;
    [this.lower, this.upper] = branchBounds(engine, delta);
    this.sureRewards = product.payoff.rewards
      .slice(0, product.pairCount)
      .map((reward, pair) =>
        this.edgesOf(pair).reduce(
          (sum, edge) => sum + product.nominal[edge] * this.leastBonus(product.targets[edge]),
          reward,
        ),
      );
    this.lift = -this.sureRewards.reduce((least, reward) => Math.min(least, reward), 0);
  }

  build(): IntervalChain {
    const { count, pairs, junctions } = this.stages;
    const { start } = this.product;
    this.offsets.push(0);
    this.addChance(
      0,
      0,
      [...start.pairs].map((pair, index) => [pair + 1, start.probabilities[index]]),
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
    return {
      rewards: this.rewards.finish(),
      offsets: this.offsets.finish(),
      targets: targets.finish().map((target) => (target < 0 ? end : target)),
      lower: lower.finish(),
      upper: upper.finish(),
      sign: this.engine.sign,
      offset: this.liftFrom(0),
    };
  }

  /** What the constant adds up to from a stage on. */
  private liftFrom(stage: number): number {
    const { discount } = this;
    const steps = this.product.horizon - stage;
    return this.lift * (discount === 1 ? steps : (1 - discount ** steps) / (1 - discount));
  }

  private addPair(pair: number, stage: number): void {
    const { targets, nominal } = this.product;
    const moves = this.edgesOf(pair).map((edge) => [
      targets[edge] + this.stages.junctions.shift[stage] + 1,
      nominal[edge],
    ]);
    this.addChance(this.sureRewards[pair] + this.lift, stage + 1, moves, this.discount);
  }

  /** What `moves` leave of 1 reaches a terminal state, and is paid the constant for the stages from `nextStage` on. */
  private addChance(reward: number, nextStage: number, moves: readonly number[][], survival: number): void {
    const total = moves.reduce((sum, [, probability]) => sum + probability, 0);
    const certain = ([target, probability]: number[]): Transition => ({
      target,
      lower: probability,
      upper: probability,
    });
    const ending = 1 - survival * total > DUST ? [[-1, 1 - survival * total]] : [];
    const skipped = 1 - total > DUST ? survival * (1 - total) * this.liftFrom(nextStage) : 0;
    this.addState(reward + skipped, [...moves.map(([target, p]) => [target, survival * p]), ...ending].map(certain));
  }

  private addJunction(junction: number, stage: number): void {
    const { targets, firstBranch, payoff, horizon } = this.product;
    const { pairs, junctions, count } = this.stages;
    const firstPayment = junctions.to[count - 1] + junctions.shift[count - 1] + 1;
    const least = this.leastBonus(junction);
    const branches = this.edgesOf(junction).map((edge): Transition => {
      const reward = ((payoff.bonuses?.[edge - firstBranch] ?? 0) - least) / this.discount;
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
    this.engine.clock.spend(100);
  }

  private leastBonus(junction: number): number {
    const { payoff, firstBranch, offsets } = this.product;
    const bonuses = payoff.bonuses?.subarray(offsets[junction] - firstBranch, offsets[junction + 1] - firstBranch);
    return bonuses?.reduce((a, b) => Math.min(a, b)) ?? 0;
  }

  private edgesOf(vertex: number): number[] {
    const { offsets } = this.product;
    return Array.from({ length: offsets[vertex + 1] - offsets[vertex] }, (_, index) => offsets[vertex] + index);
  }
}

/** For each edge of the product, the sums of its observations' lower and upper bounds. */
function branchBounds({ product, problem }: Engine, delta: number): Float64Array[] {
  const { rows, choices, offsets, nominal } = product;
  const { lower, upper } = ball(rows, problem.floor, delta);
  return [lower, upper].map((ofEntry) => {
    const ofEdge = nominal.slice();
    choices.junction.forEach((junction, choice) => {
      ofEdge.fill(0, offsets[junction], offsets[junction + 1]);
      const branches = choices.branchOfEntry.subarray(choices.offsets[choice], choices.offsets[choice + 1]);
      branches.forEach(
        (branch, index) => (ofEdge[offsets[junction] + branch] += ofEntry[rows.offsets[choices.row[choice]] + index]),
      );
    });
    return ofEdge;
  });
}
