import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { traceCurve } from '../../../src/analysis/tasks/evaluate.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { missText, simulationText } from '../../../src/cli/print/results.js';
import { missHeadline } from '../../../src/model/miss-figures.js';
import { FIXTURES, leeway, scratch } from '../../cli/support.js';
import { randomSource } from '../../engine/support/cases.js';
import { range } from '../../engine/support/dense.js';

const file = join(FIXTURES, 'unsaved.leeway');
const asText = (text, more = {}) => ({ file, unsaved: { [file]: text }, ...more });
const near = (value) => expect.closeTo(value, 6);

async function refusalOf(text, more = {}, observer = {}) {
  const { diagnostics } = await run(asText(text, more), observer).catch((error) => error);
  expect(diagnostics).toMatchObject([{ code: 'robustness/threshold-out-of-reach' }]);
  return diagnostics[0];
}

/** It must see the thing twice, so its chance is first · second = 0.72. */
const twice = (lines, first = 'first') => `pomdp Twice {
  const first = 0.8
  const second = 0.9
  states early, late, ready, won, lost
  actions look, take, quit
  observations seen, unseen
  initial early
  transition look when early -> late
  transition look -> ready
  transition take -> won
  transition quit -> lost
  observe look when late -> { seen: ${first}, unseen: rest }
  observe look when ready -> { seen: second, unseen: rest }
  observe any -> unseen
}
controller Plan for Twice {
  start a
  node a: look { seen -> b, unseen -> stop }
  node b: look { seen -> go, unseen -> stop }
  node go: take -> go
  node stop: quit -> stop
}
robustness R of Plan { reach won  avoid lost  ${lines} }`;

/** It pays `price` until it breaks, which is price / wear = 2400 in all. */
const machine = (kind, lines) => `pomdp Machine {
  const wear = 0.05
  const price = 120
  discount 1
  states good, broken
  actions work
  observations none
  initial good
  transition work when good -> { broken: wear, good: rest }
  transition work -> stay
  observe any -> none
  ${kind} work when good: price
}
controller Plan for Machine { start n  node n: work -> n }
robustness R of Plan { ${lines} }`;

/** The δ at which (0.8 + δ)(0.9 + δ) = 0.85. */
const BOTH = (Math.sqrt(0.01 + 4 * 0.85) - 1.7) / 2;

