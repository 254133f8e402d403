import { Growable } from '../../model/sparse.js';
import { bonusOf, type Graph, type Product } from '../product/product.js';
import { reverseGraph, scheduleComponents, type Block, type ReversedGraph, type Schedule } from './components.js';
import type { Equations } from './equations.js';
import { Fate, isFinite, type Fates } from './fates.js';
import { orderAlongFlow } from './flow-order.js';
import type { Nature } from './nature.js';

/** In place of a product's edge: from a vertex of an end component to its label. */
const TO_LABEL = -1;
const STAYS = -1;

/**
 * The equations of the vertices of finite value, with each end component that collects nothing collapsed into its label
 * (Haddad and Monmege). Nature can wait there for whichever way out it likes, or for ever. That leaves one solution.
 */
export class Collapsed implements Equations {
  readonly graph: Graph;
  readonly schedule: Schedule;
  readonly weights: Float64Array;
  readonly discount = 1;
  readonly firstDiscounted = 0;
  /** For each edge, the product's edge behind it. */
  readonly origins: Int32Array;
  /** Added to every backup. */
  slack = 0;
  /** By label, the edge by which nature last left the end component. */
  private readonly exits = new Map<number, number>();
  private readonly available: Uint8Array;
  private reversed?: ReversedGraph;

  constructor(
    private readonly product: Product,
    private readonly nature: Nature,
    private fates: Fates,
  ) {
    this.available = this.findAvailable();
    const [offsets, origins, targets] = this.gatherEdges();
    this.graph = { offsets, targets };
    this.origins = origins;
    this.weights = new Float64Array(origins.length);
    origins.forEach((origin, edge) => (this.weights[edge] = origin === TO_LABEL ? 1 : product.nominal[origin]));
    this.schedule = orderAlongFlow({ ...this.graph, nominal: this.weights }, scheduleComponents(this.graph));
  }

  /** Takes on new fates if they and nature's present bounds leave the graph as it is. */
  adopt(fates: Fates): boolean {
    const same = (first: Uint8Array | Int32Array, second: Uint8Array | Int32Array): boolean => {
      for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
      return true;
    };
    const fits =
      same(fates.of, this.fates.of) &&
      same(fates.component, this.fates.component) &&
      same(this.findAvailable(), this.available);
    if (fits) this.fates = fates;
    return fits;
  }

  isLabel(vertex: number): boolean {
    return this.fates.of[vertex] === Fate.rests && this.fates.component[vertex] === vertex;
  }

  /** The product's edge by which nature leaves the end component with this label; -1 if it stays. */
  exitOf(label: number): number {
    const edge = this.exits.get(label) ?? STAYS;
    return edge === STAYS ? -1 : this.origins[edge];
  }

  bonusOf(edge: number): number {
    return bonusOf(this.product, this.nature.payoff, this.origins[edge]);
  }

  backUp(vertex: number, values: Float64Array, into: Float64Array, slot: number): void {
    const fate = this.fates.of[vertex];
    if (fate === Fate.passes) this.nature.backUp(vertex, values, 0, into, slot);
    else if (fate !== Fate.rests) into[slot] = 0;
    else if (this.isLabel(vertex)) this.chooseExit(vertex, values, into, slot);
    else into[slot] = values[this.fates.component[vertex]];
    into[slot] += this.slack;
  }

  beforeCorrection(block: Block, values: Float64Array, residual: Float64Array): void {
    for (let at = block.from; at < block.to; at++) this.copyChoice(this.schedule.order[at]);
    if (this.fates.hasGainingCycle) this.freeStuckRuns(block, values, residual);
  }

  private chooseExit(label: number, values: Float64Array, into: Float64Array, slot: number): void {
    const { offsets, targets } = this.graph;
    let [exit, worst] = [STAYS, 0];
    for (let edge = offsets[label]; edge < offsets[label + 1]; edge++) {
      const outcome = this.bonusOf(edge) + values[targets[edge]];
      // A NaN must be passed on, not passed over.
      if (outcome < worst || Number.isNaN(outcome)) [exit, worst] = [edge, outcome];
    }
    this.exits.set(label, exit);
    into[slot] = worst;
  }

