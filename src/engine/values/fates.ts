import type { Clock } from '../clock.js';
import { bonusOf, type Payoff, type Product } from '../product/product.js';
import type { BranchBounds } from './branch-bounds.js';
import { OUTSIDE, Reachability } from './end-components.js';

/** What nature can make of a run from a vertex on, where nothing is discounted. */
export enum Fate {
  /** It has a finite value, and nature cannot keep it here for nothing. */
  passes,
  /** It lies in an end component that collects nothing. */
  rests,
  /** Nature can bring it to a cycle that loses without end. */
  falls,
  /** Nature cannot keep it from gaining without end. */
  rises,
  /** Nature can bring it to an endless cycle of both gains and losses. */
  unclear,
}

export interface Fates {
  readonly of: Uint8Array;
  /** The label of the end component in which a vertex meets its fate, or `OUTSIDE`. */
  readonly component: Int32Array;
  /** For a vertex that falls, the fewest edges to a losing end component. */
  readonly distanceToFall?: Int32Array;
  /** Nature could keep a run of finite value in a cycle that gains, though it has no reason to. */
  readonly hasGainingCycle: boolean;
}

export function isFinite(fate: Fate): boolean {
  return fate === Fate.passes || fate === Fate.rests;
}

/** Sorts the vertices by their fates, from the graph and the signs of the rewards alone. */
export class FateFinder {
  private readonly reachability: Reachability;
  /** For every box in which no branch can vanish. */
  private fixedComponents?: Int32Array;

  constructor(
    private readonly product: Product,
    private readonly bounds: BranchBounds,
    clock: Clock,
  ) {
    this.reachability = new Reachability(product, bounds, clock);
  }

  find(payoff: Payoff): Fates {
    const { reachability } = this;
    const all = this.allComponents();
    const [losing, gaining] = [this.collecting(all, payoff, -1), this.collecting(all, payoff, 1)];
    const gainless = (edge: number): boolean => bonusOf(this.product, payoff, edge) <= 0;
    const component =
      gaining.size === 0 ? all.slice() : reachability.endComponents((vertex) => payoff.rewards[vertex] <= 0, gainless);
    const of = Uint8Array.from(component, (label) => (label === OUTSIDE ? Fate.passes : Fate.rests));
    if (losing.size + gaining.size === 0) return { of, component, hasGainingCycle: false };

    const condemn = (fate: Fate, isAffected: (vertex: number) => boolean, homeOf: (vertex: number) => number): void => {
      for (let vertex = 0; vertex < of.length; vertex++) {
        if (isFinite(of[vertex]) && isAffected(vertex)) [of[vertex], component[vertex]] = [fate, homeOf(vertex)];
      }
    };
    const falling = this.collecting(component, payoff, -1);
    const distanceToFall = reachability.distancesTo((vertex) => falling.has(component[vertex]));
    condemn(
      Fate.falls,
      (vertex) => distanceToFall[vertex] >= 0,
      (vertex) => (distanceToFall[vertex] === 0 ? component[vertex] : OUTSIDE),
    );
    const distanceToMixed = reachability.distancesTo((vertex) => losing.has(all[vertex]));
    condemn(
      Fate.unclear,
      (vertex) => distanceToMixed[vertex] >= 0,
      (vertex) => (distanceToMixed[vertex] === 0 ? all[vertex] : OUTSIDE),
    );
    const bounded = Int32Array.from(of, (fate) => (isFinite(fate) ? 0 : OUTSIDE));
    reachability.keepSureToReach(bounded, (vertex) => of[vertex] === Fate.rests || this.product.ending[vertex] > 0);
    condemn(
      Fate.rises,
      (vertex) => bounded[vertex] === OUTSIDE,
      (vertex) => all[vertex],
    );
    const hasGainingCycle = all.some((label, vertex) => gaining.has(label) && isFinite(of[vertex]));
    return { of, component, distanceToFall, hasGainingCycle };
  }

  private allComponents(): Int32Array {
    const anything = (): boolean => true;
    const find = (): Int32Array => this.reachability.endComponents(anything, anything);
    return this.bounds.keepsEveryBranch ? (this.fixedComponents ??= find()) : find();
  }

  /** The labels of the components that hold a reward of this sign. */
  private collecting(labels: Int32Array, payoff: Payoff, sign: 1 | -1): Set<number> {
    const { offsets, targets } = this.product;
    const found = new Set<number>();
    labels.forEach((label, vertex) => {
      if (label === OUTSIDE) return;
      if (sign * payoff.rewards[vertex] > 0) found.add(label);
      for (let edge = offsets[vertex]; payoff.bonuses && edge < offsets[vertex + 1]; edge++) {
        const isInner = labels[targets[edge]] === label && this.bounds.mayTake(vertex, edge);
        if (isInner && sign * bonusOf(this.product, payoff, edge) > 0) found.add(label);
      }
    });
    return found;
  }
}