describe('a missed threshold', () => {
  test('gives the needed δ, and what each constant needs alone', async () => {
    const { missed, message } = await refusalOf(twice('value >= 0.85  vary first, second'));
    expect(missed).toMatchObject({
      name: 'R',
      needs: { delta: near(BOTH), deltaLower: near(BOTH), constants: { first: near(0.85 / 0.9), second: null } },
    });
    // 0.94444… is rounded up, as 0.9444 would not do.
    expect(message).toContain('first must reach 0.9445; second alone cannot meet the threshold.');
    expect(message).toContain('This is not a tolerance');
    expect(missHeadline(missed)).toBe('misses the threshold: 0.72 < 0.85 · needs a change of δ = 0.07331 or more');
  });

  test('names the constants that were given other values', async () => {
    const { missed } = await refusalOf(twice('value >= 0.85  vary first'), {
      overrides: { constants: { second: '1' } },
    });
    expect(missed).toMatchObject({ constants: { second: '1' }, needs: { constants: { first: near(0.85) } } });
  });

  test('is met by a model that only just equals it', async () => {
    const certain = await refusalOf(twice('value >= 1'));
    expect(certain.missed.needs).toMatchObject({ status: 'certified', delta: near(0.2), restsOnTie: true });
    const { missed } = await refusalOf(twice('value >= 0.9  vary first, second'));
    expect(missed.needs.constants).toEqual({ first: near(1), second: null });
    const free = await refusalOf(machine('cost', 'value <= 0  vary price in 0..200'));
    expect(free.missed.needs).toMatchObject({ delta: near(1), constants: { price: near(0) } });
  });

  test('proves that nothing will do, with the best that can be had', async () => {
    const { missed, message } = await refusalOf(twice('value >= 0.95  vary first'));
    expect(missed.needs).toMatchObject({
      delta: null,
      deltaLower: 1,
      bestValue: near(0.9),
      constants: { first: null },
    });
    expect(message).toContain('No fixed sensor that this block allows, at any δ, meets the threshold');
  });

  test('never says "cannot" of what it had no time for', async () => {
    const text = twice('value >= 0.85  vary first, second');
    const { missed, message } = await refusalOf(text, { overrides: { timeout: 1e-9 } });
    expect(missed.needs).toMatchObject({ status: 'bounded', shortfall: 'timeout', delta: undefined });
    expect(missed.needs.constants).toEqual({});
    expect(message).toContain('it is not known whether second alone can meet the threshold');
    expect(message).not.toContain('cannot');
  });

  test('takes stated ranges, rewards and costs', async () => {
    const ranges = 'vary wear in 0.03..0.08, price in 100..140';
    // (120 + 20δ) / (0.05 − 0.02δ) = 3000.
    const earning = await refusalOf(machine('reward', `value >= 3000  ${ranges}`));
    expect(earning.missed.needs).toMatchObject({ delta: near(3 / 8), constants: { wear: near(0.04), price: null } });
    expect(earning.message).toContain('38% of the way');
    expect(earning.message).toMatch(/wear must fall to 0\.04; price alone cannot meet the threshold within its range/);
    // (120 − 20δ) / (0.05 + 0.03δ) = 2100.
    const paying = await refusalOf(machine('cost', `value <= 2100  ${ranges}`));
    expect(paying.missed.needs).toMatchObject({
      delta: near(15 / 83),
      constants: { wear: near(120 / 2100), price: expect.closeTo(105, 4) },
    });
  });

  test('keeps more digits where a rounded value would overshoot', async () => {
    // 4p(1 − p) · 0.9 is at least 0.899999999 only within 1.7e-5 of p = 0.5, and here p = first − 0.23456.
    const hill = '4 * (first - 0.23456) * (1.23456 - first)';
    const { missed } = await refusalOf(twice('value >= 0.899999999  vary first in 0.5..0.9', hill));
    expect(Math.abs(missed.needs.alone[0].rounded - 0.73456)).toBeLessThan(1.7e-5);
  });

  test('agrees with a grid of the constants, also where the value falls again', async () => {
    const { random } = randomSource(23);
    const chanceOf = ({ first, second }) => (4 * first * (1 - first) * (1 + second) * second) / 2;
    const around = (value, delta) =>
      range(101).map((step) => Math.min(Math.max(value + delta * (step / 50 - 1), 0), 1));
    for (let round = 0; round < 10 * Number(process.env.LEEWAY_ROUNDS ?? 1); round++) {
      const nominal = { first: 0.05 + 0.9 * random(), second: 0.3 + 0.6 * random() };
      const threshold = chanceOf(nominal) + (0.05 + 0.6 * random()) * (1 - chanceOf(nominal));
      const constants = { first: String(nominal.first), second: String(nominal.second) };
      const text = twice(`value >= ${threshold}  vary first, second`, '2 * first * (1 - first) * (1 + second)');
      const { needs } = (await refusalOf(text, { overrides: { constants } })).missed;
      const bestWithin = (delta) =>
        Math.max(
          ...around(nominal.first, delta).flatMap((first) =>
            around(nominal.second, delta).map((second) => chanceOf({ first, second })),
          ),
        );
      expect(needs.status).toBe('certified');
      expect(bestWithin(needs.deltaLower)).toBeLessThan(threshold);
      expect(bestWithin(needs.delta + 1e-3)).toBeGreaterThan(threshold);
      expect(chanceOf(needs.witnessConstants)).toBeGreaterThan(threshold);
      for (const { name, rounded, delta, deltaLower } of needs.alone) {
        const alone = (value) => chanceOf({ ...nominal, [name]: value });
        expect(Math.max(...around(nominal[name], deltaLower).map(alone))).toBeLessThan(threshold);
        if (delta !== null) expect(alone(rounded)).toBeGreaterThan(threshold);
      }
    }
  });

  test('has no needed δ where only the ranges fall short', async () => {
    const { missed, message } = await refusalOf(twice('value >= 0.7', '0.8 in 0.7..0.9'), {
      explain: true,
      trace: true,
    });
    expect(missed).toMatchObject({ name: 'R', needs: undefined, explanation: { witness: { value: near(0.63) } } });
    expect(missed.explanation.traces.likeliestFailure.probability).toBeCloseTo(0.3);
    expect(message).toContain('The nominal sensor meets the threshold, with a chance of 0.72');
  });

  test('counts from the ends of the ranges, and says where a model within them meets it', async () => {
    const within = await refusalOf(twice('value >= 0.8', '0.8 in 0.7..0.9'));
    expect(within.missed.needs).toMatchObject({ status: 'certified', delta: 0 });
    expect(within.message).toContain('That does not show that the real one does');
    const beyond = await refusalOf(twice('value >= 0.9025', '0.8 in 0.7..0.9'));
    expect(beyond.missed.needs.delta).toBeCloseTo(0.05, 6);
  });

  test('is explained by gains, and by the likeliest failure of the nominal model', async () => {
    const { missed } = await refusalOf(twice('value >= 0.85'), { explain: true, trace: true });
    const { rules, witness, traces } = missed.explanation;
    expect(rules.map(({ atZero, atDelta }) => [atZero, atDelta])).toEqual([
      [near(0.9), near(0.9 + BOTH)],
      [near(0.8), near(0.8 + BOTH)],
    ]);
    expect(witness.value).toBeCloseTo(0.85, 6);
    expect(traces.likeliestFailure).toMatchObject({ succeeded: false, probability: near(0.2) });
    expect(missText(missed)).toMatch(/chance gained per unit of δ[^]*look in late +unseen +0\.2 +0\.1267/);
  });

  test('is simulated beside a model that meets it, and traced under the nominal one', async () => {
    const result = await simulate(asText(twice('value >= 0.85'), { episodes: 2000, trace: true }));
    expect(result).toMatchObject({
      delta: near(BOTH),
      nominal: { computed: near(0.72) },
      witness: { computed: near(0.85) },
    });
    expect(Math.abs(result.witness.mean - 0.85)).toBeLessThan(0.03);
    expect(simulationText(result)).toMatch(/under the nominal model, with probability 0\.2\n/);
  });

  test('is still an error where it is simulated', () => {
    const { path } = scratch({ 'a.leeway': twice('value >= 0.85') });
    const { status, stdout, stderr } = leeway(['simulate', path('a.leeway'), '--episodes', '30']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/No δ is admissible.*It would take a change/);
    expect(stdout).toContain('one sensor that meets the threshold');
  });

  test('has a likeliest failure without a goal too', async () => {
    const request = {
      file: join(FIXTURES, '../../examples/tiger.leeway'),
      name: 'Drift',
      overrides: { allowance: { kind: 'threshold', value: 20 } },
    };
    const { traces } = await simulate({ ...request, episodes: 30, trace: true });
    expect(traces.likeliestFailure.steps.at(-1).reward).toBe(-100);
  });

  test('has a curve of the best value, in the sign of its model', async () => {
    const request = { deltas: [0, 0.5], isBest: true };
    const chances = await traceCurve(asText(twice('value >= 0.85'), request));
    expect(chances.map(({ worstValue }) => worstValue)).toEqual([near(0.72), near(1)]);
    const costs = await traceCurve(asText(machine('cost', 'value <= 2100  vary price in 100..140'), request));
    expect(costs[1]).toMatchObject({ worstValue: expect.closeTo(2200, 1), witnessValue: near(2200) });
  });

  test('shows progress in a run, and is not searched by a check', async () => {
    const activities = [];
    await refusalOf(twice('value >= 0.85'), {}, { onActivity: (text) => activities.push(text) });
    expect(activities.at(-1)).toContain('needs a change of δ = 0.07331 or more');
    const { diagnostics } = await check(asText(twice('value >= 0.85')));
    const { missed } = diagnostics.find((diagnostic) => diagnostic.missed);
    expect(missed).not.toHaveProperty('needs');
  });
});

