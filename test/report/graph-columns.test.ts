import { expect, test } from 'vitest';
import { columnsOf } from '../../src/report/content/graph-columns.js';

const DEPTHS = [0, 1, 2, 3, 4, 5, 6];

function columns(furtherEdges, count) {
  const edges = [...DEPTHS.slice(1).map((to) => [to - 1, to]), ...furtherEdges].map(([from, to]) => ({ from, to }));
  const parts = columnsOf({ nodes: DEPTHS.map((name) => ({ name })), nodeCount: 7, edges }, DEPTHS, count);
  expect(parts.flatMap((part) => part.edges)).toHaveLength(edges.length);
  return parts.map(({ nodes }) => nodes.map(({ name }) => name).join(''));
}

test('a chain is cut evenly, and each part starts where the last ended', () => {
  expect(columns([], 3)).toEqual(['012', '234', '456']);
  expect(columns([], 1)).toEqual(['0123456']);
});

test('no cut loses an edge', () => {
  expect(columns([[1, 4]], 2)).toEqual(['01234', '456']);
  expect(columns([[6, 0]], 3)).toEqual(['0123456']);
});
