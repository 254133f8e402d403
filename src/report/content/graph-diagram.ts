// From a controller's graph to the boxes and arrows that are drawn.
import { counted } from '../../model/counts.js';
import type { VisitedEdge, VisitedNode, VisitGraph, Visits } from '../../model/explanation.js';
import { groupIndices } from '../../model/group-indices.js';
import { shorten } from '../../model/quote.js';
import { withoutIndex, type Fold } from './graph-folds.js';
import { observationsText } from './phrases.js';

/** One for each bundle. The boxes that its edges leave carry it. */
const MARKS = ['†', '‡', '§'];
const LEAST_BUNDLE = 3;
const MOST_MOVES = 3;

export interface DiagramNode extends VisitedNode {
  /** Only for a fold: how many nodes it holds, and a line for each way to move among them. */
  readonly fold?: { readonly size: number; readonly moves: readonly string[] };
  /** Only where an edge out of it is in a bundle. A bundle that leaves every node needs no mark. */
  readonly marks?: string;
  /** It is no node, but the tail of an arrow that stands for a bundle of edges. */
  readonly isOrigin?: boolean;
}

export interface DiagramEdge extends VisitedEdge {
  /** Which nodes of a fold it leaves and enters, as in "from wait[10]". */
  readonly ends?: readonly string[];
}

export interface Diagram extends VisitGraph {
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
}

/** Each fold becomes one box, and each bundle of like edges back to one node becomes one arrow. Their visits add up. */
export function diagramOf(graph: VisitGraph, folds: readonly Fold[]): Diagram {
  const { nodes, edges, nodeCount } = graph;
  const foldOf = nodes.map(
    ({ name }, node) => folds.find((fold) => fold.nodes.includes(node)) ?? { name, nodes: [node] },
  );
  const boxes = [...new Set(foldOf)];
  const boxOf = (node: number): number => boxes.indexOf(foldOf[node]);
  const bundles = bundlesOf(graph, foldOf);
  const bundled = new Set(bundles.flat());
  const loose = edges.filter((edge) => !bundled.has(edge));
  const isInner = ({ from, to }: VisitedEdge): boolean => foldOf[from] === foldOf[to] && foldOf[from].nodes.length > 1;
  const isFromAll = (bundle: readonly VisitedEdge[]): boolean => bundle.length === nodeCount;

  const drawn = boxes.map((box): DiagramNode => {
    const members = box.nodes.map((node) => nodes[node]);
    const leaves = ({ from }: VisitedEdge): boolean => foldOf[from] === box;
    const own = bundles.flatMap((bundle, at) => (bundle.some(leaves) ? (isFromAll(bundle) ? '' : MARKS[at]) : []));
    const marks = own.length > 0 ? own.join('') : undefined;
    if (members.length === 1) return { ...members[0], marks };
    const fold = { size: members.length, moves: movesWithin(box, loose.filter(isInner).filter(leaves), nodes) };
    const [first] = members;
    const action = members.every((member) => member.action === first.action)
      ? first.action
      : withoutIndex(first.action);
    return {
      ...first,
      ...total(members),
      name: box.name,
      action,
      start: members.some(({ start }) => start),
      marks,
      fold,
    };
  });
  const origins = bundles.map((bundle, at): DiagramNode => {
    const name = isFromAll(bundle) ? 'from every node' : `from every ${MARKS[at]} node`;
    return { name, action: '', start: false, isOrigin: true, ...total(bundle) };
  });

  const endOf = (like: readonly VisitedEdge[], end: 'from' | 'to'): string[] => {
    const touched = [...new Set(like.map((edge) => edge[end]))];
    if (touched.length === foldOf[touched[0]].nodes.length) return [];
    return [`${end} ${touched.length === 1 ? shorten(nodes[touched[0]].name, 24) : `${touched.length} of the nodes`}`];
  };
  const arrow = (like: readonly VisitedEdge[], from: number, tail: readonly string[]): DiagramEdge => {
    const [{ to, observations }] = like;
    return { from, to: boxOf(to), observations, ...total(like), ends: [...tail, ...endOf(like, 'to')] };
  };
  const arrows = grouped(
    loose.filter((edge) => !isInner(edge)),
    ({ from, to, observations }) => [boxOf(from), boxOf(to), observations],
  );
  return {
    nodes: [...drawn, ...origins],
    nodeCount: drawn.length + origins.length + nodeCount - nodes.length,
    edges: [
      ...arrows.map((like) => arrow(like, boxOf(like[0].from), endOf(like, 'from'))),
      ...bundles.map((bundle, at) => arrow(bundle, drawn.length + at, [])),
    ],
  };
}

