import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OpenFile } from '../../../src/analysis/files/open-file.js';
import { RANGES_HELD } from '../../../src/analysis/rules.js';
import { headerOf } from '../../../src/analysis/study/header.js';
import { select } from '../../../src/analysis/study/select.js';
import { Study } from '../../../src/analysis/study/study.js';
import { check } from '../../../src/analysis/tasks/check/check.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { buildProduct } from '../../../src/engine/product/build.js';
import { TERMINAL_REWARD } from '../../../src/language/rules.js';
import { withUnexpectedEdges } from '../../../src/model/controller.js';
import { attempt, InputError } from '../../../src/model/diagnostic.js';
import { rowIndex, stateName } from '../../../src/model/pomdp.js';
import { FIXTURES } from '../../cli/support.js';
import { guessing } from '../../guessing.js';
import { seededChoices, range } from '../../language/random-expressions.js';

const ROUNDS = Number(process.env.ON_DEMAND_ROUNDS ?? 60);
const file = join(FIXTURES, 'unsaved.leeway');
const asText = (text: string, more = {}) => ({ file, unsaved: { [file]: text }, ...more });

/** Sparse rules, so that a controller misses much of the model, and each way to widen a row leads somewhere new. */
function randomStudy(seed: number): string {
  const { between, pick, chance, several, oneOf } = seededChoices(seed);
  const isFlat = chance(25);
  const [actions, readings] = [range(0, 3).map((index) => `act[${index}]`), ['low', 'mid', 'high']];
  const condition = () =>
    isFlat ? `cell[${between(0, 7)}]` : pick([`x == ${between(0, 5)}`, `y == ${between(0, 3)}`, `x > y + 1`]);
  const move = () =>
    isFlat
      ? `cell[${between(0, 7)}]`
      : pick([`(x' = mod(x + ${between(1, 3)}, 6))`, `(y' = min(y + 1, 3))`, `(x' = y, y' = 0)`, 'stay']);
  const transition = () =>
    chance(55)
      ? move()
      : oneOf(
          () => `{ ${move()}: 0.7, ${move()}: rest }`,
          () => `{ ${move()}: 0 in 0..0.1, ${move()}: rest }`,
          () => `counts { ${move()}: 50, ${move()}: ${pick([0, 5])} }`,
        );
  const observation = () => {
    const first = between(0, 2);
    const [usual, other] = [readings[first], readings[(first + between(1, 2)) % 3]];
    return oneOf(
      () => usual,
      () => `{ ${usual}: 0.8, ${other}: rest }`,
      () => `{ ${other}: slip, ${usual}: rest }`,
      () => `{ ${other}: 0 in 0..0.1, ${usual}: rest }`,
      () => `counts { ${usual}: ${between(20, 90)}, ${other}: ${pick([0, 0, 5])} }`,
    );
  };
  const rules = (kind: string, outcome: () => string) =>
    actions.flatMap((action) => [
      ...several(0, 1, () => `${kind} ${action} when ${condition()} -> ${outcome()}`),
      `${kind} ${action} -> ${outcome()}`,
    ]);
  const node = (index: number) => {
    const edges = readings.filter(() => chance(97)).map((reading) => `${reading} -> n${between(0, 4)}`);
    return `node n${index}: ${pick(actions)} { ${edges.join(', ')} }`;
  };
  const lines = (...all: (string | false)[]) => all.filter(Boolean).join('\n');
  const isVaried = chance(20);
  return lines(
    'pomdp M {\nconst slip = 0\ndiscount 0.8\nactions act[4]\nobservations low, mid, high',
    isFlat ? 'states cell[8]\ninitial cell[0]' : 'var x: 0..5\nvar y: 0..3\ninitial uniform when x < 2 and y == 0',
    chance(40) && `terminal when ${condition()}`,
    ...rules('transition', transition),
    ...rules('observe', observation),
    ...several(2, 4, () => `reward ${pick(actions)} when ${condition()}: ${between(-5, 9)}`),
    chance(25) && `reward any when observed ${pick(readings)}: 1`,
    '}\ncontroller C for M {\nstart n0',
    ...range(0, 4).map(node),
    '}\nrobustness B of C {\nloss 1',
    chance(40) && `horizon ${between(1, 4)}`,
    chance(25) && `reach ${condition()}`,
    chance(25) && `avoid ${condition()}`,
    isVaried && 'vary slip',
    !isVaried && chance(40) && `drift ${pick(['transitions', 'sensor, transitions'])}`,
    !isVaried && chance(30) && 'support open',
    !isVaried && chance(30) && `perturb ${pick([...actions, 'act'])}${chance(50) ? ` when ${condition()}` : ''}`,
    '}\n',
  );
}

/** The pairs and junctions by name, as states are numbered in the order in which they are met. */
function verticesOf(problem, context): string[] {
  const { stateOf, nodeOf, pairCount } = buildProduct(problem, context);
  return [...stateOf]
    .map((state, vertex) => `${vertex < pairCount} ${stateName(problem.pomdp, state)} ${nodeOf[vertex]}`)
    .sort();
}

function answersOf(study: Study) {
  const { engine, problem, opened } = study;
  const opening = study.problemUnderOpenSupport(withUnexpectedEdges(problem.controller, 'stay'), opened);
  const { warnings, confidence, inputs } = headerOf(study);
  const { worstValue, witnessValue } = engine.worstValue(0.05, { tolerance: 1e-9 }).outcome;
  return {
    unpaid: warnings.filter(({ code }) => code === TERMINAL_REWARD.code),
    ofCounts: [confidence, warnings.some(({ code }) => code === RANGES_HELD.code)],
    values: [engine.nominalValue, worstValue, witnessValue ?? worstValue],
    exact: {
      vertices: verticesOf(problem, opened),
      opened: verticesOf({ ...opening, support: 'open' }, opened),
      warnings: warnings
        .map(({ code }) => code)
        .filter((code) => code !== TERMINAL_REWARD.code && code !== RANGES_HELD.code),
      inputs,
    },
  };
}

