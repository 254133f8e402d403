import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Cancelled, DEFAULT_LIMITS } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { compile, controlled, entries, factored, flat, marked, open, rowOf } from './check.js';

const example = (name: string) => readFileSync(`examples/${name}.leeway`, 'utf8');

describe('the examples, against hand calculation', () => {
  test('tiger', async () => {
    const { pomdp, controller, model } = await compile(example('tiger'));
    expect(entries(pomdp.initial, 0, pomdp.states)).toEqual({ left: 0.5, right: 0.5 });
    expect(rowOf(pomdp, 'right', 'listen')).toMatchObject({
      next: { right: 1 },
      seen: { hear_left: 0.15, hear_right: 0.85 },
    });
    expect([...pomdp.rewards]).toEqual([-1, -100, 10, -1, 10, -100]);
    expect([...controller().controller.actions]).toEqual([0, 0, 0, 2, 1]);
    expect([...controller().controller.next]).toEqual([1, 2, 3, 0, 0, 4, 0, 0, 0, 0]);
    expect(marked(example('tiger'), { place: model.rowPlace('sensor', 3) })).toContain('«observe listen when right»');
  });

  test('cancer', async () => {
    const { pomdp } = await compile(example('cancer'));
    expect([...pomdp.terminal!]).toEqual([0, 0, 0, 1]);
    expect(rowOf(pomdp, 'healthy', 'treat').next).toEqual({ healthy: 0.98, in_situ: 0.02 });
    expect(rowOf(pomdp, 'invasive', 'test')).toMatchObject({ next: { invasive: 0.4, dead: 0.6 }, reward: 0.8 });
    expect(rowOf(pomdp, 'dead', 'wait')).toEqual({ row: 9, next: {}, seen: {}, reward: 0 });
  });

  test('rock sample', async () => {
    const { pomdp } = await compile(example('rock-sample'), { n: '2' });
    const state = (x: number, y: number, first: boolean) => `x=${x}, y=${y}, good[0]=${first}, good[1]=false`;
    expect(pomdp.states.length).toBe(3 * 2 * 4);
    expect(rowOf(pomdp, state(0, 0, true), 'sample')).toMatchObject({ next: { [state(0, 0, false)]: 1 }, reward: 10 });
    expect(rowOf(pomdp, state(0, 0, true), 'check[0]').seen).toEqual({ looks_good: 1 });
    expect(rowOf(pomdp, state(0, 0, true), 'check[1]').seen.looks_bad).toBeCloseTo(
      (1 + 2 ** (-Math.SQRT2 / 20)) / 2,
      11,
    );
  });

  test('patrol', async () => {
    const { pomdp, controller } = await compile(example('patrol'), { size: '4' });
    expect(rowOf(pomdp, 'x=0, y=3', 'move[0]')).toMatchObject({
      next: { 'x=0, y=0': 0.85, 'x=1, y=3': 0.05, 'x=0, y=2': 0.05, 'x=3, y=3': 0.05 },
      seen: { 'bearing[0]': 0.1, 'bearing[1]': 0.7, 'bearing[2]': 0.1, 'bearing[3]': 0.1 },
      reward: 0.25,
    });
    const { nodes, next } = controller().controller;
    const targets = (node: string) =>
      [...next.slice(nodes.indexOf(node) * 4).slice(0, 4)].map((target) => nodes[target]);
    expect(targets('go[1][0]')).toEqual(['go[0][0]', 'go[1][1]', 'go[2][0]', 'go[3][0]']);
    expect(targets('go[1][2]')).toEqual(['go[1][1]', 'go[1][2]', 'go[1][1]', 'go[1][1]']);
  });
});

