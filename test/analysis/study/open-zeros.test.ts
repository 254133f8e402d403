import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { run } from '../../../src/analysis/tasks/run.js';
import { FIXTURES, leeway, scratch } from '../../cli/support.js';

const file = join(FIXTURES, 'unsaved.leeway');

/**
 * One look, and then a choice. A bad part is never seen as good, so only false alarms lose anything: 1 each, and the
 * value is 10 − (0.1 + δ) / 2. Passing a bad part loses `harm`, so open zeros take a further `harm` × δ / 2.
 */
function gate({ lines = 'loss 0.1', harm = 9, bad = 'alarm', edges = 'fine -> pass, alarm -> hold' } = {}) {
  const text = `pomdp Gate {
    discount 1
    states good, bad, done, lost
    actions look, accept, reject
    observations fine, odd, alarm, none
    initial { good: 0.5, bad: 0.5 }
    terminal when done or lost
    transition look -> stay
    transition accept when bad -> lost
    transition any -> done
    observe look when good -> { fine: 0.9, alarm: 0.1 }
    observe look -> ${bad}
    observe any -> none
    reward accept when bad: -${harm}
    reward reject when good: -1
    reward look: 10
  }
  controller Sort for Gate {
    start first
    node first: look { ${edges} }
    node pass: accept -> pass
    node hold: reject -> hold
  }
  robustness Drift of Sort { ${lines} }`;
  return run({ file, unsaved: { [file]: text } });
}

describe('zeros that hide half of δ', () => {
  it.each([
    ['non-sticky', {}, 0.2, 0.02],
    ['sticky', { lines: 'loss 0.1  sticky' }, 0.2, 0.02],
    ['with a floor', { lines: 'loss 0.1  floor 0.05' }, 0.2, 0.02],
    ['with a horizon', { lines: 'loss 0.1  horizon 2' }, 0.2, 0.02],
    ['exactly half', { harm: 1 }, 0.2, 0.1],
    ['for a goal', { lines: 'avoid lost  value >= 0.99' }, 1, 0.02],
    ['for a goal near 1', { lines: 'avoid lost  value >= 0.999999' }, 1, 2e-6],
    ['beside ranges', { bad: '{ odd: 0.3 in 0.2..0.4, alarm: rest }', edges: 'fine -> pass, else -> hold' }, 0.2, 0.02],
  ])('are told of: %s', async (_, changes, delta, open) => {
    const result = await gate(changes);
    expect(result.openZeros).toMatchObject({ status: 'certified', delta: expect.closeTo(open, 6), lacksEdges: false });
    expect(result.delta).toBeCloseTo(delta, 6);
    expect(result.notes.join()).toContain('support open');
  });

  it('are opened without the readings of other actions', async () => {
    // Were `none` opened too, it would let bad parts pass as well.
    const changes = { bad: '{ odd: 0.5, alarm: 0.5 }', edges: 'odd -> hold, alarm -> hold, else -> pass' };
    expect((await gate(changes)).openZeros).toMatchObject({
      delta: expect.closeTo(0.2 / 10, 6),
      withSupportOpen: { delta: expect.closeTo(0.2 / 19, 6) },
    });
  });

  it('get no figure for open support where that would be refused', async () => {
    const { openZeros, notes } = await gate();
    expect(openZeros?.withSupportOpen).toBeUndefined();
    expect(notes.join()).toMatch(/then δ = 0\.0[12]\d*\. .* lets every probability of 0 in the sensor rise\.$/);
  });

  it('are in the text and the JSON of the command', () => {
    const asked = 'run misleads/zeros.leeway --name Default';
    expect(leeway(asked).stdout).toMatch(/δ = 0\.5029.*"support open".* gives δ = 0\.02147\./s);
    expect(leeway(`${asked} --json`).json.results[0].openZeros.withSupportOpen.delta).toBeCloseTo(0.021477, 5);
  });

  it('say what was assumed of a controller that has no edge for them', async () => {
    // The controller has edges only for what a perfect sensor shows.
    const text = `pomdp Lamp {
      discount 0.5
      states off, on
      actions press, read
      observations dark, lit
      initial off
      transition press when off -> on
      transition press -> off
      transition read -> stay
      observe any when on -> lit
      observe any -> dark
      reward read: 1
    }
    controller Blink for Lamp {
      start up
      node up: press { lit -> down }
      node down: press { dark -> idle }
      node idle: read -> idle
    }
    robustness Drift of Blink { loss 10% }`;
    const { delta, openZeros, notes } = await run({ file, unsaved: { [file]: text } });
    expect([delta, openZeros?.lacksEdges]).toEqual([1, true]);
    expect(notes.join()).toContain('stays in its node where it has no edge');
    const staying = text
      .replace('lit -> down', 'lit -> down, dark -> up')
      .replace('dark -> idle', 'dark -> idle, lit -> down');
    const open = await run({ file, unsaved: { [file]: staying }, overrides: { support: 'open' } });
    expect(openZeros?.delta).toBeCloseTo(open.delta, 6);
  });
});

it.each([
  ['they hide less than half', { harm: 0.9 }],
  ['support is open', { lines: 'loss 0.1  support open', edges: 'fine -> pass, else -> hold' }],
  ['their row is not perturbed', { lines: 'loss 0.1  perturb look when good' }],
  [
    'only another action gives the reading',
    { bad: '{ fine: 0.001, alarm: rest }', edges: 'alarm -> hold, else -> pass' },
  ],
])('says nothing of zeros where %s', async (_, changes) => {
  const { openZeros, hasUncheckedZeros, notes } = await gate(changes);
  expect([openZeros, hasUncheckedZeros]).toEqual([undefined, undefined]);
  expect(notes.join()).not.toContain('support open');
});

it('opens the zeros of an imported model, in which a row gives two of three readings', async () => {
  // As in the gate: 'bad' is never seen as 'fine'.
  const { path } = scratch({
    'gate.pomdp': `discount: 1\nvalues: reward\nstates: good bad\nactions: look accept reject\nobservations: fine odd alarm
      start: 0.5 0.5\nT: * identity\nO: *\n0.9 0 0.1\n0 0.5 0.5
      R: accept : bad : * : * -9\nR: reject : good : * : * -1`,
    'gate.pg': '0 0 1 2 2\n1 1 1 1 1\n2 2 2 2 2\n',
  });
  const overrides = { horizon: 2, allowance: { kind: 'absolute', amount: 0.1 } } as const;
  const { delta, openZeros } = await run({
    file: path('gate.pomdp'),
    controllerFile: path('gate.pg'),
    start: 0,
    overrides,
  });
  expect([delta, openZeros?.delta]).toEqual([expect.closeTo(0.2, 6), expect.closeTo(0.02, 6)]);
});

it('says so where the time limit leaves the zeros unchecked', async () => {
  const hurried = await gate({ lines: 'loss 0.1  timeout 0.000001' });
  expect(hurried).toMatchObject({ hasUncheckedZeros: true, notes: [expect.stringContaining('did not find out')] });
});
