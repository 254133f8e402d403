import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { evaluate, traceCurve } from '../../../src/analysis/tasks/evaluate.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { applyEdits } from '../../../src/formats/apply-edits.js';
import { fixture, FIXTURES, leeway, TIGER } from '../../cli/support.js';

const file = join(FIXTURES, 'unsaved.leeway');
const asText = (text, more = {}) => ({ file, unsaved: { [file]: text }, ...more });
const inFixture = (name, more = {}) => ({ file: join(FIXTURES, 'goals', `${name}.leeway`), ...more });

/** One step forward or back by a fair coin, from 1. It stops at 4, and a step back from 0 stays there. */
const walk = (lines) => `pomdp Walk {
  const top = 4
  var x: 0..top
  actions step
  observations tick
  initial (x = 1)
  def fallen = x == 0
  transition step -> { (x' = x + 1): 0.5, (x' = max(x - 1, 0)): rest }
  terminal when x == top
  observe any -> tick
}
controller Go for Walk { start go  node go: step -> go }
robustness Safe of Go {
  ${lines}
}`;

describe('the chance of a goal, by hand', () => {
  test.each([
    ['reach x == top', 1],
    ['reach x == top  avoid fallen', 1 / 4],
    ['reach x == top  avoid fallen  with top = 5', 1 / 5],
    ['avoid fallen', 1 / 4],
    ['reach fallen', 3 / 4],
    ['reach x == 1', 1],
    ['avoid x == 1', 0],
    ['reach x >= 3  avoid x == 3 or fallen', 0],
    ['reach x == 2  horizon 1', 1 / 2],
    ['reach x == top  horizon 2', 0],
    ['reach x == top  horizon 3', 1 / 8],
    ['avoid fallen  horizon 3', 3 / 8],
  ])('%s', async (lines, chance) => {
    for (const variant of ['nonsticky', 'sticky']) {
      const result = await run(asText(walk(`${lines}  loss 0.01`), { overrides: { variant } }));
      expect(result).toMatchObject({ nominalValue: expect.closeTo(chance, 12), objective: 'reward', discount: 1 });
    }
    const { nominal } = await simulate(asText(walk(`${lines}  loss 0.01`), { episodes: 4000 }));
    expect(Math.abs(nominal.mean - chance)).toBeLessThan(nominal.high - nominal.low);
  });
});

describe.each(['nonsticky', 'sticky'])('%s', (variant) => {
  const overrides = { variant };
  // Twenty heads against twenty tails: with r = (p / q)²⁰, the chance is r / (1 + r).
  const odds = (0.4 / 0.6) ** (1 / 20);

  test.each([
    ['wait', 'Arrives', 1, 0.25],
    ['wait', 'Cheap', 4, 0.25 - 1 / 40],
    ['ends', 'R', 2.2, 0.1],
    ['streak', 'Fair', 0.5, 0.5 - odds / (1 + odds)],
  ])('%s %s has its δ', async (fixtureName, name, nominal, delta) => {
    const result = await run(inFixture(fixtureName, { name, overrides, explain: true }));
    expect(result).toMatchObject({ status: 'certified', nominalValue: expect.closeTo(nominal, 7), warnings: [] });
    expect([result.delta <= delta + 1e-15, result.deltaUpper >= delta - 1e-15]).toEqual([true, true]);
    expect(result.explanation.witness.rows).toHaveLength(1);
  });

  test('the chance jumps where the signal vanishes, and the cost becomes endless', async () => {
    const curve = (name) => traceCurve(inFixture('wait', { name, overrides, deltas: [0.2, 0.2499, 0.25, 0.3] }));
    const values = async (name) => (await curve(name)).map(({ worstValue }) => worstValue);
    expect(await values('Arrives')).toEqual([1, 1, 0, 0].map((chance) => expect.closeTo(chance, 9)));
    expect(await values('Cheap')).toEqual([
      expect.closeTo(20, 3),
      expect.closeTo(1e4, 0),
      Number.MAX_VALUE,
      Number.MAX_VALUE,
    ]);
  });

  test('a trapped run is simulated to its end', async () => {
    const witnessOf = async (name) => (await simulate(inFixture('wait', { name, overrides, delta: 0.3 }))).witness;
    expect(await witnessOf('Arrives')).toMatchObject({ mean: 0, low: 0, high: expect.closeTo(3.84e-4, 5) });
    expect((await witnessOf('Cheap')).mean).toBe(Number.MAX_VALUE);
  });
});