describe('a rival that wins', () => {
  /** Once needs only the first look, so it is ahead by first · (1 − second) = 0.08. */
  const ONCE = `
controller Once for Twice {
  start a
  node a: look { seen -> go, unseen -> stop }
  node go: take -> go
  node stop: quit -> stop
}`;

  test('is named, with what it would take to draw level', async () => {
    const text = twice('beats Once  value >= -0.04  vary first, second') + ONCE;
    const { missed, message } = await refusalOf(text, { explain: true, trace: true });
    // (0.8 − δ)(0.1 − δ) = 0.04, where a worse first look narrows the gap too.
    const delta = (0.9 - Math.sqrt(0.65)) / 2;
    expect(missed).toMatchObject({
      rival: 'Once',
      nominalValue: near(-0.08),
      needs: { delta: near(delta), constants: { first: near(0.4), second: near(0.95) } },
      explanation: { traces: undefined, witness: { value: near(-0.04), values: { rival: near(0.8 - delta) } } },
    });
    expect(message).toContain("the rival 'Once' already wins");
  });

  test('may be only just caught up with', async () => {
    const { missed } = await refusalOf(twice('beats Once  vary second') + ONCE);
    expect(missed.needs).toMatchObject({ delta: near(0.1), restsOnTie: true, constants: { second: near(1) } });
  });
});

describe('a missed threshold with drifting transitions', () => {
  const river = (block) => `pomdp River {
    discount 1
    states bank, stone, across, wet
    actions hop, leap, sit
    observations none
    initial bank
    terminal when across or wet
    transition hop when bank -> { stone: 0.9, wet: rest }
    transition hop -> { across: 0.8, wet: rest }
    transition leap -> { across: 0.6, wet: rest }
    transition sit -> { stay: 0.9, wet: rest }
    observe any -> none
  }
  controller Hops for River { start n  node n: hop -> n }
  controller Leaps for River { start n  node n: leap -> n }
  controller Sits for River { start n  node n: sit -> n }
  robustness Crossing of ${block}  drift transitions }`;

  test.each([
    // (0.9 + δ)(0.8 + δ) = 0.855
    ['Hops { reach across  value >= 0.855', (Math.sqrt(1.7 ** 2 + 4 * 0.135) - 1.7) / 2],
    // 0.6 + δ = (0.9 − δ)(0.8 − δ)
    ['Leaps { reach across  beats Hops', (2.7 - Math.sqrt(2.7 ** 2 - 4 * 0.12)) / 2],
    // The chance is 0 until the fall into the water vanishes.
    ['Sits { avoid wet  value >= 0.5', 0.1],
  ])('of %s needs the δ found by hand', async (block, delta) => {
    const { diagnostics } = await run(asText(river(block))).catch((refusal) => refusal);
    const { needs } = diagnostics[0].missed;
    expect(needs.status).toBe('certified');
    expect(needs.deltaLower).toBeLessThanOrEqual(delta);
    expect(needs.delta).toBeGreaterThanOrEqual(delta);
  });
});
