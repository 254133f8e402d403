import { expect, test } from 'vitest';
import { block, controlled, diagnose, factored, fires, flat } from './check.js';

const SYNTAX = 'syntax/unexpected';
const UNKNOWN = 'name/unknown';
const node = (line: string, model = flat()) => controlled(`start m\n  node m: open -> m\n  ${line}`, model);
const withVariables = (line: string) => factored().replace('var x: 0..2', line);
const rated = flat('observations rated[1..3], grade1, grade2, grade3');

/** The code, the text with its marks, a piece of the message, and for each fix a piece of what it leaves. */
test.each<[string, string, string, ...string[]]>([
  [SYNTAX, withVariables('«states x: 0..20»'), 'declare variables', 'var x: 0..20\n'],
  [
    SYNTAX,
    withVariables('«states x in [0..2], ok: bool, c: {a, b}»'),
    "'var'",
    'var x: 0..2\n  var ok: bool\n  var c: {a, b}\n',
  ],
  [
    SYNTAX,
    withVariables('«var x: 0..max(1, 2), y[2]: bool»'),
    "its own 'var' line",
    'var x: 0..max(1, 2)\n  var y[2]: bool\n',
  ],
  [SYNTAX, flat('«loss» = 0.1\n  reward open: -loss'), 'name of a constant', 'const loss = 0.1'],
  [SYNTAX, flat('observations rated«: 1..5», other'), 'square brackets', 'rated[1..5], other'],
  [
    SYNTAX,
    flat('actions wait, «do nothing»\n  reward do nothing: 1 // do nothing'),
    'space',
    'reward do_nothing: 1 // do nothing',
  ],
  [SYNTAX, flat('actions wait, «sleep well»'), 'space', 'wait, sleep_well', 'wait, sleep, well'],
  [
    SYNTAX,
    flat('observations «not near»\n  observe open -> not near\n  reward open when not near: 1'),
    'space',
    '-> not_near\n  reward open when not near',
  ],
  [
    SYNTAX,
    factored("transition go -> (x' = { 0: 0.5, «rest: { 1: 0.5, 2: 0.5 }» })"),
    'inside another',
    '2: 0.5 }: rest })',
  ],
  [
    SYNTAX,
    factored("transition go -> (x' = { 0: 0.5, { 1: 0.5, 2: 0.5 } «}»)"),
    'needs a probability',
    '2: 0.5 }: rest })',
  ],
  [SYNTAX, factored("transition go -> (x' = { 0: «{» 1: 0.5, 2: 0.5 }, 1: { 2: 1 } })"), 'according to the state'],
  [SYNTAX, node('node n: open { near -> if true then m«,» else -> n }'), "needs an 'else'"],
  [UNKNOWN, node('node n[«t»]: open -> m'), "'[t in 0..2]'"],
  [SYNTAX, flat('«goal» = 4'), 'A line cannot start', 'const goal = 4'],
  [SYNTAX, block('«reward >=» 700'), "'value' line", 'value >= 700'],
  [SYNTAX, block('«cost <=» 700', flat('cost open: 1')), "'value' line", 'value <= 700'],
  [SYNTAX, block('«cost <=» Budget'), 'plain number'],
  [SYNTAX, block('«cost <= C»'), 'another controller', 'beats C'],
  [SYNTAX, block('«cost >=» C'), 'plain number'],
  [SYNTAX, block('loss 1\n  discount «95%»'), 'factor', 'discount 0.95\n'],
  [SYNTAX, block('loss 1\n  discount «25%»'), 'factor', 'discount 0.8\n', 'discount 0.25\n'],
  [
    SYNTAX,
    flat('«observe listen -> [[0.9, 0.1],\n    [0.2, 0.8]]»'),
    'rows seem to be left to right',
    'far: 0.1 }\n  observe listen when right -> { near: 0.2, far: 0.8 }\n',
  ],
  [SYNTAX, flat('«transition open -> [[1, 0, 0], [0, 1, 0], [0, 0, 1]]»'), 'probabilities from'],
  [SYNTAX, factored('«transition go -> np.array([[1, 0], [0, 1]])»'), 'cannot write a matrix'],
  [SYNTAX, flat('transition open -> «[0.3, 0.7]»'), 'seem to follow the order', '{ left: 0.3, right: 0.7 }'],
  [SYNTAX, factored('observe go -> { «1»: 0.3, 2: rest }'), 'brackets', '{ mark[1]: 0.3, mark[2]: rest }'],
  [SYNTAX, flat('observe open -> counts from "a.csv" «and» counts from "b.csv"'), 'two sensors'],
  [SYNTAX, flat('observe open -> «(counts from "a.csv", counts» from "b.csv")'), 'two sensors'],
  [
    SYNTAX,
    node('node n: open { «>= grade2» -> m, else -> n }', rated),
    'names of observations',
    '{ grade2, grade3 -> m',
  ],
  [
    SYNTAX,
    node('node n: open { «rated < 2» -> m, else -> n }', rated),
    'To compare',
    '{ rated[level] when level < 2 -> m',
  ],
  [
    SYNTAX,
    node('node n[t in 0..2]: open { near when t < 2 -> «n + 1», else -> 0 }'),
    'brackets',
    '-> n[t + 1], else -> n[0] }',
  ],
  [SYNTAX, node('node n: open «{ if near then m else n }»'), 'no braces', 'open -> if near then m else n\n'],
  [SYNTAX, node('«var tries: 0..3»'), "'node tries[0..2]: if"],
  [SYNTAX, node('«if» near then open else listen'), "inside a 'node' line"],
  [
    SYNTAX,
    controlled('«var n = 0»\n  if n > 2 then open else listen\n  if near then n = n + 1 else n = 0'),
    'family of nodes',
    '{\n  start n[0]\n  node n[0..2 + 1]: if n > 2 then open else listen -> if near then n[clamp(n + 1, 0, 2 + 1)] else n[0]\n}',
  ],
  [UNKNOWN, node('node n[0..1]: open { near -> «stay», else -> m }'), 'own name', 'near -> n[n]'],
  [UNKNOWN, block('loss 1\n  perturb «transitions»'), "'drift'", 'drift sensor, transitions', 'drift transitions'],
  [UNKNOWN, block('loss 1').replace('of C', 'of «M»'), 'This is the name of a model', 'robustness B of C'],
  [
    UNKNOWN,
    `${flat()}robustness B of «M» {\n  horizon 3\n  loss 1 }`,
    'in the model itself',
    '  horizon 3\n}\n// robustness B of M {\n//   horizon 3\n//   loss 1 }',
  ],
  [UNKNOWN, flat('const Z = [[1, 0], [0, 1]]\n  observe open -> «Z»'), 'Z[x][k]'],
  [
    'type/mismatch',
    flat('reward open: «[1, -2]»'),
    'one line for each state',
    'reward open when left: 1\n  reward open when right: -2\n',
  ],
  ['type/mismatch', node('node n: open -> if «rated» >= 2 then m else n', rated), 'rated[k] when k'],
  [
    'model/mixed',
    flat('reward open: 1  «cost» listen: 1 + 2  cost open: 3'),
    'negative reward',
    'reward listen: -(1 + 2)  reward open: -3',
  ],
])('%s, case %#', (code, text, says, ...fixes) => fires(code, text, { says, fixes }));

test('a second observe rule for the same step leads to one rule with two readings', async () => {
  const found = await diagnose(flat('observe open -> near\n  observe open -> far'));
  expect(found.find(({ code }) => code === 'model/hidden-rule')?.message).toContain('two sensors at one step');
});
