import { expect, test } from 'vitest';
import { policyFiles, readPolicy } from '../../src/formats/read-policy.js';
import { NO_EDGE } from '../../src/model/controller.js';
import type { AlphaPolicy, PolicyGraph } from '../../src/model/policy.js';
import { UNATTENDED } from '../unattended.js';
import { at, evaluate, expectRefusal, fixture, fixtureModel, folder } from './support.js';

const TIGER = fixtureModel('paper/tiger.pomdp').pomdp;
const DOOR = fixtureModel('formats/door.pomdpx').pomdp;
const SARSOP = fixture('formats/door.policy');

/** Reads the first of the files. */
const read = (files: Record<string, string>, pomdp = TIGER) =>
  readPolicy(at(Object.keys(files)[0]), pomdp, folder(files), UNATTENDED);

test("the paper's Tiger controller has its published value", () => {
  const { graph, startCandidates } = read({ 'tiger.pg': fixture('paper/tiger.pg') }) as PolicyGraph;
  expect(evaluate(TIGER, graph, 700)).toBeCloseTo(19.3713683749, 8);
  expect(startCandidates).toEqual([...graph.nodes.keys()]);
});

test('a graph may list its nodes in any order, and mark impossible observations', () => {
  const { graph, companion } = read({ 'p.pg': '1 2  0 X\r\n\r\n0 0\t- 1' }) as PolicyGraph;
  expect(graph).toEqual({
    name: 'p',
    nodes: ['n0', 'n1'],
    actions: Int32Array.of(0, 2),
    next: Int32Array.of(NO_EDGE, 1, 0, NO_EDGE),
  });
  expect(companion).toBeUndefined();
});

test('a graph carries the vectors beside it, whatever the case of their extension', () => {
  const files = { 'p.PG': '0 0 1 1\n1 2 0 0', 'p.Alpha': '0\n1.5 -2\n\n2\n3 4\n', 'P.alpha': '', 'other.alpha': '' };
  expect((read(files) as PolicyGraph).companion).toEqual({
    file: at('p.Alpha'),
    vectors: [
      { action: 0, visible: 0, values: Float64Array.of(1.5, -2) },
      { action: 2, visible: 0, values: Float64Array.of(3, 4) },
    ],
  });
  expect(policyFiles(at('p.PG'), folder(files))).toEqual([at('p.PG'), at('p.Alpha')]);
});

test('a series becomes one graph, from its highest number down', () => {
  const files = {
    'p.pg3': '0 0 0 1',
    'p.pg2': '0 1 1 -\n1 2 0 0',
    'p.PG1': '0 0 9 9\n1 1 0 0',
    'p.pg4': '',
    'p.alpha': '',
  };
  const { graph, horizon, startCandidates } = read(files) as PolicyGraph;
  expect([horizon, startCandidates, [...graph.actions]]).toEqual([3, [0], [0, 1, 2, 0, 1]]);
  expect([...graph.next]).toEqual([1, 2, 4, NO_EDGE, 3, 3, NO_EDGE, NO_EDGE, NO_EDGE, NO_EDGE]);
  expect(policyFiles(at('p.pg3'), folder(files))).toEqual(['p.pg3', 'p.pg2', 'p.PG1'].map(at));
});

test.each(['1\n-1 2.5\n\n0\n3 4\n\n', '1\n-1 2.5\n0\n3 4', '1 -1 2.5\n0 3 4', '1\n-1\n2.5\n0\n3.0\n4.0'])(
  'reads the vectors %j',
  (text) => {
    const { vectors, slotOfState } = read({ 'p.alpha': text }) as AlphaPolicy;
    expect(vectors.map(({ action, values }) => [action, ...values])).toEqual([
      [1, -1, 2.5],
      [0, 3, 4],
    ]);
    expect([...slotOfState]).toEqual([0, 1]);
  },
);

test("SARSOP's dense and sparse vectors line up with the reachable states", () => {
  expect(read({ 'door.policy': SARSOP }, DOOR)).toEqual({
    kind: 'vectors',
    name: 'door',
    vectors: [
      { action: 1, visible: 0, values: Float64Array.of(-4, 12.5, -4) },
      { action: 0, visible: 2, values: Float64Array.of(-10, 0, 16) },
    ],
    slotOfState: Int32Array.of(1, 2, 2),
    diagnostics: [],
  });
});

test('a SARSOP policy for a cost model comes with a warning', () => {
  const { diagnostics } = read({ 'door.policy': SARSOP }, { ...DOOR, objective: 'cost' });
  expect(diagnostics).toMatchObject([{ code: 'policy/cost-maximised', severity: 'warning' }]);
});

