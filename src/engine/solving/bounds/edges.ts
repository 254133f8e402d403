import { Growable } from '../../../model/sparse.js';
import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import { Belief } from '../../beliefs/belief.js';
import { POINTS } from './tuning.js';

/** A belief and an action, whose outcomes are the edges from `firstEdge` up to `endEdge`. */
export interface Source extends Point {
  readonly action: number;
  readonly firstEdge: number;
  readonly endEdge: number;
}

/**
 * The beliefs that follow the points of a bound, each with the mass of its chance. The first edges are the starts.
 * They would take most of the memory, so only the early ones, which are used most, are kept.
 */
export class Edges {
  readonly groups = new Growable(Int32Array);
  readonly masses = new Growable(Float64Array);
  /** For each edge that is not kept. */
  private readonly sources: Source[] = [];
  private readonly offsets = new Growable(Int32Array);
  private readonly states = new Growable(Int32Array);
  private readonly weights = new Growable(Float64Array);
  private keptCount = 0;
  /** Its edges lie after those that are kept. */
  private lastSource?: Source;
  private readonly scratch: Belief;

  constructor(private readonly mdp: BeliefMdp) {
    this.scratch = new Belief(mdp.dynamics.stateCount);
    this.offsets.push(0);
    for (const { part, belief } of mdp.dynamics.starts) this.append(belief, part);
    this.keptCount = this.count;
  }

  get count(): number {
    return this.groups.length;
  }

  add({ group, belief }: Point, action: number): Source {
    const firstEdge = this.count;
    this.dropUnkept();
    const isKept = this.keptCount === firstEdge && this.states.length < POINTS.memory.keptWeights;
    this.mdp.forEachOutcome({ group, belief }, action, (after, groupAfter) => this.append(after, groupAfter));
    const source = (this.lastSource = { group, belief, action, firstEdge, endEdge: this.count });
    if (isKept) this.keptCount = this.count;
    else for (let edge = firstEdge; edge < this.count; edge++) this.sources.push(source);
    return source;
  }

  /** Valid until the next call. */
  pointOf(edge: number): Point {
    const { scratch } = this;
    const row = this.rowOf(edge);
    const from = this.offsets.items[row];
    scratch.length = this.offsets.items[row + 1] - from;
    scratch.mass = this.masses.items[edge];
    for (let index = 0; index < scratch.length; index++) {
      scratch.states[index] = this.states.items[from + index];
      scratch.weights[index] = this.weights.items[from + index];
    }
    return { group: this.groups.items[edge], belief: scratch };
  }

  /** The bound of the corners in `table` for an action at an edge. Most of a sweep is spent here. */
  flat(edge: number, table: Float64Array, action: number): number {
    const row = this.rowOf(edge);
    const { actionCount, budget } = this.mdp.dynamics;
    const states = this.states.items;
    const weights = this.weights.items;
    const from = this.offsets.items[row];
    const to = this.offsets.items[row + 1];
    let sum = 0;
    for (let at = from; at < to; at++) sum += weights[at] * table[(states[at] * actionCount + action) | 0];
    budget.spend(2 * (to - from) + 20);
    return sum;
  }

  private rowOf(edge: number): number {
    if (edge < this.keptCount) return edge;
    const source = this.sources[edge - this.keptCount];
    if (source !== this.lastSource) {
      this.dropUnkept();
      this.mdp.forEachOutcome(source, source.action, (after) => this.write(after));
      this.lastSource = source;
    }
    return this.keptCount + edge - source.firstEdge;
  }

  private dropUnkept(): void {
    this.lastSource = undefined;
    this.offsets.length = this.keptCount + 1;
    this.states.length = this.weights.length = this.offsets.items[this.keptCount];
  }

  private append(belief: Belief, group: number): void {
    this.groups.push(group);
    this.masses.push(belief.mass);
    this.write(belief);
  }

  private write({ states, weights, length }: Belief): void {
    for (let index = 0; index < length; index++) {
      this.states.push(states[index]);
      this.weights.push(weights[index]);
    }
    this.offsets.push(this.states.length);
    this.mdp.dynamics.budget.spend(5 * length);
  }
}
