import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { composeReport } from '../../../src/analysis/jobs/report.js';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { evaluate, traceCurve } from '../../../src/analysis/tasks/evaluate.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { solve } from '../../../src/analysis/tasks/solve.js';
import { readList } from '../../../src/model/perturbed.js';
import { FIXTURES, leeway, scratch } from '../../cli/support.js';

const file = join(FIXTURES, 'unsaved.leeway');
const asText = (text, more = {}) => ({ file, unsaved: { [file]: text }, ...more });
const TIGER = { file: join(FIXTURES, 'paper/tiger.pomdp'), controllerFile: join(FIXTURES, 'paper/tiger.pg') };

/** One test and one verdict, which is right with the chance 1 − miss / 4 − 3 · false_alarm / 4 = 0.825. */
const screening = (lines) => `pomdp Screening {
  const miss = 0.1
  const false_alarm = 0.2
  const specificity = 1 - false_alarm
  const vary = 0.5
  discount 1
  states sick, well, right, wrong
  actions test, treat, dismiss
  observations positive, negative
  initial { sick: 0.25, well: rest }
  terminal when right or wrong
  transition test -> stay
  transition treat -> if sick then right else wrong
  transition dismiss -> if well then right else wrong
  observe test when sick -> { negative: miss, positive: rest }
  observe any -> { negative: specificity, positive: rest }
  reward any when right': 1
}
controller Follow for Screening {
  start ask
  node ask: test { positive -> yes, negative -> no }
  node yes: treat -> ask
  node no: dismiss -> ask
}
robustness Rates of Follow {
  value >= 0.775
  ${lines}
}`;
const BOTH = 'vary miss, false_alarm';
const near = (value) => expect.closeTo(value, 6);
const rerun = ({ files: [{ text }] }) => run(asText(text));

