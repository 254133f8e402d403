import { describe, expect, test } from 'vitest';
import { run } from '../../src/analysis/tasks/run.js';
import { Intervals, probabilityIn } from '../../src/model/intervals.js';
import { UNATTENDED } from '../unattended.js';
import { compile } from './check.js';
import { seededChoices } from './random-expressions.js';

const NAMES = ['p', 'q', 'r'];

/**
 * A random probability as people write one. `at` gives its value and what that lacks of 1 by sums and products of positive
 * numbers alone, so both keep their digits.
 */
function randomChance(random, depth) {
  const { between, pick, oneOf } = random;
  const not = ({ text, at }) => ({ text: `(1 - ${text})`, at: (x) => at(x).toReversed() });
  const times = ([a, notA], [b, notB]) => [a * b, notA + a * notB];
  const both = (a, b) => ({ text: `(${a.text} * ${b.text})`, at: (x) => times(a.at(x), b.at(x)) });
  const power = ({ text, at }, n) => ({ text: `(${text} ^ ${n})`, at: (x) => new Array(n).fill(at(x)).reduce(times) });
  const mix = (share, a, b) => ({
    text: `(${share.text} * ${a.text} + (1 - ${share.text}) * ${b.text})`,
    at: (x) => [0, 1].map((side) => share.at(x)[0] * a.at(x)[side] + share.at(x)[1] * b.at(x)[side]),
  });
  const constant = (k) => ({ text: NAMES[k], at: (x) => [x[k], 1 - x[k]] });
  const number = (value) => ({ text: String(value), at: () => [value, 1 - value] });
  const leaf = () => pick([(a) => a, not])(constant(between(0, 2)));
  if (depth === 0) return leaf();
  const inner = () => randomChance(random, between(0, depth - 1));
  return oneOf(
    () => not(randomChance(random, depth - 1)),
    () => both(inner(), inner()),
    () => not(both(inner(), inner())),
    () => both(number(pick([0.3, 0.001, 1e-12])), inner()),
    () => power(leaf(), pick([2, 3, 8])),
    () => not(power(not(both(number(pick([0.9, 1e-9])), leaf())), 3)),
    () => mix(pick([leaf(), number(0.1)]), inner(), inner()),
  );
}

const waiting = (entries, nominal, block, lines = '') => `pomdp M {
  ${NAMES.map((name, k) => `const ${name} = ${nominal[k]}`).join('  ')}
  discount 1
  states waiting, won, lost
  actions wait, win, lose
  observations go, stop, quiet
  initial waiting
  transition wait -> stay
  transition win -> won
  transition lose -> lost
  observe any -> { ${entries} }
  ${lines}
}
controller C for M {
  start w
  node w: wait { quiet -> w, go -> good, stop -> bad }
  node good: win -> good
  node bad: lose -> bad
}
robustness B of C { ${block}  vary p, q, r }`;

async function varied(entries, nominal = [0.5, 0.5, 0.5]) {
  const { rows } = (await compile(waiting(entries, nominal, 'horizon 1  loss 1%'))).model.vary(NAMES, UNATTENDED);
  const { probabilities } = rows[0];
  const intervals = new Intervals(probabilities);
  const ofEntries = (all) => probabilities.map((entry) => all[intervals.placeOf(entry)]);
  return {
    at: (x) => ofEntries(intervals.rangesOver(x, x)).map(probabilityIn),
    over: (low, high) => ofEntries(intervals.rangesOver(low, high)),
    slopes: (k, low, high) => ofEntries(intervals.slopesBy(k, intervals.rangesOver(low, high))),
  };
}

const search = (text) => run({ file: '/m.leeway', unsaved: { '/m.leeway': text } });

const grid = (low, high, steps) =>
  low.reduce(
    (points, from, k) =>
      points.flatMap((point) =>
        Array.from({ length: steps + 1 }, (_, i) => [
          ...point,
          i === steps ? high[k] : from + (i / steps) * (high[k] - from),
        ]),
      ),
    [[]],
  );
