import { describe, expect, test } from 'vitest';
import { limitsOf, setbacksOf } from '../../src/report/content/caveats.js';
import { chartedWith } from '../../src/report/content/focus.js';
import { headlineAmong, headlineOfMiss } from '../../src/report/content/headline.js';
import { result } from './samples.js';

const block = (name, delta, changes = {}) =>
  result({ name, controller: name, delta, deltaUpper: Math.min(delta + 1e-7, 1), ...changes });
const dataOf = (results, more = {}) => ({
  title: '',
  complete: true,
  entries: results.map((each) => ({ result: each, curve: [] })),
  ...more,
});

function opening(...results) {
  const { sentence, subjects } = headlineAmong(results[0], results);
  const caveats = limitsOf(subjects, results, results).map(({ text }) => text);
  return { sentence, caveats: caveats.join('\n') };
}

const openZeros = { status: 'certified', delta: 0.002, deltaUpper: 0.002, lacksEdges: false };
const rival = (name) => ({ rival: { name, objective: 'reward' }, threshold: 0, varied: { rate: 0.4 } });

describe('of one block', () => {
  test('the sentence names the horizon, the constants and the floor that it holds for', () => {
    expect(opening(block('A', 0.1, { horizon: 7, constants: { speed: '2' }, floor: 0.01 })).sentence).toMatch(
      /^Over 7 steps and with speed = 2 and no probability pushed under 0.01, the expected value of A falls/,
    );
  });

  test('a δ that owes much to zeros says so in the sentence, with the smaller δ under it', () => {
    const { sentence, caveats } = opening(block('A', 0.1, { openZeros }));
    expect(sentence).toContain('but only if the zeros of the sensor are exact');
    expect(caveats).toContain('δ = 0.002 for A');
  });

  test('a search that proved nothing claims nothing', () => {
    expect(opening(block('A', 0, { status: 'bounded', deltaUpper: 1, shortfall: 'timeout' })).sentence).toBe(
      'No tolerance is proved for A; the true limit lies between 0 and 1 (the search ran out of time).',
    );
  });

  test.each([
    [{ hasUncheckedZeros: true }, 'This was not checked'],
    [{ delta: 1, reason: 'nothing can move' }, 'nothing can move'],
    [
      { varied: { rate: 0.4 }, statedRanges: { rate: { low: 0, high: 1 } }, witnessValue: 14.9 },
      'some values within them miss',
    ],
    [{ confidence: 0.95 }, '95% confidence'],
    [{ jointReadings: 2, drift: ['sensor'] }, 'and not for each one'],
    [{ requirement: { delta: 0.2, verdict: 'fails' } }, 'δ ≥ 0.2 fails'],
    [{ warnings: [{ severity: 'warning' }] }, 'A has a warning'],
  ])('%o is in sight', (changes, words) => {
    expect(opening(block('A', 0.1, changes)).caveats).toContain(words);
    expect(opening(block('A', 0.1)).caveats).toBe('');
  });

  test('one varied constant is given by its values, and a rival that wins elsewhere is named', () => {
    const constantRanges = [{ name: 'rate', nominal: 0.4, low: 0.071471, high: 1, status: 'certified' }];
    const { sentence, caveats } = opening(
      block('A', 0.3, { ...rival('B'), constantRanges }),
      block('C', 1, rival('A')),
      block('D', 0.35, rival('B')),
    );
    expect(sentence).toBe('A does at least as well as B for every fixed value of rate from 0.07148 to 1.');
    expect(caveats).toContain('C does at least as well as A for all values of rate');
  });

  test('a miss says which way the threshold lies', () => {
    const missed = { controller: 'A', nominalValue: 30, value: 30, threshold: 25 };
    expect(headlineOfMiss(missed, result({ objective: 'cost' }))).toBe(
      'A misses its threshold even with the sensor as written: its cost is 30, and it must be at most 25.',
    );
    expect(headlineOfMiss({ ...missed, value: 20, ranged: ['sensor'] }, result())).toMatch(
      /may be as low as 20, and it must be at least 25/,
    );
  });
});

describe('of several blocks', () => {
  test('the most tolerant is named where they ask one question', () => {
    expect(opening(block('A', 0.1), block('B', 0.3), block('C', 0.2)).sentence).toMatch(
      /3 blocks.*B tolerates the most \(δ = 0.3\), ahead of C \(δ = 0.2\)\.$/,
    );
    expect(opening(block('A', 0.1), block('B', 0.3, { openZeros })).sentence).toContain('only if the zeros');
  });

  test('none wins a tie, or against a search that is still open', () => {
    expect(opening(block('A', 1), block('B', 1)).sentence).toContain('A and B tolerate the most, and equally much');
    const open = block('B', 0.1, { status: 'bounded', deltaUpper: 0.5 });
    expect(opening(block('A', 0.3), open).sentence).toContain('it is not known which tolerates the most');
  });

  test('a poor controller with an easy threshold and a large δ is not named', () => {
    const { sentence } = opening(block('Poor', 0.9, { nominalValue: 4, threshold: 3 }), block('Good', 0.1));
    expect(sentence).toMatch(/^Good has the highest value.*\(20\).*cannot be ranked by δ/);
    expect(sentence).not.toContain('Poor');
  });

  test('blocks with other settings are not compared', () => {
    const { sentence, caveats } = opening(block('A', 0.1), block('B', 0.9, { variant: 'sticky' }));
    expect(sentence).toMatch(/^The expected value of A/);
    expect(caveats).toContain('cannot all be compared, because the blocks differ in the variant');
  });

  test('a good answer does not hide what went wrong in another block', () => {
    const results = [block('A', 0.1), block('B', 0.1, { requirement: { delta: 0.2, verdict: 'fails' } })];
    const refusals = [
      { name: 'C', diagnostics: [{ missed: {} }] },
      { name: 'D', diagnostics: [{}] },
    ];
    expect(setbacksOf(dataOf(results, { refusals }), results[0]).map(({ text }) => text)).toEqual([
      'C misses the threshold, so no δ is admissible there.',
      'D could not be run.',
      'The required δ is not reached by B.',
    ]);
  });

  test('only blocks whose axes mean the same share a chart', () => {
    const others = [{ variant: 'sticky' }, { varied: { rate: 0.4 } }, { goal: { avoid: 'lost' } }, { horizon: 9 }];
    const data = dataOf([{}, ...others].map((changes) => block('A', 0.1, changes)));
    expect([chartedWith(data, 0), chartedWith(data, 2)]).toEqual([[0, 1, 4], [2]]);
  });
});
