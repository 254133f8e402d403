import { expect, test } from 'vitest';
import type { Pomdp } from '../../src/model/pomdp.js';
import { compile, open } from './check.js';
import { seededChoices, total } from './random-expressions.js';
import { NothingToChoose, randomModel } from './random-models.js';

const ROUNDS = Number(process.env.MEANING_ROUNDS ?? 120);
const FIRST_SEED = Number(process.env.MEANING_SEED ?? 0);

type Meaning = ReturnType<typeof randomModel>;

/** Figures by what they are for, such as "T x=0 | go | x=1". Absent ones are 0. */
class Figures extends Map<string, number> {
  add(figure: number, ...key: unknown[]) {
    this.set(key.join(' | '), (this.get(key.join(' | ')) ?? 0) + figure);
  }
}

/** The tables hold rewards averaged over the next state. So each next state gets an observation of its own, in two ways. */
const PAIRINGS = [0, 1];
const paired = (next: string, pairing: number, count: number) =>
  (total([...next].map((letter, at) => letter.charCodeAt(0) * (at + 1))) + pairing) % count;

function meant(meaning: Meaning) {
  const { actions, observations, nameOfState } = meaning;
  const figures = new Figures();
  const reached = new Map();
  const merged = (outcomes) => {
    const shares = new Figures();
    for (const [state, probability] of outcomes) {
      reached.set(nameOfState(state), state);
      shares.add(probability, nameOfState(state));
    }
    return shares;
  };
  for (const [name, probability] of merged(meaning.initial())) figures.add(probability, 'initial', name);
  const observed = new Set();
  for (const [name, state] of reached) {
    if (meaning.isTerminal(state)) figures.add(1, 'terminal', name);
    for (const action of meaning.isTerminal(state) ? [] : actions) {
      for (const [nextName, probability] of merged(meaning.transition(state, action))) {
        const next = reached.get(nextName);
        figures.add(probability, 'T', name, action, nextName);
        for (const pairing of PAIRINGS) {
          const observation = observations[paired(nextName, pairing, observations.length)];
          figures.add(probability * meaning.reward(state, action, next, observation), 'R', name, action, pairing);
        }
        if (meaning.isTerminal(next) || observed.has(`${action} ${nextName}`)) continue;
        observed.add(`${action} ${nextName}`);
        for (const [observation, share] of meaning.observe(next, action))
          figures.add(share, 'Z', nextName, action, observation);
      }
    }
  }
  return { figures, states: meaning.flatStates ?? [...reached.keys()].sort() };
}

function built(pomdp: Pomdp) {
  const { actions, observations, transitions, sensor, observationRewards } = pomdp;
  const states = Array.from({ length: pomdp.states.length }, (_, state) => pomdp.states.at(state)!);
  const figures = new Figures();
  const forEach = ({ offsets, columns, values }, row, visit) => {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) visit(columns[entry], values[entry], entry);
  };
  forEach(pomdp.initial, 0, (state, probability) => figures.add(probability, 'initial', states[state]));
  pomdp.rewards.forEach((reward, row) => {
    const [name, action] = [states[Math.floor(row / actions.length)], actions[row % actions.length]];
    forEach(sensor, row, (observation, share) => figures.add(share, 'Z', name, action, observations[observation]));
    for (const pairing of PAIRINGS) figures.add(reward, 'R', name, action, pairing);
    forEach(transitions, row, (next, probability, entry) => {
      figures.add(probability, 'T', name, action, states[next]);
      const profile = observationRewards?.profiles[observationRewards.profileOf[entry]];
      for (const pairing of profile ? PAIRINGS : []) {
        figures.add(
          probability * profile![paired(states[next], pairing, observations.length)],
          'R',
          name,
          action,
          pairing,
        );
      }
    });
  });
  pomdp.terminal?.forEach((flag, state) => figures.add(flag, 'terminal', states[state]));
  return { figures, states };
}

