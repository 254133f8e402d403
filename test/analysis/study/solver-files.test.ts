import { describe, expect, test } from 'vitest';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { Cancelled } from '../../../src/model/limits.js';
import { fixture, scratch } from '../../cli/support.js';

const valve = (name) => fixture(`valve/${name}`);
const MODEL = valve('valve.pomdp');
const OPTIMUM = 12.264156985832475;

/** Runs the first of `files` on the valve, or on the `m.pomdp` among them. */
function solve(files, more = {}, observer = {}) {
  const { path } = scratch({ 'm.pomdp': MODEL, ...files });
  const overrides = { allowance: { kind: 'relative', percent: 5 } };
  return run({ file: path('m.pomdp'), controllerFile: path(Object.keys(files)[0]), overrides, ...more }, observer);
}
const said = ({ warnings }) =>
  warnings
    .filter(({ code }) => code.startsWith('policy/'))
    .map(({ code, message }) => `${code}: ${message}`)
    .join('\n');

describe('a format is told by its content', () => {
  const names = ['policy.out', 'p.policyx', 'p', 'p.pomdp', 'p.policy'];
  test.each(['valve.policy', 'valve-zmdp.policy', 'valve.alpha', 'valve.pg'])('%s, under any name', async (name) => {
    for (const other of [...names, ...(name === 'valve.pg' ? [] : ['p.pg', 'p.alpha'])]) {
      expect((await solve({ [other]: valve(name) })).nominalValue, other).toBeCloseTo(OPTIMUM, 9);
    }
  });

  test.each([
    ['m.pomdp', `<!-- <Policy> -->\n${fixture('formats/door.pomdpx').replace(/<\?xml.*?>/, '')}`, 3],
    ['m.xml', fixture('formats/door.pomdpx'), 3],
    ['m.pomdpx', MODEL, 2],
    ['m.txt', MODEL, 2],
  ])('the model %s, alone and after from', async (name, text, states) => {
    const { path } = scratch({ [name]: text, 'a.leeway': `pomdp M from "${name}"` });
    for (const file of [name, 'a.leeway'])
      expect((await check({ file: path(file) })).models).toMatchObject([{ states }]);
  });

  test('a model and a policy in each other’s place are told apart', async () => {
    await expect(solve({ 'p.policy': MODEL })).rejects.toThrow(/'p.policy' is a model/);
    await expect(solve({ 'p.pg': '', 'm.pomdp': valve('valve.policy') })).rejects.toThrow(/'m.pomdp' is a policy/);
  });
});

describe("ZMDP's planes", () => {
  const policy = (...planes) => {
    const items = planes.map(
      ([action, ...entries]) => `{action=>${action},numEntries=>${entries.length / 2},entries=>[${entries}]}`,
    );
    return { 'p.policy': `{policyType=>"MaxPlanesLowerBound",numPlanes=>${planes.length},planes=>[${items}]}` };
  };

  test('apply only to beliefs within their states', async () => {
    // Were the missing entry 0, replacing would win at the start. Running for ever is worth (2 − 0.095 · 60) / 0.145.
    const result = await solve(policy([1, 1, -120], [0, 0, -25.5172, 1, -60]));
    expect(result.policyBound).toBe(-25.5172);
    expect(result.nominalValue).toBeCloseTo(-3.7 / 0.145, 9);
  });

  test('must cover the start', async () => {
    await expect(solve(policy([0, 1, -60]))).rejects.toThrow(/no vector for a state that a run starts in/);
  });
});

describe('a graph and the vectors beside it', () => {
  const graph = { 'p.pg': valve('valve.pg') };

  test('give a warning when the values had nearly settled', async () => {
    const result = await solve({ ...graph, 'p.alpha': valve('valve-h100.alpha') });
    expect(result.nominalValue).toBeCloseTo(OPTIMUM, 9);
    expect(said(result)).toMatch(/^policy\/vectors-disagree: .*worth 12.26, but 'p.alpha' says 12.21/);
  });

  test('are refused when they are far apart, however large a penalty is', async () => {
    const model = MODEL.replace('0.9 0.1', '1 0').replace('* -3', '* -10');
    // Running twice gives 3.9 on a valve that does not wear; running for ever, 40.
    await expect(solve({ 'p.pg': '0 0 0 0', 'p.alpha': '0\n3.9 -19.5', 'm.pomdp': model })).rejects.toThrow(
      /worth 40, but 'p.alpha' says 3.9/,
    );
  });

  test('name the discount that they were solved with', async () => {
    const result = await solve({ ...graph, 'p.alpha': valve('valve.alpha'), 'm.pomdp': MODEL.replace('0.95', '0.8') });
    expect(said(result)).toMatch(/fit discount 0.95, not 0.8/);
  });

  const series = Object.fromEntries([3, 2, 1].map((left) => [`p.pg${left}`, valve(`tv.pg${left}`)]));
  test.each([
    [valve('tv.alpha3'), /Over its 3 steps, node 1 is worth -1.99, but 'p.alpha3' says 32.3/],
    ['0\n1 2', /could not be checked against 'p.alpha3'/],
  ])('give a warning for a series that disagrees', async (vectors, message) => {
    expect(said(await solve({ ...series, 'p.alpha3': vectors }))).toMatch(message);
  });

  test('give none for a series that agrees, whatever horizon is asked', async () => {
    const files = { 'p.pg2': '0 0 0 0', 'p.pg1': '0 0 0 0', 'p.alpha2': `0\n${2 + 0.95 * 1.5} ${-3 * 1.95}` };
    for (const horizon of [1, 2]) {
      expect(said(await solve(files, { overrides: { horizon, allowance: { kind: 'absolute', amount: 1 } } }))).toBe('');
    }
  });
});

describe('making a controller of vectors', () => {
  const policy = { 'p.policy': valve('valve.policy') };

  test('blames the budget only where it is to blame', async () => {
    const otherModel = said(await solve({ ...policy, 'm.pomdp': MODEL.replace('* 2', '* 1') }));
    expect(otherModel).toMatch(/solved for this model/);
    expect(otherModel).not.toMatch(/budget/);
    expect(said(await solve(policy, { nodeBudget: 1 }))).toMatch(/budget of 1 node was spent.*--node-budget/);
  });

  test('tells how it is getting on, and can be stopped', async () => {
    const told = [];
    const observer = { onActivity: (text) => told.push(text), isCancelled: () => told.length > 1 };
    await expect(solve(policy, { nodeBudget: 1 }, observer)).rejects.toThrow(Cancelled);
    expect(told).toEqual([
      'Making a controller of 11 vectors',
      'Making a controller of 11 vectors: 1 node, -25.52 against 12.26',
    ]);
  });
});
