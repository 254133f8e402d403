import { expect, it } from 'vitest';
import type { HardenResult } from '../../src/model/hardening.js';
import { inOriginalNames } from '../../src/report/content/comparable.js';
import { firstExplained } from '../../src/report/content/focus.js';
import { ranking } from '../../src/report/content/ranking.js';
import { result } from './samples.js';

const block = (name, changes = {}) => result({ name, controller: name, ...changes });
const namesOf = (standings) => standings.map(({ label }) => label.split(',')[0]);

it('ranks blocks under one threshold, whatever their controllers and its constants', () => {
  const { groups, unranked, explanation } = ranking(
    [
      block('Low', { delta: 0.01 }),
      block('High', { delta: 0.2, nominalValue: 18, constants: { k: '2' } }),
      block('Hardened', { delta: 0.1, threshold: 15.0000001, allowance: { kind: 'threshold', value: 15.0000001 } }),
    ],
    [],
  );
  expect([groups.map(namesOf), unranked, explanation]).toEqual([[['High', 'Hardened', 'Low']], [], undefined]);
});

it('does not put a poor controller first for its easy threshold', () => {
  const { groups, unranked, explanation } = ranking(
    [block('Good'), block('Poor', { nominalValue: 4, threshold: 3, delta: 0.9 })],
    [],
  );
  expect([groups, namesOf(unranked)]).toEqual([[], ['Good', 'Poor']]);
  expect(unranked[1].reason).toBe('It differs in the threshold.');
  expect(explanation).toMatch(/own nominal value.*"value >= …"/);
});

it.each([
  ['the model', { model: 'Other' }],
  ["the model's constants", { modelConstants: { load: '2' } }],
  ['the goal', { goal: { avoid: 'lost' } }],
  ['the variant', { variant: 'sticky' }],
  ['the horizon', { horizon: 10 }],
  ['the discount', { discount: 0.9 }],
  ['the floor', { floor: 0.01 }],
  ['the support', { support: 'open' }],
  ['the confidence', { confidence: 0.9 }],
  ['what is perturbed', { perturb: ['look'] }],
  ['what is varied', { varied: { miss: 0.1 } }],
])('leaves out a block that differs in %s', (difference, changes) => {
  const { groups, unranked } = ranking([block('A'), block('Odd', { ...changes, delta: 1 }), block('B')], []);
  expect(groups.map(namesOf)).toEqual([['A', 'B']]);
  expect(unranked).toMatchObject([{ entry: 1, reason: `It differs in ${difference}.` }]);
});

it('tells thresholds near 1 apart', () => {
  const near = (name, threshold) => block(name, { goal: { avoid: 'lost' }, nominalValue: 0.9999999999, threshold });
  const { unranked } = ranking([near('A', 0.999999999), near('B', 0.999999998)], []);
  expect(unranked.map(({ threshold }) => threshold)).toEqual(['1 − 1e-9', '1 − 2e-9']);
});

it('ranks a hardened block with its original, whatever it calls the model', () => {
  const hardenings = [{ model: 'gate', hardened: { block: 'New', controller: 'New' } } as HardenResult];
  const results = [block('Old', { model: 'gate' }), block('New', { model: 'Gate', delta: 0.1 })];
  const { groups } = ranking(
    results.map((each) => inOriginalNames(each, hardenings)),
    [],
  );
  expect(groups.map(namesOf)).toEqual([['New', 'Old']]);
});

it('opens on the block that was asked for, or else on the hardened one', () => {
  const entries = ['Drift', 'DriftHardened'].map((name) => ({ result: block(name), curve: [] }));
  const hardenings = [{ hardened: { block: 'DriftHardened' } } as HardenResult];
  const opensOn = (more) => firstExplained({ title: '', entries, complete: true, ...more });
  expect([{}, { hardenings }, { hardenings, focus: 'Drift' }, { focus: 'DriftHardened' }].map(opensOn)).toEqual([
    0, 1, 0, 1,
  ]);
});
