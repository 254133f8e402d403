import { expect, test } from 'vitest';
import { run } from '../../../src/analysis/tasks/run.js';
import { missHeadline } from '../../../src/model/miss-figures.js';
import { MAIN } from '../../language/check.js';

const TEXT = `pomdp Door {
  const opens = 0.7
  horizon 2
  states shut, open
  actions push
  observations none
  initial shut
  transition push when shut -> { open: opens, shut: rest }
  transition push -> stay
  observe any -> none
}
controller Push for Door { start n  node n: push -> n }
robustness B of Push { reach open  value >= 0.95  vary opens }`;

test('where one constant varies, the headline of a miss gives the value that it needs', async () => {
  const { missed } = await run({ file: MAIN, unsaved: { [MAIN]: TEXT }, name: 'B' }).catch(
    (error) => error.diagnostics[0],
  );
  // 1 − √0.05 = 0.77639…
  expect(missHeadline(missed)).toMatch(/0\.91 < 0\.95 · opens must reach 0\.7764$/);
});
