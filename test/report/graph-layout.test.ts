import { describe, expect, test } from 'vitest';
import type { Box } from '../../src/report/content/edge-routes.js';
import { coreOf } from '../../src/report/content/graph-excerpt.js';
import { layOut } from '../../src/report/content/graph-layout.js';
import { denseGraph, explanation } from './samples.js';

const measure = (text: string) => 7 * text.length;

/** 0 on the border, negative inside. */
function distance(box: Box, { x, y }: { x: number; y: number }) {
  return Math.max(Math.abs(x - box.x) - box.width / 2, Math.abs(y - box.y) - box.height / 2);
}

describe.each(['LR', 'TB'] as const)('laid out %s', (direction) => {
  test('each edge, loops too, runs from the border of its source to the border of its target', () => {
    const { nodes, edges } = layOut(explanation().graph, direction, measure);
    expect(edges).toHaveLength(3);
    for (const { edge, path, tip } of edges) {
      const [x, y] = path.slice(1).split(/[ C]/).map(Number);
      expect(path).not.toMatch(/NaN|Infinity/);
      expect(distance(nodes[edge.from], { x, y })).toBeCloseTo(0);
      expect(distance(nodes[edge.to], tip)).toBeCloseTo(0);
    }
  });

  test('a dense graph keeps few edges, but a way into every node', () => {
    const { edges } = layOut(denseGraph(), direction, measure);
    expect(edges).toHaveLength(80);
    expect(new Set(edges.filter(({ edge }) => edge.from !== edge.to).map(({ edge }) => edge.to)).size).toBe(40);
  });
});

test('the core of a crowded graph is its start and its busiest nodes, joined as before', () => {
  const dense = denseGraph();
  const { nodes, edges } = coreOf(
    { ...dense, nodes: dense.nodes.map((node) => ({ ...node, start: node.name === 'n39' })) },
    12,
  );
  expect(nodes.map(({ name }) => name).join(' ')).toBe('n39 n0 n1 n2 n3 n4 n5 n6 n7 n8 n9 n10');
  expect(edges).toHaveLength(12 * 12);
  for (const { to, observations } of edges) expect(observations).toEqual([nodes[to].name.replace('n', 'o')]);
});

test('only the edges of a node with a choice are labelled', () => {
  const { edges } = layOut(explanation().graph, 'LR', measure);
  expect(Object.fromEntries(edges.map(({ edge, label }) => [`${edge.from}${edge.to}`, label]))).toEqual({
    '00': ['clear', '4 → 2'],
    '01': ['shut', '8 → 9'],
    '10': [],
  });
});