const ballOf = (nominal, delta) => [
  nominal.map((x) => Math.max(x - delta, 0)),
  nominal.map((x) => Math.min(x + delta, 1)),
];
const expectDigits = (found, wanted, label) =>
  expect(Math.abs(found - wanted), label).toBeLessThanOrEqual(1e-12 * Math.abs(wanted));

describe('a probability keeps its digits', () => {
  const PLACES = [0, 1e-9, 1e-3, 0.3, 0.8, 1 - 1e-3, 1 - 1e-9, 1];

  test('in random rows: at points, over boxes and in slopes', async () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = seededChoices(seed);
      const [a, b] = [randomChance(random, 3), randomChance(random, 2)];
      const text = `go: ${a.text} * ${b.text}, stop: 1 - ${a.text}, quiet: rest`;
      const plain = (x) => [a.at(x)[0] * b.at(x)[0], a.at(x)[1], a.at(x)[0] * b.at(x)[1]];
      const { at, over, slopes } = await varied(text);
      for (let trial = 0; trial < 12; trial++) {
        const low = NAMES.map(() => random.pick(PLACES));
        const label = `${text} at ${low}`;
        plain(low).forEach((wanted, entry) => expectDigits(at(low)[entry], wanted, label));
        const share = random.pick([1e-3, 0.5]);
        const high = low.map((x) => x + share * Math.min(x, 1 - x));
        const points = grid(low, high, 2).map(plain);
        over(low, high).forEach(([least, most], entry) => {
          const values = points.map((point) => point[entry]);
          expect(least, label).toBeLessThanOrEqual(Math.min(...values) * (1 + 1e-12));
          expect(most, label).toBeGreaterThanOrEqual(Math.max(...values) * (1 - 1e-12));
          if (share < 0.5) expect(most - least, label).toBeLessThanOrEqual(0.1 * values[0]);
        });
        const k = random.between(0, 2);
        const [step, from, to] = [high[k] - low[k], plain(low), plain(low.with(k, high[k]))];
        slopes(k, low, high).forEach(([least, most], entry) => {
          const [change, noise] = [to[entry] - from[entry], 1e-13 * from[entry]];
          expect(least * step, label).toBeLessThanOrEqual(change + noise + 1e-13 * to[entry]);
          expect(most * step, label).toBeGreaterThanOrEqual(change - noise - 1e-13 * to[entry]);
          if (share < 0.5) expect((most - least) * step, label).toBeLessThanOrEqual(0.01 * from[entry]);
        });
      }
    }
  });

  test.each([
    ['go: (1 - p) ^ 20, quiet: rest', [0.99, 0, 0], [(1 - 0.99) ** 20, 1]],
    ['go: (1 - p) ^ 64, quiet: rest', [1e-20, 0, 0], [1, 64e-20]],
    ['go: 1 - (2 * p - 1) ^ 8, quiet: rest', [0.501, 0, 0], [1, (2 * 0.501 - 1) ** 8]],
    ['go: (1 - p) ^ 3 + 3 * p * (1 - p) ^ 2, stop: 3 * p ^ 2 * (1 - p), quiet: rest', [1e-20, 0, 0], [1, 3e-40, 1e-60]],
    ['go: 0.1 * p * q + 0.2 * p * q, stop: 0.7 * p * q, quiet: rest', [1, 1, 0], [0.3, 0.7, 0]],
    ['go: 1 - 3 * p + 3 * p ^ 2 - p ^ 3, quiet: rest', [1 - 2 ** -30, 0, 0], [2 ** -90, 1]],
  ])('in %s', async (entries, point, wanted) => {
    const found = (await varied(entries)).at(point);
    wanted.forEach((probability, entry) => expectDigits(found[entry], probability, `entry ${entry}`));
  });
});

