// Random models whose every rule may read a varied constant, against a plain evaluation on a grid.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Study } from '../../../src/analysis/study/study.js';
import { evaluate } from '../../../src/analysis/tasks/evaluate.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { Engine } from '../../../src/engine/engine.js';
import { modelAt } from '../../../src/engine/export/varied-witness.js';
import { CERTAIN } from '../../../src/model/uncertainty.js';
import { FIXTURES } from '../../cli/support.js';
import { seededChoices } from '../../language/random-expressions.js';
import { UNATTENDED } from '../../unattended.js';

const ROUNDS = 36 * Number(process.env.LEEWAY_ROUNDS ?? 1);
const file = join(FIXTURES, 'unsaved.leeway');
const NAMES = ['p', 'rate', 'price'];
const range = (length) => Array.from({ length }, (_, index) => index);
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** States 0 to 2 go on, 3 and 4 end the run. Each text stands beside the same thing in JavaScript. */
const CHANCES = [
  ['p', ({ p }) => p],
  ['(1 - p)', ({ p }) => 1 - p],
  ['4 * p * (1 - p)', ({ p }) => 4 * p * (1 - p)],
  ['(1 - exp(-rate))', ({ rate }) => 1 - Math.exp(-rate)],
  ['p * exp(-2 * rate)', ({ p, rate }) => p * Math.exp(-2 * rate)],
  ['rate / (rate + p + 0.5)', ({ p, rate }) => rate / (rate + p + 0.5)],
  ['sqrt(0.1 + 0.8 * p)', ({ p }) => Math.sqrt(0.1 + 0.8 * p)],
  ['log(1 + p)', ({ p }) => Math.log(1 + p)],
  ['0.5 ^ rate', ({ rate }) => 0.5 ** rate],
  ['0.3', () => 0.3],
];
const AMOUNTS = [
  ['price', ({ price }) => price],
  ['(price - 2) ^ 2', ({ price }) => (price - 2) ** 2],
  ['price * p', ({ price, p }) => price * p],
  ['3 / (1 + price)', ({ price }) => 3 / (1 + price)],
  ["price * s'", ({ price }, next) => price * next],
  ["late' + 1", ({ price }, next) => price * (next + 1) + 1],
  ['arrival', ({ rate }, next) => rate * next],
  ["2 * s'", (_, next) => 2 * next],
  ['1.5', () => 1.5],
];
const CONDITIONS = [
  ['', () => true],
  [' when s == 1', (state) => state === 1],
  [" when s' >= 2", (_, next) => next >= 2],
  [' when observed high', (_state, _next, observation) => observation === 1],
];

