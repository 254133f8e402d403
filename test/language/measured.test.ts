// Counts and written ranges, as far as the language takes them.
import { describe, expect, test } from 'vitest';
import { modelRanges } from '../../src/analysis/study/ranges.js';
import { block, compile, factored, fires, flat, quiet, rowOf } from './check.js';

const listen = (outcome) => flat(`observe listen -> ${outcome}`);

async function rangesOf(text, state, action) {
  const { model, pomdp } = await compile(text);
  const { rows, rowOf: numberOf } = modelRanges(model).sensor;
  const { outcomes: observations, least, most } = rows[numberOf[rowOf(pomdp, state, action).row]];
  const ends = (index) => [least[index], most[index]].map((end) => Number(end.toFixed(6)));
  return Object.fromEntries(observations.map((observation, index) => [pomdp.observations[observation], ends(index)]));
}

describe('meaning', () => {
  test('counts give their shares, and the textbook interval', async () => {
    const text = listen('counts { near: 81, far: 182 }');
    expect(rowOf((await compile(text)).pomdp, 'left', 'listen').seen.near).toBeCloseTo(81 / 263, 11);
    const { near } = await rangesOf(text, 'right', 'listen');
    expect(near.map((end) => end.toFixed(4))).toEqual(['0.2527', '0.3676']);
  });

  test.each([
    ['{ near: 0.87 in 0.79..0.93, far: rest }', { near: [0.79, 0.93], far: [0.07, 0.21] }],
    ['{ far: 0 in 0..0.01, near: rest }', { near: [0.99, 1], far: [0, 0.01] }],
    ['{ near: 1 in 0.9..1, far: rest }', { near: [0.9, 1], far: [0, 0.1] }],
    ['{ near: 0.5, { near: 0.4 in 0.2..0.6, far: rest }: rest }', { near: [0.6, 0.8], far: [0.2, 0.4] }],
    ['uniform { far, { near: 0.4 in 0.2..0.6, far: rest } }', { near: [0.1, 0.3], far: [0.7, 0.9] }],
    ['if left then { near: 0.5 in 0.4..0.6, far: rest } else far', { near: [0.4, 0.6], far: [0.4, 0.6] }],
    // One of one has the range 0.025..1.
    ['{ far: 0.5, counts { near: 1, far: 0 }: rest }', { near: [0.0125, 0.5], far: [0.5, 0.9875] }],
  ])('%s', async (outcome, ranges) => expect(await rangesOf(listen(outcome), 'left', 'listen')).toEqual(ranges));

  test('a range may read the state, and is shared among the outcomes under it', async () => {
    const text = factored(
      'observe go -> { mark[x]: 0.6 in 0.5..0.6 + x / 10, uniform when not observed mark[x]: rest }',
    );
    const others = [0.1, 0.25];
    expect(await rangesOf(text, 'x=2', 'go')).toEqual({ 'mark[0]': others, 'mark[1]': others, 'mark[2]': [0.5, 0.8] });
  });

  test('an entry that its loop leaves out has no range', async () => {
    const text = factored('observe go -> { for k in 0..1 when k != x: mark[k]: 0.2 in 0.1..0.3, mark[2]: rest }');
    expect(await rangesOf(text, 'x=0', 'go')).toEqual({ 'mark[1]': [0.1, 0.3], 'mark[2]': [0.7, 0.9] });
  });

  test.each([
    ['observe go, look -> counts { mark[x]: 9, mark[mod(x + 1, 3)]: 1 }', 1],
    ['observe look[i] when x >= i -> counts { mark[0]: 9, mark[1]: 1 }', 1],
    ['const n = [9, 9]  observe look[i] -> counts { mark[0]: n[i], mark[1]: 1 }', 2],
    ['observe go -> if x == 0 then counts { mark[0]: 9, mark[1]: 1 } else counts { mark[0]: 9, mark[1]: 1 }', 2],
    [
      'observe go when x == 1 and x == 2 -> counts { mark[0]: 9, mark[1]: 1 }  observe go -> counts { for k in 0..2: mark[k]: k }',
      2,
    ],
  ])('%s holds %i trials', async (rules, count) =>
    expect((await compile(factored(rules))).model.measurements.trials).toHaveLength(count),
  );

  test('the new words serve as names', () =>
    quiet(
      block(
        'loss 1  reach confidence  confidence 90%',
        flat(
          'states confidence  observations counts  transition open -> confidence\n  observe open -> counts\n  observe listen when left -> { counts: 0.5, counts { counts: 1, far: 2 }: rest }',
        ),
      ),
    ));
});

