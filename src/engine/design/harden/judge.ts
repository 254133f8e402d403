import type { Controller } from '../../../model/controller.js';
import { InputError } from '../../../model/diagnostic.js';
import { Cancelled, throwIfCancelled } from '../../../model/limits.js';
import type { DeltaOutcome } from '../../../model/outcome.js';
import { signOf } from '../../../model/pomdp.js';
import type { Problem } from '../../../model/problem.js';
import type { Clock } from '../../clock.js';
import { Engine } from '../../engine.js';
import { buildProduct } from '../../product/build.js';
import type { Product } from '../../product/product.js';
import { WORK_PER_EDGE } from '../candidate.js';
import { mergeNodes, withEveryEdge } from '../merge.js';
import { minimise } from '../minimise.js';

/** A controller is worth a proof if it beats the others of its size by this share. */
const LEAST_GAIN = 1e-4;
const SCREENING_TOLERANCE = 1e-8;
/** Setting up an engine costs about this much, whatever its size. */
const LEAST_WORK = 3e5;
/** At first a sticky proof gets this much work, and this many times what its screening took. */
const [STICKY_WORK, STICKY_PATIENCE] = [1e7, 8];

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
  /** Of those whose sticky proof was cut short, the one that may tolerate most. */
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
      const outcome = this.withEngine(controller, product, (engine, ration) => {
        const [bar, wanted] = [this.barFor(size), this.sign * this.terms.threshold];
        const worst = this.screen(engine, bar);
        if (bar === 0) this.closest = Math.max(this.closest, worst);
        if (worst < wanted - SCREENING_TOLERANCE * Math.abs(wanted)) return undefined;
        if (this.problem.variant === 'sticky') ration(STICKY_WORK + STICKY_PATIENCE * engine.clock.work);
        return this.search(engine);
      });
      // A search that the time limit cut short is not kept.
      throwIfCancelled(this.clock.context);
      return outcome && this.keep({ controller, outcome });
    });
  }

  /** The worst value that is found at `delta`, where more is better, and the edges that can matter. */
  score(controller: Controller, delta: number): { value: number; takenEdges?: Uint8Array } {
    const scored = this.attempt(() => {
      const product = this.productOf(controller);
      const value = this.withEngine(controller, product, (engine) => this.screen(engine, delta));
      return { value, takenEdges: product.takenEdges };
    });
    return scored ?? { value: -Infinity };
  }

  /** Gives the most promising unfinished proof this much work. What it has proved when time runs out is kept. */
  finishProof(work: number): void {
    const { hope, best } = this;
    if (!hope || hope.outcome.deltaUpper <= (best?.outcome.delta ?? this.terms.leastDelta)) return;
    const { controller } = hope;
    this.attempt(() =>
      this.withEngine(controller, this.productOf(controller), (engine, ration) => {
        ration(work);
        this.keep({ controller, outcome: this.search(engine) });
      }),
    );
  }

  private keep(proved: Proved): Proved {
    const { delta, status } = proved.outcome;
    const reach = ({ outcome }: Proved): number =>
      outcome.witnessValue === undefined ? outcome.delta : outcome.deltaUpper;
    const isOpen = status === 'bounded' && this.problem.variant === 'sticky';
    if (isOpen && reach(proved) > (this.hope ? reach(this.hope) : -1)) this.hope = proved;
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

  private screen(engine: Engine, delta: number): number {
    const options = { tolerance: SCREENING_TOLERANCE, timeout: Infinity, mostWork: 0 };
    return this.sign * engine.worstValue(delta, options).outcome.witnessValue;
  }

  private search(engine: Engine): DeltaOutcome {
    const { threshold, tolerance } = this.terms;
    return engine.admissibleDelta({ kind: 'threshold', value: threshold }, { tolerance, timeout: Infinity }).outcome;
  }

  private productOf(controller: Controller): Product {
    const product = buildProduct({ ...this.problem, controller }, this.clock.context);
    this.clock.spend((WORK_PER_EDGE / 2) * product.targets.length);
    return product;
  }

  /** An engine keeps a clock of its own, whose work is added to ours. */
  private withEngine<T>(
    controller: Controller,
    product: Product,
    use: (engine: Engine, ration: (work: number) => void) => T,
  ): T {
    const { context } = this.clock;
    let isSpent = (): boolean => false;
    const isCancelled = (): boolean => isSpent() || context.isCancelled();
    this.clock.spend(LEAST_WORK);
    const engine = new Engine({ ...this.problem, controller }, { limits: context.limits, isCancelled }, product);
    try {
      return use(engine, (work) => {
        const end = engine.clock.work + work;
        isSpent = () => engine.clock.work > end;
      });
    } finally {
      this.clock.spend(2 * engine.clock.work);
    }
  }

  /** A controller that the engine refuses, or cannot judge within its ration, is merely of no use. */
  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof Cancelled)) throw error;
      throwIfCancelled(this.clock.context);
      return undefined;
    }
  }
}