test.each([
  ['1 + 2 * 3 - 4 - 1', 2],
  ['7 / 2 / 2', 1.75],
  ['-x ^ 2', -4],
  ['x ^ 3 ^ 2', 512],
  ['x ^ -1', 0.5],
  ['mod(-x - 5, 3) + 10 * mod(-7, -3)', 22],
  ['div(-7, x)', -4],
  ['clamp(9, 0, x) + round(2.5) + ceil(0.1) + sign(-x)', 5],
  ['if not x == 1 and x < 2 or x >= 3 then 1 else 0', 0],
  ['if x == 2 or x == 0 and false then 1 else 0', 1],
  ['sum(for i in 1..4 when i != x: i)', 8],
  ['sum(for i in 0..x: for j in 0..i - 1: 10 * i + j)', 51],
  ['product(1, x, for i in 3..4: i)', 24],
  ['max(table) - min(for i in 0..1: table[i][x])', 3],
  ['count(for i in 0..5: i < x) + length(table)', 4],
  ['if forall(for i in 0..x: i < 3) and not exists(for i in 0..1: i == x) then 1 else 0', 1],
  ['squares[x + 1]', 9],
  ['twice(twice(x + 1) + twice(x + 2))', 28],
  ['1e-7 + .5', 0.5000001],
])('%s is %d where x is 2', async (expression, expected) => {
  const constants =
    'const table = [[1, 2, 3], [4, 5, 6]]  const squares = [for i in 0..3: i * i]  def twice(n) = n + n';
  const { pomdp } = await compile(factored(`${constants}  reward go when x == 2: ${expression}`));
  expect(rowOf(pomdp, 'x=2', 'go').reward).toBeCloseTo(expected, 12);
});

describe('outcomes', () => {
  test('draws are independent', async () => {
    const { pomdp } = await compile(`pomdp M {
      var up[2]: bool  actions wait  observations o
      initial (for i in 0..1: up[i] = true)
      transition wait -> (for i in 0..1: up[i]' = { false: 0.1 * (i + 1), up[i]: rest })
      observe any -> o }`);
    const state = (first: boolean, second: boolean) => `up[0]=${first}, up[1]=${second}`;
    expect(rowOf(pomdp, state(true, true), 'wait').next).toEqual({
      [state(true, true)]: 0.72,
      [state(true, false)]: 0.18,
      [state(false, true)]: 0.08,
      [state(false, false)]: 0.02,
    });
    expect(rowOf(pomdp, state(false, true), 'wait').next).toEqual({
      [state(false, true)]: 0.8,
      [state(false, false)]: 0.2,
    });
  });

  test.each([
    ["uniform when x' != x", { 'x=0': 0.5, 'x=2': 0.5 }],
    ["uniform when x' == x + 1 or x' == 0", { 'x=0': 0.5, 'x=2': 0.5 }],
    ["uniform when x' == mod(x + 1, 3)", { 'x=2': 1 }],
    ["uniform { stay, for k in 0..2 when k < x: (x' = k) }", { 'x=0': 0.5, 'x=1': 0.5 }],
    ['{ stay: 0.7, uniform: rest }', { 'x=0': 0.1, 'x=1': 0.8, 'x=2': 0.1 }],
    ["{ (x' = uniform): 0.3, (x' = 0): rest }", { 'x=0': 0.8, 'x=1': 0.1, 'x=2': 0.1 }],
    ["if x == 1 then (x' = 2) else stay", { 'x=2': 1 }],
    ["{ (x' = 0): 0.1, (x' = 2): 0.7 + 0.2, stay: rest }", { 'x=0': 0.1, 'x=2': 0.9 }],
  ])('%s', async (outcome, expected) => {
    expect(rowOf((await compile(factored(`transition go -> ${outcome}`))).pomdp, 'x=1', 'go').next).toEqual(expected);
  });

  test('a tiny rest is kept, and a sum within 1e-9 is scaled to 1', async () => {
    const rules = 'observe listen -> { near: 1 - 1e-12, far: rest }  observe open -> { near: 0.5, far: 0.4999999995 }';
    const { pomdp } = await compile(flat(rules));
    expect(rowOf(pomdp, 'left', 'listen').seen.far / 1e-12).toBeCloseTo(1, 3);
    expect(rowOf(pomdp, 'left', 'open').seen).toEqual({ near: 0.50000000025, far: 0.49999999975 });
  });

  test('updates read the present state, and enumerations share values', async () => {
    const { pomdp } = await compile(`pomdp M {
      var a: {fine, coarse}  var b: {coarse, fine, wet}  actions swap  observations fine, other
      initial (a = fine, b = coarse)
      transition swap -> (a' = b, b' = a)
      observe any when a == fine -> fine  observe any -> uniform when not observed fine
      reward any when a == fine: 1 }`);
    expect(rowOf(pomdp, 'a=fine, b=coarse', 'swap')).toMatchObject({ next: { 'a=coarse, b=fine': 1 }, reward: 1 });
    expect(rowOf(pomdp, 'a=coarse, b=fine', 'swap').seen).toEqual({ other: 1 });
  });

  test('a few states in a vast space are found without trying the rest', async () => {
    const { pomdp } = await compile(`pomdp M {
      var g[20]: bool  var x: -1e9..1e9  actions go  observations o
      initial uniform when x == -5 and forall(for i in 1..19: not g[i])
      transition go when x < 4994 -> (x' = x + 1)  transition go -> stay  observe any -> o }`);
    expect(pomdp.states.length).toBe(2 * 5000);
    expect(pomdp.states.at(9999)).toMatch(/^g\[0]=true, g\[1]=false.*x=4994$/);
  });

  test('flat states keep their order, reachable or not, and rules theirs', async () => {
    const { pomdp } = await compile(`pomdp M {
      states lost, cell[3]  actions go  observations o  initial cell[2]
      transition go when cell[2] -> cell[0]
      transition go when not cell[1] -> cell[1]
      transition go when cell[0] or cell[1] -> cell[2]
      observe any -> o }`);
    expect(pomdp.states).toEqual(['lost', 'cell[0]', 'cell[1]', 'cell[2]']);
    expect([[...pomdp.transitions.offsets], [...pomdp.transitions.columns]]).toEqual([
      [0, 0, 1, 2, 3],
      [2, 3, 1],
    ]);
  });

  test('heads bind several indices', async () => {
    const { pomdp } = await compile(
      flat('actions pair[2][2]  reward pair[i][j]: 10 * i + j  reward pair[i][i], pair[0][i]: 100'),
    );
    expect([...pomdp.rewards.slice(2, 6)]).toEqual([100, 101, 10, 111]);
  });
});

