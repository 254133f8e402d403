import { expect, test } from 'vitest';
import { familiesOf, findChains } from '../../src/model/chains.js';

/** Each node is its action, and then its targets. */
const chainsOf = (...nodes: number[][]) =>
  findChains({ actions: nodes.map(([action]) => action), next: nodes.flatMap(([, ...targets]) => targets) });

test('a chain is found from any of its nodes, and ends where the action changes', () => {
  expect(chainsOf([0, 3, 1], [0, 3, 4], [0, 3, 0], [0, 3, 2], [1, 3, 5], [1, 3, 6], [2, 3, 6])).toEqual([
    { nodes: [3, 2, 0, 1], isTwoWay: false },
    { nodes: [4, 5], isTwoWay: false },
  ]);
});

test('a chain may count both ways, and wait', () => {
  expect(chainsOf([0, 1, 2, 0], [0, 3, 0, 1], [0, 0, 4, 2], [1, 0, 0, 0], [2, 0, 0, 0])).toEqual([
    { nodes: [2, 0, 1], isTwoWay: true },
  ]);
});

test('nodes whose other edges differ are no chain, and missing edges are alike', () => {
  expect(chainsOf([0, 1, 2], [0, 2, 3], [1, 2, 2], [2, 3, 3])).toEqual([]);
  expect(chainsOf([0, 1, -1], [0, 2, -1], [1, -1, -1])).toEqual([{ nodes: [0, 1], isTwoWay: false }]);
});

test('a ring has each node once', () => {
  expect(chainsOf([0, 1], [0, 2], [0, 0])).toEqual([{ nodes: [0, 1, 2], isTwoWay: false }]);
});

test('names make a family only if one line could declare them', () => {
  const names = ['a[0]', 'gap[1]', 'a[-1]', 'gap[3]', 'bare', 'bare[1]', 'two[0][1]', 'zero[01]', 'a[1]'];
  expect(familiesOf(names)).toEqual([{ name: 'a', low: -1, nodes: [2, 0, 8] }]);
});
