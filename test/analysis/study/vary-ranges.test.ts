import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { evaluate } from '../../../src/analysis/tasks/evaluate.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { isEndless } from '../../../src/model/figures.js';
import { FIXTURES } from '../../cli/support.js';

const file = join(FIXTURES, 'unsaved.leeway');
const asText = (text, more = {}) => ({ file, unsaved: { [file]: text }, ...more });
const near = (value) => expect.closeTo(value, 5);

/** It earns `price` until it breaks, so with no other rule it is worth price / wear = 2400. */
const machine = (lines, rules = '') => `pomdp Machine {
  const wear = 0.05
  const price = 120
  const fee = 0
  const slip = 0
  discount 1
  states good, broken, stuck
  actions work
  observations none
  initial good
  ${rules}
  transition work when good -> { broken: wear, good: rest }
  transition work -> stay
  observe any -> none
  reward work when good: price
}
controller Plan for Machine { start n  node n: work -> n }
robustness R of Plan { ${lines} }`;
const BOTH = 'vary wear in 0.03..0.08, price in 100..180';

describe('constants with ranges', () => {
  test('give δ as a share, own ranges and swings', async () => {
    // (120 − 20δ) / (0.05 + 0.03δ) = 1800.
    expect(await run(asText(machine(`${BOTH}  loss 25%`)))).toMatchObject({
      status: 'certified',
      delta: near(30 / 74),
      constantRanges: [
        {
          low: 0.03,
          high: near(120 / 1800),
          swing: { least: expect.closeTo(1500, 3), leastAt: 0.08, greatest: expect.closeTo(4000, 3), greatestAt: 0.03 },
        },
        {
          low: 100,
          high: 180,
          stated: { low: 100, high: 180 },
          swing: { least: expect.closeTo(2000, 3), greatest: expect.closeTo(3600, 3) },
        },
      ],
    });
  });

  test('are the same question by a flag, whatever their order and spelling', async () => {
    const byBlock = await run(asText(machine(`${BOTH}  loss 25%`)));
    const vary = ['price in 1e2 .. 180', 'wear in .03..0.080'];
    expect(await run(asText(machine('loss 25%'), { overrides: { vary } }))).toMatchObject({
      inputs: byBlock.inputs,
      delta: near(byBlock.delta),
    });
    expect((await run(asText(machine(`${BOTH.replace('180', '181')}  loss 25%`)))).inputs).not.toBe(byBlock.inputs);
  });

  test('do not say that nothing moves where only a price does', async () => {
    const result = await run(asText(machine('vary price in 60..180  loss 25%')));
    expect(result.delta).toEqual(near(0.5));
    expect(result.warnings.map(({ code }) => code)).not.toContainEqual(
      expect.stringMatching(/nothing-moves|no-effect/),
    );
  });

  test('write a witness with the varied transitions, start and rewards', async () => {
    const text = machine(`${BOTH}, slip in 0..0.5  loss 25%`).replace(
      'initial good',
      'initial { stuck: slip, good: rest }',
    );
    const out = join(FIXTURES, 'out.leeway');
    const { files } = await convert({ ...asText(text), out, witness: true, delta: 1 });
    expect((await evaluate(asText(files[0].text, { delta: 0 }))).nominalValue).toEqual(near((0.5 * 100) / 0.08));
  });

  test('warn where the ranges hold values that are no model', async () => {
    const rule = 'transition work when good -> { broken: wear, stuck: slip, good: rest }';
    const { delta, warnings, notes } = await run(
      asText(machine('vary wear in 0.03..0.6, slip in 0..0.7  value >= 1', rule)),
    );
    expect(delta).toBe(1);
    expect(warnings).toContainEqual(
      expect.objectContaining({
        code: 'vary/values-left-out',
        message: expect.stringContaining('wear = 0.6 and slip = 0.7'),
      }),
    );
    expect(notes).toContainEqual(expect.stringMatching(/invalid probability distribution/));
  });

  test.each([
    [['price'], /'price' is 120.*'vary price in 96\.\.144'/],
    [['price in 130..180'], /'price' is 120, which is outside its range 130\.\.180/],
    [['price in 100..180', 'wear'], /price.* has a range and .*wear.* has none/],
    [['price in 180..100'], /from a smaller number to a larger/],
    [['price in 100..180', 'price in 90..180'], /two ranges/],
    [['price in 100'], /two dots/],
  ])('refuse %s', async (vary, message) => {
    await expect(run(asText(machine('loss 25%'), { overrides: { vary } }))).rejects.toThrow(message);
  });

  test('do not go with drift', async () => {
    await expect(run(asText(machine(`${BOTH}  drift transitions  loss 1%`)))).rejects.toThrow(
      /'vary' does not go with 'drift'/,
    );
  });
});

describe('a run that never ends', () => {
  const FEE = 'reward work when broken: -fee';

  test('loses without end under any fee, though the nominal one is 0', async () => {
    const result = await run(asText(machine('vary fee in 0..5  loss 50%', FEE)));
    expect(result.deltaUpper).toBeLessThan(1e-6);
    expect(isEndless(result.constantRanges[0].swing.least)).toBe(true);
    expect(result.constantRanges[0].swing.greatest).toBeCloseTo(2400, 3);
  });

  test('is not harmed by a fee that can only be a gain', async () => {
    const result = await run(asText(machine('vary fee in -5..0, price in 60..180  loss 25%', FEE)));
    expect([result.status, result.delta]).toEqual(['certified', near(0.5)]);
    expect(isEndless(result.constantRanges[0].swing.greatest)).toBe(true);
  });

  test('is found behind a transition whose nominal probability is 0', async () => {
    const rules = 'transition work when good -> { broken: wear, stuck: slip, good: rest }  reward work when stuck: -1';
    expect((await run(asText(machine('vary slip in 0..0.1  loss 50%', rules)))).deltaUpper).toBeLessThan(1e-6);
  });
});

test('a model that is built on demand holds the states that only other values reach', async () => {
  const text = `pomdp Walk {
    const slip = 0
    discount 0.5
    var x: 0..9999999
    var lost: bool
    actions go, far
    observations none
    initial (x = 0, lost = false)
    transition far -> (x' = uniform)
    transition go -> (lost' = { true: slip, lost: rest })
    observe any -> none
    reward go when not lost: 1
  }
  controller C for Walk { start n  node n: go -> n }
  robustness R of C { vary slip in 0..0.5  value >= 1.6 }`;
  // The value is 2 / (1 + slip).
  expect((await run(asText(text))).delta).toEqual(near(0.5));
});
