// Commands that worked in the first release, though a flag or a file in them makes little sense. Only add to these.
import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fixture, scratch } from '../cli/support.js';

const FILES = {
  't.leeway': `${fixture('promises/stored/tiger.leeway')}\ncontroller Solved for Tiger from "named.pg"\n`,
  'named.pg': fixture('promises/stored/tiger.pg'),
  'unfit.alpha': '1\n0 0\n',
};

it.each([
  ['--sticky --out x.tra', 'non-sticky problem, so --sticky has no effect'],
  ['--witness --nonsticky --out x.pomdp', '--nonsticky has no effect'],
  ['--witness --nonsticky --out x.leeway', '--nonsticky has no effect'],
  ['--out unfit.pg', "together with 'unfit.alpha'"],
  ['--out named.pg', 'the file of another controller'],
  ['--horizon 3 --timeout 1 --out x.pomdp', 'no effect'],
])('convert %s writes its file, with a warning', (flags, words) => {
  const { leeway, path } = scratch(FILES);
  const { status, json } = leeway(`convert t.leeway --name Drift --json ${flags}`);
  expect([status, existsSync(path(flags.split(' ').at(-1)))]).toEqual([0, true]);
  expect(json.diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'warning', message: expect.stringContaining(words) }),
  );
});

it('takes the last of a repeated flag', () => {
  const flags = '--name Miscalibration --name Drift --set accuracy=0.6 --set accuracy=0.85 --loss 5% --loss 25%';
  const { status, json } = scratch(FILES).leeway(`run t.leeway ${flags} --nonsticky --nonsticky --json`);
  expect([status, json.results[0].delta]).toEqual([0, expect.closeTo(0.014861678, 6)]);
});
