// The words and figures for results in which more than the sensor moves.
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { describeRule } from '../../src/model/explanation.js';
import { formatAnswer } from '../../src/model/figures.js';
import { tornadoOf } from '../../src/model/tornado.js';
import { describeVaried } from '../../src/model/varied-figures.js';
import { differencesBetween } from '../../src/report/content/comparable.js';
import { sensitivityCsv, witnessCsv } from '../../src/report/content/csv.js';
import { assumptionsOf, verdictOf } from '../../src/report/content/verdict.js';
import { explanation, result } from './samples.js';

const statedRanges = { wear: { low: 0.05, high: 0.3 }, price: { low: 8, high: 12 } };
const ranged = (changes = {}) =>
  result({ variant: 'sticky', varied: { wear: 0.1, price: 10 }, statedRanges, delta: 0.499, ...changes });

test.each([
  [{ delta: 0.4999 }, 'holds over 49% of the ranges'],
  [{ delta: 0.29 }, 'holds over 29% of the ranges'],
  [{ delta: 0.99999 }, 'holds over 99% of the ranges'],
  [{ delta: 0.0589 }, 'holds over 5% of the ranges'],
  [{ delta: 0.0049 }, 'holds over 0.4% of the ranges'],
  [{ delta: 1 }, 'holds over all of the ranges'],
  [{ delta: 0.2, deltaUpper: 0.601, status: 'bounded' }, 'holds over 20% of the ranges, and perhaps up to 61%'],
])('%o reads as "%s"', (changes, words) => {
  expect(formatAnswer(ranged(changes))).toBe(words);
});

test('a share is spelt out as the values that it covers, and is never called an error', () => {
  const lines = describeVaried(ranged({ delta: 0.5 }));
  expect(lines).toContain('This δ covers, all at once: wear from 0.075 to 0.2, price from 9 to 11.');
  expect(verdictOf(ranged())).toContain('wear and price each go at most 49% of the way');
  expect([...lines, verdictOf(ranged())].join(' ')).not.toMatch(/\boff\b|error|probability/);
});

test('the verdict names what drifts, and what only keeps within its ranges', () => {
  const moves = result({ drift: ['transitions'], ranged: ['initial'], supportedValue: 19 });
  expect(verdictOf(moves)).toContain(
    'no transition probability is off by more than 0.05, with the start anywhere within the ranges,',
  );
  expect(assumptionsOf(moves).slice(-2)).toEqual([
    'impossible transitions stay impossible',
    'the sensor does not drift',
  ]);
  expect(verdictOf(result({ drift: ['sensor', 'transitions'] }))).toContain('no sensor or transition probability');
});

test('a line of a matrix is named by its row where more than the sensor moves', () => {
  const rule = { text: '0.9 0.1', rowCount: 1, rows: [{ table: 'transitions', action: 'wait', state: 'worn' }] };
  expect(describeRule(rule, ['sensor', 'transitions'])).toBe('wait from worn');
  expect(describeRule({ ...rule, text: 'T: wait : worn' }, ['transitions'])).toBe('T: wait : worn');
});

test('δs under another drift or other ranges cannot be compared', () => {
  expect(differencesBetween(result({ drift: ['sensor'] }), result({ drift: ['transitions'] }))).toEqual([
    'what drifts',
  ]);
  for (const other of [undefined, { ...statedRanges, price: { low: 9, high: 12 } }])
    expect(differencesBetween(ranged(), ranged({ statedRanges: other }))).toEqual(['the ranges of the constants']);
  const reordered = { price: statedRanges.price, wear: statedRanges.wear };
  expect(differencesBetween(ranged(), ranged({ statedRanges: reordered }))).toEqual([]);
});

const withSwings = (swings, changes = {}) =>
  ranged({
    ...changes,
    constantRanges: Object.entries(swings).map(([name, [least, greatest, status = 'certified']]) => ({
      ...{ name, nominal: 0.5, low: 0.4, high: 0.6, status: 'certified', stated: { low: 0, high: 1 } },
      swing: { least, greatest, leastAt: 1, greatestAt: 0, status },
    })),
  });

test('the tornado has the widest bar first, rounds outward, and marks what crosses the threshold', () => {
  const bars = tornadoOf(withSwings({ a: [18.99999, 21.00001], b: [14, 22], c: [14.5, 20, 'bounded'] }));
  expect(bars.map(({ name, least, greatest, remark }) => [name, least.text, greatest.text, remark])).toEqual([
    ['b', '14', '22', 'crosses the threshold'],
    ['c', '14.5', '20', 'bounds only, may cross the threshold'],
    ['a', '18.999', '21.001', ''],
  ]);
});

test('the tornado of a cost crosses upward, and that of a chance near 1 shows the chance of failure', () => {
  const costs = tornadoOf(withSwings({ a: [10, 21], b: [19, 26] }, { objective: 'cost', threshold: 25 }));
  expect(costs.map(({ remark }) => remark)).toEqual(['', 'crosses the threshold']);
  const goal = { goal: { avoid: 'crash' }, nominalValue: 0.9999, threshold: 0.9995 };
  expect(tornadoOf(withSwings({ a: [0.999, 0.99995] }, goal))).toMatchObject([
    { least: { text: '0.00005', at: '0' }, greatest: { text: '0.001', at: '1' }, remark: 'crosses the threshold' },
  ]);
});

test('the CSV files name the table of each row, and keep states out of the column of observations', () => {
  const { rows, witness, ...rest } = explanation();
  const moved = { ...witness.rows[0], table: 'transitions', observations: [], states: ['good', 'worn'] };
  const explained = {
    ...rest,
    rows: [{ ...rows[0], table: 'rewards', action: '', state: '', rule: 'reward work: price' }],
    witness: { ...witness, rows: [moved], rewards: [{ action: 'work', state: 'good', nominal: 10, worst: 9 }] },
  };
  expect(csvParse(sensitivityCsv(explained))[0]).toMatchObject({ table: 'rewards', rule: 'reward work: price' });
  const lines = csvParse(witnessCsv(explained));
  expect(lines[1]).toMatchObject({ table: 'transitions', observation: '', next_state: 'worn', worst: '0.15' });
  expect(lines.at(-1)).toMatchObject({ table: 'rewards', action: 'work', nominal: '10', worst: '9' });
});
