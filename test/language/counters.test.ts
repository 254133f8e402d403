import { describe, expect, test } from 'vitest';
import { check } from '../../src/analysis/tasks/check/check.js';
import { convert } from '../../src/analysis/tasks/convert/convert.js';
import { compile, controlled, fires, flat, MAIN, pathOf } from './check.js';

/** Each node as "action near far". */
async function graphOf(body: string, model = flat()) {
  const { pomdp, controller } = await compile(controlled(body, model));
  const { nodes, actions, next } = controller().controller;
  const edges = (node: number) => pomdp.observations.map((_, at) => nodes[next[node * pomdp.observations.length + at]]);
  return Object.fromEntries(
    nodes.map((name, node) => [name, [pomdp.actions[actions[node]], ...edges(node)].join(' ')]),
  );
}

test.each([
  'node count[0..2]: if count >= 2 then open else listen { near -> count[min(count + 1, 2)], far -> count[0] }',
  'node count[n in 0..2]: if n < 2 then listen else open -> if far then count[0] else if n < 2 then count[n + 1] else count[2]',
  'node count[0..1]: listen { near -> count[count + 1], else -> count[0] }\n node count[2]: open { else when observed near -> count[2], else -> count[0] }',
  'node count[2]: open -> count[if near then 2 else 0]\n node count[n in 0..1]: listen -> count[if near then n + 1 else 0]',
])('two in a row: %s', async (nodes) => {
  expect(await graphOf(`start count[0]\n ${nodes}`)).toEqual({
    'count[0]': 'listen count[1] count[0]',
    'count[1]': 'listen count[2] count[0]',
    'count[2]': 'open count[2] count[0]',
  });
});

test('the parts of a family may leave gaps, in any index', async () => {
  const body = `start at[0][1]
    node at[0][j in 1..2]: listen -> if j == 1 then at[0][2] else at[0][5]
    node at[0][5]: open -> at[9][-1]
    node at[9][-1]: open -> at[0][1]`;
  expect(await graphOf(body)).toMatchObject({
    'at[0][2]': 'listen at[0][5] at[0][5]',
    'at[0][5]': 'open at[9][-1] at[9][-1]',
  });
});

test('in a node, a name that a state and an observation share is the observation', async () => {
  const model = flat().replace('near, far', 'left, right');
  const body = 'start a\n node a: listen -> if left then a else b\n node b: open -> a';
  expect((await graphOf(body, model)).a).toBe('listen a b');
});

test.each<[string, string, string, ...string[]]>([
  [
    'name/duplicate',
    'node n[0..2]: open -> n[0]\n  node «n»[2]: open -> n[0]',
    "'n[2]' is already declared on line 13",
  ],
  ['name/duplicate', 'node n[0]: open -> n[0]\n  node «n»[1][1]: open -> n[0]', 'a different number of indices'],
  ['value/index-out-of-range', 'node n[0]: open -> n[«1»]\n  node n[2]: open -> n[0]', 'no line declares'],
  ['name/ambiguous', 'const n = 1\n  node n[0..1]: open -> n[«n»]', 'a name of its own'],
  [
    'type/not-readable',
    'node n[0..1]: if «near» then open else listen -> n[0]',
    'chooses its action before it observes',
  ],
  ['type/not-readable', 'node n[0..1]: open -> if «left» then n[1] else n[0]', 'cannot read the state'],
  [
    'value/index-out-of-range',
    'const k = 2\n  node n[t in 0..k]: listen -> n[«t + 1»]\n  node last: open -> n[0]',
    'which node follows the last member',
    '-> if t + 1 <= k then n[t + 1] else last',
    'n[min(t + 1, k)]',
  ],
  ['value/index-out-of-range', 'node n[0..2]: listen -> n[«n - 1»]', 'from 0 to 2', 'n[max(n - 1, 0)]'],
])('%s: %s', (code, nodes, says, ...fixes) => fires(code, controlled(`start n[0]\n  ${nodes}`), { says, fixes }));

test('a single index is not taken for a size', () =>
  fires('value/index-out-of-range', controlled('start n[«0»]\n  node n[3]: open -> n[3]'), { says: 'give a range' }));

describe('an edge whose target does not exist', () => {
  function requestOf(waiting: string, lines: string, more = '') {
    const text = `pomdp M {
      const slip = 0
      discount 0.95
      states good
      actions wait, inspect
      observations none, rated
      initial good
      transition any -> stay
      observe inspect -> rated
      observe wait -> ${waiting}
      cost inspect: 1
    }
    controller C for M {
      start year[1]
      node year[t in 1..3]: wait { none when t == 3 -> look, else -> year[t + 1]${more} }
      node look: inspect -> year[1]
    }
    robustness B of C { loss 5% ${lines} }`;
    return { file: MAIN, unsaved: { [MAIN]: text } };
  }

  async function errorsOf(...parts: Parameters<typeof requestOf>) {
    const { diagnostics } = await check(requestOf(...parts));
    return diagnostics.filter(({ severity }) => severity === 'error');
  }

  test('does no harm if its observation cannot occur', async () => expect(await errorsOf('none', '')).toEqual([]));

  test.each(['copy.leeway', 'copy.pg', 'copy.dot'])('is never dropped from %s without a word', async (name) => {
    const copy = (waiting: string) => convert({ ...requestOf(waiting, ''), out: pathOf(name) });
    expect((await copy('none')).warnings.map(({ message }) => message).join()).toContain("'year' has no index 4");
    await expect(copy('uniform')).rejects.toThrow("'year' has no index 4");
  });

  test.each([
    ['{ none: 0.9, rated: rest }', '', 'can occur:'],
    ['none', 'support open', 'can occur with open support'],
    ['counts { none: 40, rated: 0 }', '', "can occur within the sensor's ranges"],
    ['{ rated: slip, none: rest }', 'vary slip', 'can occur at other values'],
  ])('is an error under %s %s, and no later edge stands in for it', async (waiting, lines, cause) => {
    const errors = await errorsOf(waiting, lines, ', rated -> look');
    expect(errors.map(({ code }) => code)).toEqual(['value/index-out-of-range']);
    expect(errors[0].message).toContain("'year' has no index 4 at node year[3]");
    expect(errors[0].message).toContain(`taken for 'rated', which ${cause}`);
  });
});
