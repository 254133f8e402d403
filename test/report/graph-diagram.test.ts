import { expect, test } from 'vitest';
import { diagramOf } from '../../src/report/content/graph-diagram.js';
import { fitGraph, LEAST_SCALE } from '../../src/report/content/graph-fit.js';
import { foldsOf } from '../../src/report/content/graph-folds.js';
import { chainGraph, denseGraph, explanation } from './samples.js';

const folded = (graph) => diagramOf(graph, foldsOf(graph));
const arrowsOf = ({ nodes, edges }) =>
  edges.map(({ from, to, observations, ends, nominal }) =>
    [nodes[from].name, nodes[to].name, ...observations, ...ends, nominal].join(' | '),
  );

test('families become boxes that add up their visits, and the way back is one arrow', () => {
  const diagram = folded(chainGraph());
  expect(diagram.nodes.map(({ name, nominal, fold }) => [name, nominal, fold?.moves])).toEqual([
    ['guard[1..10]', 10, ['starts at guard[1]', 'unseen → next node']],
    ['search[1..2]', 2, ['unseen → next node']],
    ['stop', 1, undefined],
    ['from every node', 6.5, undefined],
  ]);
  expect(arrowsOf(diagram)).toEqual([
    'guard[1..10] | search[1..2] | unseen | from guard[10] | to search[1] | 0.5',
    'search[1..2] | stop | unseen | from search[2] | 0.5',
    'stop | stop | unseen | 0.5',
    'from every node | guard[1..10] | seen | to guard[1] | 6.5',
  ]);
});

test('a chain is found without the help of names, but two nodes make none', () => {
  expect(foldsOf(chainGraph((_, at) => `n${at}`))).toEqual([{ name: 'n0 … n9', nodes: [...Array(10).keys()] }]);
});

test('a family is cut where its action changes, and a small graph is not folded', () => {
  const graph = chainGraph((_, at) => `step[${at}]`);
  expect(foldsOf(graph).map(({ name }) => name)).toEqual(['step[0..9]', 'step[10..11]']);
  expect(foldsOf(explanation().graph)).toEqual([]);
});

test('a family whose action differs only in its index is one box, which names no single action', () => {
  const graph = chainGraph();
  const nodes = graph.nodes.map((node, at) => (at < 10 ? { ...node, action: `check[${at}]` } : node));
  expect(folded({ ...graph, nodes }).nodes[0]).toMatchObject({ name: 'guard[1..10]', action: 'check[…]' });
});

test('an arrow claims no node that lacks its edge', () => {
  const graph = chainGraph();
  const without = (node) => ({ ...graph, edges: graph.edges.filter(({ from, to }) => from !== node || to !== 0) });
  const { nodes } = diagramOf(without(12), []);
  expect(nodes.filter(({ marks }) => marks === '†')).toHaveLength(12);
  expect([nodes[12].marks, nodes[13].name]).toEqual([undefined, 'from every † node']);
  const diagram = folded(without(11));
  expect(diagram.nodes[1].marks).toBeUndefined();
  expect(arrowsOf(diagram)).toContain('search[1..2] | guard[1..10] | seen | from search[1] | to guard[1] | 0.5');
});

test('a move that only some nodes of a box have says so', () => {
  const graph = chainGraph();
  const edges = graph.edges.filter(({ from, to }) => to !== 0 || from === 3 || from === 4);
  expect(folded({ ...graph, edges }).nodes[0].fold.moves).toContain('seen → guard[1] (2 nodes)');
});

test.each([480, 1040])('a crowded graph is cut down until it can be read at %i pixels', (width) => {
  const { columns } = fitGraph(denseGraph(), { isFolded: true, showsAll: false }, width, (text) => 7 * text.length);
  expect(LEAST_SCALE * columns.reduce((sum, column) => sum + column.width, 0)).toBeLessThanOrEqual(width);
});
