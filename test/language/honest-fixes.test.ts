// No fix may silently ask for less than was written.
import { expect, test } from 'vitest';
import { block, diagnose, fires, flat, open } from './check.js';

const titlesOf = async (text: string) => (await diagnose(text))[0].fixes!.map(({ title }) => title);

test('the threshold of a goal may be a percentage', async () => {
  const { diagnostics, blocks } = await open(block('reach left  value >= 99.9%'));
  expect([diagnostics, blocks[0].settings.allowance]).toEqual([[], { kind: 'threshold', value: 0.999 }]);
});

test.each([
  ['block/bad-setting', '«value >= 99.9%»', 'value >= 0.999', 'loss 0.1%'],
  ['block/bad-setting', '«value >= 120%»', 'value >= 1.2'],
  ['block/bad-setting', 'avoid left  value «<=» 1%', 'value >= 0.99'],
  ['block/bad-setting', 'reach left  value >= «150»%'],
  ['syntax/unexpected', 'loss 1\n  reach left«,» right', 'left and right', 'left or right'],
  ['name/duplicate', 'loss 1\n  avoid left\n  «avoid right»', 'avoid (left) or (right)\n}'],
  ['name/duplicate', 'loss 1\n  reach left\n  «reach right»', '(left) and (right)', '(left) or (right)'],
  ['name/duplicate', 'loss 1\n  perturb listen when left\n  «perturb open»', 'perturb listen when left, open\n}'],
  ['name/unknown', 'loss 1\n  perturb listen, «measure»'],
])('%s: %j', (code, lines, ...fixes) => fires(code, block(lines), { fixes }));

test.each([
  [
    'value >= 99.9%',
    ["Set a threshold on the value itself: 'value >= 0.999'", expect.stringMatching(/^Ask a different question/)],
  ],
  ['value <= 0.01', ['Ask the opposite question: a total reward of at least 0.01']],
  ['loss 50%\n  loss 1%', ["Keep 'loss 50%', and remove this line"]],
])('the fixes for %j say what they ask', async (lines, titles) => expect(await titlesOf(block(lines))).toEqual(titles));

test('a state without a transition is first offered to stay', async () => {
  const text = flat().replace('transition any', 'transition any when left').replace('near, far', 'left, right');
  const [{ message, fixes }] = await diagnose(text.replace('when left', 'when state(left)'));
  expect(message).toMatch(/stay.*terminal only if the run really ends/);
  expect(fixes!.map(({ title }) => title)).toEqual([
    "Add 'transition listen -> stay': the state does not change, and the run continues",
    "Add 'transition any -> stay': the state does not change, and the run continues",
    "Add 'terminal when state(right)': the run ends there, and all rewards and costs stop automatically",
  ]);
});