  private copyChoice(vertex: number): void {
    const { weights, origins } = this;
    const [first, end] = [this.graph.offsets[vertex], this.graph.offsets[vertex + 1]];
    if (this.fates.of[vertex] === Fate.passes) {
      for (let edge = first; edge < end; edge++) weights[edge] = this.nature.weights[origins[edge]];
    } else if (this.isLabel(vertex)) {
      for (let edge = first; edge < end; edge++) weights[edge] = edge === this.exits.get(vertex) ? 1 : 0;
    }
  }

  /** Values that are still too low can lure nature into a cycle that gains for ever, for which there is no correction. */
  private freeStuckRuns(block: Block, values: Float64Array, residual: Float64Array): void {
    const { offsets, targets } = this.graph;
    const { weights, nature } = this;
    const canLeave = this.findLeavers(block);
    for (let at = block.from; at < block.to; at++) {
      const vertex = this.schedule.order[at];
      const passes = this.fates.of[vertex] === Fate.passes;
      if (canLeave[at - block.from] || (passes ? vertex < this.product.pairCount : !this.isLabel(vertex))) continue;
      if (passes) nature.bounds.spread(vertex, () => true);
      else this.exits.set(vertex, STAYS);
      this.copyChoice(vertex);
      let sum = nature.payoff.rewards[vertex] + this.slack;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        sum += weights[edge] * (this.bonusOf(edge) + values[targets[edge]]);
      }
      residual[at - block.from] = sum - values[vertex];
    }
  }

  private findLeavers({ from, to }: Block): Uint8Array {
    const { order, position } = this.schedule;
    const { offsets, targets } = this.graph;
    const reversed = (this.reversed ??= reverseGraph(this.graph));
    const canLeave = new Uint8Array(to - from);
    const found: number[] = [];
    const add = (vertex: number): void => {
      if (position[vertex] >= to || canLeave[position[vertex] - from]) return;
      canLeave[position[vertex] - from] = 1;
      found.push(vertex);
    };
    for (const vertex of order.subarray(from, to)) {
      if (this.product.ending[vertex] > 0 || (this.isLabel(vertex) && this.exitOf(vertex) < 0)) add(vertex);
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        if (this.weights[edge] > 0 && position[targets[edge]] < from) add(vertex);
      }
    }
    for (const vertex of found) {
      for (let edge = reversed.offsets[vertex]; edge < reversed.offsets[vertex + 1]; edge++) {
        if (this.weights[reversed.mirrors[edge]] > 0) add(reversed.targets[edge]);
      }
    }
    return canLeave;
  }

  private findAvailable(): Uint8Array {
    const { offsets, pairCount, vertexCount, firstBranch } = this.product;
    const available = new Uint8Array(offsets[vertexCount] - firstBranch);
    for (let junction = pairCount; junction < vertexCount; junction++) {
      for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
        if (this.nature.bounds.mayTake(junction, edge)) available[edge - firstBranch] = 1;
      }
    }
    return available;
  }

  private gatherEdges(): [offsets: Int32Array, origins: Int32Array, targets: Int32Array] {
    const { product } = this;
    const { of, component } = this.fates;
    const forEachEdge = (vertex: number, visit: (edge: number) => void): void => {
      for (let edge = product.offsets[vertex]; edge < product.offsets[vertex + 1]; edge++) {
        if (edge < product.firstBranch || this.available[edge - product.firstBranch]) visit(edge);
      }
    };
    const waysOut = new Map<number, number[]>();
    for (let vertex = product.pairCount; vertex < product.vertexCount; vertex++) {
      if (of[vertex] !== Fate.rests) continue;
      const label = component[vertex];
      forEachEdge(vertex, (edge) => {
        if (component[product.targets[edge]] !== label && !waysOut.get(label)?.push(edge)) waysOut.set(label, [edge]);
      });
    }
    const offsets = new Int32Array(product.vertexCount + 1);
    const [origins, targets] = [new Growable(Int32Array), new Growable(Int32Array)];
    const add = (origin: number, target = product.targets[origin]): void => {
      if (!isFinite(of[target])) return;
      origins.push(origin);
      targets.push(target);
    };
    for (let vertex = 0; vertex < product.vertexCount; vertex++) {
      if (of[vertex] === Fate.passes) forEachEdge(vertex, add);
      else if (this.isLabel(vertex)) waysOut.get(vertex)?.forEach((edge) => add(edge));
      else if (of[vertex] === Fate.rests) add(TO_LABEL, component[vertex]);
      offsets[vertex + 1] = origins.length;
    }
    return [offsets, origins.finish(), targets.finish()];
  }
}
