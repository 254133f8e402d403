import type { Controller } from '../../../model/controller.js';
import { attempt, InputError } from '../../../model/diagnostic.js';
import type { DeltaOutcome } from '../../../model/outcome.js';
import { signOf } from '../../../model/pomdp.js';
import type { Problem } from '../../../model/problem.js';
import type { Clock } from '../../clock.js';
import { Engine } from '../../engine.js';
import { buildProduct } from '../../product/build.js';
import type { Product } from '../../product/product.js';
import { mergeNodes, withEveryEdge } from '../merge.js';
import { minimise } from '../minimise.js';

/** A controller is worth a proof if it beats the others of its size by this share. */
const LEAST_GAIN = 1e-4;
const SCREENING_TOLERANCE = 1e-8;
/** Setting up an engine costs about this much, whatever its size. */
const LEAST_WORK = 3e5;
/** At first a sticky proof gets this much work, and this many times what its screening took. */
const [STICKY_WORK, STICKY_PATIENCE] = [1e7, 4];

/** A controller with every edge, and what the ordinary search found for that very controller. */
export interface Proved {
  readonly controller: Controller;
  readonly outcome: DeltaOutcome;
}

/** What a controller is asked. */
export interface Terms {
  /** In the user's sign. */
  readonly threshold: number;
  readonly tolerance?: number;
  /** A smaller δ is of no use. */
  readonly leastDelta: number;
  readonly mostNodes: number;
}

export function sizeOf({ controller }: Proved): number {
  return controller.nodes.length;
}

/** Puts controllers to the ordinary search, and keeps the best of each size. No δ comes from anywhere else. */
export class Judge {
  /** Ascending in both size and δ. */
  frontier: Proved[] = [];
  /** Of those whose proof was cut short, the one that may tolerate most. */
  private hope?: Proved;
  /** The best worst value at δ = 0 that was seen while none met the threshold. More is better. */
  closest = -Infinity;
  private readonly sign: number;

  constructor(
    private readonly problem: Problem,
    private readonly terms: Terms,
    private readonly clock: Clock,
  ) {
    this.sign = signOf(problem.pomdp);
  }

  get best(): Proved | undefined {
    return this.frontier.at(-1);
  }

  /** The δ that a controller of this size must reach to be kept. */
  barFor(nodes: number): number {
    const rival = this.frontier.findLast((proved) => sizeOf(proved) <= nodes)?.outcome.delta ?? 0;
    return Math.max(Math.min(rival * (1 + LEAST_GAIN), 1), this.terms.leastDelta);
  }

  /** Returns what was proved, if it was worth a proof. Edges that no run takes may be missing. */
  offer(draft: Controller): Proved | undefined {
    return this.attempt(() => {
      const { controller, product } = this.merged(draft);
      const size = controller.nodes.length;
      const isBeaten = this.frontier.some((other) => sizeOf(other) <= size && other.outcome.delta === 1);
      if (size > this.terms.mostNodes || isBeaten) return undefined;
      const [bar, wanted, began] = [this.barFor(size), this.sign * this.terms.threshold, this.clock.work];
      const worst = this.screen(controller, product, bar);
      if (bar === 0) this.closest = Math.max(this.closest, worst);
      if (worst < wanted - SCREENING_TOLERANCE * Math.abs(wanted)) return undefined;
      const ration = STICKY_WORK + STICKY_PATIENCE * (this.clock.work - began);
      return this.prove(controller, product, this.problem.variant === 'sticky' ? ration : Infinity);
    });
  }

  /** The worst value that is found at `delta`, where more is better, and the edges that can matter. */
  score(controller: Controller, delta: number): { value: number; takenEdges?: Uint8Array } {
    const scored = this.attempt(() => {
      const product = this.productOf(controller);
      return { value: this.screen(controller, product, delta), takenEdges: product.takenEdges };
    });
    return scored ?? { value: -Infinity };
  }

  /** Gives the most promising unfinished proof this much work. */
  finishProof(work: number): void {
    const { hope, best } = this;
    if (!hope || hope.outcome.deltaUpper <= (best?.outcome.delta ?? this.terms.leastDelta)) return;
    this.attempt(() => this.prove(hope.controller, this.productOf(hope.controller), work));
  }

  private keep(proved: Proved): Proved {
    const { delta, shortfall } = proved.outcome;
    const reach = ({ outcome }: Proved): number =>
      outcome.witnessValue === undefined ? outcome.delta : outcome.deltaUpper;
    if (shortfall === 'stopped' && reach(proved) > (this.hope ? reach(this.hope) : -1)) this.hope = proved;
    const covers = (first: Proved, second: Proved): boolean =>
      sizeOf(first) <= sizeOf(second) && first.outcome.delta >= second.outcome.delta;
    const rivals = this.frontier.filter((other) => !covers(proved, other));
    if (delta >= this.terms.leastDelta && !rivals.some((other) => covers(other, proved)))
      this.frontier = [...rivals, proved].sort((a, b) => sizeOf(a) - sizeOf(b));
    return proved;
  }

  /** Nodes merge only where no sensor of any ball tells them apart. */
  private merged(draft: Controller): { controller: Controller; product: Product } {
    const controller = minimise(withEveryEdge(draft));
    const product = this.productOf(controller);
    const smaller = mergeNodes(controller, product.takenEdges, this.clock);
    return smaller.nodes.length < controller.nodes.length
      ? { controller: smaller, product: this.productOf(smaller) }
      : { controller, product };
  }

  private screen(controller: Controller, product: Product, delta: number): number {
    const options = { tolerance: SCREENING_TOLERANCE, timeout: Infinity, mostWork: 0 };
    return this.sign * this.engineFor(controller, product).worstValue(delta, options).outcome.witnessValue;
  }

  /** Just as a run does it, on an engine that has done nothing else. */
  private prove(controller: Controller, product: Product, work: number): Proved | undefined {
    const { threshold: value, tolerance } = this.terms;
    let proved: Proved | undefined;
    this.clock.ration(work, () => {
      const engine = this.engineFor(controller, product);
      const { outcome } = engine.admissibleDelta({ kind: 'threshold', value }, { tolerance, timeout: Infinity });
      proved = this.keep({ controller, outcome });
    });
    return proved;
  }

  private productOf(controller: Controller): Product {
    return buildProduct({ ...this.problem, controller }, this.clock);
  }

  private engineFor(controller: Controller, product: Product): Engine {
    this.clock.spend(LEAST_WORK);
    return new Engine({ ...this.problem, controller }, this.clock, product);
  }

  /** A controller that the engine refuses is merely of no use. */
  private attempt<T>(work: () => T): T | undefined {
    const found = attempt(work);
    return found instanceof InputError ? undefined : found;
  }
}
