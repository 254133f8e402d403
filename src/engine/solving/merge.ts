import { NO_EDGE, type Controller } from '../../model/controller.js';
import type { Problem } from '../../model/problem.js';
import type { Budget } from '../budget.js';
import { minimise } from '../extraction/minimise.js';
import { buildProduct } from '../product/build.js';
import type { Product } from '../product/product.js';

/** Each node is tried against at most this many others of its action. */
const MOST_PARTNERS = 300;
/** And none after this much work. A noisy sensor takes every edge, and then long tries come to nothing. */
const MOST_WORK = 2e8;

/**
 * Gives a draft every edge, and merges the nodes that differ only on edges that no run takes, which changes no run. With open
 * support, that spares what a faulty sensor can bring about too.
 */
export function mergedOn(
  setting: Omit<Problem, 'controller'>,
  draft: Controller,
  budget: Budget,
): { problem: Problem; product: Product } {
  const built = (controller: Controller): { problem: Problem; product: Product } => {
    const problem = { ...setting, controller: withEveryEdge(controller) };
    return { problem, product: buildProduct(problem, budget) };
  };
  const whole = built(draft);
  const { takenEdges } = whole.product;
  const next = draft.next.map((target, edge) => (takenEdges[edge] ? whole.problem.controller.next[edge] : target));
  const merged = mergeNodes({ ...draft, next }, takenEdges, budget);
  return merged.nodes.length < draft.nodes.length ? built(merged) : whole;
}

function mergeNodes(controller: Controller, takenEdges: Uint8Array, budget: Budget): Controller {
  const { actions } = controller;
  const width = controller.next.length / actions.length;
  const next = controller.next.slice();
  const parents = actions.map((_, node) => node);
  const taken = Array.from(actions, (): number[] => []);
  const isTaken = takenEdges.slice();
  for (let edge = 0; edge < next.length; edge++) if (isTaken[edge]) taken[Math.floor(edge / width)].push(edge % width);
  const rootOf = (node: number): number => {
    while (parents[node] !== node) node = parents[node];
    return node;
  };

  /** Merges two nodes, and all that must then be one; or changes nothing. */
  const tryMerge = (first: number, second: number): boolean => {
    const undo: (() => void)[] = [];
    const pending = [first, second];
    for (let at = 0; at < pending.length; at += 2) {
      const [kept, gone] = [rootOf(pending[at]), rootOf(pending[at + 1])].sort((a, b) => a - b);
      if (kept === gone) continue;
      budget.spend(100 + 10 * taken[gone].length);
      parents[gone] = kept;
      undo.push(() => (parents[gone] = gone));
      for (const observation of taken[gone]) {
        const [edge, target] = [kept * width + observation, next[gone * width + observation]];
        const before = next[edge];
        if (isTaken[edge] && actions[before] !== actions[target]) {
          for (const step of undo.reverse()) step();
          return false;
        }
        if (isTaken[edge]) {
          pending.push(before, target);
          continue;
        }
        [next[edge], isTaken[edge]] = [target, 1];
        taken[kept].push(observation);
        undo.push(() => {
          [next[edge], isTaken[edge]] = [before, 0];
          taken[kept].pop();
        });
      }
    }
    return true;
  };

  const keptByAction = new Map<number, number[]>();
  const end = budget.work + MOST_WORK;
  actions.forEach((action, node) => {
    if (parents[node] !== node || budget.work > end) return;
    const partners = keptByAction.get(action) ?? [];
    keptByAction.set(action, partners);
    if (!partners.slice(0, MOST_PARTNERS).some((partner) => tryMerge(partner, node))) partners.push(node);
  });
  // An edge that no run takes keeps its target if it has one, and else takes that of a node merged in.
  next.forEach((target, edge) => {
    const kept = rootOf(Math.floor(edge / width)) * width + (edge % width);
    if (next[kept] === NO_EDGE) next[kept] = target;
  });
  return minimise({
    ...controller,
    next: next.map((target) => (target === NO_EDGE ? NO_EDGE : rootOf(target))),
    start: rootOf(controller.start),
    startByVisible: controller.startByVisible?.map(rootOf),
  });
}

/** Gives each missing edge its node's commonest target, so that it goes under `else`. */
export function withEveryEdge(controller: Controller): Controller {
  const next = controller.next.slice();
  const width = next.length / controller.nodes.length;
  controller.nodes.forEach((_, node) => {
    const edges = next.subarray(node * width, (node + 1) * width);
    const counts = new Map([[node, 0]]);
    for (const target of edges) if (target !== NO_EDGE) counts.set(target, (counts.get(target) ?? 0) + 1);
    const [commonest] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
    edges.forEach((target, observation) => target === NO_EDGE && (edges[observation] = commonest));
  });
  return { ...controller, next };
}
