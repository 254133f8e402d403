import { Growable } from '../../../model/sparse.js';
import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import type { Belief } from '../../beliefs/belief.js';
import { largestMagnitude } from '../../values/solver.js';
import { Edges, type Source } from './edges.js';
import type { InformedBound } from './informed.js';
import { NO_TOOTH, Sawtooth } from './sawtooth.js';
import { POINTS } from './tuning.js';

const NEVER = -1;

/**
 * Upper bounds on the values of some pairs of a belief and an action, the *points* (after Poupart, Kim and Kim 2011).
 * Each outcome of a point is an *edge*, and for each next action an edge keeps a *link* to the point that serves as its tooth.
 * So a backup needs no search, and a gain spreads round cycles, also through the corners of the informed bound.
 *
 * Every figure here is a bound from the first, and only falls. Which points and links there are bears on tightness alone.
 */
export class PointGraph {
  /** Numbered like their teeth. */
  readonly points: Source[] = [];
  readonly edges: Edges;
  readonly values = new Growable(Float64Array);
  /** For each edge, the link with the highest bound. An edge's link for an action is `edge * actionCount + action`. */
  readonly topLinks = new Growable(Int32Array);
  /** For each link. */
  readonly bounds = new Growable(Float64Array);
  readonly teeth = new Growable(Int32Array);
  readonly shares = new Growable(Float64Array);
  /** The largest figure that enters a bound. */
  magnitude = 0;
  private readonly sawtooth: Sawtooth;
  /** The corners' bound for each link and each point, and the version of the corners that it is from. */
  private readonly linkFlats = new Growable(Float64Array);
  private readonly linkVersions = new Growable(Int32Array);
  private readonly pointFlats = new Growable(Float64Array);
  private readonly pointVersions = new Growable(Int32Array);
  private version = 0;
  private readonly rewards = new Growable(Float64Array);
  /** The points of each belief, by action. */
  private readonly known = new Map<number, { readonly point: Point; readonly byAction: number[] }>();
  /** Points of a single state that are lower than their corner. */
  private readonly lowered = new Set<number>();
  private readonly byAction: Float64Array;
  private bytes = 0;

  constructor(
    readonly mdp: BeliefMdp,
    private readonly informed: InformedBound,
  ) {
    this.edges = new Edges(mdp);
    this.sawtooth = new Sawtooth(mdp);
    this.byAction = new Float64Array(mdp.dynamics.actionCount);
    this.measureCorners();
    this.addLinks();
  }

  get isFull(): boolean {
    return this.bytes > POINTS.memory.mostBytes;
  }

  /** Covers the rounding of one backup, that of its beliefs and shares included. */
  get slack(): number {
    const { roundingUnit, largestReward } = this.mdp.dynamics;
    return roundingUnit * (this.magnitude + largestReward);
  }

  /** No policy is worth more. */
  boundAtStart(): number {
    return this.mdp.dynamics.starts.reduce((sum, _, edge) => sum + this.bounds.items[this.renew(edge)], this.slack);
  }

  sweepInformed(work: number): void {
    this.version++;
    this.informed.sweepFor(work);
    this.measureCorners();
  }

  /** Lowers the corners to their points, if one gains more than `least`. */
  lowerCorners(least: number): void {
    const { lowered, points, values } = this;
    const { actionCount, budget } = this.mdp.dynamics;
    budget.spend(60 * lowered.size);
    if (![...lowered].some((point) => this.depthOf(point) > least)) return;
    this.version++;
    for (const point of lowered) {
      const { group, belief, action } = points[point];
      const [table, at] = [this.tableOf(group), belief.states[0] * actionCount + action];
      table[at] = Math.min(table[at], values.items[point]);
      this.sawtooth.depths.items[point] = 0;
    }
    lowered.clear();
  }

  /** The point for a belief of mass 1 and an action. A new one has the corners' bound. */
  pointAt(wanted: Point, action: number): number {
    const key = fingerprint(wanted);
    let entry = this.known.get(key);
    if (entry?.point.group !== wanted.group) {
      this.known.set(key, (entry = { point: wanted, byAction: [] }));
      this.bytes += 12 * wanted.belief.length + 800;
    }
    this.mdp.dynamics.budget.spend(15 * wanted.belief.length + 500);
    return (entry.byAction[action] ??= this.addPoint(entry.point, action));
  }

  /** Makes a point of the link's action its tooth. */
  link(link: number, tooth: number): void {
    const share = this.sawtooth.shareOf(tooth, this.edges.pointOf(this.edgeOf(link)).belief);
    this.teeth.items[link] = tooth;
    this.shares.items[link] = share;
  }

  /** Gives a link a deeper tooth, if there is one. */
  refit(link: number): void {
    const present = this.teeth.items[link];
    const taken = present === NO_TOOTH ? 0 : this.shares.items[link] * Math.max(0, this.sawtooth.depths.items[present]);
    const tooth = this.sawtooth.deepest(this.edges.pointOf(this.edgeOf(link)), this.actionOf(link), taken);
    if (tooth !== NO_TOOTH) this.link(link, tooth);
  }

