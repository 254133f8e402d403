import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { CLI, fixture, scratch, TIGER } from './support.js';

const MODEL = fixture('paper/tiger.pomdp');
const FILES = {
  't.leeway': TIGER,
  'm.pomdp': MODEL,
  'm.pg': fixture('paper/tiger.pg'),
  'i.leeway': 'pomdp M from "M.pomdp"\ncontroller C for M from "m.pg"\nrobustness R of C { loss 25% }\n',
};

/** The files lie in C:\work. */
function onWindows(files = FILES) {
  const drive = scratch(Object.fromEntries(Object.entries(files).map(([name, text]) => [`work/${name}`, text])));
  const leeway = (args) =>
    spawnSync(process.execPath, ['test/cli/windows.cjs', CLI, ...args.split(' ')], {
      env: { ...process.env, DRIVE: drive.folder },
      encoding: 'utf8',
    });
  return { leeway, read: (name) => drive.read(`work/${name}`) };
}

describe('on Windows', () => {
  it.each(['t.leeway', 'c:/Work/T.LEEWAY', 't.leeway T.leeway'])('annotates %s', (names) => {
    const { leeway, read } = onWindows();
    expect(leeway(`run ${names} --name Drift --annotate`)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Annotated t.leeway.\n$/i),
    });
    expect(read('t.leeway')).toContain('@admissible(delta: 0.0148616,');
  });

  it('finds an annotation fresh that was written elsewhere', () => {
    const elsewhere = scratch({ ...FILES, 'M.pomdp': MODEL });
    elsewhere.leeway('run i.leeway --annotate');
    const annotated = elsewhere.read('i.leeway');
    expect(annotated).toContain('@admissible');
    expect(onWindows({ ...FILES, 'i.leeway': annotated }).leeway('check i.leeway').stdout).toBe(
      'i.leeway: no problems\n',
    );
  });

  it.each(['t.leeway --name Drift', 'm.pomdp --controller m.pg --loss 1'])(
    'spells the file of %s in one way',
    (args) => {
      const { results } = JSON.parse(onWindows().leeway(`run c:/work/${args} --json`).stdout);
      expect(results[0].file).toBe(`C:\\work\\${args.split(' ')[0]}`);
    },
  );

  it.each([
    't.leeway --name Drift --out t.leeway',
    't.leeway --name Drift --out c:\\WORK\\T.leeway',
    'i.leeway --out m.pomdp',
    'i.leeway --out M.PG',
  ])('spares the inputs of convert %s', (args) => {
    const { leeway, read } = onWindows();
    expect(leeway(`convert ${args}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('being converted') });
    for (const [name, text] of Object.entries(FILES)) expect(read(name)).toBe(text);
  });

  it('takes two spellings of an import for one file', () => {
    const { leeway } = onWindows({
      'lib/t.leeway': TIGER,
      'a.leeway': 'import "Lib/T.leeway"\n',
      'b.leeway':
        'import "a.leeway"\nimport "lib/t.leeway"\ncontroller Idle for Tiger { start n node n: listen -> n }\n',
    });
    expect(leeway('check b.leeway')).toMatchObject({ status: 0, stderr: '' });
  });

  it('formats, and writes a report', () => {
    const { leeway, read } = onWindows({ 't.leeway': TIGER.replaceAll(' -> ', '->') });
    expect(leeway('format T.leeway').status).toBe(0);
    expect(read('t.leeway')).toBe(TIGER);
    expect(leeway('report t.leeway --name Drift --points 2 --out c:\\work\\R.html').status).toBe(0);
    expect(read('r.html')).toContain('Drift');
  });

  it.each([
    ['C:\\work\\a&b', '"C:\\work\\a&b.tra,lab,srew" "C:\\work\\a&b.props"'],
    ['c', '"c.tra,lab,srew" c.props'],
    ['%path%', 'chain.tra,lab,srew chain.props'],
  ])("quotes %s in PRISM's command", (stem, words) => {
    const { stdout } = onWindows().leeway(`convert t.leeway --name Drift --delta 0.1 --out ${stem}.tra`);
    expect(stdout).toContain(`\nprism -importmodel ${words} -epsilon`);
  });
});
