// A setting means the same wherever it is given, for every source of controller and every command.
import { join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { evaluate, traceCurve } from '../../../src/analysis/tasks/evaluate.js';
import { composeReport } from '../../../src/analysis/jobs/report.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { simulate } from '../../../src/analysis/tasks/simulate.js';
import { fileRequestOf, studyRequestOf, withStudyFlags } from '../../../src/cli/options.js';
import { FIXTURES, leeway, scratch } from '../../cli/support.js';

/**
 * A new setting needs a row. `inModel` rewrites the model to the same effect, but for `alsoFlag`, and `against` is a line that the flag must
 * override. A row must change the result of `run`, unless it is `silent`. Only the commands that `refusedBy` matches may refuse it.
 */
const SETTINGS = [
  {
    flag: '--discount 0.95',
    line: 'discount 0.95',
    against: 'discount 0.5',
    inModel: ['discount 0.2', 'discount 0.95'],
  },
  { flag: '--discount 0.9', line: 'discount 0.9', against: 'discount 0.95', inModel: ['discount 0.2', 'discount 0.9'] },
  {
    flag: '--set wear=0.101',
    line: 'with wear = 0.101',
    against: 'with wear = 0.2',
    inModel: ['wear = 0.1', 'wear = 0.101'],
  },
  {
    flag: '--discount 1 --horizon 3',
    line: 'discount 1 horizon 3',
    against: 'discount 0.5',
    inModel: ['discount 0.2', 'discount 1'],
    alsoFlag: '--horizon 3',
  },
  { flag: '--loss 0.25', line: 'loss 0.25', against: 'loss 1%' },
  { flag: '--threshold -3', line: 'value >= -3', against: 'loss 1%' },
  { flag: '--sticky', line: 'sticky', against: 'nonsticky' },
  { flag: '--nonsticky', line: 'nonsticky', against: 'sticky', silent: true },
  { flag: '--reach worn', line: 'reach worn', against: 'reach fine' },
  { flag: '--avoid worn', line: 'avoid worn', against: 'avoid fine' },
  { flag: '--until worn', line: 'until worn', against: 'until fine', refusedBy: /^.pgH (?!convert to .pomdp)/ },
  { flag: '--horizon 2', line: 'horizon 2', against: 'horizon 1' },
  { flag: '--floor 0.195', line: 'floor 0.195', against: 'floor 0.1' },
  { flag: '--support open', line: 'support open', against: 'support closed' },
  { flag: '--confidence 99%', line: 'confidence 99%', against: 'confidence 90%', measured: true },
  { flag: '--drift transitions', line: 'drift transitions', against: 'drift sensor' },
  { flag: '--perturb replace', line: 'perturb replace', against: 'perturb run' },
  {
    flag: '--vary alarm',
    line: 'vary alarm',
    against: 'vary wear',
    refusedBy: /^(written convert to .leeway|.* convert to .tra)$/,
  },
  { flag: '--tolerance 0.01', line: 'tolerance 0.01', against: 'tolerance 0.001', silent: true },
  { flag: '--timeout 50', line: 'timeout 50', against: 'timeout 40', silent: true },
  { flag: '--require 0.5', line: 'require delta >= 0.5', against: 'require delta >= 0.001' },
];

const SOURCES = {
  written: '{ start work  node work: run { steady -> work, shaky -> mend }  node mend: replace -> work }',
  '.pg': 'from "valve.pg"',
  '.pgH': 'from "tv.pg3"',
  '.alpha': 'from "valve.alpha"',
  SARSOP: 'from "valve.policy"',
  ZMDP: 'from "valve-zmdp.policy"',
};

const FILE = join(FIXTURES, 'valve', 'unsaved.leeway');
const MODEL = `pomdp Valve {
  const wear = 0.1
  const alarm = 0.8
  discount 0.95
  states fine, worn
  actions run, replace
  observations steady, shaky
  initial fine
  transition run when fine -> { worn: wear, fine: rest }
  transition run -> stay
  transition replace -> fine
  observe any when fine -> { steady: alarm, shaky: rest }
  observe any -> { steady: 0.3, shaky: rest }
  reward run: if fine then 2 else -3
  reward replace: -6
}`;
const MEASURED = MODEL.replace('{ steady: 0.3, shaky: rest }', 'counts { steady: 30000, shaky: 70000 }');

const inProcess = {
  run: async (kind, input) => ({ end: 'done', output: await { run, curve: traceCurve }[kind](input) }),
};
const to =
  (name, more = {}) =>
  (target) =>
    convert({ ...target, out: join(FIXTURES, name), ...more });
const COMMANDS = {
  run,
  evaluate: (target) => evaluate({ ...target, delta: 0.05 }),
  simulate: (target) => simulate({ ...target, episodes: 10 }),
  report: (target) => composeReport(inProcess, { title: '', studies: [target], points: 2 }, {}),
  'convert to .leeway': to('out.leeway'),
  'convert to .pomdp': to('out.pomdp'),
  'convert to .pg': to('out.pg'),
  'convert to .tra': to('out.tra'),
  'convert --witness': to('out.pomdp', { witness: true, delta: 0.05 }),
};

const flagsCommand = () => withStudyFlags(new Command(), true);

function request(source, { flag = '', line = '', model = MODEL }, requestOf = studyRequestOf) {
  const loss = /^(loss|value)/.test(line) ? '' : 'loss 5%';
  const text = `${model}\ncontroller C for Valve ${SOURCES[source]}\nrobustness R of C {\n${loss}\n${line}\n}`;
  const flags = flagsCommand().parse(`--name R ${flag}`.trim().split(' '), { from: 'user' }).opts();
  const asked = requestOf(FILE, flags);
  return { ...asked, unsaved: { [asked.file]: text } };
}

/** Without what tells where a setting was given. */
async function outcome(work) {
  const result = await work.catch((error) => ({ refused: error.diagnostics ?? expect.unreachable(error.stack) }));
  const omitted = ['inputs', 'place', 'fixes', 'constants', 'modelConstants'];
  const kept = (key, value) =>
    omitted.includes(key)
      ? undefined
      : key === 'warnings'
        ? value.filter(({ code }) => code !== 'usage/no-effect')
        : value;
  return JSON.parse(JSON.stringify(result, kept));
}

test('every flag that stands for a line of a block has a row', () => {
  const flags = flagsCommand().options.filter(({ helpGroupHeading }) => /block's lines/.test(helpGroupHeading ?? ''));
  expect(flags.length).toBeGreaterThan(0);
  // These two put another question, and have tests of their own.
  const tested = ['--sweep', '--beats', ...SETTINGS.map(({ flag }) => flag.split(' ')[0])];
  expect(tested).toEqual(expect.arrayContaining(flags.map(({ long }) => long)));
});

describe.each(Object.keys(SOURCES))('a %s controller', (source) => {
  test.each(SETTINGS)('$flag means the same by flag, by block and in the model', async (row) => {
    const { flag, line, against, inModel, alsoFlag, silent, refusedBy, measured } = row;
    const model = flag.startsWith('--discount') ? MODEL.replace('0.95', '0.2') : measured ? MEASURED : MODEL;
    const ways = [{ flag, model }];
    if (inModel) ways.push({ flag: alsoFlag, model: model.replace(...inModel) });
    for (const [name, command] of Object.entries(COMMANDS)) {
      const byBlock = await outcome(command(request(source, { line, model })));
      if (refusedBy?.test(`${source} ${name}`)) expect(byBlock.refused[0].message).toContain(line.split(' ')[0]);
      else expect(byBlock.refused, name).toBeUndefined();
      if (name === 'run' && !silent) expect(byBlock).not.toEqual(await outcome(run(request(source, { model }))));
      for (const way of name === 'run' ? [...ways, { flag, line: against, model }] : ways) {
        const other = await outcome(command(request(source, way)));
        if (name === 'convert to .leeway' && way.model !== model) {
          // The text differs in where it says the setting.
          const rerun = ({ files: [{ file, text }] }) => outcome(run({ file, unsaved: { [file]: text } }));
          expect(await rerun(other)).toEqual(await rerun(byBlock));
        } else expect(other, `${name}, ${JSON.stringify({ ...way, model: undefined })}`).toEqual(byBlock);
      }
    }
  });

  test.each(SETTINGS.filter(({ inModel, alsoFlag }) => inModel && !alsoFlag))(
    'check follows $flag',
    async ({ flag, line, inModel }) => {
      const model = flag.startsWith('--discount') ? MODEL.replace('0.95', '0.2') : MODEL;
      const checked = (way) => outcome(check(request(source, way, fileRequestOf)));
      const inFile = await checked({ model: model.replace(...inModel) });
      expect(await checked({ flag, model })).toEqual(inFile);
      // A controller's summary is of the model as declared, whatever its blocks say.
      expect((await checked({ line, model })).diagnostics).toEqual(inFile.diagnostics);
    },
  );
});

test.each(['.pg', '.alpha', 'SARSOP', 'ZMDP'])('%s gives the known δ with the discount from a flag', async (source) => {
  for (const own of ['discount 0.2', 'discount 1', '']) {
    const result = await run(request(source, { flag: '--discount 0.95', model: MODEL.replace('discount 0.95', own) }));
    expect(result.nominalValue).toBeCloseTo(12.264156985832475, 9);
    expect(result.delta).toBeCloseTo(0.01218135, 6);
    expect(result.warnings).toEqual([]);
  }
});

test.each(['.alpha', 'SARSOP', 'ZMDP'])('%s gives one controller, whatever discount is asked about', async (source) => {
  const graphOf = async (way) => (await to('out.pg')(request(source, way))).files;
  const solved = await graphOf({});
  for (const line of ['discount 0.5', 'discount 0.99', 'discount 1 horizon 20']) {
    expect(await graphOf({ line })).toEqual(solved);
  }
  expect((await run(request(source, { line: 'discount 1 horizon 20' }))).warnings).toEqual([]);
  expect((await run(request(source, { line: 'discount 0.9' }))).warnings[0].message).toMatch(
    /fit discount 0.95, not 0.9/,
  );
});

describe('a flag without effect is named', () => {
  test.each([
    ['evaluate', 'written', '--loss 1%'],
    ['evaluate', 'written', '--require 0.1'],
    ['run', '.pg', '--node-budget 5'],
    ['convert to .pomdp', 'written', '--horizon 3'],
    ['convert to .pomdp', '.pg', '--start 1'],
    ['convert to .pg', 'written', '--discount 0.5'],
    ['convert to .pg', 'SARSOP', '--horizon 3'],
    ['convert to .pg', '.pg', '--sticky'],
    ['convert --witness', 'written', '--threshold 1'],
  ])('%s of a %s controller with %s', async (command, source, flag) => {
    const unused = async (way) =>
      (await COMMANDS[command](request(source, way))).warnings.filter(({ code }) => code === 'usage/no-effect');
    expect(await unused({ flag })).toMatchObject([{ message: expect.stringContaining(flag.split(' ')[0]) }]);
    expect(await unused({})).toEqual([]);
  });

  test.each([
    [
      'report valve/valve.pomdp --controller valve/valve.pg --loss 5% --both-variants --sticky --points 2',
      'html',
      /--sticky has no effect/,
    ],
    ['convert valve/valve.pomdp --controller valve/valve.pg --floor 0.1', 'leeway', /--floor has no effect.*no block/],
  ])('%s', (command, extension, message) => {
    const { status, stderr } = leeway([...command.split(' '), '--out', scratch().path(`out.${extension}`)]);
    expect([status, stderr]).toEqual([0, expect.stringMatching(message)]);
  });
});

test('a saved controller keeps the discount, though it has no block', async () => {
  const file = join(FIXTURES, 'valve/valve.pomdp');
  const target = { file, controllerFile: file.replace(/pomdp$/, 'policy'), overrides: { discount: 0.9 } };
  expect((await to('out.leeway')(target)).files[0].text).toMatch(/discount 0.9\n/);
});

test('a policy that is written out is the one that its only block analyses', async () => {
  const target = request('SARSOP', { line: 'discount 0.95', model: MODEL.replace('0.95', '0.2') });
  expect(await to('out.pg')({ ...target, name: undefined })).toEqual(await to('out.pg')(target));
});

test("a policy from a flag is told that the file's blocks do not apply", async () => {
  const target = { ...request('written', { flag: '--loss 5%' }), controllerFile: join(FIXTURES, 'valve/valve.pg') };
  const note = expect.stringMatching(/settings of 'R' are not applied/);
  expect((await run({ ...target, name: undefined })).notes).toContainEqual(note);
  expect((await run(target)).notes).not.toContainEqual(note);
});

test.each([
  [{ nodeBudget: 0 }, /node budget must be/],
  [{ limits: { state: 5 } }, /name of a limit.*not 'state'/],
])('refuses the untyped request %j', async (more, message) => {
  await expect(run({ ...request('SARSOP', {}), ...more })).rejects.toThrow(message);
});
