import { Growable } from '../../model/sparse.js';
import { bonusOf, type Graph, type Product } from '../product/product.js';
import { reverseGraph, scheduleComponents, type Block, type ReversedGraph, type Schedule } from './components.js';
import type { Equations } from './equations.js';
import { ValueKind, isFinite, type Classification } from './qualitative.js';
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
  private readonly hasLabels: boolean;
  private reversed?: ReversedGraph;

  constructor(
    private readonly product: Product,
    private readonly nature: Nature,
    private classes: Classification,
  ) {
    this.hasLabels = classes.kinds.includes(ValueKind.zeroComponent);
    this.available = this.findAvailable();
    const [offsets, origins, targets] = this.gatherEdges();
    this.graph = { offsets, targets };
    this.origins = origins;
    this.weights = new Float64Array(origins.length);
    origins.forEach((origin, edge) => (this.weights[edge] = origin === TO_LABEL ? 1 : product.nominal[origin]));
    this.schedule = orderAlongFlow({ ...this.graph, nominal: this.weights }, scheduleComponents(this.graph));
  }

  /** Takes on a new classification if it and nature's present bounds leave the graph as it is. */
  adopt(classes: Classification): boolean {
    const same = (first: Uint8Array | Int32Array, second: Uint8Array | Int32Array): boolean => {
      for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
      return true;
    };
    const fits =
      same(classes.kinds, this.classes.kinds) &&
      same(classes.component, this.classes.component) &&
      same(this.findAvailable(), this.available);
    if (fits) this.classes = classes;
    return fits;
  }

  isLabel(vertex: number): boolean {
    return this.classes.kinds[vertex] === ValueKind.zeroComponent && this.classes.component[vertex] === vertex;
  }

  /** Where it is an endless gain never to arrive, nature must take some way out. */
  mayStayAt(label: number): boolean {
    return this.product.neverArriving?.[label] !== 1;
  }

  hasFixedWeights(vertex: number): boolean {
    return this.classes.kinds[vertex] === ValueKind.finite && !(this.nature.bounds.spare[vertex] > 0);
  }

  /** The product's edge by which nature leaves the end component with this label; -1 if it stays. */
  exitOf(label: number): number {
    const edge = this.exits.get(label) ?? STAYS;
    return edge === STAYS ? -1 : this.origins[edge];
  }

  get isLinear(): boolean {
    return this.nature.bounds.isPoint && !this.hasLabels;
  }

  bonusOf(edge: number): number {
    return this.origins[edge] === TO_LABEL ? 0 : bonusOf(this.nature.payoff, this.origins[edge]);
  }

  /** How far the potential, if there is one, rises along the edge. */
  riseOf(vertex: number, edge: number): number {
    const { potential } = this.nature;
    return potential ? potential[this.graph.targets[edge]] - potential[vertex] : 0;
  }

  backUp(vertex: number, values: Float64Array, into: Float64Array, slot: number): void {
    const kind = this.classes.kinds[vertex];
    if (kind === ValueKind.finite) this.nature.backUp(vertex, values, 0, into, slot);
    else if (kind !== ValueKind.zeroComponent) into[slot] = 0;
    else if (this.isLabel(vertex)) this.chooseExit(vertex, values, into, slot);
    else into[slot] = this.worthOf(vertex, this.graph.offsets[vertex], values);
    into[slot] += this.slack;
  }

  beforeCorrection(block: Block, values: Float64Array, residual: Float64Array): void {
    for (let at = block.from; at < block.to; at++) this.copyChoice(this.schedule.order[at]);
    if (this.classes.hasGainingCycle) this.freeStuckRuns(block, values, residual);
  }

  private worthOf(vertex: number, edge: number, values: Float64Array): number {
    return this.bonusOf(edge) + this.riseOf(vertex, edge) + values[this.graph.targets[edge]];
  }

  /** A run that stays for ever collects nothing. */
  private worthOfStaying(label: number): number {
    return 0 - (this.nature.potential?.[label] ?? 0);
  }

  private chooseExit(label: number, values: Float64Array, into: Float64Array, slot: number): void {
    const { offsets } = this.graph;
    let [exit, worst] = [STAYS, this.mayStayAt(label) ? this.worthOfStaying(label) : Infinity];
    for (let edge = offsets[label]; edge < offsets[label + 1]; edge++) {
      const outcome = this.worthOf(label, edge, values);
      // A NaN must be passed on, not passed over.
      if (outcome < worst || Number.isNaN(outcome)) [exit, worst] = [edge, outcome];
    }
    this.exits.set(label, exit);
    into[slot] = worst;
  }

  private copyChoice(vertex: number): void {
    const { weights, origins } = this;
    const [first, end] = [this.graph.offsets[vertex], this.graph.offsets[vertex + 1]];
    if (this.classes.kinds[vertex] === ValueKind.finite) {
      for (let edge = first; edge < end; edge++) weights[edge] = this.nature.weights[origins[edge]];
    } else if (this.isLabel(vertex)) {
      for (let edge = first; edge < end; edge++) weights[edge] = edge === this.exits.get(vertex) ? 1 : 0;
    }
  }

  /** Values that are still too low can lure nature into a cycle that gains for ever, for which there is no correction. */
  private freeStuckRuns(block: Block, values: Float64Array, residual: Float64Array): void {
    const { offsets } = this.graph;
    const { weights, nature } = this;
    const canLeave = this.findLeavers(block);
    for (let at = block.from; at < block.to; at++) {
      const vertex = this.schedule.order[at];
      const isOrdinary = this.classes.kinds[vertex] === ValueKind.finite;
      if (canLeave[at - block.from] || !(isOrdinary ? nature.bounds.spare[vertex] > 0 : this.isLabel(vertex))) continue;
      const stays = !isOrdinary && this.mayStayAt(vertex);
      if (isOrdinary) nature.bounds.spread(vertex, () => true);
      if (stays) this.exits.set(vertex, STAYS);
      if (isOrdinary || stays) this.copyChoice(vertex);
      else weights.fill(1 / (offsets[vertex + 1] - offsets[vertex]), offsets[vertex], offsets[vertex + 1]);
      let sum = (isOrdinary ? nature.payoff.rewards[vertex] : stays ? this.worthOfStaying(vertex) : 0) + this.slack;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        sum += weights[edge] * this.worthOf(vertex, edge, values);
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
    const { offsets, vertexCount } = this.product;
    const available = new Uint8Array(offsets[vertexCount]);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        if (this.nature.bounds.mayTake(vertex, edge)) available[edge] = 1;
      }
    }
    return available;
  }

  private gatherEdges(): [offsets: Int32Array, origins: Int32Array, targets: Int32Array] {
    const { product } = this;
    const { kinds, component } = this.classes;
    const forEachEdge = (vertex: number, visit: (edge: number) => void): void => {
      for (let edge = product.offsets[vertex]; edge < product.offsets[vertex + 1]; edge++) {
        if (this.available[edge]) visit(edge);
      }
    };
    const waysOut = new Map<number, number[]>();
    for (let vertex = 0; vertex < product.vertexCount; vertex++) {
      if (kinds[vertex] !== ValueKind.zeroComponent) continue;
      const label = component[vertex];
      forEachEdge(vertex, (edge) => {
        if (component[product.targets[edge]] !== label && !waysOut.get(label)?.push(edge)) waysOut.set(label, [edge]);
      });
    }
    const offsets = new Int32Array(product.vertexCount + 1);
    const [origins, targets] = [new Growable(Int32Array), new Growable(Int32Array)];
    const add = (origin: number, target = product.targets[origin]): void => {
      if (!isFinite(kinds[target])) return;
      origins.push(origin);
      targets.push(target);
    };
    for (let vertex = 0; vertex < product.vertexCount; vertex++) {
      if (kinds[vertex] === ValueKind.finite) forEachEdge(vertex, add);
      else if (this.isLabel(vertex)) waysOut.get(vertex)?.forEach((edge) => add(edge));
      else if (kinds[vertex] === ValueKind.zeroComponent) add(TO_LABEL, component[vertex]);
      offsets[vertex + 1] = origins.length;
    }
    return [offsets, origins.finish(), targets.finish()];
  }
}
