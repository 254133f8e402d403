import type { Controller } from '../../model/controller.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { Random } from '../solving/random.js';
import type { Frontier } from './frontier.js';
import { LOCAL_SEARCH } from './tuning.js';

const { mostNodes, atTheEnd } = LOCAL_SEARCH;

/** Hill climbing among small controllers. It goes by the engine's own values, so it sees all that plans leave out. */
export class LocalSearch {
  private readonly climbed = new WeakSet<Controller>();

  constructor(
    private readonly frontier: Frontier,
    private readonly random: Random,
  ) {}

  /** Never ends. It climbs from the best controllers, and from random ones. */
  *search(): Generator<void> {
    for (let count = 0; ; count++) {
      const size = 1 + (count % Math.min(this.frontier.mostNodes, mostNodes.drawn));
      yield* this.climb((count > 0 && this.nextKnown()) || this.draw(size));
    }
  }

  /** Climbs from the best controllers that are left, after a search that took this much work. */
  finish(searched: number): void {
    this.frontier.budget.ration(Math.max(atTheEnd.share * searched, atTheEnd.leastWork), () => {
      for (let from = this.nextKnown(); from; from = this.nextKnown()) Array.from(this.climb(from));
    });
  }

  /** Changes one edge, one action or the start at a time while that gains, and again at each δ that this proves. */
  private *climb(from: Controller): Generator<void> {
    const { frontier } = this;
    const { pomdp } = frontier.problem;
    const size = from.nodes.length;
    const count = size * (from.next.length + pomdp.actions.length + 1);
    for (let controller = from, delta = -1; delta < frontier.barFor(size); yield) {
      delta = frontier.barFor(size);
      let score = frontier.score(controller, delta);
      for (let change = 0, idle = 0; idle < count; change = (change + 1) % count, idle++) {
        const other = changed(controller, change, pomdp, score.takenEdges);
        if (!other) continue;
        const tried = frontier.score(other, delta);
        if (tried.value - 1e-7 * Math.abs(tried.value) > score.value) [controller, score, idle] = [other, tried, 0];
        yield;
      }
      frontier.offer(controller);
    }
  }

  /** The smallest of the best controllers that has not been climbed from yet. */
  private nextKnown(): Controller | undefined {
    const { members } = this.frontier;
    const found = members.find(({ nodes, controller }) => nodes <= mostNodes.known && !this.climbed.has(controller));
    if (found) this.climbed.add(found.controller);
    return found?.controller;
  }

  private draw(size: number): Controller {
    const { name, actions, observations } = this.frontier.problem.pomdp;
    const some = (length: number, below: number): Int32Array =>
      Int32Array.from({ length }, () => this.random.below(below));
    const nodes = Array.from({ length: size }, (_, node) => `n${node}`);
    return { name, nodes, actions: some(size, actions.length), next: some(size * observations.length, size), start: 0 };
  }
}

/** Nothing where the change would make no difference. */
function changed(
  controller: Controller,
  change: number,
  pomdp: Pomdp,
  takenEdges?: Uint8Array,
): Controller | undefined {
  const { nodes, actions, next, start, startByVisible } = controller;
  const [node, edge] = [change % nodes.length, Math.floor(change / nodes.length)];
  const action = edge - next.length;
  if (action < 0)
    return next[edge] === node || takenEdges?.[edge] === 0 ? undefined : { ...controller, next: next.with(edge, node) };
  if (action < pomdp.actions.length)
    return actions[node] === action ? undefined : { ...controller, actions: actions.with(node, action) };
  return start === node || startByVisible ? undefined : { ...controller, start: node };
}
