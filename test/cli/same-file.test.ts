import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fixture, scratch, TIGER } from './support.js';

const LINKS = [
  ['hard', fs.linkSync],
  ['symbolic', fs.symlinkSync],
];

describe.skipIf(process.platform === 'win32').each(LINKS)('through a %s link', (_kind, link) => {
  it.each([
    ['convert t.leeway --name Drift --out x.leeway', 'x.leeway'],
    ['convert t.leeway --name Drift --out x.tra', 'x.props'],
    ['report t.leeway --out x.html', 'x.html'],
  ])('%s spares its input', (command, name) => {
    const { leeway, path, read, folder } = scratch({ 't.leeway': TIGER });
    link(path('t.leeway'), path(name));
    expect(leeway(command)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`'${name}' is 't.leeway', one of the files being`),
    });
    expect([read(name), fs.readdirSync(folder).sort()]).toEqual([TIGER, ['t.leeway', name]]);
  });

  it('two outputs may not be one file', () => {
    const { leeway, path, read } = scratch({ 't.leeway': TIGER, 'x.tra': 'old' });
    link(path('x.tra'), path('x.lab'));
    expect(leeway('convert t.leeway --name Drift --out x.tra').stderr).toContain('links to one file');
    expect(read('x.tra')).toBe('old');
  });

  it('a file that is named twice is annotated under both names', () => {
    const { leeway, path, read } = scratch({ 't.leeway': TIGER });
    link(path('t.leeway'), path('u.leeway'));
    expect(leeway('run t.leeway u.leeway --name Drift --annotate').status).toBe(0);
    for (const name of ['t.leeway', 'u.leeway']) expect(read(name).match(/@admissible/g)).toHaveLength(1);
  });
});

describe('convert', () => {
  it("spares the policy that it converts, and keeps a copy of another controller's", () => {
    const { leeway, read } = scratch({
      't.leeway': `${TIGER}\ncontroller Solved for Tiger from "s.pg"\n`,
      'u.leeway': 'import "t.leeway"\ncontroller Idle for Tiger { start n node n: listen -> n }\n',
      's.pg': fixture('paper/tiger.pg'),
    });
    for (const own of ['--name Solved', '--name Tiger --controller s.pg'])
      expect(leeway(`convert t.leeway ${own} --out s.pg`).stderr).toContain('one of the files being converted');
    expect(read('s.pg')).toBe(fixture('paper/tiger.pg'));
    expect(leeway('convert u.leeway --out s.pg').stderr).toContain("warning: 's.pg' is the file of another controller");
    expect(read('s.pg.bak')).toBe(fixture('paper/tiger.pg'));
  });

  it("writes none of PRISM's files if it cannot write one", () => {
    const { leeway, read, folder } = scratch({ 't.leeway': TIGER, 'x.tra': 'old', 'x.srew/keep': '' });
    expect(leeway('convert t.leeway --name Drift --out x.tra')).toMatchObject({ status: 2, stdout: '' });
    expect([read('x.tra'), fs.readdirSync(folder).sort()]).toEqual(['old', ['t.leeway', 'x.srew', 'x.tra']]);
  });
});

it.runIf(process.platform === 'linux')(
  'an import in the wrong case is an error on a disk that tells cases apart',
  () => {
    const { leeway } = scratch({ 't.leeway': TIGER, 'u.leeway': 'import "T.leeway"\n' });
    expect(leeway('check u.leeway')).toMatchObject({ status: 2, stderr: expect.stringContaining('no such file') });
  },
);