describe('vary', () => {
  test.each(['', 'sticky floor 0 support closed', 'horizon 2', 'reach right', 'avoid wrong'])(
    'gives δ, the worst values and the ranges, with %j',
    async (more) => {
      expect(await run(asText(screening(`${BOTH} ${more}`), { explain: true }))).toMatchObject({
        status: 'certified',
        variant: 'sticky',
        nominalValue: near(0.825),
        delta: near(0.05),
        varied: { miss: 0.1, false_alarm: 0.2 },
        worstConstants: { miss: near(0.15), false_alarm: near(0.25) },
        constantRanges: [
          { name: 'miss', low: 0, high: near(0.3), status: 'certified' },
          { name: 'false_alarm', low: 0, high: near(0.2 + 0.05 / 0.75), status: 'certified' },
        ],
        explanation: { actions: [], rows: [{ atZero: near(0.75) }, { atZero: near(0.25) }] },
        warnings: [],
      });
    },
  );

  test('starts from the values given, even a perfect one', async () => {
    expect((await run(asText(screening('vary miss with miss = 0')))).delta).toEqual(near(0.3));
    expect((await run(asText(screening('vary specificity')))).worstConstants).toEqual({
      specificity: near(0.8 - 0.05 / 0.75),
    });
  });

  test("gives a constant's range on both sides, where δ is the nearer one", async () => {
    const text = screening('vary miss').replace('negative: miss,', 'negative: 0.1 + 5 * (miss - 0.1) * (miss - 0.07),');
    // 5 · (miss − 0.1) · (miss − 0.07) may be 0.2 at most.
    const high = 0.085 + Math.sqrt(0.04 + 0.015 ** 2);
    expect(await run(asText(text))).toMatchObject({
      delta: near(high - 0.1),
      constantRanges: [{ low: 0, high: near(high), status: 'certified' }],
    });
  });

  test('has in its witness the rows that help too', async () => {
    const text = screening('vary miss').replace('negative: specificity', 'negative: 0.79 + miss / 10');
    expect((await run(asText(text, { explain: true }))).explanation.witness.rows.map(({ state }) => state)).toEqual([
      'sick',
      'well',
    ]);
  });

  test('evaluates, traces, simulates and writes a witness', async () => {
    const request = asText(screening(BOTH));
    expect((await evaluate({ ...request, delta: 0.1 })).worstValue).toEqual(near(0.725));
    const curve = await traceCurve({ ...request, deltas: [0, 0.2] });
    expect(curve.map(({ witnessValue }) => witnessValue)).toEqual([near(0.825), near(0.625)]);
    const { witness } = await simulate({ ...request, delta: 0.2 });
    expect([witness.computed, witness.mean]).toEqual([near(0.625), expect.closeTo(0.625, 1)]);
    const written = await convert({ ...request, out: join(FIXTURES, 'out.leeway'), witness: true, delta: 0.02 });
    expect(written.warnings).toMatchObject([{ message: expect.stringContaining("'vary' is not kept") }]);
    expect((await rerun(written)).nominalValue).toEqual(near(0.805));
  });

  test('writes a witness in which even the rows that no run meets have moved', async () => {
    const text = screening(BOTH)
      .replace('actions test,', 'actions spare, test,')
      .replace('transition test', 'transition spare, test');
    const { files } = await convert({ ...asText(text), out: join(FIXTURES, 'out.leeway'), witness: true, delta: 0.02 });
    const spare = `${files[0].text}controller Spare for Screening { start n node n: spare { positive -> yes, negative -> n } node yes: treat -> n }`;
    // A positive reading comes with the chance false_alarm, and then treating the sick quarter pays.
    const { nominalValue } = await evaluate(asText(spare, { name: 'Spare', delta: 0, overrides: { horizon: 2 } }));
    expect(nominalValue).toEqual(near(0.22 * 0.25));
  });

  test.each(['counts { negative: 80, positive: 20 }', '{ negative: 0.8 in 0.5..0.9, positive: rest }'])(
    'holds %s at its nominal value, and warns of it',
    async (row) => {
      const text = screening('vary miss').replace('{ negative: specificity, positive: rest }', row);
      expect(await run(asText(text))).toMatchObject({ delta: near(0.2), warnings: [{ code: 'vary/ranges-held' }] });
    },
  );

  test('is kept in the block of a solved controller', async () => {
    const { text } = await solve(asText(screening(BOTH), { name: 'Rates', overrides: { horizon: 2 } }));
    expect((await run(asText(`${screening('')}\n${text}`, { name: 'Drift' }))).delta).toEqual(near(0.05));
  });

  test('warns of a constant that changes no row, and stays a name', async () => {
    const { delta, warnings } = await run(asText(screening('vary vary')));
    expect([delta, ...warnings.map(({ message }) => message)]).toEqual([
      1,
      expect.stringMatching(/No probability or reward changes with 'vary'/),
      expect.stringMatching(/depend on none of the varied constants/),
    ]);
  });

  test('leaves out the values at which a row is no distribution', async () => {
    const text = screening('vary miss').replace('negative: miss,', 'negative: 0.4 - 3 * miss,');
    const { worstValue, notes } = await evaluate(
      asText(text.replace('reward any', 'cost any').replace('>=', '<='), { delta: 0.5 }),
    );
    expect([worstValue, notes]).toEqual([near(0.85), [expect.stringMatching(/invalid probability distribution/)]]);
  });

  test.each([
    ['nonsticky', "'nonsticky'"],
    ['floor 0.01', "'floor'"],
    ['support open', "'support open'"],
    ['perturb test', "'perturb'"],
    ['confidence 90%', "'confidence'"],
    ['reach right and miss < 1', 'a goal cannot read it'],
  ])('is refused beside %s, at that line', async (line, words) => {
    const text = screening(`${BOTH}\n${line}`);
    const errors = (await check(asText(text))).diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors).toMatchObject([{ message: expect.stringContaining(words) }]);
    expect(text.split('\n')[errors[0].place.range.start.line]).toBe(line);
  });

  test("is refused in both variants, and for another tool's model", async () => {
    const runner = { run: async (_, request) => ({ end: 'done', output: await run(request) }) };
    const request = { title: '', studies: [asText(screening(BOTH))], bothVariants: true };
    await expect(composeReport(runner, request, {})).rejects.toThrow(/--both-variants/);
    await expect(run({ ...TIGER, overrides: { vary: ['p'] } })).rejects.toThrow(/another tool's model.*'vary'/);
    const wrapped = 'pomdp T from "paper/tiger.pomdp" controller C for T from "paper/tiger.pg"';
    await expect(run(asText(wrapped, { overrides: { vary: ['p'] } }))).rejects.toThrow(/another tool's model/);
  });

  test('is printed and annotated by the command, and is part of the fingerprint', async () => {
    const { path } = scratch({ 'a.leeway': screening(BOTH) });
    const { stdout } = leeway(['run', path('a.leeway'), '--annotate']);
    expect(stdout).toMatch(/^Rates \(vary miss, false_alarm\): δ = 0.0(5|4999)/);
    expect(stdout).toContain('The most harmful values found are miss 0.1 → 0.15, false_alarm 0.2 → 0.25.');
    expect(stdout).toContain(
      'If the other constants are exact, the threshold is met for false_alarm from 0 to 0.2666.',
    );
    expect((await check({ file: path('a.leeway') })).diagnostics.map(({ code }) => code)).not.toContain(
      'annotation/stale',
    );
    const inputs = async (line) => (await run(asText(screening(line)))).inputs;
    expect(await inputs('vary false_alarm, miss')).toBe(await inputs(BOTH));
    expect(await inputs('vary miss')).not.toBe(await inputs(BOTH));
  });
});

describe('perturb with a condition', () => {
  test.each([
    ['test when sick', 0.2],
    ['test when well', 0.05 / 0.75],
    ['any when sick', 0.2],
    ['test, treat when exists(sick, false)', 0.2],
    ['treat when sick, test', 0.05],
    ['test when sick, test when well', 0.05],
    ['test when sick, test', 0.05],
  ])('%s means the same by block, by flag, in a flat copy and once solved', async (list, delta) => {
    const request = asText(screening(`perturb ${list}`));
    const byFlag = asText(screening(''), { overrides: { perturb: readList(list) } });
    const [byBlock, copy] = [
      await run(request),
      await rerun(await convert({ ...request, out: join(FIXTURES, 'out.leeway') })),
    ];
    expect([byBlock.delta, copy.delta]).toEqual([near(delta), near(delta)]);
    expect(await run(byFlag)).toMatchObject({ delta: byBlock.delta, inputs: byBlock.inputs });
    const { text } = await solve({ ...request, name: 'Rates', overrides: { horizon: 2 } });
    expect((await run(asText(`${screening('')}\n${text}`, { name: 'Drift' }))).delta).toEqual(near(delta));
  });

  test('is in the result and its fingerprint, but for its layout', async () => {
    const resultOf = (list) => run(asText(screening(`perturb ${list}`)));
    const result = await resultOf('test when (sick), treat');
    expect(result).toMatchObject({ perturb: ['test', 'treat'], perturbWhen: { test: '(sick)' } });
    expect((await resultOf('test when( sick /* rare */ ), treat')).inputs).toBe(result.inputs);
    expect((await resultOf('test when (well), treat')).inputs).not.toBe(result.inputs);
  });

  test('keeps the warnings true', async () => {
    const warnings = async (lines) => (await run(asText(screening(lines)))).warnings.map(({ message }) => message);
    expect(await warnings('perturb test when well floor 0.15')).toEqual([]);
    expect(await warnings('perturb test when sick floor 0.15')).toEqual([expect.stringContaining('under the floor')]);
    expect(await warnings('perturb test when right')).toEqual([
      expect.stringContaining('lets no probability drift'),
      expect.stringContaining('loosen the condition'),
    ]);
  });

  test("works on another tool's model, whose names a file must quote", async () => {
    // The value is 0.75 · (1 − miss) − 0.15.
    const model =
      'discount: 1\nvalues: reward\nstates: is-sick is-well\nactions: test treat dismiss\nobservations: positive negative\n';
    const tables =
      'start: 0.25 0.75\nT: * identity\nO: *\n0.9 0.1\n0.2 0.8\nR: treat : * : * : * 3\nR: treat : is-well : * : * -1\n';
    const { path } = scratch({ 'm.pomdp': model + tables, 'm.pg': '0 0 1 2\n1 1 1 1\n2 2 2 2\n' });
    const flags = ['--horizon', '2', '--threshold', '0.375', '--perturb', 'test when is-sick'];
    const { stdout } = leeway(['run', path('m.pomdp'), '--controller', path('m.pg'), ...flags]);
    expect(stdout).toMatch(/δ = 0.(2|1999) .*\n {2}Only these actions are perturbed: test \(when is-sick\)/);
    expect(leeway(['solve', path('m.pomdp'), '--out', path('s.leeway'), ...flags]).status).toBe(0);
    expect((await run({ file: path('s.leeway') })).delta).toEqual(near(0.2));
  });

  test.each([
    ['test when 1', /true or false/],
    ["test when sick'", /next state/],
    ['test when sik', /sick/],
  ])('refuses %s', async (list, message) => {
    await expect(run(asText(screening(`perturb ${list}`)))).rejects.toThrow(message);
    await expect(run(asText(screening(''), { overrides: { perturb: [list] } }))).rejects.toThrow(message);
  });
});