test.each([
  [{ 'p.pg': '' }, /^1 format\/syntax: .*file ends/],
  [{ 'p.pg': '0 0 0 0\n1 0 0 0 0' }, /^2 policy\/size: .*3 successors, but the model has 2 observations/],
  [{ 'p.pg': '0 3 0 0' }, /^1 policy\/size: .*action 3, but the model has 3 actions/],
  [{ 'p.pg': '0 0 0 0\n1 0 2 0' }, /^2 policy\/not-closed: .*finite-horizon/],
  [{ 'p.pg': '0 0 0 4294967296' }, /^1 format\/syntax/],
  [{ 'p.pg': '0 0 -2 -2' }, /^1 format\/syntax: .*'-2'/],
  [{ 'p.pg': '1 0 1 1' }, /^1 format\/syntax: .*from 0/],
  [{ 'p.pg': '0 0 0 0\n0 0 0 0' }, /^2 format\/duplicate/],
  [
    { 'p.pg': '0 0 0 0', 'p.alpha': '0\n1 2\n0\n1 2' },
    /^1 policy\/size: .*1 node, but there are 2 vectors in 'p.alpha'/,
  ],
  [{ 'p.pg': '0 0 0 0', 'p.alpha': '1\n1 2' }, /^1 policy\/size: .*action 0, but its vector has action 1/],
  [{ 'p.pg3': '0 0 0 0', 'p.pg2': '0 0 0 0' }, /policy\/not-closed: .*'p.pg1' is not in the same folder/],
  [{ 'p.pg2': '0 0 0 1', 'p.pg1': '0 0 0 0' }, /^1 policy\/not-closed: .*'p.pg1' has 1 node/],
  [{ 'p.alpha': '0\n1 2 0 1 2\n' }, /^2 policy\/size: .*5 values, but the model has 2 states/],
  [{ 'p.alpha': '0\n1.5\n\n0\n2.5\n\n1\n3.5' }, /^2 policy\/size: .*1 value, but/],
  [{ 'p.policy': '# planes\n{\n policyType => "MaxPlanesLowerBound"' }, /^3 format\/syntax: .*file ends/],
  [{ 'p.policy': SARSOP }, /^3 policy\/size: .*3 fully observed values/],
  [{ 'p.txt': '' }, /format\/unknown/],
])('refuses %j', (files, pattern) => expectRefusal(() => read(files), pattern));

test.each([
  ['vectorLength="3"', 'vectorLength="4"', /^3 policy\/size: .*4 values, but the model has 3 hidden states/],
  ['numVectors="2"', 'numVectors="3"', /^3 format\/syntax: numVectors/],
  ['12.5 ', '', /^4 policy\/size: .*2 values/],
  ['action="1"', 'action="2"', /^4 policy\/size: .*2 actions/],
  ['obsValue="2"', 'obsValue="3"', /^5 format\/syntax: obsValue/],
  ['2 16', '3 16', /^5 format\/syntax: .*from 0 to 2/],
  ['2 16', '0 16', /^5 format\/duplicate/],
])('refuses a SARSOP policy with %s changed to %j', (old, changed, pattern) => {
  expectRefusal(() => read({ 'door.policy': SARSOP.replace(old, changed) }, DOOR), pattern);
});

const ZMDP = `{ policyType => "MaxPlanesLowerBound", numPlanes => 2, planes => [ # Two.
  { action => 1, numEntries => 2, entries => [ 1, -2.5e1, 0, 3 ] },
  { action => 0, numEntries => 1, entries => [ 1, 4 ] }
] }`;

test("ZMDP's planes promise nothing of the states that they leave out", () => {
  expect((read({ 'p.policy': ZMDP }) as AlphaPolicy).vectors).toEqual([
    { action: 1, visible: 0, values: Float64Array.of(3, -25) },
    { action: 0, visible: 0, values: Float64Array.of(-Infinity, 4) },
  ]);
});

test("early SARSOP's planes name their fully observed value", () => {
  const text = ZMDP.replace('Bound', 'BoundWithObservedState').replaceAll(
    'numEntries',
    'observed state val => 2, numEntries',
  );
  expect((read({ 'p.policy': text }, DOOR) as AlphaPolicy).vectors).toMatchObject([{ visible: 2 }, { visible: 2 }]);
  expectRefusal(() => read({ 'p.policy': text }), /^2 policy\/size: .*fully observed value 2/);
  expectRefusal(() => read({ 'p.policy': ZMDP }, DOOR), /^2 policy\/size: .*without fully observed/);
});

test.each([
  ['MaxPlanes', 'Point', /^1 format\/unsupported: .*PointLowerBound/],
  ['numPlanes => 2', 'numPlanes => 3', /^1 format\/syntax: numPlanes is 3, but the list holds 2/],
  ['action => 1', 'action => 3', /^2 policy\/size: .*3 actions/],
  ['1, 4', '2, 4', /^3 policy\/size: .*state 2, but the model has 2 states/],
  ['0, 3', '1, 3', /^2 format\/duplicate/],
  ['1, 4', '1, 4,5', /^3 policy\/size: .*state 5/],
  ['1, 4', '1, nan', /^3 format\/syntax: .*must be finite/],
  ['\n] }', '\n] } }', /^4 format\/syntax: .*the end of the file/],
])('refuses a ZMDP policy with %j changed to %j', (old, changed, pattern) => {
  expectRefusal(() => read({ 'p.policy': ZMDP.replace(old, changed) }), pattern);
});
