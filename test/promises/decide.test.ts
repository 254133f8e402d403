// Sweeps, CSV, rivals and what a missed threshold needs, as they were first released. Only add to these.
import { expect, it } from 'vitest';
import { fixture, leeway } from '../cli/support.js';

const SWEPT = 'promises/swept.leeway';
const near = (figure) => expect.closeTo(figure, 6);

it('keeps the annotation of a sweep fresh, and its points in their order', () => {
  expect(fixture(SWEPT)).toContain('@admissible(delta: 0.06666');
  expect(leeway(`check ${SWEPT} --json`).json.diagnostics).toEqual([]);
  const { results, diagnostics } = leeway(`run ${SWEPT} --json`).json;
  // Two steps of work are worth price · (2 − wear). One is worth price + 8, whatever the wear.
  expect([...diagnostics, ...results.map(({ constants, delta }) => [constants, delta])]).toEqual([
    [{ price: '9', steps: '2' }, near(1.9 - 16.5 / 9)],
    [{ price: '9', steps: '1' }, 1],
    [{ price: '10', steps: '2' }, near(0.25)],
    [{ price: '10', steps: '1' }, 1],
  ]);
});

it('keeps what a missed threshold needs', () => {
  const { status, json } = leeway(`run ${SWEPT} --set price=10 --set steps=2 --threshold 19.5 --json`);
  expect([status, json.diagnostics[0].missed]).toMatchObject([
    2,
    {
      name: 'Prices',
      constants: { price: '10', steps: '2' },
      needs: { delta: near(0.05), deltaLower: near(0.05), constants: { wear: near(0.05) } },
    },
  ]);
});

it.each([
  [`run ${SWEPT}`, 'price steps delta_upper worst_value threshold delta_open_zeros needed_delta requirement'],
  ['run promises/stored/beats.leeway', 'rival own_nominal_value rival_nominal_value'],
  [`evaluate ${SWEPT} --delta 0.1`, 'worst_value witness_value'],
  [
    `simulate ${SWEPT} --episodes 2`,
    'episodes seed nominal_mean nominal_low nominal_high witness_value witness_mean witness_low witness_high',
  ],
])('keeps the columns of %s --csv', (command, own) => {
  const promised = `file block controller variant measure status delta nominal_value message ${own}`.split(' ');
  expect(leeway(`${command} --csv`).stdout.split('\n')[0].split(',')).toEqual(expect.arrayContaining(promised));
});
