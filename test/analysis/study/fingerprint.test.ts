import { describe, expect, it } from 'vitest';
import { run } from '../../../src/analysis/tasks/run.js';
import { fixture, scratch, TIGER } from '../../cli/support.js';

const IMPORTING = 'pomdp T from "t.pomdp"\ncontroller C for T from "t.pg"\nrobustness Drift of C { loss 25% }\n';
const FILES = {
  'own.leeway': TIGER,
  'importing.leeway': IMPORTING,
  't.pomdp': fixture('paper/tiger.pomdp'),
  't.pg': fixture('paper/tiger.pg'),
};

/** Also shows that a file which changed is read again. */
async function changesFingerprint(name, from, to) {
  const { path, write } = scratch(FILES);
  const target = { file: path(name === 'own.leeway' ? name : 'importing.leeway'), name: 'Drift' };
  const before = await run(target);
  expect(FILES[name].replace(from, to)).not.toBe(FILES[name]);
  write(name, FILES[name].replace(from, to));
  const after = await run(target);
  if (after.inputs === before.inputs) expect(after.delta).toBe(before.delta);
  return after.inputs !== before.inputs;
}

describe('the fingerprint', () => {
  it.each([
    ['own.leeway', '0.85', '0.86'],
    ['own.leeway', 'start even', 'start maybe_left'],
    ['own.leeway', 'loss 25%', 'loss 25'],
    ['own.leeway', 'loss 25%', 'loss 25% sticky'],
    ['own.leeway', 'loss 25%', 'loss 25% horizon 50'],
    ['own.leeway', 'loss 25%', 'loss 25% discount 0.9'],
    ['own.leeway', 'loss 25%', 'loss 25% floor 0.01'],
    ['own.leeway', 'loss 25%', 'loss 25% support open'],
    ['own.leeway', 'loss 25%', 'loss 25% perturb open_left'],
    ['own.leeway', 'loss 25%', 'loss 25% with accuracy = 0.9'],
    ['importing.leeway', '"t.pg"', '"t.pg" start 1'],
    ['t.pomdp', '0.85 0.15', '0.8 0.2'],
    ['t.pg', '1 0  3 0', '1 0  3 1'],
  ])('changes with %s: %s → %s', async (...change) => expect(await changesFingerprint(...change)).toBe(true));

  it.each([
    ['own.leeway', 'discount 0.95', '/* why */ discount\n0.95 // because'],
    ['own.leeway', /\n/g, '\r\n'],
    ['own.leeway', 'loss 45%', 'loss 46%'],
    ['own.leeway', 'require delta >= 0.01', 'timeout 9'],
    ['own.leeway', 'loss 25%', 'nonsticky loss 25%'],
    ['t.pomdp', '# Tiger', '# Another comment\n\n'],
    ['t.pg', /\n/g, ' \r\n'],
  ])('stays with %s: %s → %s', async (...change) => expect(await changesFingerprint(...change)).toBe(false));
});