function randomCase(seed) {
  const { between, pick } = seededChoices(seed);
  const question = ['discount', 'horizon', 'reach', 'avoid', 'total', 'short goal'][seed % 6];
  const isCost = question === 'total' || between(0, 1) === 0;
  const ranges = {
    p: pick([
      [0, 1],
      [0, 0.6],
      [0.2, 0.9],
    ]),
    rate: pick([
      [0, 1],
      [0.2, 2],
    ]),
    price: pick([
      [0, 5],
      [1, 3],
    ]),
  };
  // A nominal value at an end of its range leaves some transitions impossible until it moves.
  const nominal = Object.fromEntries(
    NAMES.map((name) => [name, ranges[name][0] + pick([0, 0.25, 0.5, 0.75]) * (ranges[name][1] - ranges[name][0])]),
  );
  const split = (most) => ({ chance: pick(CHANCES), first: between(0, most), second: between(0, most) });
  const start = split(3);
  const moves = range(2).map(() =>
    range(3).map(() => ({ ...split(4), leak: pick([0, 0, 0.2]) + (question === 'total' ? 0.1 : 0) })),
  );
  const sensor = range(3).map(() => pick(CHANCES));
  const rewards = range(3).map(() => ({
    action: between(0, 1),
    sign: question === 'total' ? 1 : pick([1, 1, -1]),
    amount: pick(AMOUNTS),
    when: pick(CONDITIONS),
  }));
  const nodes = range(2).map((action) => ({ action, next: [between(0, 1), between(0, 1)] }));
  const drawn = ({ chance, first, second }) => `{ ${first}: ${chance[0]}, ${second}: rest }`;
  const lines = {
    discount: 'discount 0.9',
    horizon: 'discount 1  horizon 4',
    reach: 'reach s == 3',
    avoid: 'avoid s == 4',
    total: 'discount 1',
    'short goal': 'reach s == 3  horizon 3',
  }[question];
  const text = `pomdp M {
    ${NAMES.map((name) => `const ${name} = ${nominal[name]}`).join('\n')}
    var s: 0..4
    def late = price * (s + 1)
    def arrival = rate * s'
    actions act[2]
    observations low, high
    initial (s = ${drawn(start)})
    terminal when s >= 3
    ${moves.flatMap((rows, action) => rows.map((row, state) => `transition act[${action}] when s == ${state} -> { (s' = 4): ${row.leak}, (s' = ${drawn(row)}): rest }`)).join('\n')}
    ${sensor.map(([chance], state) => `observe any when s == ${state} -> { high: ${chance}, low: rest }`).join('\n')}
    ${rewards.map(({ action, sign, amount, when }) => `${isCost ? 'cost' : 'reward'} act[${action}]${when[0]}: ${sign} * (${amount[0]})`).join('\n')}
  }
  controller C for M {
    start n0
    ${nodes.map(({ action, next }, node) => `node n${node}: act[${action}] { low -> n${next[0]}, high -> n${next[1]} }`).join('\n')}
  }
  robustness R of C {
    vary ${NAMES.map((name) => `${name} in ${ranges[name].join('..')}`).join(', ')}
    ${lines}
    loss ${pick([0.02, 0.1, 0.3])}
  }`;

  const isGoal = !['discount', 'horizon', 'total'].includes(question);
  const success = (state) => Number(question === 'avoid' ? state !== 4 : state === 3);
  const valueAt = (x) => {
    const outcomes = ({ chance, first, second, leak = 0 }) => [
      [first, (1 - leak) * chance[1](x)],
      [second, (1 - leak) * (1 - chance[1](x))],
      [4, leak],
    ];
    const paid = (state, action, next, observation) =>
      isGoal
        ? success(next) - success(state)
        : total(
            rewards.map((rule) =>
              rule.action === action && rule.when[1](state, next, observation)
                ? rule.sign * rule.amount[1](x, next)
                : 0,
            ),
          );
    // By 2 · state + node: the step's matrix and its reward.
    let step = range(6).map(() => range(6).fill(0));
    const reward = range(6).map((pair) => {
      const [state, node] = [pair >> 1, nodes[pair & 1]];
      const ofMove = ([next, chance]) => {
        if (next >= 3) return chance * paid(state, node.action, next, undefined);
        return total(
          [1 - sensor[next][1](x), sensor[next][1](x)].map((seen, observation) => {
            step[pair][2 * next + node.next[observation]] += (question === 'discount' ? 0.9 : 1) * chance * seen;
            return chance * seen * paid(state, node.action, next, observation);
          }),
        );
      };
      return total(outcomes(moves[node.action][state]).map(ofMove));
    });
    const after = (values) => step.map((row) => total(row.map((chance, pair) => chance * values[pair])));
    const horizon = { horizon: 4, 'short goal': 3 }[question];
    let values = reward;
    // Without a horizon, each round doubles the steps.
    for (let round = 1; round < (horizon ?? 36); round++) {
      const base = horizon ? reward : values;
      values = after(values).map((future, pair) => base[pair] + future);
      if (!horizon)
        step = step.map((row) => range(6).map((to) => total(row.map((chance, via) => chance * step[via][to]))));
    }
    return total(
      outcomes(start).map(
        ([state, chance]) => chance * ((isGoal ? success(state) : 0) + (state < 3 ? values[2 * state] : 0)),
      ),
    );
  };
  return { request: { file, unsaved: { [file]: text } }, nominal, ranges, valueAt, sign: isCost && !isGoal ? -1 : 1 };
}

