import { describe, expect, test } from 'vitest';
import { rowsAt } from '../../src/model/intervals.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { Cancelled } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { applied, compile, marked, unmarked } from './check.js';
import { seededChoices, total } from './random-expressions.js';

const model = (lines) => `pomdp M {
  const p = 0.75
  const q = 0.25
  discount 0.9
  var x: 0..2
  actions go, look[2]
  observations mark[3]
  initial uniform
  ${lines}
  transition any -> uniform
  observe any -> uniform
}
`;
const observing = (probability, lines = '') =>
  model(`${lines}\n  observe go -> { mark[0]: ${probability}, mark[1]: rest }`);

const vary = async (text, names = ['p', 'q'], constants = {}) =>
  (await compile(text, constants)).model.vary(names, UNATTENDED);

const valueAt = (entry, values) => rowsAt({ rows: [{ probabilities: [entry] }] }, values)[0][0];

describe('the expressions', () => {
  const DECLARATIONS = `const other = 1 - q
    const both = p * other
    const rates = [p, 0.3, other]
    const grid = [for i in 0..2: [for j in 0..1: if i == j then q else p / (i + 1)]]
    def here = if x == 1 then both else 1 - p
    def row = [here, q, x / 2]
    def mix(share, a, b) = share * a + (1 - share) * b
    def at(array, i) = array[i]
    def twice(a) = mix(a, a, q)`;

  /** Rules whose probabilities are from 0 to 1 whatever p and q are. */
  function randomRules(seed) {
    const { between, pick, oneOf, several } = seededChoices(seed);
    let loops = 0;
    const index = (indices) => pick([...indices, 'x', 'mod(x + 1, 3)', `${between(0, 2)}`]);
    const condition = (indices) => `${index(indices)} ${pick(['==', '<', '!='])} ${index(indices)}`;
    const chance = (depth, indices) => {
      const inner = (more = []) => chance(depth - 1, [...indices, ...more]);
      const [k, i] = [`k${loops++}`, index(indices)];
      if (depth === 0 || between(0, 5) === 0)
        return pick([
          'p',
          'q',
          'other',
          'both',
          'here',
          '0.4',
          `(${i} / 2)`,
          `rates[${i}]`,
          `row[${i}]`,
          `grid[${i}][1]`,
        ]);
      return oneOf(
        () => `(1 - ${inner()})`,
        () => `(-${inner()} + 1)`,
        () => `(${inner()} * ${inner()})`,
        () => `((${inner()} + ${inner()}) / (2 + ${i}))`,
        () => `(${chance(0, indices)} ^ ${i})`,
        () => `(if ${condition(indices)} then ${inner()} else ${inner()})`,
        () => `mix(${inner()}, ${inner()}, ${inner()})`,
        () => `twice(${chance(0, indices)})`,
        () => `at([${inner()}, p, sqrt(0.5)], ${i})`,
        () => `(sum(rates, ${inner()}) / (length(rates) + 1))`,
        () => `(sum(for ${k} in 0..${pick(['x', '2'])} when ${condition([...indices, k])}: ${inner([k])}) / 3)`,
        () => `product(for ${k} in 1..${pick(['x', '2'])}: ${chance(0, [...indices, k])})`,
      );
    };
    const outcome = (depth, indices) => {
      if (depth === 0) return pick([`mark[${index(indices)}]`, 'uniform', '{ mark[0]: 0.3, mark[2]: rest }']);
      const inner = (more = []) => outcome(between(0, depth - 1), [...indices, ...more]);
      const [k, share] = [`k${loops++}`, chance(2, indices)];
      return oneOf(
        () => `{ ${inner()}: ${share}, ${inner()}: rest }`,
        () => `{ ${inner()}: 1 - ${share}, ${inner()}: 0.3 * ${share}, ${inner()}: ${share} * 0.7 }`,
        () => `{ ${inner()}: rest, for ${k} in 0..2 when ${k} != x: ${inner([k])}: ${chance(1, [...indices, k])} / 2 }`,
        () => `{ for ${k} in 0..2: mark[${k}]: if ${k} == x then ${share} else (1 - ${share}) / 2 }`,
        () => `{ ${inner()}: 0.2, ${outcome(depth - 1, indices)}: rest }`,
        () => `if ${condition(indices)} then ${inner()} else ${outcome(depth - 1, indices)}`,
        () => `uniform { ${inner()}, for ${k} in 0..1 when ${k} < x: ${outcome(depth - 1, [...indices, k])} }`,
      );
    };
    const rules = several(1, 2, () => `observe look[a] when ${condition(['a'])} -> ${outcome(2, ['a'])}`);
    return [...rules, `observe go -> ${outcome(2, [])}`].join('\n');
  }

  test('of random rules give the rows that other values of the constants do', async () => {
    let moving = 0;
    for (let seed = 0; seed < 50; seed++) {
      const { between, pick } = seededChoices(-seed);
      const value = () => pick([0, 1, between(1, 999) / 1000, between(1, 999) / 1000]);
      const text = model(`${DECLARATIONS}\n${randomRules(seed)}`);
      const { program } = await compile(text);
      const compiled = ([p, q]) => program.models[0].compile({ p: p.toFixed(3), q: q.toFixed(3) }, UNATTENDED);
      const nominal = compiled([value(), value()]);
      const { rows, rowOf } = nominal.vary(['p', 'q'], UNATTENDED);
      const dense = ({ pomdp: { sensor } }, row) => {
        const found = [0, 0, 0];
        for (let at = sensor.offsets[row]; at < sensor.offsets[row + 1]; at++)
          found[sensor.columns[at]] = sensor.values[at];
        return found;
      };
      for (const values of [0, 1, 2].map(() => [value(), value()])) {
        const other = compiled(values);
        (rowOf.sensor ?? nominal.pomdp.rewards.map(() => -1)).forEach((number, row) => {
          const found = number < 0 ? dense(nominal, row) : [0, 0, 0];
          rows[number]?.outcomes.forEach((seen, at) => (found[seen] = valueAt(rows[number].probabilities[at], values)));
          const gap = Math.max(...dense(other, row).map((probability, seen) => Math.abs(probability - found[seen])));
          if (!(gap < 1e-11)) expect.unreachable(`Row ${row} at ${values} is off by ${gap} in\n${text}`);
        });
      }
      moving += rows.length;
    }
    expect(moving).toBeGreaterThan(100);
  });

  test('are shared by equal rows, and follow a given value', async () => {
    const { rows, rowOf, nominal } = await vary(observing('r', 'const r = 0.5'), ['q'], { q: '0.5', r: '1 - q' });
    expect(nominal).toEqual([0.5]);
    expect([...rowOf.sensor]).toEqual([0, -1, -1, 0, -1, -1, 0, -1, -1]);
    expect(rows.map(({ probabilities }) => probabilities.map((entry) => valueAt(entry, [0.1])))).toEqual([[0.9, 0.1]]);
  });

  test.each([
    'mark[0]: 0.1 * p + 0.2 * p, mark[1]: 1 - 0.3 * p, mark[2]: rest',
    'mark[0]: p / 2, mark[1]: (1 - p) / 2 + 0.5000000001, mark[2]: rest',
    'mark[0]: 0.3333333333 * p, mark[1]: 1 - p / 3',
  ])('leave no rounding over in %s', async (entries) => {
    const [{ outcomes, probabilities }] = (await vary(model(`observe go -> { ${entries} }`), ['p'])).rows;
    expect(outcomes).toEqual([0, 1]);
    for (const p of [0, 1]) expect(total(probabilities.map((entry) => valueAt(entry, [p])))).toBeCloseTo(1, 15);
  });
});

