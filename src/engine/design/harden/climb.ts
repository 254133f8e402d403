// Local search among small controllers. It goes by the engine's own values, so it sees all that plans leave out.
import type { Controller } from '../../../model/controller.js';
import type { Pomdp } from '../../../model/pomdp.js';
import type { Dice } from '../dice.js';
import type { Judge } from './judge.js';

/** Controllers up to this size are climbed from, and those up to the next are drawn at random. */
export const [MOST_CLIMBED, MOST_DRAWN] = [10, 4];

/** Changes one edge, one action or the start at a time while that gains, and again at each δ that this proves. */
export function* climb(from: Controller, pomdp: Pomdp, judge: Judge): Generator<void> {
  const size = from.nodes.length;
  for (let controller = from, delta = -1; delta < judge.barFor(size);) {
    delta = judge.barFor(size);
    let score = judge.score(controller, delta);
    const count = changeCount(controller, pomdp);
    for (let change = 0, idle = 0; idle < count; change = (change + 1) % count, idle++) {
      const other = changed(controller, change, pomdp, score.takenEdges);
      if (!other) continue;
      const tried = judge.score(other, delta);
      if (tried.value - 1e-7 * Math.abs(tried.value) > score.value) [controller, score, idle] = [other, tried, 0];
      yield;
    }
    judge.offer(controller);
    yield;
  }
}

export function randomController(size: number, { name, actions, observations }: Pomdp, dice: Dice): Controller {
  const draw = (length: number, below: number): Int32Array =>
    Int32Array.from({ length }, () => Math.floor(dice.fraction() * below));
  const nodes = Array.from({ length: size }, (_, node) => `n${node}`);
  return { name, nodes, actions: draw(size, actions.length), next: draw(size * observations.length, size), start: 0 };
}

function changeCount({ nodes, next }: Controller, { actions }: Pomdp): number {
  return nodes.length * (next.length + actions.length + 1);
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
