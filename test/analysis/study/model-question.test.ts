// A model's own horizon and goal.
import { expect, test } from 'vitest';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { solve } from '../../../src/analysis/tasks/solve.js';
import { survey } from '../../../src/analysis/tasks/survey.js';
import { fires, flat, MAIN, pathOf } from '../../language/check.js';

/** Each step earns 1 while it works, and breaks it with a chance of a half. */
const model = (lines: string) => `pomdp M {
  const steps = 3
  discount 1
  ${lines}
  states working, broken
  actions use
  observations fine, odd
  initial working
  transition use when working -> { broken: 0.5, working: rest }
  transition any -> stay
  observe any -> uniform
  reward use when working: 1
}
`;
const asked = (own: string, lines: string) =>
  `${model(own)}controller C for M { start n node n: use -> n }\nrobustness B of C { ${lines} }`;
const request = (text: string, overrides = {}) => ({ file: MAIN, unsaved: { [MAIN]: text }, overrides });

test.each([
  ['horizon steps', 'loss 1', {}, 1.75],
  ['horizon steps', 'loss 1 with steps = 2', {}, 1.5],
  ['horizon steps', 'loss 1 horizon 4', {}, 1.875],
  ['horizon steps', 'loss 1 horizon 4', { horizon: 1 }, 1],
  ['horizon steps avoid broken', 'value >= 10%', {}, 0.125],
  ['horizon steps reach working', 'value >= 10% reach broken', {}, 0.875],
  ['horizon steps avoid broken', 'loss 1 until broken', {}, 2],
  ['until broken', 'loss 1 horizon 2', {}, 1.5],
])('%s under a block with %s and the flags %o', async (own, lines, overrides, value) => {
  expect((await run(request(asked(own, lines), overrides))).nominalValue).toBeCloseTo(value, 6);
});

test('a result has the fingerprint of its block, which follows the horizon', async () => {
  const text = asked('horizon 3 avoid broken', 'value >= 10%');
  const { inputs } = await run(request(text));
  expect((await survey(request(text))).blocks[0].fingerprint).toBe(inputs);
  expect((await run(request(text.replace('horizon 3', 'horizon 2')))).inputs).not.toBe(inputs);
});

test('a solve takes them, and its block does not pin them', async () => {
  const text = model('horizon steps reach broken');
  const result = await solve(request(text, { allowance: { kind: 'relative', percent: 5 } }));
  expect(result).toMatchObject({ horizon: 3, goal: { reach: 'broken' }, nominalValue: expect.closeTo(0.875, 6) });
  expect(result.text).toContain('{\n  loss 5%\n}');
  expect((await solve(request(text))).warnings).toEqual([]);
});

test('a copy keeps them, or says that it does not', async () => {
  const to = (name: string, text: string) => convert({ ...request(text), out: pathOf(name) });
  const own = 'horizon steps avoid broken';
  expect((await to('copy.leeway', model(own))).files[0].text).toContain('  horizon 3\n  avoid broken\n');
  const [copy] = (await to('copy.leeway', asked(own, 'value >= 10%'))).files;
  expect((await run(request(copy.text))).nominalValue).toBeCloseTo(0.125, 6);
  expect((await to('copy.pomdp', model(own))).warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("'horizon 3' is not kept"),
    expect.stringContaining("'avoid broken' is not kept"),
    expect.stringContaining('its discount is 1'),
  ]);
});

test("a controller's summary does not pass off a discounted chance as its value", async () => {
  const { controllers } = await check(request(asked('reach broken', 'loss 1%').replace('discount 1', 'discount 0.5')));
  expect(controllers).toEqual([expect.not.objectContaining({ nominalValue: expect.anything() })]);
});

test('their mistakes are marked', async () => {
  await fires('block/bad-setting', flat('horizon «0»'), { says: 'a whole number from 1' });
  await fires('type/mismatch', flat('reach «3»'));
  await fires('name/duplicate', flat('avoid left\n  «avoid right»'), { fixes: ['avoid (left) or (right)'] });
  await expect(run(request(asked('horizon steps', 'loss 1 vary steps in 1..5')))).rejects.toThrow('the horizon cannot');
});
