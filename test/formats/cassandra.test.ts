import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isModelFile, readModel, readModelNames } from '../../src/formats/read-model.js';
import { Scanner } from '../../src/formats/scanner.js';
import { Cancelled } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { at, denseRow, expectRefusal, folder, model, refusals, rewardOf } from './support.js';

const HEADER = 'discount: 0.9 values: reward states: a b c actions: go wait observations: x y\n';
const VALID = `${HEADER}T: * identity O: * uniform\n`;

describe('the last statement to touch a cell wins', () => {
  const SIZES = { T: [2, 3, 3], O: [2, 3, 2], R: [2, 3, 3, 2] };
  const statement = fc.record({
    table: fc.constantFrom('T' as const, 'O' as const, 'R' as const),
    form: fc.constantFrom('cell', 'cell', 'row', 'matrix'),
    picks: fc.array(fc.integer({ min: -2, max: 5 }), { minLength: 4, maxLength: 4 }),
    numbers: fc.array(fc.constantFrom(0, 0, 0.125, 0.25), { minLength: 9, maxLength: 9 }),
  });
  const cellsOf = (sizes: number[]): number[][] =>
    sizes.reduce<number[][]>(
      (cells, size) => cells.flatMap((cell) => [...Array(size).keys()].map((i) => [...cell, i])),
      [[]],
    );

  test('as when each is painted on dense tables', () => {
    const property = fc.property(fc.array(statement, { maxLength: 25, size: 'max' }), (statements) => {
      const painted = new Map<string, number>();
      const cell = (...key: (string | number)[]) => painted.get(key.join()) ?? 0;
      let text = HEADER;
      for (const { table, form, picks, numbers } of statements) {
        const sizes = SIZES[table];
        const given = sizes.slice(0, sizes.length - ['cell', 'row', 'matrix'].indexOf(form));
        const indices = given.map((size, axis) => (picks[axis] < 0 ? '*' : picks[axis] % size));
        const free = cellsOf(sizes.slice(given.length));
        text += `${table}: ${indices.join(' : ')} ${numbers.slice(0, free.length).join(' ')}\n`;
        for (const key of cellsOf(given).filter((key) => key.every((i, axis) => [i, '*'].includes(indices[axis])))) {
          free.forEach((rest, index) => painted.set([table, ...key, ...rest].join(), numbers[index]));
        }
      }
      // The first column makes up each row's sum.
      for (const table of ['T', 'O']) {
        for (const [a, s] of cellsOf([2, 3])) {
          painted.set([table, a, s, 0].join(), 1 - cell(table, a, s, 1) - cell(table, a, s, 2));
          text += `${table}:${a}:${s}:0 ${cell(table, a, s, 0)}\n`;
        }
      }
      const { pomdp } = model(text);
      for (const [a, s] of cellsOf([2, 3])) {
        const row = s * 2 + a;
        expect(denseRow(pomdp.transitions, row, 3)).toEqual([0, 1, 2].map((t) => cell('T', a, s, t)));
        expect(denseRow(pomdp.sensor, row, 2)).toEqual([0, 1].map((o) => cell('O', a, s, o)));
        // Whatever is observed in each next state, the expected reward must agree.
        for (const seen of cellsOf([2, 2, 2])) {
          const mean = (reward: (t: number) => number) =>
            [0, 1, 2].reduce((sum, t) => sum + cell('T', a, s, t) * reward(t), 0);
          expect(mean((t) => rewardOf(pomdp, row, t, seen[t]))).toBe(mean((t) => cell('R', a, s, t, seen[t])));
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test('numbers are read to the last bit', () => {
  const decimal = fc.stringMatching(/^-?\d{1,9}\.\d{0,12}$/);
  const property = fc.property(
    fc.oneof(decimal, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String)),
    (word) => {
      expect(new Scanner(word).takeNumber()).toBe(Number(word) + 0);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

test('a reward on an observation of probability 0 is kept, and equal profiles are shared', () => {
  const { pomdp } = model(`${VALID}O: * : * 1 0  R: * : * : * : * 3  R: go : a : * : y 7  R: go : c : c 3 7`);
  expect(pomdp.observationRewards!.profiles).toEqual([Float64Array.of(3, 7)]);
  expect([...pomdp.observationRewards!.profileOf]).toEqual([0, -1, -1, -1, 0, -1]);
  expect([...pomdp.rewards]).toEqual([0, 3, 3, 3, 0, 3]);
});

test('a row that is nearly right is scaled to sum to 1', () => {
  const [x, y] = denseRow(model(`${VALID}O: go : a 0.5 0.49999`).pomdp.sensor, 0, 2);
  expect(x).toBeCloseTo(0.5 / 0.99999, 15);
  expect(x + y).toBeCloseTo(1, 15);
});

test('reset copies a start belief that is given later', () => {
  const { pomdp } = model(`${VALID}T: go : a reset\nstart: 0 0.25 0.75`);
  expect(denseRow(pomdp.transitions, 0, 3)).toEqual([0, 0.25, 0.75]);
});

test('wildcards are not written out', () => {
  const text =
    'values: reward states: 200000 actions: 2 observations: 5000\nT: * : * : * 0.0 T: * identity O: * : * : 7 1';
  const { pomdp } = model(`${text} R: * : * : * : * 3`);
  expect(pomdp.transitions.columns.length).toBe(400_000);
  expect(new Set(pomdp.rewards)).toEqual(new Set([3]));
  expect([pomdp.states.at(199_999), pomdp.actions[1], pomdp.observations[7]]).toEqual(['s199999', 'a1', 'o7']);
});

test('places point at the declarations and at each row of a matrix', () => {
  const { placeOf, rowPlace } = model(`${VALID}O: wait\r\n1 0\r\n0 1\r\n1 0`);
  const start = { line: 0, character: HEADER.indexOf('wait') };
  expect(placeOf('action', 1)).toEqual({
    file: at('model.pomdp'),
    range: { start, end: { line: 0, character: start.character + 4 } },
  });
  expect([0, 1, 3, 5].map((row) => rowPlace('sensor', row)!.range!.start.line)).toEqual([1, 3, 4, 5]);
});

test('names are read without the tables', () => {
  const names = readModelNames(at('M.POMDP'), folder({ 'M.POMDP': `${HEADER}T: nonsense` }), UNATTENDED);
  expect(names).toMatchObject({ actions: ['go', 'wait'], observations: ['x', 'y'] });
});

test.each([
  ['T: go : d : a 1', /^3 format\/unknown-name: There is no state 'd'/],
  ['T: 2 identity', /^3 format\/unknown-name: .*numbered 0 to 1/],
  ['O: go : a 0,85 0,15', /^3 format\/syntax: .*'0,85'. Write decimals with a point/],
  ['O: go : a -0.5 1.5', /^3 format\/distribution: .*not -0.5/],
  ['O: go : a 0.5 0.5 0', /^3 format\/syntax: .*already complete/],
  ['O: go identity', /^3 format\/syntax: .*3 states and 2 observations/],
  ['O: go\n1 0\n0.4 0.7\n1 0', /^5 format\/distribution: .*'go' on reaching state 'b' sum to 1.1/],
  ['R: go : a : * : * 1e999', /^3 format\/syntax: .*finite/],
  ['R: go : a : * : * NaN', /^3 format\/syntax: .*finite/],
  ['R: go : a : * : * --1', /^3 format\/syntax: Expected a number/],
  ['R: go 1', /^3 format\/syntax: Expected ':' and a state/],
  ['OO: go : a : a 0 1', /^3 format\/unsupported: 'OO:'/],
  ['discount: 0.5', /^3 format\/duplicate/],
  ['start: 0.5 0.4 0', /^3 format\/distribution: .*sum to 0.9/],
  ['start: 0.5 0.5', /^3 format\/syntax: .*3 numbers/],
  ['start: 0.5 0.5 0 0', /^3 format\/syntax: .*already complete/],
  ['start exclude: a b c', /^3 format\/distribution: .*no state/],
])('refuses %j', (line, pattern) => expectRefusal(() => model(VALID + line), pattern));

test.each([
  ['', /^1 format\/syntax: .*'states:'/],
  ['<?xml version="1.0"?>', /^1 format\/syntax: .*<pomdpx>/],
  ['states: 2 actions: 2\nT: * identity', /^2 format\/unsupported: .*MDP/],
  ['states: a, b', /^1 format\/syntax: 'a,' is not a valid name for states/],
  ['states: 2 left right', /^1 format\/syntax: .*either a count/],
  ['states: 0', /^1 format\/syntax: .*at least one state/],
  [VALID.replace('0.9', '1.5'), /^1 format\/syntax: The discount must be from 0 to 1/],
  [VALID.replace('a b c', 'a b a'), /^1 format\/duplicate: Two states are named 'a'/],
  [`${HEADER}T: go identity O: * uniform`, /^1 format\/distribution: No transition is given for action 'wait'/],
  [
    `${VALID.replace('x y', '1 2')}R: * : * : * : 1 5`,
    /^3 format\/unknown-name: '1' is the name of one observation and the index/,
  ],
  ['states: 4000000000', /^1 limit\/exceeded: .*4,000,000,000 states/],
  ['states: 5000000 actions: 5000 observations: 1 values: cost', /^1 limit\/exceeded: .*25,000,000,000 rows/],
  ['states: 100000 actions: 1 observations: 1 values: cost\nT: * uniform', /^2 limit\/exceeded: .*T table/],
])('refuses the file %j', (text, pattern) => expectRefusal(() => model(text), pattern));

test('reports several faults at once, but not without end', () => {
  expectRefusal(() => model(`${VALID}T: run identity\nR: go : a : * : * 1\nO: go : z 1 0`), /^3 .*'run'/, /^5 .*'z'/);
  expect(refusals(() => model(VALID + 'T: run identity\n'.repeat(500)))).toHaveLength(20);
});

test('can be cancelled', () => {
  expect(() => model(VALID, 'model.pomdp', { ...UNATTENDED, isCancelled: () => true })).toThrow(Cancelled);
});

test('the extension suggests the format, in any case', () => {
  expect(['a.POMDP', 'a.PomdpX', 'a.pg', 'pomdp'].map(isModelFile)).toEqual([true, true, false, false]);
  expectRefusal(() => readModel(at('a.txt'), folder({ 'a.txt': 'Notes' }), UNATTENDED), /format\/unknown: 'a.txt'/);
});
