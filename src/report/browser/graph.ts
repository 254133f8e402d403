import type { VisitGraph, Visits } from '../../model/explanation.js';
import { HEAD_LENGTH } from '../content/edge-routes.js';
import type { Diagram, DiagramEdge, DiagramNode } from '../content/graph-diagram.js';
import { mostVisits } from '../content/graph-excerpt.js';
import { fitGraph } from '../content/graph-fit.js';
import { foldsOf } from '../content/graph-folds.js';
import {
  BAR_WIDTH,
  LINE_HEIGHT,
  NODE_PADDING,
  visitsText,
  type Drawing,
  type PlacedEdge,
  type PlacedNode,
} from '../content/graph-layout.js';
import { omission } from '../content/phrases.js';
import { placeText } from '../content/verdict.js';
import { html, measurer, svg, type Child } from './dom.js';
import { editor } from './host.js';
import {
  barKey,
  barPair,
  button,
  caption,
  fold,
  heading,
  scroller,
  table,
  tableRow,
  type Column,
  type Switch,
} from './widgets.js';
import { zoomTools } from './zoom.js';

const FEW_NODES = 8;
const FEW_EDGES = 12;
/** Visits that grow by less than this share count as unchanged. */
const NOTABLE_RISE = 0.01;

const EDGE_COLUMNS: readonly Column[] = [
  ...['From', 'On observing', 'To'].map((title) => ({ title })),
  { title: 'Times taken', kind: 'number' },
];

export function drawGraph(
  whole: VisitGraph,
  isDiscounted: boolean,
  width: number,
  { allNodes, unfolds, allEdges }: Record<'allNodes' | 'unfolds' | 'allEdges', Switch>,
): Child[] {
  const measure = measurer(`600 13px ${getComputedStyle(document.body).fontFamily}`);
  const wanted = { isFolded: !unfolds.isOn, showsAll: allNodes.isOn };
  const { graph, diagram, columns, isLabelled } = fitGraph(whole, wanted, width, measure);
  const pictures = columns.map((drawing) => drawPicture(drawing, diagram));
  const edgesShown = columns.reduce((count, { edges }) => count + edges.length, 0);
  const omissions = [
    omission(graph.nodes.length, graph.nodeCount, 'nodes, which are the most visited ones'),
    omission(edgesShown, diagram.edges.length, 'arrows between them, which are the most used ones'),
  ].filter(Boolean);
  const box = scroller('The controller', html('div', { class: 'columns' }, ...pictures));
  const isLarge = diagram.nodes.length > FEW_NODES || columns.reduce((sum, drawing) => sum + drawing.width, 0) > width;
  const more = allNodes.isOn ? 'Show fewer nodes' : `Show ${whole.nodes.length} nodes`;
  return [
    heading(
      'h2',
      'Where the controller goes',
      foldsOf(graph).length > 0 &&
        button(unfolds.key, unfolds.isOn ? 'Fold the nodes' : 'Unfold the nodes', unfolds.flip),
      (graph !== whole || allNodes.isOn) && button(allNodes.key, more, allNodes.flip),
      isLarge && zoomTools(box, pictures),
    ),
    caption(
      `A box shows a node, its action, and the expected${isDiscounted ? ' discounted' : ''} number of visits, first in the nominal model and then under the witness. `,
      'The sign ▸ marks the start. A thicker arrow is taken more often, and a dashed red one is taken more often under the witness. ',
      diagram.nodes.some((node) => node.fold) &&
        'A stack of boxes stands for several similar nodes, and adds up their visits. ',
      diagram.nodes.some(({ isOrigin }) => isOrigin) &&
        'Edges that lead from many nodes back to one node are drawn as one arrow. ',
      barKey('nominal', 'witness'),
    ),
    box,
    columns.length > 1 && caption('Each column continues from the last node of the column before it.'),
    omissions.length > 0 && caption(omissions.join(' ')),
    ...(isLabelled ? [] : drawEdgeTable(diagram, allEdges)),
  ];
}

/** What the labels would say, where the drawing has no room for them. */
function drawEdgeTable({ nodes, edges }: Diagram, unfolded: Switch): Child[] {
  const ranked = edges.toSorted((first, second) => mostVisits(second) - mostVisits(first));
  const { shown, footer } = fold(
    ranked,
    { few: FEW_EDGES, total: edges.length, what: 'arrows, the most used first' },
    unfolded,
  );
  const rows = shown.map((edge) =>
    tableRow(EDGE_COLUMNS, [nodes[edge.from].name, conditionOf(edge), nodes[edge.to].name, visitsText(edge)]),
  );
  return [table('The edges of the controller', EDGE_COLUMNS, [html('tbody', {}, ...rows)]), footer];
}

