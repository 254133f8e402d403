import type { Budget } from '../budget.js';
import { bonusOf, type Payoff, type Product } from '../product/product.js';
import type { BranchBounds } from './branch-bounds.js';
import { OUTSIDE, Reachability } from './end-components.js';

/** What nature can make of a run from a vertex on, where nothing is discounted. */
export enum ValueKind {
  /** It has a finite value, and nature cannot keep it here for nothing. */
  finite,
  /** It lies in an end component that collects nothing. */
  zeroComponent,
  /** Nature can bring it to a cycle that loses without end, or where it is a loss never to arrive. */
  endlessLoss,
  /** Nature cannot keep it from gaining without end. */
  endlessGain,
  /** Nature can bring it to an endless cycle of both gains and losses. */
  noValue,
}

export interface Classification {
  readonly kinds: Uint8Array;
  /** The label of the end component that gives a vertex its kind, or `OUTSIDE`. */
  readonly component: Int32Array;
  /** For a vertex of endless loss, the fewest edges to a losing end component. */
  readonly distanceToLoss?: Int32Array;
  /** Nature could keep a run of finite value in a cycle that gains, though it has no reason to. */
  readonly hasGainingCycle: boolean;
}

export function isFinite(kind: ValueKind): boolean {
  return kind === ValueKind.finite || kind === ValueKind.zeroComponent;
}

/** Sorts the vertices by their kinds of value, from the graph and the signs of the rewards alone. */
export class QualitativeAnalysis {
  private readonly reachability: Reachability;
  /** For every box in which no branch can vanish. */
  private fixedComponents?: Int32Array;

  constructor(
    private readonly product: Product,
    private readonly bounds: BranchBounds,
    budget: Budget,
  ) {
    this.reachability = new Reachability(product, bounds, budget);
  }

  find(payoff: Payoff): Classification {
    const { reachability } = this;
    const all = this.allComponents();
    const [losing, gaining] = [this.collecting(all, payoff, -1), this.collecting(all, payoff, 1)];
    const gainless = (edge: number): boolean => bonusOf(payoff, edge) <= 0;
    const component =
      gaining.size === 0 ? all.slice() : reachability.endComponents((vertex) => payoff.rewards[vertex] <= 0, gainless);
    const kinds = Uint8Array.from(component, (label) =>
      label === OUTSIDE ? ValueKind.finite : ValueKind.zeroComponent,
    );
    const { neverArriving } = this.product;
    const mayNeverArrive = neverArriving !== undefined && all.some((label) => label !== OUTSIDE);
    if (losing.size + gaining.size === 0 && !mayNeverArrive) return { kinds, component, hasGainingCycle: false };

    const condemn = (
      kind: ValueKind,
      isAffected: (vertex: number) => boolean,
      homeOf: (vertex: number) => number,
    ): void => {
      for (let vertex = 0; vertex < kinds.length; vertex++) {
        if (isFinite(kinds[vertex]) && isAffected(vertex)) [kinds[vertex], component[vertex]] = [kind, homeOf(vertex)];
      }
    };
    if (neverArriving?.includes(1)) {
      const arriving = new Int32Array(kinds.length);
      reachability.keepSureToReach(arriving, (vertex) => neverArriving[vertex] <= 0 || this.product.ending[vertex] > 0);
      condemn(
        ValueKind.endlessGain,
        (vertex) => neverArriving[vertex] > 0 && arriving[vertex] === OUTSIDE,
        (vertex) => all[vertex],
      );
    }
    const losingForEver = this.collecting(component, payoff, -1);
    neverArriving?.forEach((sign, vertex) => {
      if (sign < 0 && all[vertex] !== OUTSIDE) losingForEver.add((component[vertex] = all[vertex]));
    });
    const isOpen = (vertex: number): boolean => kinds[vertex] !== ValueKind.endlessGain;
    const distanceToLoss = reachability.distancesTo((vertex) => losingForEver.has(component[vertex]), isOpen);
    condemn(
      ValueKind.endlessLoss,
      (vertex) => distanceToLoss[vertex] >= 0,
      (vertex) => (distanceToLoss[vertex] === 0 ? component[vertex] : OUTSIDE),
    );
    const distanceToMixed = reachability.distancesTo((vertex) => losing.has(all[vertex]), isOpen);
    condemn(
      ValueKind.noValue,
      (vertex) => distanceToMixed[vertex] >= 0,
      (vertex) => (distanceToMixed[vertex] === 0 ? all[vertex] : OUTSIDE),
    );
    const bounded = Int32Array.from(kinds, (kind) => (isFinite(kind) ? 0 : OUTSIDE));
    reachability.keepSureToReach(
      bounded,
      (vertex) => kinds[vertex] === ValueKind.zeroComponent || this.product.ending[vertex] > 0,
    );
    condemn(
      ValueKind.endlessGain,
      (vertex) => bounded[vertex] === OUTSIDE,
      (vertex) => all[vertex],
    );
    const hasGainingCycle = all.some((label, vertex) => gaining.has(label) && isFinite(kinds[vertex]));
    return { kinds, component, distanceToLoss, hasGainingCycle };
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
        if (isInner && sign * bonusOf(payoff, edge) > 0) found.add(label);
      }
    });
    return found;
  }
}
