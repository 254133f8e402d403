// A sensor known by counts or ranges, on every path. The coin's value is the mean of its two chances of a true reading.
import { describe, expect, test } from 'vitest';
import { modelRanges } from '../../../src/analysis/study/ranges.js';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { evaluate } from '../../../src/analysis/tasks/evaluate.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { solve } from '../../../src/analysis/tasks/solve.js';
import { Random } from '../../../src/engine/solving/random.js';
import { scratch } from '../../cli/support.js';
import { COIN_MODEL, COIN_QUESTION } from '../../server/models.js';
import { compile, factored, MAIN, pathOf } from '../../language/check.js';
import { UNATTENDED } from '../../unattended.js';

const coin = (heads, tails, lines = '') =>
  COIN_MODEL.replace('{ saw_heads: accuracy, saw_tails: rest }', heads)
    .replace('{ saw_tails: accuracy, saw_heads: rest }', tails)
    .replace('const accuracy = 0.8', '') + COIN_QUESTION.replace('horizon 2', `horizon 2 ${lines}`);
const flawless = (heads, tails, lines) =>
  coin(`counts { saw_heads: ${heads}, saw_tails: 0 }`, `counts { saw_heads: 0, saw_tails: ${tails} }`, lines);
const WRITTEN = ['{ saw_heads: 0.8 in 0.7..0.9, saw_tails: rest }', '{ saw_tails: 0.8 in 0.75..0.8, saw_heads: rest }'];
const request = (text, overrides = {}) => ({ file: MAIN, unsaved: { [MAIN]: text }, overrides });
const atLeast = (value) => ({ allowance: { kind: 'threshold', value } });

/** The least chance after no miss in so many samples, as one of two rows. */
const least = (samples, confidence = 0.95) => ((1 - confidence) / 4) ** (1 / samples);
const THRESHOLD = 0.59995;

describe('δ grows from the ranges', () => {
  test.each([
    ['', 0.95],
    ['sticky', 0.95],
    ['confidence 99.9%', 0.999],
  ])('of counts: %s', async (lines, confidence) => {
    const result = await run({ ...request(flawless(40, 40, lines)), explain: true });
    expect(result).toMatchObject({ status: 'certified', nominalValue: 1, confidence, warnings: [] });
    expect(result.supportedValue).toBeCloseTo(least(40, confidence), 8);
    expect(result.delta).toBeCloseTo(least(40, confidence) - THRESHOLD, 6);
    expect(result.delta).toBeLessThan(least(40, confidence) - THRESHOLD);
    expect(Math.max(...result.explanation.witness.rows[0].least)).toBeCloseTo(least(40, confidence), 8);
  });

  test('that are written, which need no confidence', async () => {
    const result = await run(request(coin(...WRITTEN), { confidence: 0.9 }));
    expect(result.delta).toBeCloseTo(0.725 - THRESHOLD, 6);
    expect(result.confidence).toBeUndefined();
    expect(result.warnings).toMatchObject([{ code: 'usage/no-effect' }]);
  });

  test('for a goal', async () => {
    const text = flawless(40, 40, 'reach won')
      .replace('states heads, tails', 'states heads, tails, won')
      .replace('initial uniform', 'initial uniform { heads, tails }  transition say_heads when heads -> won')
      .replace('transition any', 'transition say_tails when tails -> won  $&');
    expect((await run(request(text))).delta).toBeCloseTo(least(40) - THRESHOLD, 6);
  });

  test('in evaluate and simulate', async () => {
    const at = { ...request(coin(...WRITTEN)), delta: 0.1 };
    expect((await evaluate(at)).worstValue).toBeCloseTo(0.625, 7);
    const { nominal, witness } = await simulate(at);
    expect([nominal.mean, witness.mean]).toEqual([expect.closeTo(0.8, 1), expect.closeTo(0.625, 1)]);
  });

  test('and the command says both things', () => {
    const { leeway } = scratch({ 'c.leeway': flawless(40, 40), 'w.leeway': coin(...WRITTEN) });
    expect(leeway('run c.leeway').stdout).toContain(
      'With 95% confidence the value is at least 0.8962, and the sensor may drift a further δ = 0.2962',
    );
    const { stdout } = leeway('run w.leeway --explain');
    expect(stdout).toContain("Within the sensor's ranges the value is at least 0.72");
    expect(stdout).toContain('saw_tails 0.2 in 0.1..0.3 → 0.425');
  });
});

