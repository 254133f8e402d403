// A fingerprint covers a policy's vectors, but δ is about the controller made of them. So that must not change either.
import { expect, it } from 'vitest';
import { convert } from '../../src/analysis/tasks/convert/convert.js';
import { run } from '../../src/analysis/tasks/run.js';
import { FIXTURES, fixture } from '../cli/support.js';

const FOLDER = 'promises/extraction';

it('makes the same controller of a large policy, and so keeps its δ', { timeout: 600_000 }, async () => {
  // Both tasks run on this thread, so the controller is made only once.
  const file = `${FIXTURES}/${FOLDER}/ring.leeway`;
  const { files } = await convert({ file, out: `${FIXTURES}/${FOLDER}/again.pg` });
  expect(files[0].text).toBe(fixture(`${FOLDER}/made.pg`));

  const [, delta, inputs] = /@admissible\(delta: (\S+), inputs: "(\w+)"\)/.exec(fixture(`${FOLDER}/ring.leeway`))!;
  expect(await run({ file, overrides: { timeout: 500 } })).toMatchObject({
    delta: expect.closeTo(Number(delta), 6),
    inputs,
  });
});
