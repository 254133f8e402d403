import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fixture, scratch, TIGER } from './support.js';

const example = (name) => readFileSync(`examples/${name}.leeway`, 'utf8');
const pair = (name) => ({ 'm.pomdp': fixture(`${name}.pomdp`), 'm.pg': fixture(`${name}.pg`) });

function expectAnswer({ json }, nominalValue, delta) {
  expect(json.results[0].nominalValue).toBeCloseTo(nominalValue, 8);
  expect(json.results[0].delta).toBeCloseTo(delta, 6);
}

describe('convert', () => {
  it.each([
    ['paper/tiger', '25%', 19.371368374890935, 0.0148616787],
    ['paper/cancer', '30', 98.53157685938673, 0.3377613183],
    ['traps/paid-on-reading', '50%', 4, 0.1],
  ])('keeps the answer for %s on the way to .leeway and back', (name, loss, nominalValue, delta) => {
    const { leeway } = scratch(pair(name));
    leeway(`convert m.pomdp --controller m.pg --start 0 --loss ${loss} --out m.leeway`);
    expectAnswer(leeway('run m.leeway --json'), nominalValue, delta);
    leeway('convert m.leeway --out back.pomdp');
    leeway('convert m.leeway --out back.pg');
    expectAnswer(leeway(`run back.pomdp --controller back.pg --start 0 --loss ${loss} --json`), nominalValue, delta);
  });

  it("keeps a block's requirement and limits", () => {
    const { leeway, read } = scratch({ 't.leeway': TIGER.replace('>= 0.01', '>= 0.02 tolerance 1e-9 timeout 5') });
    leeway('convert t.leeway --name Drift --out flat.leeway');
    expect(read('flat.leeway')).toContain('  tolerance 1e-9\n  timeout 5\n  require delta >= 0.02\n');
    expect(leeway('run flat.leeway').status).toBe(1);
  });

  it('needs no horizon to write the controller of an undiscounted model', () => {
    const { leeway } = scratch(pair('paper/toy-rover'));
    expect(leeway('convert m.pomdp --controller m.pg --out m.leeway').status).toBe(0);
    expect(leeway('convert m.leeway --out m.dot').status).toBe(0);
    expectAnswer(leeway('run m.leeway --loss 10% --horizon 5 --floor 0.01 --json'), 0.9401, 0.10057645849883556);
  });

  it('flattens a factored model with its constants set', () => {
    const { leeway } = scratch({ 'r.leeway': example('rock-sample') });
    leeway('convert r.leeway --name Discounted --set n=3 --out flat.leeway');
    expectAnswer(leeway('run flat.leeway --json'), 18.574239295276186, 0.27979282);
  });

  it('lines a returning policy up with the states that went out', () => {
    // The optimal vectors for Tiger, to four digits, over the states (left, right).
    const alpha = '1\n-81.60 28.40\n\n0\n3.015 24.70\n\n0\n24.70 3.015\n\n2\n28.40 -81.60\n\n0\n19.37 19.37\n';
    const { leeway, read } = scratch({ 't.leeway': TIGER, 't.alpha': alpha });
    leeway('convert t.leeway --out t.pomdp');
    expect(read('t.pomdp')).toMatch(/states: left right/);
    expectAnswer(leeway('run t.leeway --controller t.alpha --loss 25% --json'), 19.371368374890935, 0.0148616787);
    leeway('convert t.leeway --controller t.alpha --loss 25% --out saved.leeway');
    expect(read('saved.leeway').match(/node /g)).toHaveLength(5);
    expectAnswer(leeway('run saved.leeway --json'), 19.371368374890935, 0.0148616787);
  });

  it('saves a sticky witness as a model that is worth the witness value', () => {
    const { leeway } = scratch({ 'r.leeway': example('toy-rover') });
    leeway('convert r.leeway --name Miscalibration --witness --delta 0.1 --out w.leeway');
    expect(leeway('run w.leeway --json').json.results[0].nominalValue).toBeCloseTo(0.8521, 9);
  });

  it("writes PRISM's four files", () => {
    const { leeway, read } = scratch({ 't.leeway': TIGER });
    const { json } = leeway('convert t.leeway --name Drift --delta 0.1 --out c.tra --json');
    const [header, ...lines] = read('c.tra').trimEnd().split('\n');
    const [states, transitions] = header.split(' ').map(Number);
    expect(json.files).toHaveLength(4);
    expect(lines).toHaveLength(transitions);
    expect(lines).toContainEqual(expect.stringMatching(/^\d+ \d+ \[0\.75,0\.95\]$/));
    expect(read('c.lab')).toContain(`${states - 1}: 2`);
    // The least reward is −100, so 100 is added at each step: 100 / (1 − 0.95) in all.
    expect(Number(/result - (.*)/.exec(read('c.props'))[1])).toBeCloseTo(2000, 9);
  });

  it.skipIf(process.platform === 'win32').each([
    ['out/t', 'out/t'],
    ["it's $(echo a) `b`; é", "it's $(echo a) `b`; é"],
    ['-t', './-t'],
    ['two\nlines', 'chain'],
    ['a:b', 'chain'],
  ])("prints PRISM's command for %j, which a shell splits rightly", (stem, named) => {
    const { leeway } = scratch({ 't.leeway': TIGER, 'out/keep': '' });
    const { stdout } = leeway(['convert', 't.leeway', '--name', 'Drift', '--delta', '0.1', `--out=${stem}.tra`]);
    const command = stdout.trimEnd().split('\n').at(-1);
    const words = execFileSync('sh', ['-c', `prism() { printf '%s|' "$@"; }; ${command}`], { encoding: 'utf8' });
    expect(words).toBe(`-importmodel|${named}.tra,lab,srew|${named}.props|-epsilon|1e-13|-maxiters|10000000|`);
  });

  it('warns that SARSOP refuses a discount of 1', () => {
    const { leeway } = scratch(pair('paper/toy-rover'));
    expect(leeway('convert m.pomdp --out a.pomdp')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/warning: SARSOP will refuse.*--discount/),
    });
    expect(leeway('convert m.pomdp --discount 0.99 --out a.pomdp').stderr).toBe('');
  });

  it.each([
    ['convert t.leeway --name Drift --out t.leeway', /one of the files being converted/],
    ['convert t.leeway --out t.txt', /must end in one of/],
    ['convert t.leeway --out t.tra', /'Drift', 'Miscalibration'. Choose one with --name/],
    ['convert t.leeway --out nowhere/t.dot', /no such file or folder/],
  ])('refuses %s', (command, message) => {
    const { leeway, read } = scratch({ 't.leeway': TIGER });
    expect(leeway(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(read('t.leeway')).toBe(TIGER);
  });
});
