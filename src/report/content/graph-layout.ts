import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Visits } from '../../model/explanation.js';
import { shorten } from '../../model/quote.js';
import type { Point } from './curves.js';
import { route, type Box, type Direction, type Route } from './edge-routes.js';
import type { Diagram, DiagramEdge, DiagramNode } from './graph-diagram.js';
import { mainEdges } from './graph-excerpt.js';
import { figure, observationsText } from './phrases.js';

/** Labels and figures are set smaller than names. */
const SMALL_TEXT = 0.82;
export const BAR_WIDTH = 36;
const NODE_HEIGHT = 58;
const ORIGIN_HEIGHT = 24;
export const NODE_PADDING = 9;
export const LINE_HEIGHT = 13;

/** The width of a text, at the size of a node's name. */
export type Measure = (text: string) => number;

interface NodeTexts {
  readonly node: DiagramNode;
  readonly name: string;
  readonly action: string;
}

export type PlacedNode = NodeTexts & Box;

export interface PlacedEdge extends Route {
  readonly edge: DiagramEdge;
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

export function visitsText({ nominal, worst, isTrap }: Visits): string {
  return `${figure(nominal, 3)} → ${isTrap ? '∞' : figure(worst, 3)}`;
}

export function layOut(graph: Diagram, direction: Direction, measure: Measure, isLabelled = true): Drawing {
  const plan = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  plan.setGraph({
    rankdir: direction,
    nodesep: isLabelled ? 26 : 18,
    edgesep: isLabelled ? 20 : 10,
    ranksep: rankGap(graph, direction),
    marginx: 12,
    marginy: 12,
  });

  const texts = graph.nodes.map(textsOf);
  const plainWidth = Math.max(...texts.map((text) => (text.node.fold ? 0 : widthOf(text, measure))));
  const nodes = texts.map((text) => {
    const { fold, isOrigin } = text.node;
    const height = isOrigin ? ORIGIN_HEIGHT : NODE_HEIGHT + LINE_HEIGHT * (fold?.moves.length ?? 0);
    return { ...text, box: { width: Math.max(plainWidth, widthOf(text, measure)), height } as NodeLabel };
  });
  // The layout breaks cycles in the order of insertion, so this makes the graph read from its start.
  const order = [...nodes.keys()].sort((first, second) => +graph.nodes[second].start - +graph.nodes[first].start);
  for (const index of order) plan.setNode(`n${index}`, nodes[index].box);

  const edges = mainEdges(graph).map((edge, index) => {
    const label = isLabelled && isChoice(graph, edge) ? labelOf(edge) : [];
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
    via: from === to ? [loopTurn(boxOf(box), direction)] : (box.points ?? []).slice(1, -1),
  }));
  const routes = route(links, [...placed, ...edges.map(({ box }) => boxOf(box))], direction);
  return {
    width,
    height,
    nodes: placed,
    edges: edges.map(({ edge, label, box }, index) => ({ edge, label, labelBox: boxOf(box), ...routes[index] })),
  };
}

/** Edges bend in the gaps between ranks, so a graph that is nearly a chain needs little. */
function rankGap({ nodes, edges }: Diagram, direction: Direction): number {
  if (direction === 'LR') return 84;
  return edges.length < 1.35 * nodes.length ? 36 : 64;
}

function textsOf(node: DiagramNode): NodeTexts {
  const { start, fold, marks } = node;
  return {
    node,
    name: [start && '▸', fold ? node.name : shorten(node.name, 24), marks].filter(Boolean).join(' '),
    action: shorten(node.action, 24) + (fold ? ` (${fold.size} nodes)` : ''),
  };
}

function widthOf({ node, name, action }: NodeTexts, measure: Measure): number {
  if (node.isOrigin) return SMALL_TEXT * measure(name) + 2 * NODE_PADDING;
  const visits = SMALL_TEXT * measure(visitsText(node)) + 6 + BAR_WIDTH;
  const moves = (node.fold?.moves ?? []).map((move) => SMALL_TEXT * measure(move));
  return Math.max(measure(name), measure(action), visits, ...moves) + 2 * NODE_PADDING;
}

/** The only edge out of a node needs no label. A fold, and a node with an edge in a bundle, have more than are drawn. */
function isChoice({ nodes, nodeCount, edges }: Diagram, edge: DiagramEdge): boolean {
  const source = nodes[edge.from];
  if (source.fold || source.isOrigin || source.marks !== undefined || edge.ends?.length) return true;
  const mayHaveHiddenRival = nodes.length < nodeCount && edge.nominal < 0.999 * source.nominal;
  return mayHaveHiddenRival || edges.some((other) => other !== edge && other.from === edge.from);
}

function labelOf(edge: DiagramEdge): string[] {
  return [observationsText(edge.observations), ...(edge.ends ?? []), visitsText(edge)];
}

/** The layout puts a loop's label below its node, or to the right. The loop turns just short of it. */
function loopTurn({ x, y, width, height }: Box, direction: Direction): Point {
  return direction === 'LR' ? { x, y: y - height / 2 - 2 } : { x: x - width / 2 - 2, y };
}

function boxOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box {
  return { x, y, width, height };
}