/** The largest sets of edges that lead back to one node on the same observations. A fold is in one wholly or not at all. */
function bundlesOf(graph: VisitGraph, foldOf: readonly Fold[]): VisitedEdge[][] {
  const depths = depthsOf(graph);
  const backward = graph.edges.filter(({ from, to }) => depths[from] >= depths[to]);
  return grouped(backward, ({ to, observations }) => [to, observations])
    .map((like) =>
      like.filter(({ from }) => foldOf[from].nodes.every((node) => like.some((edge) => edge.from === node))),
    )
    .filter((like) => {
      const crossing = like.filter(({ from, to }) => foldOf[from] !== foldOf[to]);
      const boxCount = new Set(crossing.map(({ from }) => foldOf[from])).size;
      return boxCount >= 2 && like.filter(({ from, to }) => from !== to).length >= LEAST_BUNDLE;
    })
    .sort((first, second) => second.length - first.length)
    .slice(0, MARKS.length);
}

/** The fewest steps from a start to each node. */
function depthsOf({ nodes, edges }: VisitGraph): number[] {
  const depths = nodes.map(({ start }): number => (start ? 0 : Infinity));
  const queue = [...nodes.keys()].filter((node) => nodes[node].start);
  for (const node of queue) {
    for (const { from, to } of edges) {
      if (from !== node || depths[to] < Infinity) continue;
      depths[to] = depths[node] + 1;
      queue.push(to);
    }
  }
  return depths;
}

/** "unseen → next node" */
function movesWithin(fold: Fold, inner: readonly VisitedEdge[], nodes: readonly VisitedNode[]): string[] {
  const destinationOf = (observation: string): string => {
    const taken = inner.filter(({ observations }) => observations.includes(observation));
    const steps = new Set(taken.map(({ from, to }) => fold.nodes.indexOf(to) - fold.nodes.indexOf(from)));
    const words = [...steps].sort().map((step) => ({ [-1]: 'previous', 0: 'same', 1: 'next' })[step]);
    const near = words.length < 3 && words.every(Boolean) ? `${words.join(' or ')} node` : 'one of these nodes';
    const isFixed = taken.length > 1 && taken.every(({ to }) => to === taken[0].to);
    // One node may differ without a word, as the end of a chain leads out of it.
    const few = taken.length < fold.nodes.length - 1 ? ` (${counted(taken.length, 'node')})` : '';
    return (isFixed ? shorten(nodes[taken[0].to].name, 24) : near) + few;
  };
  const observations = [...new Set(inner.flatMap((edge) => edge.observations))];
  const moves = grouped(observations, destinationOf).map(
    (like) => `${observationsText(like)} → ${destinationOf(like[0])}`,
  );
  const starts = fold.nodes.filter((node) => nodes[node].start);
  return [
    ...(starts.length === 1 ? [`starts at ${shorten(nodes[starts[0]].name, 24)}`] : []),
    ...(moves.length > MOST_MOVES ? [...moves.slice(0, MOST_MOVES - 1), 'and other moves'] : moves),
  ];
}

function total(parts: readonly Visits[]): Visits {
  const sum = (key: 'nominal' | 'worst'): number => parts.reduce((all, part) => all + part[key], 0);
  return { nominal: sum('nominal'), worst: sum('worst'), isTrap: parts.some(({ isTrap }) => isTrap) };
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = groupIndices(items.length, (at) => JSON.stringify(keyOf(items[at])));
  return [...groups.values()].map((group) => group.map((at) => items[at]));
}
