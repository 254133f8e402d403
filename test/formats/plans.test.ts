import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/engine/budget.js';
import { buildProduct } from '../../src/engine/product/build.js';
import { nameNodes } from '../../src/engine/solving/name-nodes.js';
import { writeLeewayController } from '../../src/formats/write/leeway-controller.js';
import { writeLeewayModel } from '../../src/formats/write/leeway-model.js';
import { planSentence } from '../../src/formats/write/plan-sentence.js';
import { NO_EDGE, type Controller } from '../../src/model/controller.js';
import { CERTAIN } from '../../src/model/uncertainty.js';
import { range, seededChoices } from '../language/random-expressions.js';
import { UNATTENDED } from '../unattended.js';
import { compileController } from './compile-back.js';
import { model } from './support.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);

/** Nothing can be learnt in it, so no belief tells nodes apart. */
const blank = (actions: string[], observations: string[]) => ({
  ...model(`discount: 0.5 values: reward states: 1 actions: ${actions.length} observations: ${observations.length}
    T: * identity O: * uniform R: 0 : * : * : * 1`).pomdp,
  name: 'M',
  actions,
  observations,
});

/** Each node is its action, and then its targets. */
const controllerOf = (...nodes: number[][]): Controller => ({
  name: 'C',
  nodes: nodes.map((_, node) => `n${node}`),
  actions: Int32Array.from(nodes, ([action]) => action),
  next: Int32Array.from(nodes.flatMap(([, ...targets]) => targets)),
  start: 0,
});

function named(controller: Controller, pomdp): Controller {
  const problem = { pomdp, controller, horizon: Infinity, discount: 0.5, uncertainty: CERTAIN };
  return nameNodes(controller, pomdp, buildProduct(problem, UNATTENDED), new Budget(UNATTENDED));
}

const textOf = (controller: Controller, pomdp) =>
  writeLeewayController(controller, pomdp, undefined, undefined, { stepName: 'step' }).text;

/** Chains of every kind, joined at random, with some edges then moved. */
function randomPlan(seed: number, width: number, longest: number): Controller {
  const { between, pick, chance, several } = seededChoices(seed);
  const lengths = several(1, 4, () => (chance(40) ? 1 : between(2, longest)));
  const firsts = lengths.map((_, at) => lengths.slice(0, at).reduce((sum, length) => sum + length, 0));
  const count = firsts.at(-1)! + lengths.at(-1)!;
  const anywhere = () => (chance(80) ? pick(firsts) : between(0, count - 1));
  const nodes = lengths.flatMap((length, at) => {
    const [action, first, exit, fixed] = [between(0, 2), firsts[at], firsts[at + 1] ?? anywhere(), anywhere()];
    const moves = range(1, width).map((each) => (each === 1 ? 'on' : pick(['on', 'back', 'stay', 'first', 'start'])));
    return range(first, first + length - 1).map((node) => {
      const on = node + 1 < first + length ? node + 1 : exit;
      const targets = { on, back: node > first ? node - 1 : fixed, stay: node, first, start: 0 };
      return [action, ...moves.map((move) => (chance(3) ? anywhere() : targets[move]))];
    });
  });
  return { ...controllerOf(...nodes), start: chance(70) ? 0 : between(0, count - 1) };
}

const RESERVE = controllerOf(
  ...range(0, 11).map((node) => [node < 10 ? 0 : 1, 0, node + 1]),
  [2, 0, 12], // It has stopped.
);
const PARK = blank(['manage', 'survey', 'stop'], ['seen', 'unseen']);
const LEAD = controllerOf([0, 1, 2], [0, 3, 0], [0, 0, 4], [0, 5, 1], [0, 2, 6], [1, 0, 0], [2, 0, 0]);
const DOORS = blank(['listen', 'right', 'left'], ['l', 'r']);

