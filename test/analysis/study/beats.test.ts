// Expected values are worked out by hand: inspecting costs 1 + 0.2 (10 d + 100 (1 - d)) + 0.8 · 10 f, for a detection d and false alarms f.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fingerprint } from '../../../src/analysis/study/fingerprint.js';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { evaluate } from '../../../src/analysis/tasks/evaluate.js';
import { harden } from '../../../src/analysis/tasks/harden.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { solve } from '../../../src/analysis/tasks/solve.js';
import { describeMiss } from '../../../src/model/figures.js';
import { formatHeadline } from '../../../src/model/scale.js';
import { verdictOf } from '../../../src/report/content/verdict.js';
import { FIXTURES } from '../../cli/support.js';
import { MAIN, open, pathOf, readerOf } from '../../language/check.js';

const WELD = /```leeway weld.leeway\r?\n([^]*?)robustness/.exec(readFileSync('docs/compare.md', 'utf8'))[1];
const textOf = (lines: string, model = WELD, controller = 'Inspect') =>
  `${model}robustness B of ${controller} {\n${lines}\n}\n`;
const ask = (lines: string, overrides = {}, model = WELD, controller = 'Inspect') => ({
  file: MAIN,
  unsaved: { [MAIN]: textOf(lines, model, controller) },
  name: 'B',
  overrides,
});
const near = (value: number) => expect.closeTo(value, 5);
const refusalOf = (work: Promise<unknown>): Promise<string> =>
  work.then(
    () => 'accepted',
    (error) => error.diagnostics[0].message,
  );

test('a lead between costs is what the controller saves, and the witness is where both cost the same', async () => {
  const result = await run({ ...ask('beats RepairAll'), explain: true, trace: true });
  expect(result).toMatchObject({
    variant: 'sticky',
    objective: 'reward',
    nominalValue: near(4.4),
    delta: near(4.4 / 26),
    rival: { name: 'RepairAll', objective: 'cost', nominal: { own: near(5.6), rival: near(10) } },
    warnings: [],
  });
  expect(result.explanation.witness.values).toEqual({ own: near(10), rival: near(10) });
  expect(result.explanation.traces).toBeUndefined();
  expect(verdictOf(result)).toMatch(/^The lead of Inspect over RepairAll, in expected cost, stays at or above 0 /);
});

test.each([
  ['value >= 1.8', 0.1],
  ['loss 50%', 2.2 / 26],
  ['loss 1.3', 0.05],
  ['vary detection', 4.4 / 18],
])('%s', async (line, delta) => {
  expect((await run(ask(`beats RepairAll ${line}`))).delta).toBeCloseTo(delta, 5);
});

test('each controller makes its own number of visits, also where the start is uncertain', async () => {
  for (const model of [WELD, WELD.replace('cracked: flawed,', 'cracked: flawed in 0.19..0.21,')]) {
    const { graph } = (await run({ ...ask('beats RepairAll discount 0.5', {}, model), explain: true })).explanation;
    expect(graph.nodes.map(({ name, start, nominal }) => [name, start, nominal])).toEqual([
      ['look[1]', true, near(1)],
      ['mend', false, near(0.13)],
      ['send', false, near(0.37)],
      ["rival's mend", true, near(1)],
    ]);
  }
});

test("new values reach the model and the block's controller, and only its brackets reach the rival", async () => {
  // Two scans cost 1 + 0.74 + 10 (0.2 · 0.99 + 0.8 · 0.19) + 0.2 = 5.44.
  const nominalOf = async (lines) => (await evaluate({ ...ask(lines), delta: 0 })).rival.nominal;
  expect(await nominalOf('beats Inspect with scans = 2')).toEqual({ own: near(5.44), rival: near(5.6) });
  expect(await nominalOf('beats Inspect(scans = max(1, 2))')).toEqual({ own: near(5.6), rival: near(5.44) });
  expect(await nominalOf('beats Inspect with detection = 1')).toEqual({ own: near(3.8), rival: near(3.8) });
});

test('a rival that already wins is a missed threshold, and a loss does not hide it', async () => {
  const error = await run(ask('beats Inspect(scans = 2)')).catch((thrown) => thrown);
  expect(error.diagnostics[0].missed).toMatchObject({ nominalValue: near(-0.16), threshold: 0 });
  expect(error.diagnostics[0].message).toMatch(/rival .*already wins.* has the cost 5.6, and its rival .* has 5.44\./);
  expect(describeMiss(error.diagnostics[0].missed)).toBe('the rival already wins: lead -0.16 < 0');
  const { warnings } = await run(ask('beats Inspect(scans = 2) loss 1'));
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/rival .* already wins/)]);
});

describe('the difference between two chances', () => {
  const COIN = `pomdp Coin { const p = 0.99999  states air, won, lost  actions heads, tails  observations none  initial air
    transition heads -> { won: p, lost: rest }  transition tails -> { lost: p, won: rest }  terminal when not air  observe any -> none }
    controller Heads for Coin { start n  node n: heads { } }  controller Tails for Coin { start n  node n: tails { } }\n`;
  const request = ask('beats Tails reach won horizon 2 vary p', {}, COIN, 'Heads');

  test('may be negative', async () => {
    expect((await evaluate({ ...request, delta: 0.9 })).worstValue).toBeCloseTo(2 * 0.09999 - 1, 6);
  });

  test('is never shown as a chance of failure', async () => {
    const result = await run(request);
    expect(result.delta).toBeCloseTo(0.49999, 6);
    expect(formatHeadline(result)).toMatch(/· lead /);
    expect(result.notes[0]).toContain('Heads has the chance 0.99999, and its rival Tails has 0.00001');
  });
});

test("a policy file is a rival for another tool's model", async () => {
  const file = join(FIXTURES, 'valve', 'unsaved.leeway');
  const text = 'pomdp V from "valve.pomdp" controller Never for V { start n  node n: run -> n }';
  const policy = join(FIXTURES, 'valve', 'valve.pg');
  const alone = await evaluate({ file: join(FIXTURES, 'valve', 'valve.pomdp'), controllerFile: policy, delta: 0 });
  const request = { file, unsaved: { [file]: text }, delta: 0 };
  const never = await evaluate(request);
  const lead = await evaluate({ ...request, overrides: { beats: policy } });
  expect(lead.nominalValue).toBeCloseTo(never.nominalValue - alone.nominalValue, 8);
  expect(lead.notes).toContainEqual(expect.stringMatching(/^About the rival: Runs start in node/));
  const overwriting = await convert({ file, unsaved: request.unsaved, overrides: { beats: policy }, out: policy });
  expect(overwriting.warnings[0].message).toMatch(/the file of another controller/);
});

test("the fingerprint covers the rival's text and constants, and a run has that of its block", async () => {
  const of = async (lines, model = WELD) => fingerprint((await open(textOf(lines, model))).blocks[0], readerOf({}));
  const changed = WELD.replace(/start mend\s+node mend: repair/, 'start mend node mend: ship');
  const prints = [
    of('beats RepairAll'),
    of('beats RepairAll', changed),
    of('beats Inspect'),
    of('beats Inspect(scans = 2)'),
  ];
  expect(new Set(await Promise.all(prints)).size).toBe(4);
  expect(await of('beats Inspect( scans=2 /* more */ )')).toBe(await prints[3]);
  expect((await run(ask('beats RepairAll'))).inputs).toBe(await prints[0]);
});

test('a missing edge of the rival is shown at its own node, once', async () => {
  const request = ask('beats Blind', {}, `${WELD}controller Blind for Weld { start n\nnode n: scan { echo -> n } }\n`);
  const { diagnostics } = await check(request);
  const line = request.unsaved[MAIN].split('\n').findIndex((text) => text.startsWith('node n'));
  expect(diagnostics.map(({ message, place }) => [message, place.range.start.line])).toEqual([
    [expect.stringContaining("has no edge for 'clear'"), line],
  ]);
});

test('the witness is written with the costs of the model, and a controller without its rival', async () => {
  const witness = await convert({ ...ask('beats RepairAll'), out: pathOf('w.pomdp'), witness: true });
  expect(witness.notes[0]).toMatch(/Inspect has the cost 10(\.0000\d+)?, and its rival RepairAll has 10,/);
  const { files } = await convert({ ...ask('beats RepairAll'), out: pathOf('c.dot') });
  expect(files[0].text).not.toContain('rival');
});

test.each([
  [{ beats: 'RepairAll', variant: 'nonsticky' }, /'beats' does not go with --nonsticky/],
  [{ beats: 'Nobody' }, /no controller or policy file 'Nobody'/],
  [{ beats: 'Inspect(detection = 1)' }, /'detection' is a constant of the model/],
  [{ beats: 'Inspect(scan = 1)' }, /no constant 'scan'. It has scans/],
  [{ beats: 'Inspect(scans = 1, scans = 2)' }, /twice/],
  [{ beats: 3 }, /takes text/],
])('refuses %j', async (overrides, says) => {
  expect(await refusalOf(run(ask('loss 1', overrides)))).toMatch(says);
});

test.each([
  ['simulate', simulate],
  ['harden', harden],
  ['solve', solve],
  ['convert to .leeway', (request) => convert({ ...request, out: pathOf('copy.leeway') })],
  ['convert to .tra', (request) => convert({ ...request, out: pathOf('copy.tra') })],
])('%s refuses it by name', async (_, command) => {
  expect(await refusalOf(command(ask('beats RepairAll')))).toMatch(/^'beats' compares two controllers/);
  expect(await refusalOf(command(ask('loss 1', { beats: 'RepairAll' })))).toMatch(/^'beats' compares two controllers/);
});