describe('checks', () => {
  test.each([
    ['distribution/counts', 'counts { near: «0.87», far: 0.13 }', 'not a proportion'],
    ['distribution/counts', 'counts { near: «-1», far: 3 }', 'whole number'],
    ['distribution/counts', 'counts { near: «2.5», far: 3 }', 'whole number'],
    ['distribution/counts', '«counts { near: 0, far: 0 }»', 'all 0'],
    ['distribution/counts', '«counts { near: 40 }»', 'count of 0'],
    ['distribution/counts', '«counts { near: 1e13, far: 1 }»', '10^12'],
    ['distribution/counts', 'counts { near: 87, far: «rest» }', 'total is not known'],
    ['distribution/counts', 'counts { near: 87, «uniform»: 3 }', 'a single observation'],
    ['distribution/counts', 'counts { near: 87 in «80..90», far: 3 }', 'computes the ranges', 'near: 87, far'],
    ['type/not-readable', 'counts { near: if «left» then 8 else 9, far: 3 }', 'A count cannot read the state'],
    ['distribution/repeated-outcome', 'counts { near: 8, far: 1, «near»: 2 }', 'twice', 'near: 8 + 2'],
    ['distribution/range', '{ near: 0.8 in «0.9..0.7», far: rest }', 'wrong order', '0.7..0.9'],
    ['distribution/range', '{ near: 0.8 in «70..90», far: rest }', 'percentages', '0.7..0.9'],
    ['distribution/range', '{ near: 0.9 in 0.8..«1.1», far: rest }', 'past 1', '0.8..1,'],
    ['distribution/range', '{ near: 0.1 in «0.1 - 0.2»..0.3, far: rest }', 'past 0', 'max(0.1 - 0.2, 0)..'],
    ['distribution/range', '{ near: 0.8 in «0.05..0.07», far: rest }', 'outside its range'],
    ['distribution/range', '{ near: 0.8, far: rest in «0.1..0.3» }', 'follows from the other entries'],
    ['distribution/range-without-room', '{ near: 0.8 in «0.7..0.9», far: 0.2 }', 'cannot move', 'far: rest'],
    ['distribution/plus-minus', '{ near: «0.8 +- 0.1», far: rest }', 'subtraction', '0.8 in 0.7..0.9'],
    ['distribution/sum', '«{ near: 87, far: 13 }»', '100', '-> counts { near', 'near: 0.87'],
    ['name/unknown', '{ near: «beta(87, 13)», far: rest }', 'counts', 'counts { near: 87, far: 13 }'],
    ['syntax/unexpected', '{ near: «0.87 ± 0.07», far: rest }', 'range', '0.87 in 0.8..0.94'],
    ['syntax/unexpected', '{ near: «97% ± 5%», far: rest }', 'range', '0.97 in 0.92..1'],
    ['syntax/unexpected', '{ near: «0.87 +/- 0.07», far: rest }', 'range', '0.87 in 0.8..0.94'],
    ['syntax/unexpected', '{ near: «0.87 in [0.79, 0.93]», far: rest }', 'two dots', '0.87 in 0.79..0.93'],
    ['syntax/unexpected', '{ near: «0.87 (0.79-0.93)», far: rest }', 'two dots', '0.87 in 0.79..0.93'],
    ['syntax/unexpected', '{ near: 0.87 in 0.79«-0.93», far: rest }', 'two dots', '0.87 in 0.79..0.93'],
    ['syntax/unexpected', '{ near: «0.7..0.9», far: rest }', 'middle', '0.8 in 0.7..0.9'],
    ['syntax/unexpected', '«{ near: 87 of 100, far: rest }»', 'counts', 'counts { near: 87, far: 13 }'],
    ['syntax/unexpected', '«{ near: 87 out of 100, far: 13 out of 100 }»', 'counts', 'counts { near: 87, far: 13 }'],
    ['syntax/unexpected', '{ near: «87 of 100» }', 'counts {'],
    ['syntax/unexpected', '«beta(»87, 13)', 'counts {'],
  ])('%s: %s', (code, outcome, says, ...fixes) => fires(code, listen(outcome), { says, fixes, atOnce: true }));

  test('a range that is wrong in one state names it', () =>
    fires('distribution/range', factored('observe go -> { mark[0]: x / 4 in «0..0.3», mark[1]: rest }'), {
      says: 'x=2',
    }));

  test.each([
    ['distribution/range', '{ left: 0.5 in «0.6..0.7», right: rest }', 'lies outside its range'],
    ['distribution/counts', '«counts { left: 5 }»', 'what else may happen'],
    ['distribution/counts', '«counts { left: 0, stay: 0 }»', 'say nothing.'],
  ])('in a transition, %s: %s', (code, outcome, says) => fires(code, flat(`transition open -> ${outcome}`), { says }));

  test('the start reads no table', () =>
    fires('model/bad-outcome', flat().replace('initial uniform', 'initial «counts from "moves.csv"»'), {
      says: 'Write the initial distribution here',
      others: { 'moves.csv': ',left,right\nleft,9,1\nright,1,9\n' },
    }));

  test.each([
    ['syntax/unexpected', 'confidence «0.95»', 'confidence 95%'],
    ['syntax/unexpected', 'confidence «99.9»', 'confidence 99.9%'],
    ['block/bad-setting', 'confidence «100»%'],
    ['block/bad-setting', 'confidence «0.95»%'],
  ])('%s: %s', (code, line, ...fixes) => fires(code, block(`loss 1\n  ${line}`), { fixes }));

  test('a file needs its keywords', () =>
    fires('syntax/unexpected', listen('«counts "m.csv"»'), {
      fixes: ['counts from "m.csv"'],
      others: { 'm.csv': ',near,far\nleft,1,2\nright,3,4' },
    }));
});