function differences(actual: Figures, expected: Figures) {
  return [...new Set([...actual.keys(), ...expected.keys()])]
    .map((key) => ({ key, actual: actual.get(key) ?? 0, expected: expected.get(key) ?? 0 }))
    .filter(
      ({ key, actual, expected }) =>
        !(Math.abs(actual - expected) <= 1e-10 * (Math.abs(expected) + (key[0] === 'R' ? 10 : 0))),
    );
}

test('random models and controllers compile to what a plain evaluator says they mean', async () => {
  let compared = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + ROUNDS; seed++) {
    const meaning = randomModel(seed);
    const text = meaning.model + meaning.controller;
    const context = `seed ${seed}, with ${JSON.stringify(meaning.overrides)}\n${text}`;
    const compiled = await compile(text, meaning.overrides).catch((error) => error);
    let expected;
    try {
      expected = meant(meaning);
    } catch (error) {
      if (!(error instanceof NothingToChoose)) throw error;
      expect(compiled.diagnostics?.[0].code, context).toBe('distribution/empty');
      continue;
    }
    expect(compiled.message, context).toBeUndefined();
    const { pomdp } = compiled;
    const { figures, states } = built(pomdp);
    expect(meaning.flatStates ? states : states.toSorted(), context).toEqual(expected.states);
    expect([pomdp.objective, pomdp.actions, pomdp.observations]).toEqual([
      meaning.objective,
      meaning.actions,
      meaning.observations,
    ]);
    expect(differences(figures, expected.figures).slice(0, 3), context).toEqual([]);

    const { nodes, actions, next, start } = compiled.controller().controller;
    const count = pomdp.observations.length;
    const table = nodes.map((name, node) => [
      name,
      {
        action: pomdp.actions[actions[node]],
        next: [...next.slice(node * count, (node + 1) * count)].map((target) => nodes[target]),
      },
    ]);
    expect([nodes[start], Object.fromEntries(table)], context).toEqual([meaning.start, meaning.nodes]);
    compared++;
  }
  expect(compared).toBeGreaterThan(ROUNDS * 0.7);
}, 600_000);

test("a block's inputs change with any token of its model or controller, in whichever file, and not with layout", async () => {
  const inputsOf = async (model: string, controller: string) => {
    const files = { 'c.leeway': `import "m.leeway" ${controller}`, 'm.leeway': model };
    return (await open('import "c.leeway" robustness B of C { loss 1% }', files)).blocks.at(0)?.inputs();
  };
  const OTHER = {
    '+': '-',
    '-': '+',
    '*': '+',
    '<': '<=',
    '==': '!=',
    and: 'or',
    or: 'and',
    "'": '',
    not: '',
    stay: 'uniform',
    min: 'max',
    reward: 'cost',
  };
  for (let seed = 0; seed < 12; seed++) {
    const { model, controller } = randomModel(seed);
    const { pick } = seededChoices(seed);
    const inputs = await inputsOf(model, controller);
    const relaid = (text: string) => text.replaceAll(' ', ' /* "a" */\t').replaceAll('\n', ' // b\r\n');
    expect(await inputsOf(relaid(model), relaid(controller))).toEqual(inputs);
    const changed = (text: string) => {
      const { 0: token, index } = pick([
        ...text.matchAll(/\b(\d+|and|or|not|stay|min|reward)\b|(?<= )([-+*<]|==)(?= )|'/g),
      ]);
      return text.slice(0, index) + (OTHER[token] ?? Number(token) + 1) + text.slice(index + token.length);
    };
    for (const files of [
      [changed(model), controller],
      [changed(model), controller],
      [model, changed(controller)],
    ]) {
      const other = await inputsOf(files[0], files[1]);
      expect(other?.tokens.length).toBeGreaterThan(100);
      expect(other).not.toEqual(inputs);
    }
  }
}, 60_000);