test('all ranges hold together as often as is promised', async () => {
  const truth = [
    [0.7, 0.25, 0.05],
    [0.01, 0.89, 0.1],
    [0.3, 0.3, 0.4],
  ];
  const rule =
    'const n = [[1, 1, 1], [1, 1, 1], [1, 1, 1]]  observe go -> if x == 0 then ROW(0) else if x == 1 then ROW(1) else ROW(2)';
  const text = factored(rule.replace(/ROW\((\d)\)/g, 'counts { for k in 0..2: mark[k]: n[$1][k] }'));
  const { program } = await compile(text);
  const random = new Random();
  const trial = (row) => {
    const counts = [0, 0, 0];
    for (let sample = 0; sample < 200; sample++) counts[random.pick(row)]++;
    return counts;
  };
  const ROUNDS = 1000;
  let covered = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const model = program.models[0].compile({ n: JSON.stringify(truth.map(trial)) }, UNATTENDED);
    const { states, actions } = model.pomdp;
    const ranges = modelRanges(model, 0.8).sensor;
    const holds = (state) => {
      const { least, most } = ranges.rows[ranges.rowOf[state * actions.length]];
      return truth[states.at(state).at(-1)].every((chance, k) => least[k] <= chance && chance <= most[k]);
    };
    if ([0, 1, 2].every(holds)) covered++;
  }
  // Nine intervals at 80% each would cover under half of the time, and needlessly wide ones nearly always.
  expect(covered / ROUNDS).toBeGreaterThanOrEqual(0.8);
  expect(covered / ROUNDS).toBeLessThan(0.95);
});

describe('data that are too thin', () => {
  const refusal = async (text, threshold, overrides = {}) => {
    const { diagnostics } = await run(request(text, { ...atLeast(threshold), ...overrides })).catch((error) => error);
    expect(diagnostics).toMatchObject([{ code: 'robustness/threshold-out-of-reach' }]);
    return diagnostics[0].message;
  };
  const numberIn = (message, pattern) => Number(pattern.exec(message)[1].replaceAll(',', ''));

  test.each(['nonsticky', 'sticky'])('name the row, and the samples that would do: %s', async (variant) => {
    const message = await refusal(flawless(1000, 10), 0.99, { variant });
    expect(message).toContain(`a value of ${((least(1000) + least(10)) / 2).toFixed(4)}`);
    expect(message).toContain("costs most is in the distribution for 'look' in 'tails' (main.leeway:10)");
    const needed = Math.log(0.0125) / Math.log(2 * 0.99 - least(1000)) - 10;
    const more = numberIn(message, /About ([\d,]+) more samples/);
    expect(more).toBeGreaterThanOrEqual(needed);
    expect(more).toBeLessThan(1.1 * needed);
    expect((await run(request(flawless(1000, 10 + more), atLeast(0.99)))).status).toBe('certified');
  });

  test('say when one row alone would not', async () => {
    const message = await refusal(flawless(20, 21), 0.99);
    expect(message).toMatch(/'look' in 'heads'.*No number of samples of that distribution alone/);
    const times = numberIn(message, /About ([\d.]+) times/);
    expect((least(20 * times) + least(21 * times)) / 2).toBeGreaterThan(0.99);
    expect((least(18 * times) + least(19 * times)) / 2).toBeLessThan(0.99);
    expect(await refusal(flawless(20, 21), 1)).toContain('Relax the threshold');
  });

  test('name a written range', async () => {
    expect(await refusal(coin(...WRITTEN), 0.76)).toMatch(/'look' in 'heads'.*A narrower range/);
    expect(await refusal(coin(...WRITTEN), 0.79)).toContain('No narrower range for it alone');
  });

  test('show in check', async () => {
    const { diagnostics } = await check(request(flawless(2, 1000)));
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('more sample') }]);
  });
});

