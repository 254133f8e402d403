import { NO_EDGE, type Controller } from '../../model/controller.js';
import { readingCount, rowIndex } from '../../model/pomdp.js';
import { Belief } from '../beliefs/belief.js';
import type { BeliefSpace } from './belief-space.js';

/** A controller whose every node is for one value of the fully observed variables. */
export interface Draft extends Controller {
  readonly visibleOf: Int32Array;
}

export interface Room {
  readonly nodes: number;
  /** Sensor entries over the states of all nodes' beliefs, which is about the size of the product. */
  readonly entries: number;
}

interface BeliefNode {
  readonly index: number;
  readonly belief: Belief;
  readonly action: number;
  readonly next: Int32Array;
  /** The discounted probability of the ways to it found so far. */
  reach: number;
}

/**
 * Follows the policy through belief space, likeliest beliefs first. A belief joins a node that has the same best vector
 * and lies within `radius`; once there is no more room it joins the nearest node there is.
 */
export class Unroller {
  private readonly nodes: BeliefNode[] = [];
  private readonly open: BeliefNode[] = [];
  private readonly groups = new Map<string, BeliefNode[]>();
  private readonly blindPredictions = new Map<string, Map<number, Belief>>();
  private entries = 0;
  /** What turned a belief away, if anything. A smaller radius would only turn away more. */
  lacked?: keyof Room;

  constructor(
    private readonly space: BeliefSpace,
    private readonly settings: { radius: number; room: Room; discount: number },
  ) {}

  unroll(): Draft {
    const { space, nodes, open } = this;
    const { pomdp } = space;
    const starts = [...space.initial()].map(([visible, belief]) => [visible, this.nodeFor(belief, belief.mass)]);
    if (nodes.length === 0) this.add(Belief.of([0], 1), 0, 0, []);
    while (open.length > 0) {
      const likeliest = open.reduce((best, node, index) => (node.reach > open[best].reach ? index : best), 0);
      this.expand(open.splice(likeliest, 1)[0]);
    }
    const startByVisible = new Int32Array(space.statesOf.length);
    for (const [visible, node] of starts) startByVisible[visible] = node;
    const next = new Int32Array(nodes.length * pomdp.observations.length);
    for (const node of nodes) next.set(node.next, node.index * pomdp.observations.length);
    return {
      name: space.policy.name,
      nodes: nodes.map(({ index }) => `n${index}`),
      actions: Int32Array.from(nodes, ({ action }) => action),
      visibleOf: Int32Array.from(nodes, ({ belief }) => space.visibleOf(belief)),
      next,
      start: 0,
      startByVisible: starts.length > 1 ? startByVisible : undefined,
    };
  }

  /**
   * Merged beliefs and faulty sensors bring observations that a node's own belief rules out. Those get an edge too, as if
   * nothing had been known of the hidden state.
   */
  private expand({ belief, action, next, reach }: BeliefNode): void {
    const { space } = this;
    const readings = readingCount(space.pomdp);
    const predictions = space.predict(belief, action);
    for (const [visible, blind] of this.predictBlindly(space.visibleOf(belief), action)) {
      const prediction = predictions.get(visible);
      const expected = prediction && space.observe(prediction, action);
      let blindParts: Belief[] | undefined;
      for (let reading = 0; reading < readings; reading++) {
        const part = expected?.[reading];
        const probability = part?.mass ?? 0;
        let after = probability > 0 ? part : (blindParts ??= space.observe(blind, action))[reading];
        if (!after?.mass) after = prediction ?? blind;
        next[visible * readings + reading] = this.nodeFor(after, reach * this.settings.discount * probability);
      }
    }
  }

  private predictBlindly(visible: number, action: number): Map<number, Belief> {
    const key = `${visible} ${action}`;
    const known =
      this.blindPredictions.get(key) ?? this.space.predict(Belief.of(this.space.statesOf[visible], 1), action);
    this.blindPredictions.set(key, known);
    return known;
  }

  private nodeFor(belief: Belief, reach: number): number {
    const { space, settings } = this;
    const visible = space.visibleOf(belief);
    const vector = space.bestVector(belief);
    // A solver leaves out what its own policy never reaches. Any action will do there.
    const action = vector < 0 ? 0 : space.policy.vectors[vector].action;
    const kin = [`${visible} vector ${vector}`, `${visible} action ${action}`, `${visible}`];
    const hasNodes = this.nodes.length < settings.room.nodes;
    const hasRoom = hasNodes && this.entries < settings.room.entries;
    space.budget.spend(100 * belief.length);
    for (const key of reach > 0 && hasRoom ? kin.slice(0, 1) : kin) {
      const { found, distance } = space.nearest(belief, this.groups.get(key) ?? []);
      const isClose = key === kin[0] && distance <= settings.radius;
      if (!found || (reach > 0 && hasRoom && !isClose)) continue;
      if (reach > 0 && !isClose) this.lacked ??= hasNodes ? 'entries' : 'nodes';
      found.reach += reach;
      return found.index;
    }
    return this.add(belief, action, reach, kin);
  }

  private add(belief: Belief, action: number, reach: number, kin: readonly string[]): number {
    const next = new Int32Array(this.space.pomdp.observations.length).fill(NO_EDGE);
    const node = { index: this.nodes.length, belief, action, next, reach };
    const { offsets } = this.space.pomdp.sensor;
    belief.forEach((state) => {
      const row = rowIndex(this.space.pomdp, state, action);
      this.entries += offsets[row + 1] - offsets[row];
    });
    this.nodes.push(node);
    this.open.push(node);
    for (const key of kin) if (!this.groups.get(key)?.push(node)) this.groups.set(key, [node]);
    return node.index;
  }
}
