import { expect, test } from 'vitest';
import { formatSource } from '../../src/language/format/format.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { block, compile, factored, fires, flat, MAIN, open, rowOf } from './check.js';

const GRADES = `pomdp M {
  states grade[1..3]
  actions shift[-1..1], aim[{low, high}]
  observations rated[1..3][{sure, unsure}]
  initial grade[1]
  transition shift[d] when grade[2] -> grade[2 + d]
  transition shift[1] -> grade[2]
  transition aim[high] -> grade[3]
  transition any -> stay
  observe aim[h] -> rated[1][if h == low then sure else unsure]
  observe any when grade[3] -> rated[3][sure]
  observe any -> uniform { for r in 1..2: rated[r][unsure] }
  reward shift[d] when grade[3]': 10 * d
}
`;

test('states, actions and observations start at any index, or have names as indices', async () => {
  const { pomdp } = await compile(GRADES);
  expect(pomdp.actions).toEqual(['shift[-1]', 'shift[0]', 'shift[1]', 'aim[low]', 'aim[high]']);
  expect(pomdp.observations.slice(0, 3)).toEqual(['rated[1][sure]', 'rated[1][unsure]', 'rated[2][sure]']);
  expect(rowOf(pomdp, 'grade[2]', 'shift[-1]').next).toEqual({ 'grade[1]': 1 });
  expect(rowOf(pomdp, 'grade[2]', 'shift[1]')).toMatchObject({
    next: { 'grade[3]': 1 },
    seen: { 'rated[1][unsure]': 0.5, 'rated[2][unsure]': 0.5 },
    reward: 10,
  });
  expect(rowOf(pomdp, 'grade[3]', 'aim[low]').seen).toEqual({ 'rated[1][sure]': 1 });
  expect(rowOf(pomdp, 'grade[3]', 'aim[high]').seen).toEqual({ 'rated[1][unsure]': 1 });
});

test('an array of variables keeps its first index, also as an argument', async () => {
  const { pomdp } = await compile(`pomdp M {
    var level[1..2]: 0..9
    actions fill[1..2]
    observations none
    initial (for i in 1..2: level[i] = 3 * i)
    def same(array, unused) = array
    def levels = same(level, level[1] + 1)
    transition fill[i] -> (level[i]' = 9)
    observe any -> none
    reward fill[i]: levels[i] + 10 * sum(level)
  }`);
  expect(rowOf(pomdp, 'level[1]=3, level[2]=6', 'fill[1]')).toMatchObject({
    next: { 'level[1]=9, level[2]=6': 1 },
    reward: 93,
  });
});

test('an index outside the range, and an empty range, are errors', async () => {
  await fires('value/index-out-of-range', flat('actions go[1..2]\n  reward go[«0»]: 1'), { says: 'from 1 to 2' });
  await fires('value/bad-range', flat('actions go[«2..1»]'), { says: 'is empty' });
  await fires('type/mismatch', flat('actions go[{up, down}]\n  reward go[«0»]: 1'), { says: 'one of {up, down}' });
});

test('a slip in the name of an index does not match all its values', () =>
  fires('name/unknown', flat('actions go[{north, south}]\n  reward go[«nort»]: 1'), { fixes: ['go[north]: 1'] }));

test('perturb names a member by a negative index, or by a name', async () => {
  const { blocks, diagnostics } = await open(
    block('loss 1 perturb go[- 1], aim[up]', flat('actions go[-1..1], aim[{up, down}]')),
  );
  expect(diagnostics).toEqual([]);
  expect(blocks[0].settings.perturb).toEqual(['go[-1]', 'aim[up]']);
});

test('a distribution in a draw may hold others', async () => {
  const { pomdp } = await compile(
    factored(
      "transition go -> (x' = { 0: 0.4, { 1: 0.5, 2: rest }: 0.2, uniform: 0.3, if x == 0 then counts { 1: 1, 2: 3 } else 0: rest })",
    ),
  );
  expect(rowOf(pomdp, 'x=0', 'go').next).toEqual({ 'x=0': 0.5, 'x=1': 0.225, 'x=2': 0.275 });
});

test('the formatter keeps ranges and names tight', () => {
  const loose = GRADES.replace('[-1..1]', '[ - 1 .. 1 ]').replace('[{low, high}]', ' [ { low,high } ]');
  expect(formatSource(MAIN, loose, DEFAULT_LIMITS)).toBe(GRADES);
});