test('a large sensor says how far it has come, and can be stopped', async () => {
  const { model: compiled } = await compile(observing('p', 'var y: 1..5000  transition any -> stay'));
  const said = [];
  const context = { ...UNATTENDED, onActivity: (text) => said.push(text), isCancelled: () => said.length > 0 };
  expect(() => compiled.vary(['p'], context)).toThrow(Cancelled);
  expect(said).toEqual(['Varying the model: 6,666 of 15,000 states']);
});

describe('is refused', () => {
  async function refusal(text, names?, constants?) {
    const { model: compiled } = await compile(unmarked(text), constants);
    const error = attempt(() => compiled.vary(names ?? ['p', 'q'], UNATTENDED));
    expect(error).toBeInstanceOf(InputError);
    const [found] = error.diagnostics;
    expect(found.place ? marked(unmarked(text), found) : text).toBe(text);
    expect(found.place !== undefined).toBe(text.includes('«'));
    return found;
  }

  test.each([
    ['transition go when «p» > 0.5 -> stay', /'p' is varied, so this part of a transition cannot read it/],
    ["transition go -> (x' = { round(«p»): 0.5, 1: rest })", /this part of a transition/],
    [
      'const r = 1 - q  def f(a) = a * r  reward go when «f(2)» > 1: 1',
      /'f' depends on the varied constant 'q', so this part of a reward/,
    ],
    ['def f(a) = a  cost go when f(«p») > 0: 1', /this part of a cost/],
    ['terminal when x > 2 * «p»', /'terminal'/],
    ['var y: 0..floor(4 * «p»)', /a size or a range/],
    ['observe go when «p» > 0.5 -> mark[0]', /this part of an 'observe' rule/],
    ['observe go -> if «p» > 0.5 then mark[0] else mark[1]', /this part/],
    ['observe go -> counts { mark[0]: round(8 * «p»), mark[1]: 2 }', /this part/],
    ['observe go -> { mark[0]: p in 0..«p» + 0.1, mark[1]: rest }', /this part/],
    ['observe go -> mark[round(«p»)]', /this part/],
    ['observe go -> { for k in 0..2 when k < «p»: mark[k]: 0.5, mark[2]: rest }', /this part/],
    ['const a = [for k in 0..2 when k < p: 1]  reward go when length(«a») > 0: 1', /a reward/],
  ])('a read in %s', async (lines, message) => {
    expect(await refusal(model(lines))).toMatchObject({
      code: 'vary/read-elsewhere',
      message: expect.stringMatching(message),
    });
  });

  test('a read by the controller', async () => {
    const text = `${observing('p')}controller C for M { const k = round(p) start n node n: look[«k»] -> n }`;
    expect((await refusal(text)).message).toMatch(/'k' depends on the varied constant 'p', so the controller/);
  });

  test.each([
    ['sqrt(«p»)', '', /argument of sqrt may reach 0/],
    ['«min(p, 0.5)»', '', /in min/],
    ['q / «(p + q)»', '', /divisor may reach 0/],
    ['0.1 - log(«p»)', '', /argument of log may reach 0/],
    ['«q» ^ p', '', /base of this power, .* may reach 0/],
    ['«p» ^ 0.5', '', /base of this power, .* may reach 0/],
    ['«p» ^ (x - 1) / 2', '', /base of this power, .* may reach 0/],
    ['exp(«400 * (0.75 - p)») / 2', '', /too large/],
    ['«p ^ 60 * q ^ 60»', '', /degree over 64/],
    ['if «p > q» then p else q', '', /in a condition/],
    ['a[«round(p)»]', 'const a = [0.1, 0.2]', /in an index/],
    ['sum(«for k in 0..1 when k < p:» 0.5)', '', /a loop's range/],
    ['r', 'const r = «abs(q)»', /'q' is varied/],
    ['f(1 - q)', 'def f(a) = «sin(a)»', /'a' depends on the varied constant 'q'/],
  ])('the probability %s', async (probability, lines, message) => {
    expect(await refusal(observing(probability, lines))).toMatchObject({
      code: 'vary/not-polynomial',
      message: expect.stringMatching(message),
    });
  });

  test('a given value that is no polynomial, at its constant', async () => {
    const { message } = await refusal(observing('r', 'const «r» = 0.5'), ['p'], { r: 'sqrt(p)' });
    expect(message).toMatch(/value given for 'r'.*sqrt/);
  });

  test('a polynomial that rounding would spoil', async () => {
    const { message } = await refusal(model('observe go -> «{ mark[0]: 1e80 * (p - 0.75), mark[1]: rest }»'));
    expect(message).toMatch(/rounding/);
  });

  test('a row that adds up to 1 only nominally, with rest as the way out', async () => {
    const text = model('observe go -> «{ mark[0]: p, mark[1]: 0.25 }»');
    const { code, message, fixes } = await refusal(text);
    expect([code, message]).toEqual(['vary/sum', expect.stringMatching(/when 'p' varies.*`rest`/)]);
    expect((await vary(applied(unmarked(text), fixes[0]))).rows).toHaveLength(1);
    await refusal(model('observe go -> «{ mark[0]: p, mark[1]: q }»'));
  });

  test('a row that is a distribution only within the tolerance of a sum', async () => {
    const text = model('observe go -> «{ mark[0]: p, mark[1]: q + 1e-10, mark[2]: rest }»');
    expect((await refusal(text)).message).toMatch(/just under 0/);
  });

  test.each([
    ['', ['pp'], /no constant 'pp' to vary. Did you mean 'p'/],
    ['const r = 1.5', ['r'], /'r' is 1.5/],
    ['const r = true', ['r'], /true or false/],
    ['const r = [p, q]', ['r'], /an array.*separate constant for each item/],
    ['const r = 1 - p', ['p', 'r'], /'r' is computed from 'p'/],
  ])('with %j, to vary %j', async (lines, names, message) => {
    expect(await refusal(model(lines), names)).toMatchObject({
      code: 'vary/bad-constant',
      message: expect.stringMatching(message),
    });
  });
});