describe('warnings stay true', () => {
  const warningsOf = async (text, overrides) =>
    (await run(request(text, overrides))).warnings.map((each) => each.message);

  test('rows that only keep within their ranges do not move', async () => {
    expect(await warningsOf(coin(...WRITTEN), { perturb: ['say_heads'] })).toEqual([
      expect.stringContaining('perturb leaves out'),
    ]);
  });

  test('the floor is held against the lower end', async () => {
    expect(await warningsOf(flawless(40, 40), { floor: 0.01 })).toEqual([]);
    expect(await warningsOf(coin(...WRITTEN), { floor: 0.15 })).toEqual([
      expect.stringMatching(/range that starts at 0\.1 .*cannot drift below/),
    ]);
  });

  test('an observation that was never seen needs an edge', async () => {
    const text = coin('counts { saw_heads: 9, saw_tails: 0 }', 'saw_heads').replace(', saw_tails -> down', '');
    await expect(run(request(text))).rejects.toMatchObject({
      diagnostics: [{ code: 'controller/missing-edge', message: expect.stringContaining('a count of 0') }],
    });
  });
});

describe('exports', () => {
  const exported = (text, name, more = {}) => convert({ ...request(text), out: pathOf(name), ...more });
  const said = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

  test('a copy keeps δ', async () => {
    const copy = await exported(flawless(40, 40, 'confidence 99%'), 'copy.leeway');
    expect(said(copy)).toContain('written ranges, at 99% confidence');
    const again = await run(request(copy.files[0].text));
    expect(again.warnings).toEqual([]);
    expect(again.delta).toBeCloseTo(least(40, 0.99) - THRESHOLD, 6);
  });

  test('a model alone keeps its ranges, or warns', async () => {
    const [model] = coin(...WRITTEN).split('controller');
    const copy = await exported(model, 'copy.leeway');
    expect([copy.files[0].text, said(copy)]).toEqual([expect.stringContaining('0.8 in 0.7..0.9'), '']);
    expect(said(await exported(model, 'copy.pomdp'))).toContain('no counts or ranges');
  });

  test('a chain has them in its intervals', async () => {
    const { files } = await exported(coin(...WRITTEN), 'chain.tra', { delta: 0 });
    expect(files[0].text).toContain('[0.7,0.9]');
  });

  test('a witness has none', async () => {
    const witness = await exported(flawless(40, 40), 'witness.leeway', { witness: true, delta: 0.1 });
    expect([witness.files[0].text, said(witness)]).toEqual([expect.not.stringContaining('..'), '']);
    expect((await run(request(witness.files[0].text))).nominalValue).toBeCloseTo(least(40) - 0.1, 6);
  });

  test('a solved controller has an edge for what was never seen', async () => {
    const model = coin('counts { saw_heads: 40, saw_tails: 0 }', 'counts { saw_heads: 40, saw_tails: 0 }');
    const out = pathOf('solved.leeway');
    const { text } = await solve({ ...request(model, { horizon: 3, ...atLeast(1) }), out });
    const result = await run({ file: out, unsaved: { [MAIN]: model, [out]: text } });
    expect(result).toMatchObject({ status: 'certified', confidence: 0.95 });
  });
});

describe('a file of counts', () => {
  const CSV = ',saw_heads,saw_tails\nheads,40,0\ntails,0,40\n';
  const TEXT = coin('counts from "m.csv"', 'counts from "m.csv"');

  test('is one set of trials, however often it is named', () => {
    const { json } = scratch({ 'c.leeway': TEXT, 'm.csv': CSV }).leeway('run c.leeway --json');
    expect(json.results[0].supportedValue).toBeCloseTo(least(40), 8);
  });

  test('is fingerprinted by its cells', () => {
    const { leeway, write } = scratch({ 'c.leeway': TEXT, 'm.csv': `#${CSV}` });
    const codes = () => leeway('check c.leeway --json').json.diagnostics.map(({ code }) => code);
    leeway('run c.leeway --annotate');
    write('m.csv', `Trial one\r\n#${CSV.replaceAll(',', ';')}`);
    expect(codes()).toEqual([]);
    write('m.csv', `#${CSV.replace('saw_heads,saw_tails', 'saw_tails,saw_heads').replaceAll(',0', ',4000')}`);
    expect(codes()).toContain('annotation/stale');
  });

  test('is not written over', () => {
    const { leeway, read } = scratch({ 'c.leeway': TEXT.replaceAll('m.csv', 'm.dot'), 'm.dot': CSV });
    expect(leeway('convert c.leeway --out m.dot').stderr).toContain('one of the files');
    expect(read('m.dot')).toBe(CSV);
  });
});
