import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { block, compile, diagnose, fires, flat, open, quiet, rowOf } from './check.js';

const SYNTAX = 'syntax/unexpected';

describe('syntax errors without a fix', () => {
  test.each([
    [flat('reward any«:»'), 'unfinished'],
    [flat('reward any: (1 + «)»'), 'Expected a value'],
    [flat('var x: «,»'), 'Expected a type'],
    [flat('«$»'), 'no meaning'],
    [flat('«\0»'), 'U+0000'],
    [`${flat()}«/* never closed»`, 'never closed'],
    ['import «"a»', 'not closed'],
    [flat('actions «`a\\`»'), 'not closed'],
    [flat('actions «``»'), 'empty'],
    [flat('«loss» 5'), "inside 'robustness"],
    [flat('observe open -> «[0.5, 0.3, 0.2]»'), 'must name its outcomes'],
    ['«hello» there you', "'pomdp', 'controller'"],
    [block('support «wide»'), "'open' or 'closed'"],
  ])('%#', (text, says) => fires(SYNTAX, text, { says }));

  test('a file with a syntax error lists no declarations', async () => {
    expect((await open(flat('reward any 1'))).models).toEqual([]);
  });
  test('an empty file is valid', () => quiet(''));
});

describe('names', () => {
  test('keywords serve as names', async () => {
    const { pomdp, controller } = await compile(`pomdp pomdp {
      const floor = 0.25  const value = floor(2.5)
      states start, in, reward  actions stay, rest, observe  observations node, loss
      initial start
      transition stay when start -> { in: floor, reward: rest }
      transition any -> stay
      observe observe -> node  observe any -> loss
      reward rest when reward: value
    }
    controller controller for pomdp { start start  node start: stay { node -> node, loss -> start }  node node: rest -> start }`);
    expect(rowOf(pomdp, 'start', 'stay').next).toEqual({ in: 0.25, reward: 0.75 });
    expect(rowOf(pomdp, 'reward', 'rest').reward).toBe(2);
    expect([...controller().controller.next]).toEqual([1, 0, 0, 0]);
  });

  test('Unicode, backticks and escapes', async () => {
    const { pomdp } = await compile(flat('actions écouter, 聞く, 𝛿, `a b`, `x\\`y\\\\`, `if`, `c:\\d`'));
    expect(pomdp.actions.slice(2)).toEqual(['écouter', '聞く', '𝛿', 'a b', 'x`y\\', 'if', 'c:\\d']);
  });

  test('a name that a keyword would win over needs backticks', async () => {
    await fires('syntax/reserved-name', flat('const «rest» = 0.5'), { fixes: ['`rest`'] });
    await fires('syntax/reserved-name', flat('states «stay»'), { fixes: ['`stay`'] });
    await fires('syntax/reserved-name', flat('actions a[2]  transition a[«uniform»] -> stay'), {
      fixes: ['`uniform`'],
    });
    await fires('syntax/reserved-name', flat('actions «any»'), { fixes: ['`any`'] });
    const { pomdp } = await compile(flat('states `stay`  transition open -> `stay`'));
    expect(rowOf(pomdp, 'left', 'open').next).toEqual({ stay: 1 });
  });
});

describe('depth', () => {
  const value = (text: string) => flat(`reward any: ${text}`);
  const chain = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => line(index)).join('\n');

  test.each([
    ['brackets', value('('.repeat(100_000))],
    ['terms', value(`1${' + 1'.repeat(100_000)}`)],
    ['signs', value(`${'-'.repeat(100_000)}1`)],
    ['powers', value(`1${' ^ 1'.repeat(100_000)}`)],
    ['conditions', value(`${'if left then 1 else '.repeat(100_000)}1`)],
    ['primed terms', value(`if left'${" or left'".repeat(100_000)} then 1 else 0`)],
    ['branches', flat(`transition open -> ${'if left then stay else '.repeat(100_000)}stay`)],
    ['constants', flat(`${chain(20_000, (index) => `const c${index} = c${index + 1}`)} const c20000 = 1`)],
    ['values', flat(`const c0 = 1 ${chain(60, (index) => `const c${index + 1} = [c${index}, c${index}]`)}`)],
  ])('too many %s are refused', async (_name, text) => {
    expect((await diagnose(text)).map(({ code }) => code)).toEqual(['limit/exceeded']);
  });

  test.each([
    [`${'('.repeat(195)}7${')'.repeat(195)}`, 7],
    [`${'abs('.repeat(100)}7${')'.repeat(100)}`, 7],
    [`1${' + 1'.repeat(950)}`, 951],
    [`${'if right then 1 else '.repeat(195)}7`, 7],
  ])('depth within the limit works: %#', async (text, expected) => {
    expect(rowOf((await compile(value(text))).pomdp, 'left', 'open').reward).toBe(expected);
  });

  test('with the limit raised, running out of stack is refused too', async () => {
    const text = value(`${'('.repeat(20_000)}7${')'.repeat(20_000)}`);
    const { diagnostics } = await open(text, {}, { ...DEFAULT_LIMITS, nesting: 1e6 });
    expect(diagnostics).toMatchObject([{ code: 'limit/exceeded', place: { range: { start: { line: 6 } } } }]);
  });

  test('many short lines do not add up', async () => {
    const { pomdp } = await compile(flat(chain(3000, () => 'reward open when not right: 2 - 1')));
    expect(rowOf(pomdp, 'left', 'open').reward).toBe(3000);
  });
});
