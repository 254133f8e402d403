import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readModel, readModelNames } from '../../src/formats/read-model.js';
import { readPolicy } from '../../src/formats/read-policy.js';
import { InputError } from '../../src/model/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import type { Policy } from '../../src/model/policy.js';
import type { Pomdp } from '../../src/model/pomdp.js';
import type { SparseRows } from '../../src/model/sparse.js';
import { UNATTENDED } from '../unattended.js';
import { at, fixture, fixtureModel, folder } from './support.js';

/** Set FUZZ_RUNS for a long run. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 1000);
const CONTEXT = { ...UNATTENDED, limits: { ...DEFAULT_LIMITS, states: 2000, entries: 100_000 } };
const SPLINTERS = [
  ...'* : - + # 0 1 2 0.5 -1 1e308 1e999 1e-320 4294967296 NaN X uniform identity reset start include T: O: R: null'.split(
    ' ',
  ),
  ...['< > " & </Entry> <Entry> <!-- __proto__ constructor é \0 \ud800'.split(' '), '', ' ', '\n', '\r'].flat(),
];

/** Edits by word, since most edits by character only break the first thing that is read. */
function mutants(text: string) {
  const words = text.match(/<\/?\w+>|[\w.]+|\s+|./gs)!;
  const place = fc.noBias(fc.nat(words.length - 1));
  const piece = fc.oneof(fc.constantFrom(...SPLINTERS), fc.constantFrom(...words));
  const edit = fc.tuple(place, fc.constantFrom(0, 1, 1, 1, 2, 9, 1000), piece);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const mutant = [...words];
    for (const [start, count, inserted] of edits) mutant.splice(start, count, inserted);
    return mutant.join('');
  });
}

function fuzz(text: string, read: (mutant: string) => void) {
  const outcomes = new Set<string>();
  const property = fc.property(mutants(text), (mutant) => {
    try {
      read(mutant);
      outcomes.add('accepted');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.diagnostics.some(({ severity, place }) => severity === 'error' && place)).toBe(true);
      outcomes.add('refused');
    }
  });
  fc.assert(property, { seed: 4, numRuns: RUNS });
  expect([...outcomes].sort()).toEqual(['accepted', 'refused']);
}

function isSound({ offsets, columns, values }: SparseRows, width: number, mayBeEmpty = false) {
  return [...offsets.subarray(1)].every((end, row) => {
    const sum = values.subarray(offsets[row], end).reduce((total, value) => total + value, 0);
    const inOrder = columns
      .subarray(offsets[row], end)
      .every((column, i, all) => column > (all[i - 1] ?? -1) && column < width);
    return inOrder && (Math.abs(sum - 1) < 1e-12 || (mayBeEmpty && end === offsets[row]));
  });
}

function expectSound({ initial, transitions, sensor, rewards, states, observations, observationRewards }: Pomdp) {
  expect([
    isSound(initial, states.length),
    isSound(transitions, states.length),
    isSound(sensor, observations.length, true),
  ]).toEqual([true, true, true]);
  expect([rewards, ...(observationRewards?.profiles ?? [])].every((amounts) => amounts.every(Number.isFinite))).toBe(
    true,
  );
}

function fits(policy: Policy, { actions }: Pomdp) {
  if (policy.kind === 'vectors') {
    return policy.vectors.every(
      ({ action, values }) => action in actions && policy.slotOfState.every((slot) => Number.isFinite(values[slot])),
    );
  }
  const { graph } = policy;
  return (
    graph.actions.every((action) => action in actions) &&
    graph.next.every((node) => node >= -1 && node < graph.nodes.length)
  );
}

test.each([
  'paper/tiger.pomdp',
  'probes/reset.pomdp',
  'probes/reward-matrix-zero.pomdp',
  'probes/start-include.pomdp',
  'probes/order-mixed.pomdpx',
  'formats/door.pomdpx',
])('a damaged %s gives a sound model or a diagnostic', (path) => {
  const name = path.split('/')[1];
  fuzz(fixture(path), (mutant) => {
    const files = folder({ [name]: mutant });
    const { observations } = readModelNames(at(name), files, CONTEXT);
    const { pomdp } = readModel(at(name), files, CONTEXT);
    expect(pomdp.observations).toEqual(observations);
    expectSound(pomdp);
  });
});

test.each([
  ['p.pg', fixture('paper/tiger.pg'), 'paper/tiger.pomdp'],
  ['p.pg2', '0 0 0 1\n1 2 - 0\n', 'paper/tiger.pomdp'],
  ['p.alpha', '0\n1.5 -2\n\n2\n3 4\n', 'paper/tiger.pomdp'],
  ['p.policy', fixture('valve/valve-zmdp.policy'), 'valve/valve.pomdp'],
  ['p.policy', fixture('formats/door.policy'), 'formats/door.pomdpx'],
])('a damaged %s gives a policy that fits or a diagnostic', (name, text, modelPath) => {
  const { pomdp } = fixtureModel(modelPath);
  fuzz(text, (mutant) => {
    const policy = readPolicy(at(name), pomdp, folder({ [name]: mutant, 'p.pg1': '0 0 0 0\n1 1 0 0' }), CONTEXT);
    expect(fits(policy, pomdp)).toBe(true);
  });
});
