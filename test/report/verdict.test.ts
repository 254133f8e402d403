import { describe, expect, test } from 'vitest';
import { assumptionsOf, figuresOf, placeText, requirementOf, verdictOf } from '../../src/report/content/verdict.js';
import { placeAt, result } from './samples.js';

describe('the verdict', () => {
  test('rounds δ down', () => {
    expect(verdictOf(result({ delta: 0.0149999, deltaUpper: 0.015 }))).toBe(
      'The expected value of Careful falls by at most 25% as long as no sensor probability is off by more than 0.01499, even if the error changes from step to step.',
    );
  });

  test('does not round up to "however far"', () => {
    expect(verdictOf(result({ delta: 0.99999, deltaUpper: 1 }))).toContain('off by more than 0.9999,');
  });

  test('claims only the lower end of a bounded result, and rounds the range outward', () => {
    const sentence = verdictOf(
      result({ status: 'bounded', shortfall: 'timeout', delta: 0.012349, deltaUpper: 0.020001 }),
    );
    expect(sentence).toContain('off by more than 0.01234,');
    expect(sentence).toContain('between 0.01234 and 0.02001 (the search ran out of time).');
  });

  test.each([
    [
      'reward',
      { kind: 'absolute', amount: 2.5 },
      "value of Careful falls by at most 2.5 (in the model's own units) as",
    ],
    ['reward', { kind: 'threshold', value: 14.52853 }, 'value of Careful stays at or above 14.52853'],
    ['cost', { kind: 'relative', percent: 5 }, 'cost of Careful rises by at most 5%'],
    ['cost', { kind: 'absolute', amount: 2.5 }, "cost of Careful rises by at most 2.5 (in the model's own units) as"],
    ['cost', { kind: 'threshold', value: 30 }, 'cost of Careful stays at or under 30'],
  ] as const)('reads a %s model with the allowance %o', (objective, allowance, phrase) => {
    expect(verdictOf(result({ objective, allowance }))).toContain(phrase);
  });

  test('names the limits of its promise', () => {
    expect(verdictOf(result({ variant: 'sticky' }))).toContain('provided that the error stays the same');
    expect(verdictOf(result({ perturb: ['look', 'test'], perturbWhen: { test: 'early' } }))).toContain(
      'probability of look or test (when early) is off',
    );
    expect(verdictOf(result({ varied: { miss: 0.1, alarm: 0.2 } }))).toMatch(
      /as long as miss and alarm are each off by at most/,
    );
    expect(verdictOf(result({ perturb: ['look', 'listen'] }))).toContain(
      'no sensor probability of look or listen is off',
    );
    expect(verdictOf(result({ delta: 1 }))).toContain('however far any non-zero sensor probability is off');
    expect(verdictOf(result({ delta: 1, support: 'open' }))).toContain('however far any sensor probability is off');
    expect(assumptionsOf(result({ horizon: 21, discount: 1, floor: 0.01 }))).toEqual([
      'model Gate',
      'horizon 21',
      'undiscounted',
      'impossible observations stay impossible',
      'no probability is pushed under 0.01',
    ]);
  });
});

test('figures are costs in a cost model, with the digits that tell them apart', () => {
  expect(
    figuresOf(result({ objective: 'cost', nominalValue: 100.001, threshold: 100.002, worstValue: 100.002 })),
  ).toEqual([
    ['Nominal cost', '100.001'],
    ['Threshold', '100.002'],
    ['Worst at δ', '100.002'],
  ]);
});

test('an unproved requirement neither holds nor fails', () => {
  expect(requirementOf({ delta: 0.1, verdict: 'unproved' })).toBe('The requirement δ ≥ 0.1 could not be proved.');
});

test('a place is a base name and a line counted from 1', () => {
  expect(placeText(placeAt(0))).toBe('gate.leeway:1');
  expect(placeText({ file: 'C:\\models\\gate.pomdp' })).toBe('gate.pomdp');
});