describe('rewards', () => {
  const moving = 'transition open -> { left: 0.25, right: rest }';

  test('the next state is averaged over', async () => {
    const rules = "def worth = if right then 8 else 0  reward open when left and left': 4  reward open: worth' - worth";
    const { pomdp } = await compile(flat(`${moving}  ${rules}`));
    expect([...pomdp.rewards]).toEqual([0, 1 + 6, 0, 6 - 8]);
    expect(pomdp.observationRewards).toBeUndefined();
  });

  test('observations give shared profiles, over impossible observations too', async () => {
    const rules = "observe open -> near  reward open when right' and far: 3  reward listen: if near then 2 else 2";
    const { pomdp } = await compile(flat(`${moving}  ${rules}`));
    expect([...pomdp.rewards]).toEqual([2, 0, 2, 0]);
    expect([...pomdp.observationRewards!.profileOf]).toEqual([-1, -1, 0, -1, -1, 0]);
    expect(pomdp.observationRewards!.profiles).toEqual([Float64Array.of(0, 3)]);
  });

  test('an action that two patterns match is paid once, by the first whose condition holds', async () => {
    const { pomdp } = await compile(factored('actions swap[3][3]  reward swap[i][j], swap[j][i] when x <= i: 10 + i'));
    expect([0, 1, 2].map((x) => rowOf(pomdp, `x=${x}`, 'swap[0][1]').reward)).toEqual([10, 11, 0]);
  });

  test('0 has no sign', async () => {
    const { pomdp } = await compile(factored('reward go: atan2(x * -1, -1)'));
    expect(rowOf(pomdp, 'x=0', 'go').reward).toBe(Math.PI);
  });

  test('nothing is observed on a step into a terminal state', async () => {
    const rules = "terminal when right  cost open when not near or near: 100  cost open when right': 4";
    const { pomdp } = await compile(flat(`${moving}  ${rules}`));
    expect([pomdp.objective, rowOf(pomdp, 'left', 'open').reward]).toEqual(['cost', 25 + 3]);
  });
});

