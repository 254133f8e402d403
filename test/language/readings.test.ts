import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/analysis/tasks/evaluate.js';
import { run } from '../../src/analysis/tasks/run.js';
import { solve } from '../../src/analysis/tasks/solve.js';
import { compile, fires, flat, MAIN, rowOf } from './check.js';

const pair = (outcome: string, lines = '') => `pomdp M {
  const p = 0.8
  discount 1
  horizon 1
  states here
  actions look
  observations seen[1..2][{yes, no}]
  initial here
  transition any -> stay
  observe look -> ${outcome}
  reward look when observed seen[1][yes]: 1
}
controller C for M { start n node n: look -> n }
robustness B of C { ${lines} }`;
const runOf = (text: string) => run({ file: MAIN, unsaved: { [MAIN]: text } });

test.each([
  ['N4', 0.9736946],
  ['N30', 0.5319796],
])("TaxiNet's two tables give the chance of %s without a step between them", async (name, chance) => {
  const { nominalValue } = await evaluate({ file: resolve('test/fixtures/readings/taxinet.leeway'), name, delta: 0 });
  expect(nominalValue).toBeCloseTo(chance, 7);
});

test('tables with the same labels serve an index each, though the states have those names too', async () => {
  const text = flat(`observations seen[{left, right}][{left, right}]
    observe listen -> seen[counts from "a.csv" by rows][counts from "b.csv" by rows]
    observe open -> seen[{ left: if left then 0.25 else 1, uniform: rest }][if left then left else right]`);
  const files = { 'a.csv': ',left,right\nleft,9,1\nright,2,8', 'b.csv': ',right,left\nleft,3,7\nright,6,4' };
  const { pomdp, model } = await compile(text, {}, files);
  expect(rowOf(pomdp, 'left', 'listen').seen).toEqual({
    'seen[left][left]': 0.63,
    'seen[left][right]': 0.27,
    'seen[right][left]': 0.07,
    'seen[right][right]': 0.03,
  });
  expect(rowOf(pomdp, 'left', 'open').seen).toEqual({ 'seen[left][left]': 0.625, 'seen[right][left]': 0.375 });
  expect(model.measurements?.trials).toHaveLength(4);
});

test('a combination ranges between the products of the ends, and δ is added to that', async () => {
  const result = await runOf(
    pair('seen[{ 1: 0.8 in 0.7..0.9, 2: rest }][{ yes: 0.5 in 0.4..0.6, no: rest }]', 'value >= 0.18'),
  );
  expect([result.nominalValue, result.supportedValue, result.delta]).toEqual(
    [0.8 * 0.5, 0.7 * 0.4, 0.28 - 0.18].map((figure) => expect.closeTo(figure, 6)),
  );
  expect(result.notes.join()).toMatch(/2 readings in 'seen' are taken to be independent.*each being off by δ \/ 2/);
});

test('the counts of both readings share one risk', async () => {
  const result = await runOf(pair('seen[counts { 1: 50, 2: 0 }][counts { yes: 20, no: 0 }]', 'value >= 0.5'));
  // With no failure in n trials, the lower end is the nth root of half the row's risk, which is 0.05 / 2.
  expect(result.supportedValue).toBeCloseTo(0.0125 ** (1 / 50) * 0.0125 ** (1 / 20), 5);
});

test('counts within counts give the second reading for each value of the first', async () => {
  const { pomdp } = await compile(
    pair('counts { counts { seen[1][yes]: 9, seen[1][no]: 1 }: 80, counts { seen[2][yes]: 1, seen[2][no]: 3 }: 20 }'),
  );
  expect(Object.values(rowOf(pomdp, 'here', 'look').seen)).toEqual([0.72, 0.08, 0.05, 0.15]);
});

test('a varied constant moves both readings at once', async () => {
  const result = await runOf(pair('seen[{ 1: p, 2: rest }][{ yes: p, no: rest }]', 'value >= 0.49 vary p'));
  expect(result.delta).toBeCloseTo(0.8 - Math.sqrt(0.49), 5);
  expect(result.notes.join()).not.toContain('δ / 2');
});

test('a solved controller is written with negative and named indices, and reads back', async () => {
  const text = `pomdp M {
    discount 1
    horizon 2
    var side: -1..1
    actions look, pick[-1..1]
    observations seen[{left, \`not left\`}][-1..0]
    initial (side = { -1: 0.5, 1: rest })
    transition any -> stay
    observe look -> seen[if side < 0 then left else \`not left\`][{ -1: 0.5, 0: rest }]
    observe any -> uniform
    reward pick[p]: p * side
  }\n`;
  const overrides = { allowance: { kind: 'absolute', amount: 0.1 } } as const;
  const solved = await solve({ file: MAIN, unsaved: { [MAIN]: text }, overrides });
  // One look tells the side, which leaves one right pick.
  expect((await runOf(text + solved.text)).nominalValue).toBeCloseTo(1, 9);
});

test('an array of variables keeps its first index beside a varied constant', async () => {
  const text = `pomdp M {
    const p = 0.8
    discount 1
    horizon 1
    var level[1..2]: 0..9
    actions go
    observations none
    initial (level[1] = 2, level[2] = 5)
    def rows = [level, [p, p]]
    transition any -> stay
    observe any -> none
    reward any: rows[0][1] * p
  }
  controller C for M { start n node n: go -> n }
  robustness B of C { value >= 1 vary p }`;
  expect((await runOf(text)).delta).toBeCloseTo(0.8 - 1 / 2, 5);
});

test('a drawn index must exist, and only an observation has one', async () => {
  await fires('value/index-out-of-range', pair('seen[{ «0»: 0.5, 1: rest }][yes]', 'loss 1'), { says: 'from 1 to 2' });
  await fires('type/mismatch', flat('states at[2]\n  transition open -> at[«{ 0: 0.5, 1: rest }»]'));
});