function conditionOf({ observations, ends = [] }: DiagramEdge): string {
  return observations.join(', ') + (ends.length > 0 ? ` (${ends.join(' ')})` : '');
}

/** Bars and edges are drawn to the scale of the `whole` diagram. */
function drawPicture(drawing: Drawing, whole: Diagram): SVGElement {
  const busiestNode = Math.max(...whole.nodes.map(mostVisits));
  const busiestEdge = Math.max(...whole.edges.map(mostVisits));
  const nodes = drawing.nodes.map(({ node }) => node);
  return svg(
    'svg',
    { class: 'graph', width: drawing.width, viewBox: `0 0 ${drawing.width} ${drawing.height}` },
    ...drawing.nodes.map((node) => (node.node.isOrigin ? drawOrigin(node) : drawNode(node, busiestNode))),
    ...drawing.edges.map((edge) => drawEdge(edge, nodes, busiestEdge)),
    ...drawing.edges.map(drawLabel),
  );
}

function drawOrigin({ name, x, y, width, height }: PlacedNode): SVGElement {
  return svg(
    'g',
    { class: 'origin', transform: `translate(${x} ${y})` },
    svg('rect', { x: -width / 2, y: -height / 2, width, height, rx: height / 2 }),
    svg('text', { y: 4 }, name),
  );
}

function drawNode({ node, name, action, x, y, width, height }: PlacedNode, busiest: number): SVGElement {
  const { place } = node;
  const isLink = editor !== undefined && place !== undefined;
  const facts = [
    `${node.name}: ${node.action}`,
    node.start && 'start',
    `visits ${visitsText(node)}`,
    place && placeText(place),
  ];
  const element = svg(
    'g',
    {
      class: node.start ? 'node start' : 'node',
      transform: `translate(${x - width / 2} ${y - height / 2})`,
      role: isLink ? 'button' : 'img',
      tabindex: 0,
      'data-key': `node ${node.name}`,
    },
    svg('title', {}, facts.filter(Boolean).join('\n')),
    node.fold && svg('rect', { class: 'box', x: 4, y: -4, width, height, rx: 6 }),
    svg('rect', { class: 'box', width, height, rx: 6 }),
    svg('text', { class: 'name', x: NODE_PADDING, y: 17 }, name),
    svg('text', { x: NODE_PADDING, y: 32 }, action),
    ...(node.fold?.moves ?? []).map((move, at) =>
      svg('text', { class: 'move', x: NODE_PADDING, y: 46 + at * LINE_HEIGHT }, move),
    ),
    svg('text', { class: 'visits', x: NODE_PADDING, y: height - 9 }, visitsText(node)),
    svg(
      'g',
      { transform: `translate(${width - NODE_PADDING - BAR_WIDTH} ${height - 19})` },
      ...barPair(node.nominal / busiest, node.isTrap ? 1 : node.worst / busiest, BAR_WIDTH),
    ),
  );
  if (isLink) {
    const reveal = (): void => editor?.postMessage({ type: 'reveal', place });
    element.addEventListener('click', reveal);
    element.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      reveal();
    });
  }
  return element;
}

function drawEdge({ edge, path, tip, angle }: PlacedEdge, nodes: readonly DiagramNode[], busiest: number): SVGElement {
  const thickness = 0.8 + 2.4 * (mostVisits(edge) / busiest || 0);
  const wing = 2.6 + thickness / 2;
  const title = `${nodes[edge.from].name} to ${nodes[edge.to].name} on ${conditionOf(edge)}`;
  return svg(
    'g',
    { class: rises(edge) ? 'edge rises' : 'edge' },
    svg('title', {}, `${title}\nvisits ${visitsText(edge)}`),
    svg('path', { class: 'shaft', d: path, 'stroke-width': thickness }),
    svg('path', {
      d: `M0 0L${-HEAD_LENGTH} ${wing}V${-wing}Z`,
      transform: `translate(${tip.x} ${tip.y}) rotate(${angle})`,
    }),
  );
}

function drawLabel({ edge, label, labelBox: { x, y, width, height } }: PlacedEdge): Child {
  if (label.length === 0) return undefined;
  return svg(
    'g',
    { class: rises(edge) ? 'label rises' : 'label', transform: `translate(${x} ${y - height / 2})` },
    svg('rect', { x: -width / 2, width, height, rx: 4 }),
    ...label.map((line, index) => svg('text', { y: (index + 0.8) * LINE_HEIGHT }, line)),
  );
}

function rises({ nominal, worst, isTrap }: Visits): boolean {
  return isTrap || worst > (1 + NOTABLE_RISE) * nominal;
}