describe('an imported model', () => {
  const door = (reach) =>
    evaluate({
      file: join(FIXTURES, 'formats/door.pomdpx'),
      controllerFile: join(FIXTURES, 'formats/door.policy'),
      delta: 0,
      overrides: { reach, avoid: `not (${reach})` },
    });

  test.each(['lock == locked', 'lock0 == locked', 'locked == lock1', 'hall_locked', 'lock != free and room == hall'])(
    'lets a goal name its variables and states: %s',
    async (reach) => expect((await door(reach)).nominalValue).toBeCloseTo(0.25, 12),
  );

  test.each([
    ['room == yardd', /names 'yardd'.*Did you mean yard\?/],
    ['room', /must be true or false/],
    ['room = yard', /not an expression.*==/],
  ])('refuses %s', (reach, message) => expect(door(reach)).rejects.toThrow(message));

  test('takes the same goal by flag and by block, whatever its names hold', async () => {
    const [model, policy] = ['pomdp', 'pg'].map((extension) => join(FIXTURES, `paper/tiger.${extension}`));
    const text = fixture('paper/tiger.pomdp').replace(/^states:.*/m, 'states: tiger-left tiger-right');
    const unsaved = {
      [model]: text,
      [file]:
        'pomdp T from "paper/tiger.pomdp" controller C for T from "paper/tiger.pg" start 0 robustness R of C { avoid `tiger-left`  horizon 3  loss 1% }',
    };
    const overrides = { avoid: 'tiger-left', horizon: 3, allowance: { kind: 'relative', percent: 1 } };
    const [byBlock, byFlag] = [
      await run({ file, unsaved }),
      await run({ file: model, controllerFile: policy, start: 0, unsaved, overrides }),
    ];
    // The tiger starts on the right, and may move if two readings agree.
    expect(byBlock.nominalValue).toBeCloseTo(0.5 * (1 - 0.5 * (0.85 ** 2 + 0.15 ** 2)), 12);
    expect(byFlag.delta).toBe(byBlock.delta);
  });
});

