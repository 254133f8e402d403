// `until`, as it was first released. Only add to these.
import { expect, it } from 'vitest';
import { leeway } from '../cli/support.js';

const FERRY = 'promises/stored/until.leeway';
const near = (figure) => expect.closeTo(figure, 6);

it('keeps the line, the flag and the key', () => {
  // A leg takes 1 / 0.8 tries. The signal vanishes at 0.25, and a leg costs 2 at 0.8 − 0.5.
  expect(leeway(`run ${FERRY} --json`).json.results).toMatchObject([
    { until: 'x == until', discount: 1, nominalValue: near(2.5), delta: near(0.25) },
    { until: 'x == 1', nominalValue: near(1.25), delta: near(0.3) },
  ]);
  expect(leeway(`solve ${FERRY} --until x==2 --json`).json.results).toMatchObject([
    { until: 'x==2', nominalValue: near(2.5) },
  ]);
});

it('keeps the code of a run that never arrives', () => {
  const { status, json } = leeway(`run ${FERRY} --name Signal --until x==3 --json`);
  expect([status, json.diagnostics.map(({ code }) => code)]).toEqual([
    2,
    expect.arrayContaining(['robustness/never-arrives']),
  ]);
});
