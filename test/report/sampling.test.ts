import { expect, test } from 'vitest';
import { composeReport } from '../../src/analysis/jobs/report.js';
import { curve, result } from './samples.js';

test('a block with a small δ gets points near it, though another stretches the grid to 1', async () => {
  const deltas = { Small: 0.002, Large: 0.6 };
  const runner = {
    run: async (kind, { name, deltas: wanted }) => ({
      end: 'done',
      output: kind === 'run' ? result({ name, delta: deltas[name] }) : curve(wanted),
    }),
  };
  const { output } = await composeReport(runner, { title: '', studies: [{ name: 'Small' }, { name: 'Large' }] }, {});
  const [small, large] = output.entries.map((entry) => entry.curve.map(({ delta }) => delta));
  expect(small.filter((delta) => delta <= 0.004).length).toBeGreaterThan(8);
  expect([small.at(-1), large.length]).toEqual([1, 51]);
});
