import { describe, expect, it } from 'vitest';
import { fixture, scratch, TIGER } from './support.js';

const SOLVERS = 'tiger.pomdp --controller tiger.pg --start 0';
const COUNTED = TIGER.replace(
  /observe listen when left.*\n.*\n/,
  `observe listen when left -> counts { hear_left: 8500, hear_right: 1500 }
  observe listen when right -> counts { hear_right: 8500, hear_left: 1500 }\n`,
);
const files = () => ({
  'tiger.pomdp': fixture('paper/tiger.pomdp'),
  'tiger.pg': fixture('paper/tiger.pg'),
  't.leeway': TIGER,
  'counted.leeway': COUNTED,
  'rash.pg1': '0 1 0 0\n',
  'rash.pg2': '0 1 0 0\n',
});

describe('harden', () => {
  it('prints a file that runs, and beside it the gain, the ceiling and the smaller controllers', () => {
    const { leeway, write } = scratch(files());
    const { stdout, stderr, status } = leeway(`harden ${SOLVERS} --threshold=-9.686`);
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /^tiger: δ 0\.07736 → 0\.1636 · value 19\.37 → [\d.]+ · \d+ nodes · no controller tolerates 0\.164\n/,
    );
    expect(stderr).toMatch(/a0 when s0: o0 0\.85 → 0\.686/);
    expect(stderr).toMatch(/Smaller controllers are available with --nodes: δ = 0\.1\d+ with \d+ nodes/);
    expect(stdout).toContain('value >= -9.686\n');
    write('printed.leeway', stdout);
    expect(leeway('run printed.leeway --json').json.results[0].delta).toBeCloseTo(0.16368, 5);
  });

  it.each([
    ['a loss', 't.leeway --name Drift --loss 50%'],
    [
      'sticky rows under a horizon',
      't.leeway --name Drift --loss 90% --sticky --horizon 8 --floor 0.01 --perturb listen --nodes 12',
    ],
    ['a varied constant', 't.leeway --name Drift --loss 50% --vary accuracy'],
    ['counts', 'counted.leeway --name Drift --loss 80% --confidence 90%'],
  ])('writes a block that proves the same δ at the same threshold, for %s', (_, args) => {
    const { leeway } = scratch(files());
    const [before] = leeway(`run ${args.replace(/ --nodes.*/, '')} --json`).json.results;
    const [made] = leeway(`harden ${args} --require ${1.05 * before.delta} --until-required --out made.leeway --json`)
      .json.results;
    const [after] = leeway('run made.leeway --json').json.results;
    expect(made).toMatchObject({ improved: true, deltaBefore: before.delta, requirement: { verdict: 'holds' } });
    expect(after).toMatchObject({ delta: made.delta, nominalValue: made.nominalValue, variant: before.variant });
    expect(after.threshold).toBeGreaterThanOrEqual(before.threshold);
    expect(after.threshold).toBeCloseTo(before.threshold, 7);
  });

  it("keeps the horizon that a solver's policy brought", () => {
    const { leeway, read } = scratch(files());
    const args = 'tiger.pomdp --controller rash.pg2 --threshold=-2';
    expect(leeway(`harden ${args} --out made.leeway`).status).toBe(0);
    expect(read('made.leeway')).toContain('horizon 2');
  });

  it('changes nothing if nothing is better, and fails a requirement over the ceiling', () => {
    const { leeway } = scratch(files());
    const { status, json } = leeway(`harden ${SOLVERS} --loss 10% --require 0.1 --out made.leeway --json`);
    expect(status).toBe(1);
    expect(json.files).toEqual([]);
    expect(json.results[0]).toMatchObject({
      improved: false,
      delta: json.results[0].deltaBefore,
      nodes: json.results[0].nodesBefore,
    });
    expect(json.results[0].notes[0]).toContain('nothing is changed');
  });

  it('writes a report on both controllers', () => {
    const { leeway, read } = scratch(files());
    expect(leeway('harden t.leeway --name Drift --loss 50% --report r.html').status).toBe(0);
    const { entries, hardenings } = JSON.parse(/type="application\/json"[^>]*>(.*)<\/script>/.exec(read('r.html'))[1]);
    const [present, hardened] = entries.map(({ curve }) => curve);
    expect(present[0].worstValue).toBeGreaterThan(hardened[0].worstValue);
    expect(present.at(-1).worstValue).toBeLessThan(hardened.at(-1).worstValue);
    expect(hardenings[0].tradeOff.at(-1).delta).toBe(entries[1].result.delta);
    expect(hardenings[0].hardened.block).toBe(entries[1].result.name);
  });

  it.each([
    ['t.leeway', 'Choose one with --name'],
    [SOLVERS, 'Say how much value may be lost'],
    [`${SOLVERS} --loss 5% --until-required`, 'no requirement to stop at'],
    [`${SOLVERS} --threshold 25`, 'No controller meets the threshold 25'],
    ['t.leeway --name Drift --out t.leeway', 't.leeway'],
    ['t.leeway --name Drift --report r.txt', '--report must end in .html'],
  ])('refuses %s', (args, message) => {
    const { leeway, read } = scratch(files());
    expect(leeway(`harden ${args}`)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(read('t.leeway')).toBe(TIGER);
  });
});
