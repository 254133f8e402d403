import { expect, test } from 'vitest';
import { writeLeewayController } from '../../src/formats/write/leeway-controller.js';
import { writeLeewayModel } from '../../src/formats/write/leeway-model.js';
import { NO_EDGE, type Controller } from '../../src/model/controller.js';
import type { Pomdp } from '../../src/model/pomdp.js';
import { compileController, compileModel } from './compile-back.js';
import { denseRow, evaluate, fixture, fixtureModel, model, rewardOf } from './support.js';

const TIGER = fixtureModel('paper/tiger.pomdp').pomdp;
const DOOR = fixtureModel('formats/door.pomdpx').pomdp;

/** Everything that a run can meet, by name. */
function behaviour(pomdp: Pomdp) {
  const [S, A, O] = [pomdp.states.length, pomdp.actions.length, pomdp.observations.length];
  const round = (value: number) => Number(value.toPrecision(13));
  const { name, actions, observations, discount, objective } = pomdp;
  const steps: Record<string, unknown> = {};
  const met = new Set(pomdp.initial.columns);
  for (const state of met) {
    for (let action = 0; action < A && !pomdp.terminal?.[state]; action++) {
      const row = state * A + action;
      denseRow(pomdp.transitions, row, S).forEach((probability, next) => {
        if (probability === 0) return;
        met.add(next);
        steps[[pomdp.states.at(state), actions[action], pomdp.states.at(next)].join(' | ')] = {
          probability: round(probability),
          sensor: pomdp.terminal?.[next] ? 'terminal' : denseRow(pomdp.sensor, next * A + action, O).map(round),
          rewards: observations.map((_, observation) => round(rewardOf(pomdp, row, next, observation))),
        };
      });
    }
  }
  return { name, actions, observations, discount, objective, initial: denseRow(pomdp.initial, 0, S).map(round), steps };
}

const expectRoundTrip = async (pomdp: Pomdp) =>
  expect(behaviour(await compileModel(writeLeewayModel(pomdp).text))).toEqual(behaviour(pomdp));

test.each([
  'paper/tiger.pomdp',
  'paper/cancer.pomdp',
  'paper/parts-1.pomdp',
  'paper/staged-tiger-7.pomdp',
  'traps/paid-on-reading.pomdp',
  'traps/tiny-rewards.pomdp',
  'probes/cost-two-actions.pomdp',
  'probes/no-discount.pomdp',
  'probes/digit-names.pomdp',
  'probes/start-exclude.pomdp',
  'formats/door.pomdpx',
])('%s compiles back to the same tables', (path) => expectRoundTrip(fixtureModel(path).pomdp));

test('rewards on the next state and the observation come back, also around a terminal state', async () => {
  const { pomdp } = model(`discount: 0.5 values: cost states: a b c actions: go observations: x y
    T: go uniform O: go uniform R: go : * : * : * 1 R: go : * : b : y 3 R: go : a : c 2 5`);
  await expectRoundTrip(pomdp);
  await expectRoundTrip({ ...pomdp, terminal: Uint8Array.of(0, 0, 1) });
  await expectRoundTrip({
    ...pomdp,
    rewards: new Float64Array(3),
    moveRewards: undefined,
    observationRewards: undefined,
  });
});

test.each([
  ['stay', 'uniform', 'any'],
  ['rest', 'else', 'observed'],
  ['transition', 'reward', 'terminal'],
  ['start', 'node', 'state'],
  ['a`b', 'c\\', 'x or y'],
  ['}', '// é', 'check[0]'],
])('the names %s, %s and %s survive', async (...names) => {
  const { pomdp: tables } = model(`discount: 0.5 values: reward states: 3 actions: 3 observations: 3
    T: * uniform T: 0 identity T: 1 : 0 0 1 0 T: 1 : 1 0.25 0 0.75 O: * identity O: 2 : 1 0.5 0.5 0
    R: 0 : 0 : * : * 1 R: 1 : 1 : 2 : 0 2 R: 2 : * : * : 1 3`);
  const pomdp = { ...tables, name: names[0], states: names, actions: names, observations: names };
  await expectRoundTrip(pomdp);
  const controller = {
    name: names[1],
    nodes: names,
    actions: Int32Array.of(0, 1, 2),
    next: Int32Array.of(0, 1, 2, 1, 1, 1, 2, 0, 0),
    start: 1,
  };
  const text = writeLeewayModel(pomdp).text + writeLeewayController(controller, pomdp).text;
  expect((await compileController(text)).controller).toEqual(controller);
});

test('a condition over many states does not nest too deeply', async () => {
  const odd = Array.from({ length: 500 }, (_, index) => `R: * : ${2 * index + 1} : * : * 1`).join('\n');
  const { pomdp } = model(
    `discount: 0.5 values: reward states: 1000 actions: 1 observations: 1 T: * identity O: * uniform ${odd}`,
  );
  expect((await compileModel(writeLeewayModel(pomdp).text)).rewards).toEqual(pomdp.rewards);
});

test('equal rows share a rule', () => {
  const { text, warnings } = writeLeewayModel({ ...TIGER, actions: ['listen', 'left', 'right'] });
  expect(text.match(/transition.*/g)).toEqual(['transition listen -> stay', 'transition left, right -> uniform']);
  expect(warnings).toEqual([]);
  expect(writeLeewayModel(DOOR).warnings).toMatchObject([{ code: 'convert/not-kept' }]);
});

const KNOCKER: Controller = {
  name: 'Knocker',
  nodes: ['all', 'most', 'some', 'none'],
  actions: Int32Array.of(0, 1, 0, 1),
  next: Int32Array.from(
    [[1, 1, 1, 1, 1, 1], [2, 0, 0, 0, 3, 0], [0, 0, NO_EDGE, 0, 0, 1], new Array(6).fill(NO_EDGE)].flat(),
  ),
  start: 0,
  startByVisible: Int32Array.of(0, 0, 2),
};

test('a controller for an imported model keeps its missing edges and its starts', async () => {
  const { text, warnings } = writeLeewayController(KNOCKER, DOOR, 'door.pomdpx');
  expect(text.match(/else.*/g)).toEqual(['else -> all }']);
  expect((await compileController(text, { 'door.pomdpx': fixture('formats/door.pomdpx') })).controller).toEqual(
    KNOCKER,
  );
  expect(warnings).toEqual([]);
  expect(writeLeewayController(KNOCKER, DOOR).warnings).toMatchObject([{ code: 'convert/not-kept' }]);
});

test('a controller for a model in the language refers to the members of its families', async () => {
  const source = `pomdp M { discount 0.5 states s actions pull[2] observations light[2] initial s
    transition any -> stay observe any -> uniform reward pull[1]: 4 }`;
  const controller = {
    name: 'C',
    nodes: ['n0', 'n1'],
    actions: Int32Array.of(1, 0),
    next: Int32Array.of(0, 1, 1, 1),
    start: 0,
  };
  const { text } = writeLeewayController(controller, await compileModel(source), 'm.leeway');
  const back = await compileController(text, { 'm.leeway': source });
  expect(back.controller).toEqual(controller);
  // V = 4 + 0.5 * 0.5 * V
  expect(evaluate(back.pomdp, back.controller)).toBeCloseTo(16 / 3, 12);
});