describe('what cannot be answered, or says less than it seems', () => {
  test.each([
    ['block/goal-never-met', 'avoid x == 9  loss 1%', /no run can fail/],
    ['usage/no-effect', 'reach fallen  discount 0.9  loss 1%', /discount has no effect/],
    ['block/percent-of-zero', 'avoid x == 1  loss 1%', /No run meets the goal/],
    ['block/nothing-moves', 'reach x == 1  loss 1%', /ends before it observes/],
    ['', 'reach x  loss 1%', /must be true or false/],
    ['', "reach x' == 1  loss 1%", /A goal/],
    ['', 'reach 1 / x > 1  loss 1%', /in state x=0/],
    ['', 'reach fallen  value >= 75', /chance, from 0 to 1/, 'value >= 0.75'],
    ['', 'avoid fallen  value <= 0.9', /chance of success/, 'value >= 0.1'],
    ['robustness/threshold-out-of-reach', 'avoid fallen  value >= 0.9', /the chance is 0.25/],
  ])('%s %s', async (code, lines, message, fixed = undefined) => {
    const text = walk(lines);
    const found = (await check(asText(text))).diagnostics.find((diagnostic) => message.test(diagnostic.message));
    expect(found.code).toContain(code);
    expect(found.place.range.start.line).toBeGreaterThanOrEqual(12);
    if (fixed) expect(applyEdits(text, found.fixes[0].edits)).toContain(fixed);
  });

  test('a nominal run that collects for ever is shown by its cycle', async () => {
    const text = TIGER.replace('  horizon 21\n', '');
    const cycle = /even does listen in \w+ → maybe_\w+ does listen in \w+ → back to even/;
    await expect(run(asText(text, { name: 'Miscalibration' }))).rejects.toThrow(cycle);
    const [found] = (await check(asText(text))).diagnostics;
    expect(found).toMatchObject({ code: 'block/needs-horizon', severity: 'warning' });
    expect((await check(asText(applyEdits(text, found.fixes[0].edits)))).diagnostics).toEqual([]);
  });

  test.each(['nonsticky', 'sticky'])('a %s trap with rewards of both signs is refused', async (variant) => {
    const text = `pomdp P { discount 1  states on, off  actions earn, spend, quit  observations again, enough  initial on
        terminal when off  transition quit -> off  transition any -> stay  observe any -> { enough: 0.25, again: rest }
        reward earn: 2  reward spend: -1 }
      controller C for P { start a  node a: earn -> b  node b: spend { again -> a, enough -> c }  node c: quit {} }
      robustness R of C { ${variant}  value >= 0.5 }`;
    await expect(run(asText(text))).rejects.toThrow(/both signs.*a does earn in on → b does spend in on → back to a/);
    // The value is 1 / (0.25 + δ), so this threshold is broken before there is any trap.
    expect((await run(asText(text.replace('0.5 }', '2.5 }')))).delta).toBeCloseTo(0.15, 6);
  });

  test('a simulation of very long runs is cut down or refused', async () => {
    await expect(simulate(inFixture('streak', { episodes: 1e6 }))).rejects.toThrow(
      /about [\d,]{9} steps.*fewer --episodes/,
    );
  });
});

describe('exports', () => {
  const converted = (request, out) => convert({ ...request, out: join(FIXTURES, out) });

  test.each([{}, { witness: true }])('a flat copy asks the same question: %j', async (more) => {
    const request = { file: join(FIXTURES, '../../examples/rover-navigation.leeway'), name: 'Arrives', ...more };
    const [{ text }] = (await converted(request, 'out.leeway')).files;
    const again = await evaluate(asText(text, { delta: 0 }));
    expect(again.nominalValue).toBeCloseTo(more.witness ? 0.95 : 0.9901, 6);
    expect(text).toMatch(/reward left.*-0\.1/);
  });

  test("PRISM's least probability is named where it changes the answer", async () => {
    const chain = (name, delta) => converted(inFixture('wait', { name, delta }), 'out.tra');
    expect((await chain('Arrives', 0.2)).warnings).toEqual([]);
    expect((await chain('Arrives', 0.25)).warnings[0].message).toMatch(
      /changes the answer, and PRISM's answer is 1, against 0/,
    );
    expect((await chain('Cheap', 0.2)).files.at(-1).text).toBe('// worst cost = result - 0\nRmax=? [ F "end" ]\n');
    await expect(chain('Cheap', 0.25)).rejects.toThrow(/collect rewards or costs for ever/);
  });
});

test('the command speaks of a chance, and writes an endless cost as a number', () => {
  expect(leeway('run goals/wait.leeway --name Arrives').stdout).toMatch(
    /δ = 0.2499 · chance 1 → 1\n {2}Goal: reach docked\.\n {2}The chance of success must be at least 0.9\./,
  );
  expect(leeway('evaluate goals/wait.leeway --name Cheap --delta 0.5').stdout).toMatch(/cost 4 → ∞/);
  expect(
    leeway('evaluate goals/wait.leeway --name Cheap --delta 0.5 --json').json.results[0].worstValue,
  ).toBeGreaterThan(1e308);
});

test('reach and avoid stay usable as names', async () => {
  const text = walk('reach reach  avoid avoid  loss 1%').replace('def fallen', 'def reach = x == top  def avoid');
  expect((await run(asText(text))).nominalValue).toBeCloseTo(0.25, 12);
});
