import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { evaluate } from '../../../src/analysis/tasks/evaluate.js';
import { harden } from '../../../src/analysis/tasks/harden.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { fixture, FIXTURES } from '../../cli/support.js';

const file = join(FIXTURES, 'unsaved.leeway');
const asText = (text, more = {}) => ({ file, unsaved: { [file]: text }, ...more });
const near = (figure) => expect.closeTo(figure, 6);
const refusalOf = (promise) => promise.then(Boolean, (error) => error.diagnostics[0]);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const ENDLESS = Number.MAX_VALUE;

const HARBOUR = fixture('until/harbour.leeway');
const harbour = (lines, controller = 'Patient', model = HARBOUR) =>
  `${model}\nrobustness Trip of ${controller} { ${lines} }`;

describe.each(['nonsticky', 'sticky'])('%s', (variant) => {
  const runOf = (lines, controller) => run(asText(harbour(lines, controller), { overrides: { variant } }));

  test('δ stops short of where a free wait becomes endless, which a plain total does not see', async () => {
    // It waits for a signal of probability 0.25, and then needs 1 / 0.8 tries to dock.
    const result = await runOf('until docked  loss 10%');
    expect(result).toMatchObject({ until: 'docked', discount: 1, nominalValue: near(1.25), witnessValue: ENDLESS });
    expect([result.status, result.delta < 0.25, result.deltaUpper]).toEqual(['certified', true, near(0.25)]);
    expect(result.notes.join()).toMatch(/discount of 0.9 plays no part.*never meet the condition/);
    expect(await runOf('discount 1  loss 10%')).toMatchObject({ nominalValue: near(1.25), delta: 1 });
    expect((await runOf('until docked  loss 10%  floor 0.01')).delta).toBe(1);
  });

  test('a zero that can open towards a dead end leaves no δ', async () => {
    const closed = await runOf('until docked  loss 10%', 'Jumpy');
    expect(closed.delta).toBeCloseTo(0.25, 6);
    expect(await runOf('until docked  loss 10%  support open', 'Jumpy')).toMatchObject({
      delta: 0,
      witnessValue: ENDLESS,
    });
  });

  test('transitions may drift until the cost is too high', async () => {
    const { delta } = await runOf('until docked  value <= 2  drift transitions');
    expect(delta).toBeCloseTo(0.8 - 1 / 2, 6);
  });

  test('a range that may lead to a dead end supports no δ', async () => {
    const risky = HARBOUR.replace('{ docked: grip,', '{ wrecked: 0 in 0..0.001, docked: grip,');
    const refusal = await refusalOf(
      run(asText(harbour('until docked  loss 10%', 'Patient', risky), { overrides: { variant } })),
    );
    expect(refusal.message).toMatch(/^No δ is admissible: .* support no bound on the cost/);
  });
});

test('varied constants may stop the runs, or make them dear', async () => {
  const waits = await run(asText(harbour('until docked  loss 10%  vary signal')));
  expect([waits.status, waits.delta, waits.witnessValue]).toEqual(['certified', near(0.25), ENDLESS]);
  const ranged = await run(asText(harbour('until docked  value <= 2  vary signal in 0..0.5, grip in 0.4..1')));
  expect([ranged.status, ranged.delta]).toEqual(['certified', near(0.75)]);
  // Waiting for ever costs nothing, but is not the best case.
  expect(ranged.constantRanges[0].swing).toMatchObject({ least: near(1.25), greatest: ENDLESS });
});

test('what a missed threshold needs is never a model that keeps runs from arriving', async () => {
  const needsOf = async (lines) => (await refusalOf(run(asText(harbour(lines))))).missed.needs;
  expect(await needsOf('until docked  value <= 1.1')).toMatchObject({
    status: 'certified',
    delta: null,
    bestValue: near(1.25),
  });
  expect(await needsOf('until docked  value <= 1.1  drift sensor, transitions')).toMatchObject({
    delta: near(1 / 1.1 - 0.8),
  });
});

test('a lead is lost where the controller never arrives, and kept where only its rival does not', async () => {
  const lost = await run(asText(harbour('until docked  beats Towed')));
  expect(lost).toMatchObject({ nominalValue: near(3.75), delta: near(0.25), witnessValue: -ENDLESS });
  const kept = await run(asText(harbour('until docked  beats Patient  value >= -4', 'Towed')));
  expect(kept).toMatchObject({
    status: 'certified',
    delta: 1,
    rival: { nominal: { own: near(5), rival: near(1.25) } },
  });
  const { explanation } = await run(asText(harbour('until docked  beats Towed'), { explain: true }));
  expect(explanation.witness.values).toEqual({ own: ENDLESS, rival: near(5) });
});