describe('families', () => {
  const byName = ({ nodes, actions, next, start }: Controller) => {
    const width = next.length / nodes.length;
    const targetsOf = (node) => Array.from(next.subarray(node * width, (node + 1) * width), (target) => nodes[target]);
    return { start: nodes[start], nodes: new Map(nodes.map((name, node) => [name, [actions[node], targetsOf(node)]])) };
  };
  async function expectRoundTrip(controller: Controller, pomdp) {
    const text = textOf(controller, pomdp);
    const back = await compileController(writeLeewayModel(pomdp).text + text);
    expect(new Set(controller.nodes).size).toBe(controller.nodes.length);
    expect(byName(back.controller), text).toEqual(byName(controller));
    return text;
  }

  test('steps are counted from 1, and a lead from 0', async () => {
    expect(await expectRoundTrip(named(RESERVE, PARK), PARK)).toContain(`
  start manage[1]
  node manage[step in 1..10]: manage {
    seen -> manage[1],
    unseen when step < 10 -> manage[step + 1],
    unseen -> survey[1]
  }
  node survey[step in 1..2]: survey { seen -> manage[1], unseen when step == 1 -> survey[2], unseen -> stop }
  node stop: stop`);
    expect(await expectRoundTrip(named(LEAD, DOORS), DOORS)).toContain(
      'start listen[0]\n  node listen[lead in -2..2]:',
    );
  });

  test('random plans compile back to the same controller, under names that are keywords or indices too', async () => {
    let folded = 0;
    for (const seed of range(1, 80 * ROUNDS)) {
      const pomdp = blank(['if', 'step', 'go on'], ['else', 'lead', 'step', 'a`b'].slice(0, 1 + (seed % 4)));
      const text = await expectRoundTrip(named(randomPlan(seed, pomdp.observations.length, 8), pomdp), pomdp);
      if (text.includes(' in ')) folded++;
    }
    expect(folded).toBeGreaterThan(40 * ROUNDS);
  });

  test('so does a family whose edges follow no rule, or are missing', async () => {
    for (const seed of range(1, 60 * ROUNDS)) {
      const { between, chance, several } = seededChoices(seed);
      const [count, low] = [between(1, 7), between(-3, 3)];
      const target = () => (chance(2) ? NO_EDGE : between(0, count - 1));
      const controller = controllerOf(...several(count, count, () => [Number(chance(5)), target(), target()]));
      await expectRoundTrip({ ...controller, nodes: range(low, low + count - 1).map((at) => `n[${at}]`) }, DOORS);
    }
  });

  test('a node is named for what was seen, where its belief says nothing', () => {
    const follower = controllerOf([0, 1, 2], [0, 3, 2], [0, 1, 4], [1, 0, 0], [2, 0, 0]);
    expect(named(follower, DOORS).nodes).toEqual([
      'listen_unsure',
      'listen_after_l',
      'listen_after_r',
      'right',
      'left',
    ]);
  });
});

/** Does what a sentence says, from its words alone: it gives an action, and is sent the observation. */
function* obey(sentence: string): Generator<string, never, string> {
  const namesIn = (text = '') => [...text.matchAll(/'(\w+)'/g)].map(([, name]) => name);
  const [opening, ...clauses] = sentence.split('; ');
  const restarts = namesIn(clauses.find((clause) => clause.startsWith('on ')));
  const stagesOf = (line: string) => line.split(', ').map((stage) => stage.replace(/^(then|always) /, ''));
  for (let stages = stagesOf(opening); ;) {
    const [stage, ...later] = stages;
    if (stage === 'start again') {
      stages = stagesOf(opening);
      continue;
    }
    const [names, numbers] = [namesIn(stage), (stage.match(/\b\d+\b/g) ?? []).map(Number)];
    const seen: string[] = [];
    const times = (name: string) => seen.filter((other) => other === name).length;
    const isOver = () => {
      if (stage.endsWith(' once')) return true;
      if (stage.includes(' for ')) return seen.length === numbers[0];
      if (stage.endsWith(' in a row')) return ` ${seen.join(' ')}`.endsWith(` ${names[0]}`.repeat(numbers[0]));
      if (stage.endsWith(' times')) return times(names[0]) === numbers[0];
      if (!stage.endsWith(' ahead')) return names.includes(seen.at(-1)!);
      return [numbers[0], -numbers.at(-1)!].includes(times(names[0]) - times(names[1]));
    };
    do seen.push(yield stage.split(' ')[0]);
    while (!restarts.includes(seen.at(-1)!) && !isOver());
    const branch = clauses.find((clause) => namesIn(clause.split(', ')[0]).includes(seen.at(-1)!));
    if (restarts.includes(seen.at(-1)!)) stages = ['start again'];
    else stages = later.length > 0 ? later : stagesOf(branch!).slice(1);
  }
}

