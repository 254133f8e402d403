import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { VisitedEdge, VisitedNode, VisitGraph, Visits } from '../../model/explanation.js';
import { route, type Box, type Direction, type Route } from './edge-routes.js';
import { figure, shorten } from './phrases.js';

/** More edges than this take long to lay out and cannot be read. */
const MOST_EDGES = 80;
const MOST_LABELLED_EDGES = 40;
/** Labels and figures are set smaller than names. */
const SMALL_TEXT = 0.82;
export const BAR_WIDTH = 36;
const NODE_HEIGHT = 58;
export const NODE_PADDING = 9;
export const LINE_HEIGHT = 13;

/** The width of a text, at the size of a node's name. */
export type Measure = (text: string) => number;

export interface PlacedNode extends Box {
  readonly node: VisitedNode;
  readonly name: string;
  readonly action: string;
}

export interface PlacedEdge extends Route {
  readonly edge: VisitedEdge;
  readonly label: readonly string[];
  readonly labelBox: Box;
}

/** Nodes and labels are placed by their centres. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly PlacedNode[];
  readonly edges: readonly PlacedEdge[];
}

export function visitsText({ nominal, worst }: Visits): string {
  return `${figure(nominal, 3)} → ${figure(worst, 3)}`;
}

export function mostVisits({ nominal, worst }: Visits): number {
  return Math.max(nominal, worst);
}

export function layOut(graph: VisitGraph, direction: Direction, measure: Measure): Drawing {
  const plan = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  plan.setGraph({
    rankdir: direction,
    nodesep: 22,
    edgesep: 14,
    ranksep: direction === 'LR' ? 52 : 32,
    marginx: 12,
    marginy: 12,
  });

  const nodes = graph.nodes.map((node) => {
    const [name, action] = [`${node.start ? '▸ ' : ''}${shorten(node.name, 28)}`, shorten(node.action, 28)];
    const visitsWidth = SMALL_TEXT * measure(visitsText(node)) + BAR_WIDTH + 6;
    const width = Math.max(measure(name), measure(action), visitsWidth) + 2 * NODE_PADDING;
    return { node, name, action, box: { width, height: NODE_HEIGHT } as NodeLabel };
  });
  // The layout breaks cycles in the order of insertion, so this makes the graph read from its start.
  const order = [...nodes.keys()].sort((first, second) => +graph.nodes[second].start - +graph.nodes[first].start);
  for (const index of order) plan.setNode(`n${index}`, nodes[index].box);

  const edges = chooseEdges(graph).map((edge, index, chosen) => {
    const label = chosen.length <= MOST_LABELLED_EDGES && isChoice(graph, edge) ? labelOf(edge) : [];
    // The layout gives no position to an empty label, and a loop turns at its label.
    const width = Math.max(1, ...label.map((line) => SMALL_TEXT * measure(line)));
    const box: EdgeLabel = { width, height: Math.max(1, label.length * LINE_HEIGHT), labelpos: 'c' };
    plan.setEdge(`n${edge.from}`, `n${edge.to}`, box, String(index));
    return { edge, label, box };
  });

  layout(plan);
  const { width = 0, height = 0 } = plan.graph();
  const placed = nodes.map(({ box, ...node }) => ({ ...node, ...boxOf(box) }));
  const links = edges.map(({ edge: { from, to }, box }) => ({
    from: placed[from],
    to: placed[to],
    via: from === to ? [boxOf(box)] : (box.points ?? []).slice(1, -1),
  }));
  const routes = route(links, direction);
  return {
    width,
    height,
    nodes: placed,
    edges: edges.map(({ edge, label, box }, index) => ({ edge, label, labelBox: boxOf(box), ...routes[index] })),
  };
}

/** Each node's busiest way in comes first, so that no node is left floating. */
function chooseEdges({ edges }: VisitGraph): VisitedEdge[] {
  const ranked = edges.toSorted((first, second) => mostVisits(second) - mostVisits(first));
  const waysIn = new Map(
    ranked
      .filter(({ from, to }) => from !== to)
      .toReversed()
      .map((edge) => [edge.to, edge]),
  );
  const chosen = new Set([...new Set([...waysIn.values(), ...ranked])].slice(0, MOST_EDGES));
  return ranked.filter((edge) => chosen.has(edge));
}

/** The only edge out of a node needs no label. */
function isChoice({ nodes, nodeCount, edges }: VisitGraph, edge: VisitedEdge): boolean {
  const mayHaveHiddenRival = nodes.length < nodeCount && edge.nominal < 0.999 * nodes[edge.from].nominal;
  return mayHaveHiddenRival || edges.some((other) => other !== edge && other.from === edge.from);
}

function labelOf(edge: VisitedEdge): string[] {
  const [first = '', ...others] = edge.observations;
  const all = edge.observations.join(', ');
  return [
    others.length === 0 || all.length <= 24 ? shorten(all, 24) : `${shorten(first, 18)} +${others.length}`,
    visitsText(edge),
  ];
}

function boxOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box {
  return { x, y, width, height };
}
