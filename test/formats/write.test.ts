import { expect, test } from 'vitest';
import { readPolicy } from '../../src/formats/read-policy.js';
import { writeCassandra } from '../../src/formats/write/cassandra.js';
import { writeDot } from '../../src/formats/write/dot.js';
import type { Written } from '../../src/formats/write/output.js';
import { writePolicyGraph } from '../../src/formats/write/policy-graph.js';
import { NO_EDGE } from '../../src/model/controller.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import type { PolicyGraph } from '../../src/model/policy.js';
import { UNATTENDED } from '../unattended.js';
import { at, denseRow, evaluate, expectRefusal, fixtureModel, folder, model } from './support.js';

const TIGER = fixtureModel('paper/tiger.pomdp').pomdp;
const BASE = fixtureModel('probes/base.pomdp').pomdp;
const DOOR = fixtureModel('formats/door.pomdpx').pomdp;
const CONTROLLER = {
  name: 'C',
  nodes: ['a', 'b'],
  actions: Int32Array.of(0, 2),
  next: Int32Array.of(1, NO_EDGE, 0, 0),
  start: 1,
};
const messages = ({ warnings }: Written) => warnings.map(({ message }) => message).join('\n');

test.each([
  'paper/tiger',
  'paper/cancer',
  'paper/parts-1',
  'traps/paid-on-reading',
  'traps/tiny-rewards',
  'traps/huge-rewards',
])('%s comes back from .pomdp to the last bit', (path) => {
  const { pomdp } = fixtureModel(`${path}.pomdp`);
  const written = writeCassandra(pomdp);
  const { states, rewards, ...tables } = model(written.text, `${pomdp.name}.pomdp`).pomdp;
  expect(pomdp).toMatchObject(tables);
  expect(states.at(1)).toBe(pomdp.states.at(1));
  rewards.forEach((reward, row) =>
    expect(Math.abs(reward - pomdp.rewards[row])).toBeLessThanOrEqual(1e-15 * Math.abs(reward)),
  );
  expect(messages(written)).toMatch(pomdp.discount === 1 ? /^SARSOP will refuse/ : /^$/);
});

test('costs become negative rewards, which both solvers maximise', () => {
  const written = writeCassandra(fixtureModel('probes/cost-two-actions.pomdp').pomdp);
  const { pomdp } = model(written.text);
  expect([pomdp.objective, pomdp.rewards[0], pomdp.rewards[1]]).toEqual(['reward', -1, -10]);
  expect(messages(written)).toMatch(/negative rewards/);
});

test('a terminal state absorbs, and pays nothing', () => {
  // The run goes c, a, c, ..., paying 4, 1, 4, ...; it now ends on reaching a.
  const written = writeCassandra({ ...fixtureModel('probes/reset.pomdp').pomdp, terminal: Uint8Array.of(1, 0, 0) });
  const { pomdp } = model(written.text);
  expect(denseRow(pomdp.transitions, 0, 3)).toEqual([1, 0, 0]);
  expect(evaluate(pomdp)).toBe(4);
  expect(messages(written)).toMatch(/terminal/);
});

test('a factored model keeps its value, and says what became of its fully observed variables', () => {
  const written = writeCassandra(DOOR);
  // Knocking for ever costs 1 a step, and 4 more on a rattle: 0.75 * 0.1 + 0.25 * 0.7 of the time.
  expect(evaluate(model(written.text).pomdp)).toBeCloseTo(2 * (-1 - 4 * 0.25), 12);
  expect(messages(written)).toMatch(/fully observed/);
});

test('names become legal and stay distinct', () => {
  const written = writeCassandra({
    ...BASE,
    states: ['x=1, y', 'x_1_y', '1 é\n#'],
    actions: ['reset'],
    observations: ['δ', 'ε'],
  });
  expect(written.text).toContain('states: x_1_y_0 x_1_y s_1_e\nactions: a_reset\nobservations: o_ o__1\n');
  expect(written.warnings).toHaveLength(3);
  expect(evaluate(model(written.text).pomdp)).toBeCloseTo(14 / 3, 12);
});

test('no number is a bare integer, which solvers would wrap, and a missing discount is pointed out', () => {
  const written = writeCassandra({ ...BASE, discount: undefined, rewards: Float64Array.of(5e9, -1e21, 1e-7) });
  expect(written.text.match(/(?<=\* : \* ).*/g)).toEqual(['5000000000.0', '-1.0e+21', '1.0e-7']);
  expect(messages(written)).toMatch(/no discount/);
});

test('a file too large to read back is refused', () => {
  expectRefusal(() => writeCassandra(TIGER, { ...DEFAULT_LIMITS, fileSize: 200 }), /limit\/exceeded: .*fileSize/);
});

test('a policy graph keeps its missing edges, and says where it starts', () => {
  const written = writePolicyGraph(CONTROLLER, TIGER);
  expect(written.text).toBe('0 0  1 -\n1 2  0 0\n');
  expect(messages(written)).toMatch(/--start 1/);
  const { graph } = readPolicy(at('C.pg'), TIGER, folder({ 'C.pg': written.text }), UNATTENDED) as PolicyGraph;
  expect(graph.next).toEqual(CONTROLLER.next);
});

test('a start that depends on the first state is drawn, and is reported where it is lost', () => {
  const controller = {
    ...CONTROLLER,
    actions: Int32Array.of(0, 1),
    next: new Int32Array(12),
    startByVisible: Int32Array.of(1, 1, 0),
  };
  expect(writeDot(controller, DOOR).text).toContain('  start -> n1;\n  start -> n0 [label="yard"];\n');
  expect(messages(writePolicyGraph(controller, DOOR))).toMatch(/Only one start node/);
});

test('names stay text in a drawing', () => {
  const pomdp = { ...TIGER, actions: ['\\N', '', 'open'], observations: ['&lt;', 'right'] };
  const { text } = writeDot({ ...CONTROLLER, nodes: ['"]; x [\n', 'b'] }, pomdp);
  expect(text.split('\n').slice(5, -2)).toEqual([
    String.raw`  n0 [label="\"]; x [ \n\\N"];`,
    '  n0 -> n1 [label="&amp;lt;"];',
    String.raw`  n1 [label="b\nopen"];`,
    '  n1 -> n0 [label="(any)"];',
  ]);
});