test('a model built on demand answers as the whole model does', { timeout: 600_000 }, async () => {
  const seen = { answered: 0, smaller: 0 };
  for (const seed of range(1, ROUNDS)) {
    const text = randomStudy(seed);
    const opened = await OpenFile.open(asText(text), {});
    opened.requireSound();
    const [whole, part] = [undefined, { wholeUpTo: 0 }].map((onDemand) => {
      const study = new Study(opened, { file }, select(opened.program, { file }), onDemand);
      return { model: study.model, answers: attempt(() => answersOf(study)) };
    });
    expect([whole.model.isPartial, part.model.isPartial]).toEqual([false, true]);
    if (whole.answers instanceof InputError || part.answers instanceof InputError) {
      const codes = ({ answers }) => [...new Set(answers.diagnostics?.map(({ code }) => code))];
      expect(codes(part), text).toEqual(codes(whole));
      continue;
    }
    expect(part.answers.exact, text).toEqual(whole.answers.exact);
    // Only the whole model shows a reward in a terminal state that is not reached, or that no state reads the counts.
    expect(whole.answers.unpaid, text).toEqual(expect.arrayContaining(part.answers.unpaid));
    if (whole.model.measurements?.trials.length) expect(part.answers.ofCounts, text).toEqual(whole.answers.ofCounts);
    for (const [index, value] of whole.answers.values.entries())
      expect(part.answers.values[index], text).toBeCloseTo(value, 7);
    seen.answered++;
    if (part.model.pomdp.transitions.columns.length < whole.model.pomdp.transitions.columns.length) seen.smaller++;
  }
  expect(Math.min(seen.answered, seen.smaller)).toBeGreaterThan(ROUNDS / 2);
});

const messages = ({ warnings }) => warnings.map(({ message }) => message);

describe('what the controller never reaches', () => {
  test('is not built, however large', async () => {
    const study = await Study.open(asText(guessing(1e12)));
    const { pomdp } = study.problem;
    const row = rowIndex(pomdp, 0, pomdp.actions.indexOf('far'));
    expect([pomdp.states.length, pomdp.transitions.offsets[row + 1] - pomdp.transitions.offsets[row]]).toEqual([4, 0]);
    expect(study.admissibleDelta().outcome.delta).toBeCloseTo(0.2, 6);
  });

  test('is too much for check, which says what can still answer', async () => {
    const { diagnostics } = await check(asText(guessing(1e12), { limits: { states: 5000 } }));
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
      {
        code: 'limit/exceeded',
        message: expect.stringMatching(/whole model is too large to build\. 'leeway run' may still/),
      },
    ]);
  });

  test("does not keep the editor's check from the controller", async () => {
    const { diagnostics, models, controllers } = await check(asText(guessing(1e12), { wholeUpTo: 100 }));
    expect(diagnostics.filter(({ code }) => code === 'limit/exceeded')).toMatchObject([{ severity: 'info' }]);
    expect([models, controllers[0].nominalValue]).toEqual([[], expect.closeTo(0.9, 9)]);
  });

  test('may hold a fault, which is an error to check and a warning to run', async () => {
    const request = asText(guessing(9, { rules: "transition far when away == 9 -> (away' = away + 1)" }));
    const fault = (await check(request)).diagnostics.find(({ severity }) => severity === 'error');
    expect(fault?.message).toMatch(/sets 'away' to 10/);
    expect(await run(request)).toMatchObject({ delta: expect.closeTo(0.2, 6), warnings: [{ code: fault?.code }] });
  });

  test('still shares the risk of the counts', async () => {
    const rules = `observe look when heads -> counts { saw_heads: 900, saw_tails: 100 }
      observe far -> counts { saw_heads: 5, saw_tails: 5 }`;
    const [small, vast] = [await run(asText(guessing(3, { rules }))), await run(asText(guessing(1e12, { rules })))];
    const alone = await run(asText(guessing(3, { rules: rules.split('\n')[0] })));
    expect(vast.delta).toBeCloseTo(small.delta, 6);
    expect(vast.delta).toBeLessThan(alone.delta - 1e-4);
  });

  test.each(['avoid away == 2  reach done', 'perturb look, far when away == 2'])(
    'makes no warning false: %s',
    async (block) => {
      expect(messages(await run(asText(guessing(3000, { block })))).join()).not.toMatch(/No state/);
    },
  );

  test('is left out of a warning where it is too large to search', async () => {
    const result = await run(asText(guessing(1e12, { block: 'avoid away == 2  reach done' })));
    expect(messages(result)).toContainEqual(expect.stringMatching(/^No state that a run of this controller can enter/));
  });
});

test('a fault that the controller reaches in a large model is an error', async () => {
  const text = guessing(1e12, { rules: "transition say_heads -> (away' = away - 1)" });
  await expect(run(asText(text))).rejects.toThrow(/sets 'away' to -1/);
});

test('exploring tells of its progress', async () => {
  const activities: string[] = [];
  await check(asText(guessing(15_000)), { onActivity: (text) => activities.push(text) });
  expect(activities).toContain('Exploring the model: 50,000 states so far…');
});
