import { describe, expect, it } from 'vitest';
import { run } from '../../../src/analysis/tasks/run.js';
import { fixture, scratch } from '../../cli/support.js';

const TIGER = fixture('paper/tiger.pomdp');
const LOSS = { allowance: { kind: 'relative', percent: 25 } };

function runPolicy(files, policy, more = {}, overrides = {}) {
  const { path } = scratch({ 'm.pomdp': TIGER, ...files });
  return run({ file: path('m.pomdp'), controllerFile: path(policy), ...more, overrides: { ...LOSS, ...overrides } });
}

/** Waits until a perfect sensor rings, then collects. Nothing rings at the second node. */
const BELL = {
  'm.pomdp': `discount: 0.5 values: reward states: 1 actions: wait collect observations: quiet ring
    T: * identity  O: wait : * 0 1  O: collect : * 1 0  R: collect : * : * : * 1`,
  'p.pg': '0 0  0 1\n1 1  1 -\n',
};

describe('a policy graph', () => {
  it('starts in its best node, wherever that is', async () => {
    const result = await runPolicy({ 'p.pg': '0 1  4 4\n1 2  4 4\n2 0  4 0\n3 0  1 4\n4 0  3 2\n' }, 'p.pg');
    expect(result.nominalValue).toBeCloseTo(19.371368374890935, 9);
    expect(result.notes).toEqual(['Runs start in node 4, which has the best nominal value.']);
  });

  it('starts in the cheapest node of a cost model, and mentions a tie', async () => {
    const result = await runPolicy(
      { 'm.pomdp': fixture('probes/cost-two-actions.pomdp'), 'p.pg': '0 1 0 0\n1 0 1 1\n2 0 2 2\n' },
      'p.pg',
    );
    expect(result).toMatchObject({ objective: 'cost', nominalValue: 2, threshold: 2.5, delta: 1 });
    expect(result.notes[0]).toMatch(/start in node 1.*ties with node 2/);
  });

  it('needs a place for unexpected observations once they can occur', async () => {
    expect(await runPolicy(BELL, 'p.pg', { start: 0 })).toMatchObject({
      delta: 1,
      warnings: [{ code: 'block/nothing-moves' }],
    });
    await expect(runPolicy(BELL, 'p.pg', { start: 0 }, { support: 'open' })).rejects.toThrow(
      /'n1' has no edge for 'ring'.*--unexpected/,
    );
    // Staying, the value is 2(1 − δ) / (2 − δ). Restarting, it is 1 − δ. The threshold is 0.75.
    expect((await runPolicy(BELL, 'p.pg', { start: 0, unexpected: 'stay' }, { support: 'open' })).delta).toBeCloseTo(
      0.4,
      6,
    );
    expect((await runPolicy(BELL, 'p.pg', { start: 0, unexpected: 'restart' }, { support: 'open' })).delta).toBeCloseTo(
      0.25,
      6,
    );
  });

  it('is refused when the vectors beside it show that it is no loop', async () => {
    // Listening for ever is worth −20; listening once, −1.
    await expect(runPolicy({ 'p.pg': '0 0  0 0\n', 'p.alpha': '0\n-1 -1\n' }, 'p.pg')).rejects.toThrow(
      /worth -20, but 'p.alpha' says -1/,
    );
    expect((await runPolicy({ 'p.pg': '0 0  0 0\n', 'p.alpha': '0\n-20 -20\n' }, 'p.pg')).nominalValue).toBeCloseTo(
      -20,
      9,
    );
  });

  it('brings its own horizon when it is a series', async () => {
    const series = {
      'p.pg3': '0 0  0 1\n',
      'p.pg2': '0 0  2 0\n1 0  0 1\n',
      'p.pg1': '0 0  0 0\n1 1  0 0\n2 2  0 0\n',
    };
    const result = await runPolicy(series, 'p.pg3');
    expect(result.horizon).toBe(3);
    expect(result.nominalValue).toBeCloseTo(-1 - 0.95 + 0.95 ** 2 * (7.225 - 2.25 - 0.255), 9);
    await expect(runPolicy(series, 'p.pg3', {}, { horizon: 4 })).rejects.toThrow(/covers 3 steps/);
  });
});

it.each([
  [{ sticky: true }, /name of a setting.*not 'sticky'/],
  [{ support: 'Open' }, /closed, open, not 'Open'/],
  [{ allowance: '5%' }, /kind of allowance/],
  [{ allowance: { kind: 'relative', amount: 5 } }, /loss must be/],
])('refuses the untyped setting %j', async (overrides, message) => {
  await expect(runPolicy({ 'p.pg': fixture('paper/tiger.pg') }, 'p.pg', {}, overrides)).rejects.toThrow(message);
});

describe('alpha vectors', () => {
  it('need more nodes than vectors where one vector serves different beliefs', async () => {
    // The flat vector is best at a lead of 0 and of 1, so a single node for it could not count.
    const vectors = { 'p.alpha': '1\n-81.6 28.4\n\n2\n28.4 -81.6\n\n0\n19.37 19.37\n' };
    const result = await runPolicy(vectors, 'p.alpha');
    expect(result.nominalValue).toBeCloseTo(19.371368374890935, 9);
    expect(result).toMatchObject({ policyBound: 19.37, warnings: [] });
    expect(result.notes[0]).toMatch(/5 nodes from 3 vectors/);
    expect((await runPolicy(vectors, 'p.alpha', { nodeBudget: 1 })).warnings).toContainEqual(
      expect.objectContaining({ code: 'policy/value-gap' }),
    );
  });

  it('give a controller with an edge for observations that only a faulty sensor brings', async () => {
    const result = await runPolicy({ ...BELL, 'p.alpha': '1\n2\n' }, 'p.alpha', {}, { support: 'open' });
    expect(result).toMatchObject({ nominalValue: 2, delta: 1 });
  });
});

it.each([
  ['a flag', TIGER, { discount: 0.035 }],
  ["another tool's file", TIGER.replace('0.95', '0.035'), {}],
])("warns of an economist's rate from %s", async (_, model, overrides) => {
  const { warnings } = await runPolicy({ 'm.pomdp': model, 'p.pg': fixture('paper/tiger.pg') }, 'p.pg', {}, overrides);
  expect(warnings).toContainEqual(expect.objectContaining({ message: expect.stringContaining('1 / 1.035 = 0.966') }));
});

describe('alpha vectors under vary', () => {
  it('keep their numbers for the states, though a constant makes another state possible', async () => {
    const { path } = scratch({
      'm.leeway': `pomdp Walk {
        const slip = 0
        discount 0.5
        var at: 0..2
        actions go, wait_here
        observations quiet
        initial (at' = 0)
        transition go when at == 0 -> { (at' = 1): slip, (at' = 2): rest }
        transition any -> stay
        observe any -> quiet
        reward any when at == 2: 1
      }`,
      // Over the two states that are reached when nothing slips.
      'p.alpha': '0\n1 2\n\n1\n0 2\n',
    });
    const request = { file: path('m.leeway'), controllerFile: path('p.alpha') };
    // The value is 1 − slip.
    const result = await run({ ...request, overrides: { vary: ['slip'], ...LOSS } });
    expect([result.nominalValue, result.delta]).toEqual([expect.closeTo(1, 9), expect.closeTo(0.25, 5)]);
  });
});