const spread = (low, high, steps) => range(steps + 1).map((step) => low + ((high - low) * step) / steps);

test.each(range(ROUNDS))('the figures of random model %i hold on a grid', async (seed) => {
  const { request, nominal, ranges, valueAt, sign } = randomCase(seed);
  const ball = (name, delta) => ranges[name].map((end) => nominal[name] + delta * (end - nominal[name]));
  const worstOnGrid = (delta) => {
    const [ps, rates, prices] = NAMES.map((name) => spread(...ball(name, delta), 4));
    return Math.min(
      ...ps.flatMap((p) => rates.flatMap((rate) => prices.map((price) => sign * valueAt({ p, rate, price })))),
    );
  };
  const expectWithin = (constants, delta) => {
    for (const name of NAMES) {
      expect(constants[name]).toBeGreaterThanOrEqual(ball(name, delta)[0] - 1e-12);
      expect(constants[name]).toBeLessThanOrEqual(ball(name, delta)[1] + 1e-12);
    }
  };
  const result = await run({ ...request, overrides: { tolerance: 1e-5, timeout: 10 } });
  const threshold = sign * result.threshold;
  expect(result.nominalValue).toBeCloseTo(valueAt(nominal), 8);
  expect(result.status).toBe('certified');
  expect(worstOnGrid(result.delta)).toBeGreaterThanOrEqual(threshold - 1e-8);
  if (result.delta < 1) {
    expectWithin(result.worstConstants, result.deltaUpper);
    expect(valueAt(result.worstConstants)).toBeCloseTo(result.witnessValue, 5);
    expect(sign * result.witnessValue).toBeLessThan(threshold);
  }

  for (const { name, low, high, swing, status } of result.constantRanges) {
    const alone = (value) => valueAt({ ...nominal, [name]: value });
    const [from, to] = ranges[name];
    expect(status).toBe('certified');
    for (const value of spread(low, high, 16)) expect(sign * alone(value)).toBeGreaterThanOrEqual(threshold - 1e-8);
    if (low > from) expect(sign * alone(Math.max(low - 2e-5 * (to - from), from))).toBeLessThan(threshold + 1e-8);
    if (high < to) expect(sign * alone(Math.min(high + 2e-5 * (to - from), to))).toBeLessThan(threshold + 1e-8);
    const values = spread(from, to, 32).map(alone);
    expect(Math.min(...values)).toBeGreaterThanOrEqual(swing.least - 1e-8);
    expect(Math.max(...values)).toBeLessThanOrEqual(swing.greatest + 1e-8);
    expect(swing.status).toBe('certified');
    expect(alone(swing.leastAt)).toBeCloseTo(swing.least, 2);
    expect(alone(swing.greatestAt)).toBeCloseTo(swing.greatest, 2);
  }

  const at = await evaluate({ ...request, delta: 0.6, overrides: { tolerance: 1e-5, timeout: 10 } });
  expect(worstOnGrid(0.6)).toBeGreaterThanOrEqual(sign * at.worstValue - 1e-8);
  expectWithin(at.worstConstants, 0.6);
  expect(valueAt(at.worstConstants)).toBeCloseTo(at.witnessValue, 6);

  const study = await Study.open(request);
  const elsewhere = { p: 0.55, rate: 0.7, price: 2.5 };
  const pomdp = modelAt(study.problem.pomdp, study.problem.uncertainty.varied, Object.values(elsewhere));
  expect(new Engine({ ...study.problem, pomdp, uncertainty: CERTAIN }, UNATTENDED).nominalValue).toBeCloseTo(
    valueAt(elsewhere),
    8,
  );
});
