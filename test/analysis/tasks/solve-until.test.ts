import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../../src/analysis/tasks/run.js';
import { solve } from '../../../src/analysis/tasks/solve.js';
import { fixture, FIXTURES } from '../../cli/support.js';

const file = join(FIXTURES, 'unsaved.leeway');
const asText = (text, overrides = {}, more = {}) => ({ file, unsaved: { [file]: text }, overrides, ...more });
const near = (figure) => expect.closeTo(figure, 6);
const LOSS = { kind: 'relative', percent: 5 };

const HARBOUR = fixture('until/harbour.leeway').split('\ncontroller')[0];

/** One of two doors leads home. A look is right with the chance `sight`, and the road, if there is one, is safe. */
const doors = (sight, road) => `pomdp Doors {
  states left, right, road, home, lost
  actions look, go_left, go_right, walk
  observations saw_left, saw_right
  initial { left: 0.5, right: 0.5 }
  transition go_left when left -> home
  transition go_right when right -> home
  transition go_left, go_right -> lost
  transition walk when road -> ${road ? 'home' : 'lost'}
  transition walk -> road
  transition any -> stay
  terminal when home or lost
  observe look when left -> { saw_left: ${sight}, saw_right: rest }
  observe look -> { saw_right: ${sight}, saw_left: rest }
  observe any -> saw_left
  cost look: 1
  cost walk: 6
}`;

test('waits for ever without until, and says so once', async () => {
  for (const overrides of [{}, { allowance: { kind: 'absolute', amount: 1 } }]) {
    const { nominalValue, warnings } = await solve(asText(HARBOUR, overrides));
    const waits = warnings.filter(({ code }) => code === 'block/waits-for-ever');
    expect([nominalValue, waits.map(({ message }) => message)]).toEqual([0, [expect.stringContaining('--until')]]);
  }
});

test('with until it neither waits nor rams, and its block keeps the question', async () => {
  const solved = await solve(asText(HARBOUR, { until: 'docked', allowance: LOSS }));
  expect(solved).toMatchObject({ status: 'converged', until: 'docked', discount: 1, nominalValue: near(1.25) });
  expect(solved.bestPossible).toBeLessThanOrEqual(1.25);
  expect(await run(asText(HARBOUR + solved.text))).toMatchObject({ until: 'docked', nominalValue: near(1.25) });
});

test.each([
  ['a look that is sure', 1, 1],
  ['the dear road, where looks leave a risk', 0.9, 12],
])('takes %s', async (_, sight, cost) => {
  const { nominalValue, bestPossible } = await solve(asText(doors(sight, true), { until: 'home', timeout: 1 }));
  expect([nominalValue, bestPossible <= cost]).toEqual([near(cost), true]);
});

test.each([
  [HARBOUR, 'docked and wrecked', /from outside no controller is sure to, even if it could see the state/],
  [doors(0.9, false), 'home', /no controller was found that is sure to/],
])('refuses where no controller arrives for sure (%#)', async (model, until, message) => {
  await expect(solve(asText(model, { until, timeout: 1 }))).rejects.toMatchObject({
    diagnostics: [{ code: 'robustness/never-arrives', message: expect.stringMatching(message) }],
  });
});
