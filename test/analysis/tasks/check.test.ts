import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { applyEdits } from '../../../src/formats/apply-edits.js';
import { TIGER } from '../../cli/support.js';

const file = resolve('unsaved.leeway');
const checkText = (text) => check({ file, unsaved: { [file]: text } });
const codesOf = async (text) => (await checkText(text)).diagnostics.map(({ code }) => code);
const edited = (...changes) => changes.reduce((text, [from, to]) => text.replace(from, to), TIGER);

const NO_EDGE = [
  'listen { hear_left -> sure_left, hear_right -> even }',
  'listen { hear_left -> sure_left /* note */ }',
];
const DEAF = [/node even: listen \{[^}]*\}/, 'node even: listen -> even'];
const PERFECT = ['accuracy = 0.85', 'accuracy = 1'];
const NO_REWARDS = [/ {2}reward listen[^]*?\n}/, '  reward listen: 0\n}'];

describe('the checks that need the product', () => {
  it('stay quiet on a sound file', async () => expect(await codesOf(TIGER)).toEqual([]));

  it.each([
    ['a perfect sensor', [PERFECT], /support open/, 1],
    ['a controller that ignores a noisy sensor', [DEAF], /acts in the same way whatever it observes/, 0],
    ['one that ignores a perfect sensor', [DEAF, PERFECT], /acts in the same way whatever it observes/, 0],
    ['a floor over every probability', [['floor 0.01', 'floor 0.9']], /Lower the floor/, 0],
    ['the wrong action perturbed', [['floor 0.01', 'perturb open_left']], /perturb leaves out/, 0],
  ])('name the true reason why nothing moves with %s', async (_, changes, reason, fixCount) => {
    const { diagnostics } = await checkText(edited(...changes));
    const { message, fixes } = diagnostics.find(({ code }) => code === 'block/nothing-moves');
    expect(message).toMatch(reason);
    expect([message.includes('support open'), fixes.length]).toEqual([fixCount === 1, fixCount]);
  });

  it.each([
    [
      'controller/missing-edge',
      [NO_EDGE],
      'maybe_left',
      /start in left; even does listen, reaches left and sees hear_left; maybe_left does listen, reaches left and sees hear_right\./,
    ],
    ['block/nothing-moves', [PERFECT], 'Drift', /says nothing/],
    ['block/percent-of-zero', [NO_REWARDS], 'loss 25%', /nominal value is 0/],
    ['block/floor-above-entry', [['floor 0.01', 'floor 0.2']], 'floor 0.2', /probability 0.15 after 'listen'/],
    ['block/no-discount', [['discount 0.95', '']], 'Drift', /no discount/],
    [
      'annotation/stale',
      [['robustness Drift', '@admissible(delta: 0.5, inputs: "00000000")\nrobustness Drift']],
      '@admissible',
      /out of date/,
    ],
  ])('%s fires, and each fix removes it and keeps the comments', async (code, changes, marked, message) => {
    const text = edited(...changes);
    const found = (await checkText(text)).diagnostics.filter((diagnostic) => diagnostic.code === code);
    const [{ place, fixes }] = found;
    expect(found[0].message).toMatch(message);
    expect(text.split('\n')[place.range.start.line].slice(place.range.start.character)).toMatch(
      new RegExp(`^${marked}`),
    );
    expect(fixes.length).toBeGreaterThan(0);
    for (const { edits } of fixes) {
      const fixed = applyEdits(text, edits);
      const { diagnostics } = await checkText(fixed);
      expect(diagnostics.filter((diagnostic) => diagnostic.code === code)).toHaveLength(found.length - 1);
      expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
      expect(fixed.match(/\/\/.*|\/\*.*\*\//g)).toEqual(text.match(/\/\/.*|\/\*.*\*\//g));
    }
  });

  it('ask for more edges only under open support', async () => {
    const closed = edited(
      ['observe any -> uniform', 'observe any -> hear_left'],
      ['open_right -> even', 'open_right { hear_left -> even }'],
    );
    expect(await codesOf(closed)).toEqual([]);
    expect(await codesOf(closed.replace('loss 25%', 'loss 25% support open'))).toEqual(['controller/missing-edge']);
    expect(await codesOf(closed.replace('loss 25%', 'loss 25% support open perturb listen'))).toEqual([]);
  });

  it('ask for no edge beyond the horizon', async () => {
    const withHorizon = (steps) =>
      edited(NO_EDGE, ['loss 25%', `loss 25% horizon ${steps}`], ['horizon 21', 'horizon 2']);
    expect(await codesOf(withHorizon(2))).not.toContain('controller/missing-edge');
    expect(await codesOf(withHorizon(3))).toContain('controller/missing-edge');
  });

  it('check a controller that no block uses', async () => {
    expect(await codesOf(edited(NO_EDGE, [/robustness[^]*/, '']))).toEqual(['controller/missing-edge']);
  });

  it('fade an edge only if no block can take it', async () => {
    const perfect = edited(PERFECT, [/robustness Misc[^]*/, '']);
    expect(await codesOf(perfect)).toContain('controller/untaken-edge');
    expect(await codesOf(perfect.replace('loss 25%', 'loss 25% support open'))).toEqual([]);
  });

  it('report a threshold that the nominal model misses', async () => {
    expect(await codesOf(edited(['loss 25%', 'value >= 19.38']))).toEqual(['robustness/threshold-out-of-reach']);
    expect(await codesOf(edited(['loss 25%', 'value >= 19.37']))).toEqual([]);
  });

  it('report a value that overflows', async () => {
    expect(await codesOf(edited(['reward listen: -1', 'reward listen: 1e308']))).toContain('robustness/overflow');
  });

  it('report a missing horizon once', async () => {
    expect(await codesOf(edited(['horizon 21', '']))).toEqual(['block/needs-horizon']);
  });
});

it('sums up models and controllers', async () => {
  const { models, controllers } = await checkText(TIGER);
  expect(models).toMatchObject([{ name: 'Tiger', states: 2, actions: 3, observations: 2 }]);
  const [{ nominalValue, nodeValues }] = controllers;
  expect(nominalValue).toBeCloseTo(19.371368374890935, 9);
  // A lead of two is right with probability 0.85² / (0.85² + 0.15²).
  const right = 0.7225 / 0.745;
  expect(nodeValues.find(({ name }) => name === 'sure_left').value).toBeCloseTo(
    110 * right - 100 + 0.95 * nominalValue,
    6,
  );
  expect(nodeValues.reduce((sum, { visits }) => sum + visits, 0)).toBeCloseTo(20, 6);
});
