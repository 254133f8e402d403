// What is said of varied transitions, starts and rewards, against the plain implementation.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { traceCurve } from '../../../src/analysis/tasks/evaluate.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { FIXTURES } from '../../cli/support.js';
import { randomSource } from '../../engine/support/cases.js';
import { range, sum, valueUnder } from '../../engine/support/dense.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const file = join(FIXTURES, 'unsaved.leeway');
const RANGES = { wear: [0.05, 0.2, 0.5], heard: [0.6, 0.8, 0.9], fresh: [0.5, 0.9, 1], price: [2, 3, 7] };

/** The same machine as text and as dense tables. A breakdown is paid for on the move that makes it. */
function machine(seed) {
  const { below, pick } = randomSource(seed);
  const [income, repair, mended, horizon] = [5 + below(5), 1 + below(4), pick([0.6, 0.9]), pick([4, Infinity])];
  const cost = seed % 2 === 1;
  const [word, sign] = cost ? ['cost', -1] : ['reward', 1];
  const text = `pomdp Machine {
  ${Object.entries(RANGES)
    .map(([name, [, nominal]]) => `const ${name} = ${nominal}`)
    .join('\n  ')}
  discount 0.8
  states good, worn
  actions work, mend
  observations hum, rattle
  initial { good: fresh, worn: rest }
  transition work when good -> { worn: wear, good: rest }
  transition mend when worn -> { good: ${mended}, worn: rest }
  transition any -> stay
  observe any when worn -> { rattle: heard, hum: rest }
  observe any -> { hum: heard, rattle: rest }
  ${word} work when good: ${sign * income}
  ${word} work when good and worn': ${-sign} * price
  ${word} mend: ${-sign * repair} * price / 3
}
controller Care for Machine {
  start on
  node on: work { hum -> on, rattle -> off }
  node off: mend { hum -> on, rattle -> off }
}
robustness Doubt of Care {
  vary ${Object.entries(RANGES)
    .map(([name, [low, , high]]) => `${name} in ${low}..${high}`)
    .join(', ')}
  loss 12%
  ${horizon < Infinity ? `horizon ${horizon}` : ''}
}`;
  const paid = (a, s, t, price) => sign * (a === 1 ? (-repair * price) / 3 : s === 0 ? income - t * price : 0);
  const valueAt = ({ wear, heard, fresh, price }) => {
    // prettier-ignore
    const [T, sensor] = [[[[1 - wear, wear], [0, 1]], [[1, 0], [mended, 1 - mended]]], [[heard, 1 - heard], [1 - heard, heard]]];
    const R = range(2).map((a) => range(2).map((s) => range(2).map((t) => range(2).map(() => paid(a, s, t, price)))));
    const controller = { action: [0, 1], next: range(2).map(() => [0, 1]) };
    const model = {
      T,
      R,
      start: [fresh, 1 - fresh],
      terminal: [false, false],
      ...controller,
      horizon,
      discount: 0.8,
      cost,
    };
    return valueUnder(model, [sensor, sensor]);
  };
  /** The value only rises or only falls with each constant, so the worst lies at a corner. */
  const worstAt = (share) => {
    const corner = (mask) =>
      Object.entries(RANGES).map(([name, ends], k) => [
        name,
        ends[1] + share * (ends[2 * ((mask >> k) & 1)] - ends[1]),
      ]);
    return sign * Math.min(...range(16).map((mask) => sign * valueAt(Object.fromEntries(corner(mask)))));
  };
  return { request: { file, unsaved: { [file]: text } }, sign, worstAt, paid };
}

test('the rules of all tables and the rewards add up to the slope of the worst value', async () => {
  for (const seed of range(8 * ROUNDS)) {
    const { request, sign, worstAt } = machine(seed);
    const { delta, explanation } = await run({ ...request, explain: true });
    const slope = (at) => (sign * (worstAt(at) - worstAt(at + 1e-7))) / 1e-7;
    for (const parts of [explanation.rows, explanation.rules]) {
      expect(sum(parts.map(({ atZero }) => atZero)), `seed ${seed}`).toBeCloseTo(slope(0), 3);
      expect(sum(parts.map(({ atDelta }) => atDelta)), `seed ${seed}`).toBeCloseTo(slope(delta), 3);
      expect(new Set(parts.map(({ table }) => table))).toEqual(
        new Set(['sensor', 'transitions', 'initial', 'rewards']),
      );
    }
    expect(explanation.witness.value, `seed ${seed}`).toBeCloseTo(worstAt(delta), 5);
  }
});

test('simulation, traces and the curve pay the rewards of the witness', async () => {
  for (const seed of range(4 * ROUNDS)) {
    const { request, sign, worstAt, paid } = machine(seed);
    const { witness, traces } = await simulate({ ...request, delta: 0.5, episodes: 4000, trace: true });
    expect(Math.abs(witness.mean - worstAt(0.5)), `seed ${seed}`).toBeLessThan(witness.high - witness.low);
    for (const { steps, lastState } of traces.episodes) {
      const isWorn = [...steps.map(({ state }) => state), lastState].map((state) => Number(state === 'worn'));
      // Half of the way from 3 to 7.
      const wanted = steps.map(({ action }, at) => paid(Number(action === 'mend'), isWorn[at], isWorn[at + 1], 5));
      expect(steps.map(({ reward }) => reward)).toEqual(wanted.map((reward) => expect.closeTo(reward, 9)));
    }
    for (const { delta, worstValue, witnessValue } of await traceCurve({ ...request, deltas: [0, 0.3, 1] })) {
      expect(sign * worstValue, `seed ${seed}`).toBeLessThan(sign * worstAt(delta) + 1e-9);
      for (const value of [worstValue, witnessValue]) expect(value, `seed ${seed}`).toBeCloseTo(worstAt(delta), 2);
    }
  }
});
