import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { fixture, FIXTURES, scratch, TIGER } from './support.js';

function certifiedTiger(flags = '') {
  const place = scratch({ 'tiger.leeway': TIGER });
  const ran = place.leeway(`run tiger.leeway --name Drift --certificate proof.json${flags}`);
  const alter = (change) => {
    const certificate = JSON.parse(place.read('proof.json'));
    change(certificate);
    place.write('altered.json', JSON.stringify(certificate));
  };
  return { ...place, ran, alter };
}

describe('a certificate', () => {
  it('is written for a block, and verified with or without its source', () => {
    const { ran, read, leeway, alter } = certifiedTiger();
    expect([ran.status, ran.stderr, ran.stdout]).toEqual([0, '', expect.stringContaining('Wrote proof.json.')]);
    const { claim } = JSON.parse(read('proof.json'));
    expect(Number(claim.threshold)).toBeCloseTo(0.75 * 19.371368374890935, 8);
    expect([claim.delta < 0.01486167871, claim.deltaUpper > 0.0148616787]).toEqual([true, true]);
    expect(claim.deltaUpper - claim.delta).toBeLessThan(1.01e-7);
    expect(leeway('verify proof.json')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^The claim is proved[^]*25%[^]*give its source/),
    });
    expect(leeway('verify proof.json tiger.leeway --json').json.results).toMatchObject([
      { verdict: 'proved', delta: claim.delta },
    ]);

    alter((certificate) => (certificate.claim.delta = '0.0148617'));
    const { status, stdout } = leeway('verify altered.json');
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/^The claim is NOT proved\.\n {2}proof.delta fails for the state/),
    ]);
  });

  it('is not taken for one of another model or question, though its proof holds', () => {
    const { leeway, alter, write } = certifiedTiger(' --set accuracy=0.9');
    const against = (args) => leeway(`verify ${args}`);
    expect(against('proof.json tiger.leeway')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/model.sensor\[0\].*0\.9.*0\.85/),
    });
    expect(against('proof.json tiger.leeway --set accuracy=0.9').status).toBe(0);
    expect(against('proof.json tiger.leeway --set accuracy=0.9 --loss 5%').stdout).toContain('claim.lossPercent');
    expect(against('proof.json --loss 5%')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Give the source file'),
    });
    write('same.leeway', TIGER.replace('0.85', '0.9'));
    expect(against('proof.json same.leeway')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('fingerprint'),
    });

    alter(({ claim }) => Object.assign(claim, { drift: [], delta: '1', deltaUpper: undefined }));
    expect(against('altered.json')).toMatchObject({ status: 0, stdout: expect.stringContaining('δ = 1 says nothing') });
    expect(against('altered.json same.leeway')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('claim.drift'),
    });
  });

  it('is checked by one file that runs alone', () => {
    const { folder, path, alter, read } = certifiedTiger();
    copyFileSync('dist/checker.mjs', path('checker.mjs'));
    expect(read('checker.mjs')).not.toMatch(/\b(import|require)\b/);
    const alone = (args, input?) =>
      spawnSync(process.execPath, ['checker.mjs', ...args], { cwd: folder, encoding: 'utf8', input });
    expect(alone(['proof.json'])).toMatchObject({ status: 0, stdout: expect.stringContaining('δ = 0.014861') });
    expect(alone(['-'], read('proof.json')).status).toBe(0);
    alter((certificate) => (certificate.claim.threshold = '14.53'));
    expect(alone(['altered.json'])).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('14.53') });
    for (const args of [[], ['missing.json'], ['tiger.leeway'], ['proof.json', '10']])
      expect(alone(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^.*\n$/) });
  });

  it('gives a sticky block the non-sticky δ, and says that it is smaller', () => {
    const { leeway, read } = scratch();
    const ran = leeway([
      'run',
      resolve('examples/toy-rover.leeway'),
      '--name',
      'Miscalibration',
      '--certificate',
      'p.json',
      '--json',
    ]);
    expect([ran.status, ran.json.diagnostics]).toMatchObject([0, [{ code: 'certificate/smaller-delta' }]]);
    expect(ran.json.results[0].delta).toBeCloseTo(0.1077828, 6);
    expect(Number(JSON.parse(read('p.json')).claim.delta)).toBeCloseTo(0.1005765, 6);
  });

  it('covers a policy on a model with fully observed variables', () => {
    const { leeway } = scratch();
    const source = [
      `${FIXTURES}/formats/door.pomdpx`,
      '--controller',
      `${FIXTURES}/formats/door.policy`,
      '--loss',
      '1',
      '--support',
      'open',
    ];
    expect(leeway(['run', ...source, '--certificate', 'p.json']).status).toBe(0);
    expect(leeway(['verify', 'p.json', ...source])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('never misread'),
    });
  });

  it.each([
    ['tiger.leeway', "'Drift', 'Miscalibration'. Choose one with --name"],
    ['tiger.leeway --name Drift --vary accuracy', "'vary'"],
    ['tiger.leeway --name Drift --sweep accuracy=0.8,0.9', "'sweep'"],
    ['tiger.leeway --name Drift --loss 0', 'rests on a tie'],
    [`beats.leeway --name ${/robustness (\w+)/.exec(fixture('promises/stored/beats.leeway'))![1]}`, "'beats'"],
  ])('is refused for %s', (args, cause) => {
    const { leeway, path } = scratch({
      'tiger.leeway': TIGER,
      'beats.leeway': fixture('promises/stored/beats.leeway'),
    });
    expect(leeway(`run ${args} --certificate p.json`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expect(existsSync(path('p.json'))).toBe(false);
  });

  it('never replaces its source, and names what is wrong with a file that is none', () => {
    const { leeway, read } = scratch({ 'tiger.leeway': TIGER });
    expect(leeway('run tiger.leeway --name Drift --certificate tiger.leeway').status).toBe(2);
    expect(read('tiger.leeway')).toBe(TIGER);
    expect(leeway('verify tiger.leeway')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('certificate/malformed'),
    });
  });

  it('is written and verified by the library', async () => {
    const { certify, load, verify } = await import(pathToFileURL('dist/index.js').href);
    const { path, write } = scratch();
    const source = await load('examples/tiger.leeway');
    write('p.json', (await certify(source, { name: 'Drift', floor: 0.01 })).certificate);
    expect((await verify(path('p.json'), source, { floor: 0.01 })).verdict).toBe('proved');
    expect((await verify(path('p.json'), source)).verdict).toBe('other-source');
    await expect(certify(source, { name: 'Drift', vary: ['accuracy'] })).rejects.toThrow("'vary'");
    expect(readFileSync(path('p.json'), 'utf8')).toContain('"floor": "0.01"');
  });
});