describe('constants', () => {
  const text = controlled(
    'const lead = 1  start n[0][0]  node n[i in 0..lead][j in 0..i]: a[size - 1] -> n[j][0]',
    flat('const size = 2  const prize = size * 10  actions a[size]  reward open: prize'),
  );

  test('new values reach what depends on them, and the controller', async () => {
    const { pomdp, controller } = await compile(text, { size: '1 + 2', lead: 'size - 1' });
    expect(rowOf(pomdp, 'left', 'open').reward).toBe(30);
    expect(controller().controller.nodes).toEqual(['n[0][0]', 'n[1][0]', 'n[1][1]', 'n[2][0]', 'n[2][1]', 'n[2][2]']);
    expect(controller().controller.actions[0]).toBe(4);
    expect(rowOf((await compile(text, { prize: '0.5' })).pomdp, 'left', 'open').reward).toBe(0.5);
  });

  test.each([
    [{ sise: '3' }, "Did you mean 'size'"],
    [{ size: '2.5' }, 'must be an integer'],
    [{ size: 'true' }, 'true or false'],
    [{ size: '3 +' }, 'not an expression'],
    [{ size: '' }, 'not an expression'],
    [{ size: '1) + (2' }, 'not an expression'],
    [{ size: 'what' }, "'what'"],
    [{ size: 'prize' }, 'itself'],
    [{ prize: 'log(0)' }, 'log(0)'],
  ])('%j is refused', async (constants, says) => {
    const diagnostics = [{ code: 'value/bad-override', message: expect.stringContaining(says) }];
    await expect(compile(text, constants)).rejects.toMatchObject({ diagnostics });
  });
});

test('exploring heeds limits and cancellation', async () => {
  const [model] = (await open(example('patrol'))).models;
  expect(() => model.compile({}, { ...UNATTENDED, isCancelled: () => true })).toThrow(Cancelled);
  const limited = (states: number) => () => model.compile({}, { ...UNATTENDED, limits: { ...DEFAULT_LIMITS, states } });
  expect(limited(899)).toThrow('past the limit of 899');
  expect(limited(900)).not.toThrow();
});

test('a draw that its `when` rules out is not checked', async () => {
  const draw = "for i in 0..2 when x == i and x < 2: x' = { 2: p[i], 0: rest }";
  const { pomdp } = await compile(factored(`const p = [0.25, 0.5]  transition go -> (${draw})`));
  expect(['x=1', 'x=2'].map((state) => rowOf(pomdp, state, 'go').next)).toEqual([
    { 'x=0': 0.5, 'x=2': 0.5 },
    { 'x=2': 1 },
  ]);
});

test('a table that starts dense is built whole if it fits, and refused if it does not', async () => {
  const rules =
    "transition go when x < 50 -> (x' = uniform)  observe go when x < 50 -> uniform  observe any -> mark[0]";
  const [model] = (await open(factored(rules).replace('0..2', '0..299').replace('mark[3]', 'mark[400]'))).models;
  const within = (entries: number) =>
    model.compile({}, { ...UNATTENDED, limits: { ...DEFAULT_LIMITS, entries } }).pomdp;
  const { transitions, sensor } = within(50 * 400 + 850);
  expect([transitions.values.length, sensor.values.length]).toEqual([50 * 300 + 850, 50 * 400 + 850]);
  expect(() => within(50 * 400 + 849)).toThrow('entries in one table');
});
