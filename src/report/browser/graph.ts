import type { VisitedNode, VisitGraph, Visits } from '../../model/explanation.js';
import { HEAD_LENGTH } from '../content/edge-routes.js';
import { columnsOf } from '../content/graph-columns.js';
import { coreOf, mostVisits } from '../content/graph-excerpt.js';
import {
  BAR_WIDTH,
  layOut,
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
import { barKey, barPair, button, caption, heading, scroller, type Switch } from './widgets.js';
import { zoomTools } from './zoom.js';

/** A graph shrinks this far to fit the page; past that it scrolls. */
const LEAST_SCALE = 0.75;
const COLUMN_HEIGHT = 500;
const FEW_NODES = 8;
/** Visits that grow by less than this share count as unchanged. */
const NOTABLE_RISE = 0.01;

export function drawGraph(whole: VisitGraph, isDiscounted: boolean, width: number, unfolded: Switch): Child[] {
  const core = coreOf(whole);
  const graph = unfolded.isOn ? whole : core;
  const more = unfolded.isOn ? 'Show fewer nodes' : `Show ${whole.nodes.length} nodes`;
  const columns = bestDrawings(graph, width);
  const pictures = columns.map((drawing) => drawPicture(drawing, graph));
  const edgesShown = columns.reduce((count, { edges }) => count + edges.length, 0);
  const omissions = [
    omission(graph.nodes.length, graph.nodeCount, 'nodes, the most visited'),
    omission(edgesShown, graph.edges.length, 'edges between them, the busiest'),
  ].filter(Boolean);
  const box = scroller('The controller', html('div', { class: 'columns' }, ...pictures));
  const isLarge = graph.nodes.length > FEW_NODES || columns.reduce((sum, drawing) => sum + drawing.width, 0) > width;
  return [
    heading(
      'h2',
      'Where the controller goes',
      isLarge && zoomTools(box, pictures),
      core !== whole && button(unfolded.key, more, unfolded.flip),
    ),
    caption(
      `Each node's action and expected${isDiscounted ? ', discounted' : ''} visits, nominal → worst case; ▸ marks the start. `,
      'A thicker edge is busier, and one that the witness makes busier is dashed. ',
      barKey('nominal', 'worst case'),
    ),
    box,
    columns.length > 1 && caption('Each column goes on from the last node of the one before.'),
    omissions.length > 0 && caption(omissions.join(' ')),
  ];
}

/** Left to right where that fits; otherwise the way that needs less scrolling, and downward in as many columns as fit. */
function bestDrawings(graph: VisitGraph, width: number): Drawing[] {
  const measure = measurer(`600 13px ${getComputedStyle(document.body).fontFamily}`);
  const across = layOut(graph, 'LR', measure);
  if (LEAST_SCALE * across.width <= width) return [across];
  const down = layOut(graph, 'TB', measure);
  if (down.width >= across.width) return [across];
  const count = Math.min(Math.floor(width / down.width), Math.ceil(down.height / COLUMN_HEIGHT));
  const columns = columnsOf(
    graph,
    down.nodes.map(({ y }) => y),
    count,
  );
  return columns.length > 1 ? columns.map((column) => layOut(column, 'TB', measure)) : [down];
}

/** Bars and edges are drawn to the scale of the `whole` graph. */
function drawPicture(drawing: Drawing, whole: VisitGraph): SVGElement {
  const busiestNode = Math.max(...whole.nodes.map(mostVisits));
  const busiestEdge = Math.max(...whole.edges.map(mostVisits));
  const nodes = drawing.nodes.map(({ node }) => node);
  const picture = svg(
    'svg',
    { class: 'graph', width: drawing.width, viewBox: `0 0 ${drawing.width} ${drawing.height}` },
    ...drawing.edges.map((edge) => drawEdge(edge, nodes, busiestEdge)),
    ...drawing.edges.map(drawLabel),
    ...drawing.nodes.map((node) => drawNode(node, busiestNode)),
  );
  picture.style.setProperty('--least-width', `${LEAST_SCALE * drawing.width}px`);
  return picture;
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
    svg('rect', { class: 'box', width, height, rx: 6 }),
    svg('text', { class: 'name', x: NODE_PADDING, y: 17 }, name),
    svg('text', { x: NODE_PADDING, y: 32 }, action),
    svg('text', { class: 'visits', x: NODE_PADDING, y: 49 }, visitsText(node)),
    svg(
      'g',
      { transform: `translate(${width - NODE_PADDING - BAR_WIDTH} 39)` },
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

function drawEdge({ edge, path, tip, angle }: PlacedEdge, nodes: readonly VisitedNode[], busiest: number): SVGElement {
  const thickness = 0.8 + 2.4 * (mostVisits(edge) / busiest || 0);
  const wing = 2.6 + thickness / 2;
  const title = `${nodes[edge.from].name} to ${nodes[edge.to].name} on ${edge.observations.join(', ')}`;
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
