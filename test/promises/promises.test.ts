// What a release has promised. Add to these fixtures; never change or remove what is in them.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FIXTURES, fixture, leeway, scratch } from '../cli/support.js';
import { currentSurface } from './surface.js';

const STORED = `${FIXTURES}/promises/stored`;

describe.each(readdirSync(STORED).filter((name) => name.endsWith('.leeway')))('the stored file %s', (name) => {
  const annotations = [
    ...readFileSync(`${STORED}/${name}`, 'utf8').matchAll(
      /@admissible\(delta: ([^,]+),(?: upper: ([^,]+),)? inputs: "(\w+)"\)/g,
    ),
  ];

  it('opens without errors, and with its annotations fresh', () => {
    const { status, json } = leeway(`check ${name} --json`, STORED);
    expect(status).toBe(0);
    expect(json.diagnostics.map(({ code }) => code)).not.toContain('annotation/stale');
  });

  it('still means what its annotations say', () => {
    const { results } = leeway(`run ${name} --json`, STORED).json;
    expect(results.map(({ inputs }) => inputs)).toEqual(annotations.map(([, , , inputs]) => inputs));
    annotations.forEach(([, delta, upper], index) => {
      expect(results[index].deltaUpper).toBeGreaterThanOrEqual(Number(delta));
      expect(results[index].delta).toBeLessThanOrEqual(upper ? Number(upper) : Number(delta) + 2e-6);
    });
  });
});

it('keeps every export, flag, JSON key, diagnostic code, setting and command', { timeout: 300_000 }, async () => {
  const promised = fixture('promises/surface.txt').trimEnd().split('\n');
  const current = await currentSurface(scratch().path);
  expect(promised.filter((item) => !current.includes(item))).toEqual([]);
});

/** Compiles a program against the library's types, runs it, and gives what it prints. */
function outputOf(program) {
  const { folder, path, write } = scratch({
    'package.json': '{ "type": "module" }',
    'client.ts': fixture(`promises/${program}.ts.txt`),
  });
  for (const name of ['package.json', 'dist'])
    cpSync(name, path(`node_modules/pomdp-leeway/${name}`), { recursive: true });
  cpSync(STORED, folder, { recursive: true });
  write('proof.json', fixture('promises/certificates/until.json'));
  write(
    'tsconfig.json',
    JSON.stringify({ compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] } }),
  );
  const node = (script) => spawnSync(process.execPath, [script], { cwd: folder, encoding: 'utf8' });
  expect(node(resolve('node_modules/typescript/lib/tsc.js'))).toMatchObject({ status: 0, stdout: '' });
  const { stdout, stderr } = node('client.js');
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

it('keeps solving, hardening, goals and measured sensors in the library', () => {
  expect(outputOf('design')).toEqual({
    solved: ['converged', 5, expect.closeTo(19.3713684, 5), true],
    hardened: [true, true, true],
    // It is worn after the first load one time in five, and then breaks three times in ten unless it is heard.
    chance: expect.closeTo(1 - 0.2 * 0.2 * 0.3, 9),
    confidence: 0.9,
    varied: ['miss'],
  });
});

it('keeps rivals, sweeps and what a miss needs in the library', () => {
  // The lead is price · (1 − wear) − sweep.
  expect(outputOf('decide')).toEqual({
    rival: ['Shift(steps = 1)', expect.closeTo(19, 6), expect.closeTo(18, 6)],
    points: [
      [10, null, expect.closeTo(0.05, 6)],
      [11, expect.closeTo(0.9 - 9.5 / 11, 6), null],
    ],
    worst: expect.closeTo(8, 5),
  });
});

it('keeps certificates, and totals until a condition, in the library', () => {
  expect(outputOf('certify')).toEqual({
    until: 'x == until',
    format: 'leeway-certificate',
    verdicts: ['proved', 'proved', 'other-source'],
  });
});

it('keeps taking the options that the first release took, and warns of those it cannot use', () => {
  const noEffect = (words) => expect.stringMatching(new RegExp(`^usage/no-effect .*${words}`));
  const ofShared = [noEffect("'name' has no effect on load"), noEffect("'allowance' has no effect on load")];
  const [delta, ofGraph] = [expect.closeTo(0.014861678, 6), noEffect('a policy graph')];
  expect(outputOf('options')).toEqual({
    delta: expect.closeTo(0.003059539, 6),
    warnings: [ofShared, [...ofShared, noEffect('at a given δ')]],
    odd: [
      { delta, warnings: [ofGraph] },
      { delta, warnings: [noEffect("3 is used in place of '2.5'"), ofGraph] },
      { delta, warnings: [noEffect("1 is used in place of '0'"), ofGraph] },
      { delta, warnings: [noEffect("no limit 'state'")] },
    ],
    perturbed: [1, delta],
  });
});

it("keeps the library's types, and its behaviour", () => {
  expect(outputOf('client')).toEqual({
    names: ['Drift', 'Miscalibration'],
    delta: expect.closeTo(0.003059539, 6),
    sawProgress: true,
    topAction: 'listen',
    worstValue: expect.closeTo(-20, 5),
    fromSolver: expect.closeTo(0.014861678, 6),
    refused: ['syntax/unexpected', 'usage/invalid'],
    stopped: 'AbortError',
  });
});