test.each([
  [
    'until docked  loss 1',
    'Idle',
    'robustness/never-arrives',
    /go on for ever: idle does wait in outside → back to idle/,
  ],
  ['until docked  loss 1', 'Reckless', 'robustness/never-arrives', /can end in wrecked, which does not meet it/],
  ['until docked  beats Idle', 'Patient', 'robustness/never-arrives', /a run of the rival 'Idle' can go on for ever/],
  ['until docked  loss 1  horizon 9', 'Patient', 'usage/invalid', /^'until' does not go with 'horizon'/],
  ['until docked  loss 1  reach docked', 'Patient', 'usage/invalid', /^'until' does not go with 'reach'/],
  ['until docked  loss 1  avoid wrecked', 'Patient', 'usage/invalid', /^'until' does not go with 'avoid'/],
])('refuses %s of %s', async (lines, controller, code, message) => {
  const refusal = await refusalOf(run(asText(harbour(lines, controller))));
  expect(refusal).toMatchObject({ code, message: expect.stringMatching(message) });
});

test('says what it leaves out of the total', async () => {
  const discounted = await run(asText(harbour('until docked  loss 10%  discount 0.5')));
  expect([discounted.nominalValue, codesOf(discounted)]).toEqual([near(1.25), ['usage/no-effect']]);
  const observed = HARBOUR.replace('docked or wrecked', 'wrecked').replace(
    'cost tow',
    'cost enter when observed red: 7\n cost tow',
  );
  expect(codesOf(await run(asText(harbour('until docked  loss 10%', 'Patient', observed))))).toEqual([
    'block/last-observation-unpaid',
  ]);
});

test('a model that is built only where the controller goes ends at the condition too', async () => {
  const line = `pomdp Line { var x: 0..1000000  actions step  observations tick  initial (x = 0)
    transition step -> (x' = { min(x + 1, 1000000): 0.5, x: rest })  observe any -> tick  cost any: 1 }
    controller Go for Line { start go  node go: step -> go }
    robustness Ten of Go { until x == 10  loss 1 }`;
  expect(await run(asText(line))).toMatchObject({ nominalValue: near(20), pairs: 10 });
});

test('an evaluation, a simulation and a trace show the run that never arrives', async () => {
  const request = asText(harbour('until docked  loss 10%  support open', 'Jumpy'), { delta: 0.1 });
  expect(await evaluate(request)).toMatchObject({ status: 'certified', worstValue: ENDLESS, witnessValue: ENDLESS });
  const { nominal, witness, traces } = await simulate({ ...request, episodes: 2000, trace: true });
  expect([nominal.low < 1.25, nominal.high > 1.25, witness.mean]).toEqual([true, true, ENDLESS]);
  expect(traces.likeliestFailure).toMatchObject({ lastState: 'wrecked', end: 'ended', succeeded: false });
});

test('exports keep the question, or refuse it', async () => {
  const to = (name, more) => convert(asText(harbour('until docked  loss 10%'), { out: join(FIXTURES, name), ...more }));
  const [copy] = (await to('copy.leeway')).files;
  expect(await run(asText(copy.text))).toMatchObject({ until: 'docked', nominalValue: near(1.25), delta: near(0.25) });
  const [witness] = (await to('witness.leeway', { witness: true })).files;
  expect((await refusalOf(run(asText(witness.text)))).code).toBe('robustness/never-arrives');
  expect((await to('chain.tra', { delta: 0.2 })).notes[0]).toMatch(/Leeway proves 1\.25/);
  expect((await refusalOf(to('chain.tra', { delta: 0.3 }))).message).toMatch(
    /fail to meet the condition after 'until'/,
  );
});

test('Harden gives up the signal that may never come', async () => {
  const { result } = await harden(asText(harbour('until docked  loss 10%')));
  expect(result).toMatchObject({ improved: true, delta: 1, nominalValue: near(1.25), until: 'docked' });
  expect(result.text).toContain('until docked');
});

describe('a controller that waits for ever at no cost', () => {
  const isWarned = async (...block) => codesOf(await run(asText(harbour(...block)))).includes('block/waits-for-ever');
  const absorbing = HARBOUR.replace('terminal when docked or wrecked', '')
    .replace('cost enter:', 'cost enter when outside:')
    .replace('cost tow:', 'cost tow when outside:')
    .replace('tow ->', 'tow when outside ->');

  test('gets a warning that leads to until', async () => {
    const { warnings } = await run(asText(harbour('loss 1', 'Idle')));
    expect(warnings.at(-1).message).toMatch(/they come to outside, and then go on for ever at no cost.*until/);
    expect(await isWarned('loss 1  discount 1', 'Idle', absorbing)).toBe(true);
    const givesUp = `${HARBOUR} controller Once for Harbour { start go  node go: enter -> idle  node idle: wait -> idle }`;
    expect(await isWarned('loss 1  discount 1', 'Once', givesUp)).toBe(true);
  });

  test('gets none where its runs end, rest in an absorbing state, or are asked another question', async () => {
    const warned = await Promise.all([
      isWarned('loss 1  discount 1', 'Patient'),
      isWarned('loss 1  discount 1', 'Patient', absorbing),
      isWarned('loss 1  horizon 5', 'Idle'),
      isWarned('loss 1  avoid wrecked', 'Idle'),
    ]);
    expect(warned).toEqual([false, false, false, false]);
  });
});
