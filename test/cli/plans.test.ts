import { expect, it } from 'vitest';
import { scratch, TIGER } from './support.js';

/** It takes three blind steps to the door, and only `knock` is ever answered. */
const hall = (more = '') => `pomdp Hall {
  discount 0.9
  var x: 0..4
  actions walk, knock
  observations nothing, answer
  initial (x = 0)
  terminal when x == 4
  transition walk -> (x' = if x == 3 then 0 else x + 1)
  transition knock -> (x' = if x == 3 then 4 else 0)
  observe walk -> nothing
  observe knock -> answer
  reward knock when x == 3: 1
}${more}`;

it('folds a chain and says the plan, in the text and in the result', () => {
  const { leeway, read } = scratch({ 'hall.leeway': hall() });
  const [solved] = leeway('solve hall.leeway --loss 5% --out made.leeway --json').json.results;
  expect(solved.plan).toBe('walk for 3 steps, then knock');
  expect(read('made.leeway')).toContain('// The plan: walk for 3 steps, then knock.\ncontroller Solved');
  expect(read('made.leeway')).toContain('node walk[step in 1..3]: walk {');
  const [ran] = leeway('run made.leeway --json').json.results;
  expect(ran.nominalValue).toBeCloseTo(0.9 ** 3, 12);
  expect(ran).toMatchObject({ delta: 1, reason: 'the controller does not depend on its sensor' });
});

it("counts in the unit of time that the file's own controller uses", () => {
  const own = '\ncontroller Own for Hall { start go[1] node go[day in 1..2]: walk -> go[3 - day] }';
  expect(scratch({ 'hall.leeway': hall(own) }).leeway('solve hall.leeway').stdout).toContain('walk[day in 1..3]');
});

it('gives a reason for a δ of 1, and for no other', () => {
  const { leeway } = scratch({ 't.leeway': TIGER });
  const reasonWith = (flags) => leeway(`run t.leeway --name Drift ${flags} --json`).json.results[0].reason;
  expect(reasonWith('--loss 5000')).toBe('even the worst sensor allowed meets the threshold');
  expect(reasonWith('--set accuracy=1')).toBe('the sensor is perfect, and is assumed to stay so');
  expect(reasonWith('--loss 1')).toBeUndefined();
});
