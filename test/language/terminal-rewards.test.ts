import { expect, test } from 'vitest';
import { applied, compile, diagnose, fires, rowOf } from './check.js';

const CODE = 'model/terminal-reward';

const corridor = (rules: string) => `pomdp M {
  discount 1
  var x: 0..2
  var lit[2]: bool
  actions go, look[2]
  observations mark
  initial (x = 0, lit[0] = true, lit[1] = true)
  transition any -> (x' = x + 1)
  terminal when x == 2
  observe any -> mark
  def beyond(end) = x > end
  ${rules}
}`;

test.each([
  ['«reward any when x == 2: 1»', "when x' == 2: 1"],
  ['«cost go when x == 2 and lit[0]: x»', "when x' == 2 and lit[0]': x'"],
  ['«reward look[i] when beyond(1) and lit[i]: 1»', "beyond'(1) and lit[i]'"],
  ['«reward any: div(x, 2)»', "div(x', 2)"],
  ['reward any: if x == 2 then «10» else -x', "if x' == 2 then 10 else -x\n"],
  ['reward any: if x < 2 then -1 else «10»', "if x' < 2"],
])('%s', (rule, mended) => fires(CODE, corridor(rule), { says: "'", fixes: [mended] }));

test.each([
  'reward any when x >= 1: 1',
  "reward any when x' == 2: 1",
  'reward any: if x == 2 then 0 else -1',
  'reward any: 1 / (2 - x)',
  'reward any when x == 5: 1',
  'reward look[i] when x == i + 1: 1',
])('no warning for %s', async (rule) => {
  expect((await diagnose(corridor(rule))).filter(({ severity }) => severity !== 'hint')).toEqual([]);
});

test('the fix pays on the step into a flat terminal state', async () => {
  const text = `pomdp M { states road, goal  actions go  observations mark  initial road  terminal when goal
    transition go -> { goal: 0.25, road: rest }  observe go -> mark  reward go when goal: 8 }`;
  const [{ fixes }] = await diagnose(text);
  expect(rowOf((await compile(applied(text, fixes![0]))).pomdp, 'road', 'go').reward).toBe(2);
});
