import type { Controller } from '../../model/controller.js';
import { attempt, InputError } from '../../model/diagnostic.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import { signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { variantOf } from '../../model/uncertainty.js';
import type { Budget } from '../budget.js';
import { Engine } from '../engine.js';
import { minimise } from '../extraction/minimise.js';
import type { Product } from '../product/product.js';
import { mergedOn, withEveryEdge } from '../solving/merge.js';
import type { Baseline } from './baseline.js';
import { HARDENING } from './tuning.js';

const { worthwhile, screening, stickyProof } = HARDENING;

/** A controller with every edge, and what the ordinary search found for that very controller. */
export interface Proved {
  readonly controller: Controller;
  readonly nodes: number;
  readonly outcome: DeltaOutcome;
}

export interface Terms {
  /** The most nodes. */
  readonly nodes?: number;
  readonly tolerance?: number;
  /** A δ that is not given back for fewer nodes, once it is reached. */
  readonly required?: number;
}

/** Puts controllers to the ordinary search, and keeps the best of each size. No δ comes from anywhere else. */
export class Frontier {
  /** Those that beat the present controller, ascending in both size and δ. */
  members: Proved[] = [];
  /** The best worst value at δ = 0 that was seen while none met the threshold. More is better, as for `threshold`. */
  closest = -Infinity;
  readonly threshold: number;
  readonly mostNodes: number;
  /** A smaller δ is of no use. */
  private readonly leastDelta: number;
  /** Of those whose proof was cut short, the one that may tolerate most. */
  private unfinished?: Proved;

  constructor(
    readonly problem: Problem,
    readonly baseline: Baseline,
    private readonly terms: Terms,
    readonly budget: Budget,
  ) {
    const { required = Infinity } = terms;
    // Only a δ past the present one's witness is surely larger.
    const { delta = 0, deltaUpper = 0 } = baseline.outcome ?? {};
    this.leastDelta = Math.min(deltaUpper * (1 + worthwhile), required > delta ? Math.max(required, deltaUpper) : 1, 1);
    this.threshold = signOf(problem.pomdp) * baseline.threshold;
    this.mostNodes = terms.nodes ?? Infinity;
  }

  get best(): Proved | undefined {
    return this.members.at(-1);
  }

  /** The best so far, the present controller's included. Absent while no controller meets the threshold. */
  get delta(): number | undefined {
    return (this.best ?? this.baseline).outcome?.delta;
  }

  get bestController(): Controller {
    return this.best?.controller ?? withEveryEdge(this.problem.controller);
  }

  /** The δ that a controller of this size must reach to be kept. */
  barFor(nodes: number): number {
    const rival = this.members.findLast((other) => other.nodes <= nodes)?.outcome.delta ?? 0;
    return Math.max(Math.min(rival * (1 + screening.leastGain), 1), this.leastDelta);
  }

  /** Returns what was proved, if it was worth a proof. Edges that no run takes may be missing. */
  offer(draft: Controller): Proved | undefined {
    const { threshold, budget } = this;
    return unlessRefused(() => {
      const { problem, product } = mergedOn(this.problem, minimise(withEveryEdge(draft)), budget);
      const nodes = problem.controller.nodes.length;
      const isBeaten = this.members.some((other) => other.nodes <= nodes && other.outcome.delta === 1);
      if (nodes > this.mostNodes || isBeaten) return undefined;
      const [bar, began] = [this.barFor(nodes), budget.work];
      const { value } = this.score(problem.controller, bar, product);
      if (bar === 0) this.closest = Math.max(this.closest, value);
      if (value < threshold - screening.tolerance * Math.abs(threshold)) return undefined;
      const work = stickyProof.work + stickyProof.perScreening * (budget.work - began);
      return this.prove(problem.controller, variantOf(problem.uncertainty) === 'sticky' ? work : Infinity, product);
    });
  }

  /** The worst value that is found at `delta`, where more is better, and the edges that can matter. */
  score(controller: Controller, delta: number, product?: Product): { value: number; takenEdges?: Uint8Array } {
    const scored = unlessRefused(() => {
      const engine = this.engineFor(controller, product);
      const { outcome } = engine.worstValue(delta, { tolerance: screening.tolerance, timeout: Infinity, mostWork: 0 });
      return { value: engine.sign * outcome.witnessValue, takenEdges: engine.product.takenEdges };
    });
    return scored ?? { value: -Infinity };
  }

  /** Gives the most promising unfinished proof this much work. */
  finishProof(work: number): void {
    const { unfinished, best } = this;
    if (unfinished && unfinished.outcome.deltaUpper > (best?.outcome.delta ?? this.leastDelta))
      unlessRefused(() => this.prove(unfinished.controller, work));
  }

  /** Just as a run does it, on an engine that has done nothing else. A proof that is cut short still has a true δ. */
  private prove(controller: Controller, work: number, product?: Product): Proved | undefined {
    const allowance = { kind: 'threshold', value: this.baseline.threshold } as const;
    const options = { tolerance: this.terms.tolerance, timeout: Infinity };
    let proved: Proved | undefined;
    this.budget.ration(work, () => {
      const { outcome } = this.engineFor(controller, product).admissibleDelta(allowance, options);
      this.keep((proved = { controller, nodes: controller.nodes.length, outcome }));
    });
    return proved;
  }

  private keep(proved: Proved): void {
    const { delta, shortfall } = proved.outcome;
    const reach = ({ outcome }: Proved): number =>
      outcome.witnessValue === undefined ? outcome.delta : outcome.deltaUpper;
    if (shortfall === 'stopped' && reach(proved) > (this.unfinished ? reach(this.unfinished) : -1))
      this.unfinished = proved;
    const dominates = (first: Proved, second: Proved): boolean =>
      first.nodes <= second.nodes && first.outcome.delta >= second.outcome.delta;
    const others = this.members.filter((other) => !dominates(proved, other));
    if (delta >= this.leastDelta && !others.some((other) => dominates(other, proved)))
      this.members = [...others, proved].sort((a, b) => a.nodes - b.nodes);
  }

  private engineFor(controller: Controller, product?: Product): Engine {
    this.budget.spend(screening.setUp);
    return new Engine({ ...this.problem, controller }, this.budget, product);
  }
}

/** A controller that the engine refuses is merely of no use. */
export function unlessRefused<T>(work: () => T): T | undefined {
  const found = attempt(work);
  return found instanceof InputError ? undefined : found;
}