describe('δ', () => {
  test('of a rare miss is where its chance meets the threshold', async () => {
    const block = 'horizon 1  value <= 1e-14';
    const text = waiting('stop: (1 - p) ^ 8, quiet: rest', [0.99, 0, 0], block, 'cost any when observed stop: 1');
    const { status, delta, worstConstants } = await search(text);
    expect([status, delta]).toEqual(['certified', expect.closeTo(1e-14 ** (1 / 8) - 0.01, 6)]);
    expect((1 - worstConstants.p) ** 8).toBeGreaterThan(1e-14);
  });

  test('of a loss starts from the true nominal chance of a rare `rest`', async () => {
    const entries = 'quiet: 1 - (1 - p) ^ 8, stop: rest';
    const { delta } = await search(
      waiting(entries, [0.98, 0, 0], 'horizon 1  loss 100%', 'cost any when observed stop: 1'),
    );
    expect(delta).toBeCloseTo(0.02 * (2 ** (1 / 8) - 1), 6);
  });

  test.each([
    ['go: p * (1 - q), quiet: rest', 0.3],
    ['go: (1 - p) * (1 - q), quiet: rest', 0.7],
    ['go: p * (1 - q) * (1 - r), quiet: rest', 0.1],
    ['go: p - p * q, quiet: rest', 0.3],
    ['go: p * (1 - q) + q * (1 - p), quiet: rest', 0.3],
    ['go: (1 - r) ^ 8, quiet: rest', 0.1],
    ['go: p ^ 64, quiet: rest', 0.3],
    ['go: rest, quiet: (1 - p) * (1 - q)', 0.3],
    ['go: rest, quiet: p + q - p * q', 0.7],
  ])('of waiting for %s ends where that vanishes', async (entries, wanted) => {
    const { status, delta, boxes } = await search(waiting(entries, [0.3, 0.2, 0.9], 'reach won  loss 10%'));
    expect([status, delta]).toEqual(['certified', expect.closeTo(wanted, 6)]);
    expect(boxes).toBeLessThan(100);
  });

  const QUESTIONS = {
    'a chance in one step': {
      block: (threshold) => `horizon 1  value <= ${threshold}`,
      lines: 'cost any when observed go: 1',
      harm: (a, b) => a[0] * b[0],
    },
    'the way in which a wait ends': {
      block: (threshold) => `reach won  value >= ${1 - threshold}`,
      harm: (a, b) => (a[0] === 0 ? 1 : b[1]),
    },
  };

  test.each(Object.keys(QUESTIONS))('for %s holds on a grid, and its witness does not', async (name) => {
    const { block, lines, harm } = QUESTIONS[name];
    let inside = 0;
    for (let seed = 0; seed < 50; seed++) {
      const random = seededChoices(seed);
      const [a, b] = [randomChance(random, 2), randomChance(random, 1)];
      const nominal = NAMES.map(() => random.pick([0.05, 0.3, 0.6, 0.9]));
      const harmAt = (x) => harm(a.at(x), b.at(x));
      const worst = (delta) => Math.max(...grid(...ballOf(nominal, delta), 6).map(harmAt));
      const threshold = Number(
        (harmAt(nominal) + 0.7 * (worst(random.pick([0.04, 0.4])) - harmAt(nominal))).toPrecision(8),
      );
      if (!(threshold > harmAt(nominal) * 1.001)) continue;
      // Floating point cannot follow longer waits.
      if (!lines && a.at(nominal)[0] < 1e-6) continue;
      const entries = `go: ${a.text} * ${b.text}, stop: ${a.text} * (1 - ${b.text}), quiet: rest`;
      const label = `${entries} at ${nominal} for ${threshold}`;
      const { status, delta, worstConstants, shortfall, deltaUpper } = await search(
        waiting(entries, nominal, block(threshold), lines),
      );
      // Where a wait may grow too long for floating point, the result says so.
      const leastChance = Math.min(...grid(...ballOf(nominal, deltaUpper), 6).map((x) => a.at(x)[0]));
      if (lines || leastChance > 1e-8 || shortfall !== 'precision') expect(status, label).toBe('certified');
      expect(worst(delta), label).toBeLessThanOrEqual(threshold * (1 + 1e-9));
      if (worstConstants)
        expect(harmAt(NAMES.map((constant) => worstConstants[constant])), label).toBeGreaterThan(
          threshold * (1 - 1e-9),
        );
      inside++;
    }
    expect(inside).toBeGreaterThan(25);
  });
});
