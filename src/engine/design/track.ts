import { refuseOverflow } from '../endless.js';
import { Arena } from './arena.js';
import { BoundSearch } from './bounds/bound-search.js';
import { stateCeilings } from './bounds/ceiling.js';
import { InformedBound } from './bounds/informed.js';
import { Dice } from './dice.js';
import type { Dynamics } from './dynamics.js';
import { Improver } from './plans/improver.js';

const LEAST_ROUND = 1e5;
/** A round's budget follows what it last took to wire new plans in and to evaluate them. */
const BUDGET_PER_UPKEEP = 0.7;
const GROWTH = 2;
/** How it is spent: on the informed bound, on trials for both bounds, on other runs, and on the controller's own beliefs. */
const FOR_SWEEPS = 0.3;
const FOR_TRIALS = 0.5;
const FOR_WANDERING = 0.3;
const FOR_EDGES = 0.3;
/** After a round in which the controller gained under this share of its value, the bound gets this many times more. */
const STALLED = 1e-4;
const EMPHASIS = 4;
/** Plans need a discount. Without one they are made under discounts that come ever closer to 1. */
const [FIRST_IMPATIENCE, LAST_IMPATIENCE] = [0.02, 1e-5];

/** Both bounds on the best value under one horizon and discount, each helping the other along. */
export class Track {
  readonly improver: Improver;
  /** Absent if no finite bound can be proved. */
  private readonly boundSearch?: BoundSearch;
  private budget = LEAST_ROUND;

  constructor(
    private readonly dynamics: Dynamics,
    readonly horizon: number,
    readonly discount: number,
  ) {
    const dice = new Dice();
    const arena = new Arena(dynamics, horizon, discount);
    const informed = informedBound(arena);
    this.boundSearch = informed && new BoundSearch(arena, informed, dice);
    const planning = this.isOpenEnded ? new Arena(dynamics, horizon, 1 - FIRST_IMPATIENCE) : arena;
    const guide = planning === arena ? informed : informedBound(planning);
    if (!guide) refuseOverflow();
    if (guide !== informed) guide.sweep();
    this.improver = new Improver(planning, guide, dice);
  }

  /** Proved. More is better, in a cost model too. */
  get bound(): number {
    return this.boundSearch?.value ?? Infinity;
  }

  get isOpenEnded(): boolean {
    return this.horizon === Infinity && this.discount === 1;
  }

  /** One round, of about as much work on new plans as it takes to wire them in. Returns that much. */
  advance(mostNodes: number, leastWork = 0): number {
    const { improver, boundSearch } = this;
    const budget = Math.max(this.budget, leastWork);
    const { clock } = this.dynamics;
    const repeat = (share: number, step: () => void): void => {
      for (const end = clock.work + share * budget; clock.work < end; clock.spend(1000)) step();
    };
    const impatience = 1 - improver.graph.arena.discount;
    if (this.isOpenEnded && impatience > LAST_IMPATIENCE && improver.graph.round > 0)
      improver.moveTo(new Arena(this.dynamics, Infinity, 1 - impatience / 3));
    const emphasis = improver.lastGain < STALLED * improver.graph.scale ? EMPHASIS : 1;
    boundSearch?.sweep(emphasis * FOR_SWEEPS * budget);
    if (boundSearch) repeat(emphasis * FOR_TRIALS, () => improver.learnFrom(boundSearch.trial(improver.graph)));
    repeat(FOR_WANDERING, () => improver.learnFrom(improver.wander()));
    const before = clock.work;
    const forEdges = FOR_EDGES * budget;
    improver.improve(forEdges);
    improver.tidy(mostNodes);
    this.budget = Math.max(
      LEAST_ROUND,
      Math.min(GROWTH * budget, BUDGET_PER_UPKEEP * (clock.work - before - forEdges)),
      clock.work / 60,
    );
    return budget;
  }
}

export function informedBound(arena: Arena): InformedBound | undefined {
  const ceilings = stateCeilings(arena.dynamics, arena.horizon, arena.discount);
  return ceilings && new InformedBound(arena, ceilings);
}
