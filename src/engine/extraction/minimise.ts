import { NO_EDGE, type Controller } from '../../model/controller.js';

/** The same behaviour with the fewest nodes: equal nodes merge, and those that no edge leads to go. */
export function minimise(controller: Controller): Controller {
  const { actions, next, start, startByVisible } = controller;
  const width = next.length / actions.length;
  const edgesOf = (node: number): Int32Array => next.subarray(node * width, (node + 1) * width);
  const classOf = equalNodes(actions, edgesOf);

  const numberOfClass = new Map<number, number>();
  const kept: number[] = [];
  const renumber = (node: number): number => {
    if (node === NO_EDGE) return NO_EDGE;
    if (!numberOfClass.has(classOf[node])) numberOfClass.set(classOf[node], kept.push(node) - 1);
    return numberOfClass.get(classOf[node]) as number;
  };
  const starts = { start: renumber(start), startByVisible: startByVisible?.map(renumber) };
  const rows: Int32Array[] = [];
  while (rows.length < kept.length) rows.push(edgesOf(kept[rows.length]).map(renumber));
  const merged = new Int32Array(rows.length * width);
  rows.forEach((row, node) => merged.set(row, node * width));
  return {
    name: controller.name,
    nodes: kept.map((_, node) => `n${node}`),
    actions: Int32Array.from(kept, (node) => actions[node]),
    next: merged,
    ...starts,
  };
}

/** Moore's refinement: nodes stay together while they act alike and their edges lead to nodes that stay together. */
function equalNodes(actions: Int32Array, edgesOf: (node: number) => Int32Array): Int32Array {
  let classOf = actions;
  for (let count = 0; ;) {
    const previous = classOf;
    const classes = new Map<string, number>();
    classOf = previous.map((own, node) => {
      let signature = `${own}`;
      edgesOf(node).forEach((target, observation) => {
        if (target !== NO_EDGE) signature += ` ${observation}:${previous[target]}`;
      });
      if (!classes.has(signature)) classes.set(signature, classes.size);
      return classes.get(signature) as number;
    });
    if (classes.size === count) return classOf;
    count = classes.size;
  }
}