describe('the sentence', () => {
  test.each([
    ["manage for 10 steps, survey for 2, then stop; on 'seen' start again", RESERVE, PARK],
    [
      "listen until 'l' or 'r' is 3 ahead; if 'l', right once, then start again; if 'r', left once, then start again",
      LEAD,
      DOORS,
    ],
    ['always listen', controllerOf([0, 0, 0]), DOORS],
    ["listen until 'r', left once, then start again", controllerOf([0, 0, 1], [2, 0, 0]), DOORS],
    ["listen until 'r' comes 2 times in a row, then left", controllerOf([0, 0, 1], [0, 0, 2], [2, 2, 2]), DOORS],
    [undefined, controllerOf([0, 1, 2], [1, 2, 0], [2, 0, 1]), DOORS],
  ])('%s', (sentence, controller, pomdp) => expect(planSentence(controller, pomdp)).toBe(sentence));

  test('is left out where a single edge breaks its rule', () => {
    expect(planSentence({ ...RESERVE, next: RESERVE.next.with(2 * 5, 3) }, PARK)).toBeUndefined();
  });

  test('keeps a name on its line, and apart from the words around it', () => {
    const pomdp = blank(['a, then b', 'x\ry'], ['\u001b[2J', 'o']);
    expect(planSentence(controllerOf([0, 1, 0], [1, 1, 1]), pomdp)).toBe(
      "'a, then b' until '\\u{1b}[2J', then 'x\\u{d}y'",
    );
  });

  test('acts as its controller does, on random plans with and without missing edges', () => {
    const said: string[] = [];
    for (const seed of range(1, 1500 * ROUNDS)) {
      const { pick, chance } = seededChoices(-seed);
      const pomdp = blank(['a', 'b', 'c'], ['x', 'y', 'z'].slice(0, 2 + (seed % 2)));
      const width = pomdp.observations.length;
      const { actions, start, next: whole, ...rest } = randomPlan(seed, width, 4);
      const next = whole.map((target) => (seed % 3 === 0 && chance(15) ? NO_EDGE : target));
      const sentence = planSentence({ ...rest, actions, start, next }, pomdp);
      if (sentence === undefined) continue;
      said.push(sentence);
      for (let run = 0; run < 20; run++) {
        const [reader, favourite] = [obey(sentence), run % width];
        const [done, told] = [[pomdp.actions[actions[start]]], [reader.next().value]];
        for (let node = start; done.length < 30;) {
          const observation = chance(50) ? favourite : pick(range(0, width - 1));
          node = next[node * width + observation];
          if (node === NO_EDGE) break;
          done.push(pomdp.actions[actions[node]]);
          told.push(reader.next(pomdp.observations[observation]).value);
        }
        expect(told.join(''), `seed ${seed}: ${sentence}`).toBe(done.join(''));
      }
    }
    for (const words of [' steps', ' in a row', ' times,', ' ahead', '; if ', '; on ', 'always '])
      expect(said.filter((sentence) => sentence.includes(words)).length, words).toBeGreaterThan(2);
  });
});