  /** Returns how far the point's bound fell. */
  backUp(point: number): number {
    const { firstEdge, endEdge, belief } = this.points[point];
    let future = 0;
    for (let edge = firstEdge; edge < endEdge; edge++) future += this.bounds.items[this.renew(edge)];
    const before = this.values.items[point];
    const value = Math.min(before, this.rewards.items[point] + this.mdp.discount * future + this.slack);
    this.values.items[point] = value;
    this.magnitude = Math.max(this.magnitude, Math.abs(value));
    const depth = (this.sawtooth.depths.items[point] = this.depthOf(point));
    if (belief.length === 1 && depth > 0) this.lowered.add(point);
    this.mdp.dynamics.budget.spend(120 + (endEdge - firstEdge) * (30 + 3 * this.byAction.length));
    return before - value;
  }

  /** Renews the bounds of an edge's links until the highest is a fresh one, and returns that link. */
  renew(edge: number): number {
    const bounds = this.bounds.items;
    const first = edge * this.byAction.length;
    const end = first + this.byAction.length;
    for (let link = this.topLinks.items[edge]; ;) {
      this.renewLink(edge, link, link - first);
      let highest = link;
      for (let other = first; other < end; other++) if (bounds[other] > bounds[highest]) highest = other;
      if (highest === link) return (this.topLinks.items[edge] = link);
      link = highest;
    }
  }

  /** The best action at any belief, and about what its bound would be. Nothing is kept, and nothing is proved. */
  estimateAt(point: Point): { action: number; bound: number } {
    const { byAction, sawtooth } = this;
    const isFitted: boolean[] = [];
    let action = this.informed.actionValues(point.group, point.belief, byAction);
    while (!isFitted[action]) {
      isFitted[action] = true;
      const tooth = sawtooth.deepest(point, action, 0);
      if (tooth !== NO_TOOTH) byAction[action] -= sawtooth.shareOf(tooth, point.belief) * sawtooth.depths.items[tooth];
      for (let other = 0; other < byAction.length; other++) if (byAction[other] > byAction[action]) action = other;
    }
    return { action, bound: byAction[action] };
  }

  edgeOf(link: number): number {
    return Math.floor(link / this.byAction.length);
  }

  actionOf(link: number): number {
    return link % this.byAction.length;
  }

  /** The tooth's share gets the tooth's bound, and the rest that of the corners. Both flats must be of the same corners. */
  private renewLink(edge: number, link: number, action: number): void {
    if (this.linkVersions.items[link] !== this.version) {
      this.linkFlats.items[link] = this.edges.flat(edge, this.tableOf(this.edges.groups.items[edge]), action);
      this.linkVersions.items[link] = this.version;
    }
    const tooth = this.teeth.items[link];
    const taken = tooth === NO_TOOTH ? 0 : this.shares.items[link] * Math.max(0, this.depthOf(tooth));
    this.bounds.items[link] = Math.min(this.bounds.items[link], this.linkFlats.items[link] - taken);
  }

  private depthOf(point: number): number {
    if (this.pointVersions.items[point] !== this.version) {
      const { group, belief, action } = this.points[point];
      this.pointFlats.items[point] = flatAt(belief, this.tableOf(group), action, this.byAction.length);
      this.pointVersions.items[point] = this.version;
      this.mdp.dynamics.budget.spend(2 * belief.length + 40);
    }
    return this.pointFlats.items[point] - this.values.items[point];
  }

  private addPoint(at: Point, action: number): number {
    const { dynamics } = this.mdp;
    const point = this.points.push(this.edges.add(at, action)) - 1;
    this.sawtooth.add(at, action);
    this.rewards.push(dynamics.reward(at.belief, action));
    this.values.push(flatAt(at.belief, this.tableOf(at.group), action, dynamics.actionCount) + this.slack);
    this.pointFlats.push(0);
    this.pointVersions.push(NEVER);
    this.bytes += 200;
    this.addLinks();
    dynamics.budget.spend(8 * at.belief.length + 1000);
    return point;
  }

  /** For the edges that have none yet. */
  private addLinks(): void {
    const { byAction, edges } = this;
    for (let edge = this.topLinks.length; edge < edges.count; edge++) {
      const { group, belief } = edges.pointOf(edge);
      this.topLinks.push(edge * byAction.length + this.informed.actionValues(group, belief, byAction));
      for (const flat of byAction) {
        this.bounds.push(flat);
        this.linkFlats.push(flat);
        this.linkVersions.push(this.version);
        this.teeth.push(NO_TOOTH);
        this.shares.push(0);
      }
      this.bytes += 40 * byAction.length + 40;
      this.mdp.dynamics.budget.spend(50 * byAction.length + 3 * belief.length);
    }
  }

  private measureCorners(): void {
    for (const table of this.informed.tables) this.magnitude = Math.max(this.magnitude, largestMagnitude(table));
  }

  private tableOf(group: number): Float64Array {
    return this.informed.tables[this.mdp.stageOf(group)];
  }
}

function flatAt({ states, weights, length }: Belief, table: Float64Array, action: number, actionCount: number): number {
  let sum = 0;
  for (let index = 0; index < length; index++) sum += weights[index] * table[states[index] * actionCount + action];
  return sum;
}

/** Alike for beliefs that differ by rounding. Two others that share one only cost tightness, as shares are worked out. */
function fingerprint({ group, belief: { states, weights, length } }: Point): number {
  let sum = Math.sqrt(group);
  for (let index = 0; index < length; index++) {
    const spread = Math.imul(states[index] + 1, 0x9e3779b1);
    // The root lets light states count, which decide how much of a tooth fits.
    sum += Math.sqrt(weights[index]) * (Math.imul(spread ^ (spread >>> 15), 0x85ebca6b) / 2 ** 31);
  }
  return Math.round(sum * 1e11);
}
