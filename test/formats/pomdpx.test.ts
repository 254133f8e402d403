import { expect, test } from 'vitest';
import { readModelNames } from '../../src/formats/read-model.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { at, denseRow, expectRefusal, fixture, fixtureModel, folder, model, rewardOf } from './support.js';

const DOOR = fixture('formats/door.pomdpx');
const read = (text: string, context = UNATTENDED) => model(text, 'door.pomdpx', context);
const without = (text: string, tag: string) => text.replace(new RegExp(`<${tag}>.*</${tag}>`, 's'), '');

test('builds only the reachable states, in the order of the file', () => {
  const { pomdp } = read(DOOR);
  expect([0, 1, 2, 3].map((state) => pomdp.states.at(state))).toEqual([
    'hall_free',
    'hall_locked',
    'yard_locked',
    undefined,
  ]);
  expect(denseRow(pomdp.initial, 0, 3)).toEqual([0.75, 0.25, 0]);
  expect(pomdp.hidden).toEqual({ count: 3, ofState: Float64Array.of(1, 2, 2) });
});

test('a hidden variable follows the new value of a fully observed one', () => {
  const { transitions } = read(DOOR).pomdp;
  expect(denseRow(transitions, 0, 3)).toEqual([1, 0, 0]);
  expect(denseRow(transitions, 1, 3)).toEqual([0.2, 0, 0.8]);
});

test('an observation is the fully observed value and the reading', () => {
  const { pomdp, rowPlace } = read(DOOR);
  expect(pomdp.observations.join(' ')).toBe('hall_quiet hall_rattle cellar_quiet cellar_rattle yard_quiet yard_rattle');
  expect(pomdp.visible).toEqual({ names: ['hall', 'cellar', 'yard'], ofState: Int32Array.of(0, 0, 2) });
  expect(denseRow(pomdp.sensor, 0, 6)).toEqual([0.9, 0.1, 0, 0, 0, 0]);
  expect(denseRow(pomdp.sensor, 4, 6)).toEqual([0, 0, 0, 0, 0.3, 0.7]);
  expect([0, 1].map((row) => rowPlace('sensor', row)!.range!.start.line + 1)).toEqual([45, 44]);
  const names = readModelNames(at('door.pomdpx'), folder({ 'door.pomdpx': DOOR }), UNATTENDED);
  expect(names).toMatchObject({
    actions: ['knock', 'push'],
    observations: pomdp.observations,
    visible: pomdp.visible!.names,
  });
});

test('reward functions add up, over the action, the next state and the reading', () => {
  const { pomdp } = read(DOOR);
  expect([rewardOf(pomdp, 0, 0, 0), rewardOf(pomdp, 0, 0, 1)]).toEqual([-1, -5]);
  expect(pomdp.rewards[1]).toBe(-2 + 0.8 * 10);
  expect([rewardOf(pomdp, 4, 2, 4), rewardOf(pomdp, 4, 2, 5)]).toEqual([9, 5]);
});

test('fully observed and hidden variables are numbered apart, the first declared the most significant', () => {
  // The probe's reward is 50u + 5v + w/2, and only v is observed.
  const { pomdp } = fixtureModel('probes/order-mixed.pomdpx');
  pomdp.rewards.forEach((reward, state) => {
    const hidden = pomdp.hidden!.ofState[state];
    expect(reward).toBe(50 * (hidden >> 1) + 5 * pomdp.visible!.ofState[state] + (hidden & 1) / 2);
  });
  expect(pomdp.rewards).toHaveLength(8);
});

test('with everything observed, the start belief and the sensor may be left out', () => {
  const { pomdp, diagnostics } = read(
    without(without(fixture('probes/order-all-observed.pomdpx'), 'ObsFunction'), 'InitialStateBelief'),
  );
  expect(pomdp.observations).toEqual(pomdp.visible!.names);
  expect(pomdp.hidden!.count).toBe(1);
  expect(denseRow(pomdp.initial, 0, 8)).toEqual(new Array(8).fill(1 / 8));
  expect(denseRow(pomdp.sensor, 5, 8)).toEqual([0, 0, 0, 0, 0, 1, 0, 0]);
  expect(diagnostics.map(({ code }) => code)).toEqual(['format/assumed', 'format/assumed']);
});

test('several action variables combine, under names that cannot clash', () => {
  const { pomdp } = read(
    DOOR.replace('<RewardVar', '<ActionVar vname="pace"><ValueEnum>slow very_fast</ValueEnum></ActionVar>$&'),
  );
  expect(pomdp.actions).toEqual(['knock slow', 'knock very_fast', 'push slow', 'push very_fast']);
  expect([...pomdp.rewards.subarray(0, 4)]).toEqual([-1, -1, 6, 6]);
});

test.each([
  ['type="TBL"', 'type="DD"', /^24 format\/unsupported: .*decision diagrams/],
  ['<pomdpx ', '<!DOCTYPE p [<!ENTITY a "aa">]><pomdpx ', /^3 format\/unsupported: .*a DOCTYPE/],
  ['0.5 </Discount>', '&half;</Discount>', /^15 format\/syntax: .*undefined entity/],
  ['</pomdpx>', '', /format\/syntax: .*unclosed tag/],
  ['0.9 0.1', '0.9 0.2', /^45 format\/distribution: .*'sound' when 'act' is 'knock', 'lock1' is 'free' sum to 1.1/],
  ['0.9 0.1', '0.9', /^45 format\/syntax: .*6 numbers, but this table has 5/],
  ['0.9 0.1', '0,9 0,1', /^45 format\/syntax: .*with a point/],
  ['0.9 0.1', '-0.1 1.1', /^45 format\/distribution: .*not -0.1/],
  ['<Instance>* * *', '<Instance>knock * *', /^43 format\/distribution: No probabilities .*'push'/],
  ['knock rattle', 'knock clang', /^12 format\/unknown-name: 'sound' has no value 'clang'/],
  ['knock rattle', 'knock', /^12 format\/syntax: .*needs 2 values/],
  ['act lock1', 'act lock0', /^43 format\/syntax: .*cannot depend on 'lock0'/],
  ['act lock0 room0', 'act lock1 room0', /^32 format\/syntax: .*form a cycle/],
  ['<Var>lock1', '<Var>lock1 room1', /^32 format\/unsupported: Leeway does not read a joint table/],
  ['"true"', '"yes"', /^18 format\/syntax: fullyObs/],
  ['fullyObs', 'fullyobs', /^18 format\/syntax: .*'fullyobs'/],
  [/ObsFunction/g, 'ObsFuntion', /^42 format\/syntax: '<ObsFuntion>'/],
  ['<ValueEnum>knock push</ValueEnum>', '<NumValues>4000000000</NumValues>', /^20 limit\/exceeded/],
  [' 0.5 ', '<a>'.repeat(1000), /^15 limit\/exceeded: The elements are nested/],
])('refuses %s changed to %.30s', (old, changed, pattern) =>
  expectRefusal(() => read(DOOR.replace(old, changed)), pattern),
);

test('stops at the limit on reachable states', () => {
  const context = { ...UNATTENDED, limits: { ...DEFAULT_LIMITS, states: 7 } };
  expectRefusal(() => read(fixture('probes/order-hidden.pomdpx'), context), /limit\/exceeded: .*too many states/);
});
