import { describe, expect, test } from 'vitest';
import { CASSANDRA, check, DOOR, POLICY } from './check.js';

const mark = (text, before) => text.replace(before, `‸${before}`);
const USER = `import "door.leeway"\n${POLICY}robustness R of Peek { loss 1 with p = 0.9 }\n`;
const IMPORTER =
  'pomdp T from "t.pomdp"\ncontroller C for T { start a node a: listen { `hear-right` -> a, else -> a } }';
const files = { 'door.leeway': DOOR, 't.pomdp': CASSANDRA, 'twin.leeway': DOOR };
const GRID = `pomdp Grid {
  const n = 2
  var a: {fine, coarse}
  var b: {fine, wet}
  actions check[n]
  observations o
  initial uniform
  def twice(k) = 2 * abs(k)
  transition check[i] when i < n -> (a' = coarse)
  transition any -> stay
  observe any -> o
  reward any when a == b or b == fine: twice(1)
}`;

test.each([
  [mark(USER, 'light'), ['door.leeway:6:light']],
  [USER.replace('light', 'light‸'), ['door.leeway:6:light']],
  [mark(USER, 'p = 0.9'), ['door.leeway:2:p']],
  [mark(USER, 'Peek {'), ['main.leeway:2:Peek']],
  [mark(USER, 'door.leeway'), ['door.leeway:1:']],
  [mark(IMPORTER, 't.pomdp'), ['t.pomdp:1:']],
  [mark(IMPORTER, 'hear-right'), ['t.pomdp:5:hear-right']],
  [mark(GRID, 'i < n'), ['main.leeway:9:i']],
  [mark(GRID, 'abs'), undefined],
  ['import "‸none.leeway"', undefined],
])('definition %#', (marked, expected) => {
  expect(check(marked, { files }).definition()).toEqual(expected);
});

test('references cross files, and leave out a namesake', () => {
  const { references } = check(mark(USER, 'light'), { files });
  expect(references()).toEqual(['door.leeway:6:light', 'door.leeway:9:light', 'main.leeway:4:light']);
  expect(references(false)).toEqual(['door.leeway:9:light', 'main.leeway:4:light']);
  expect(check(mark(IMPORTER, 'listen'), { files }).references()).toEqual(['t.pomdp:4:listen', 'main.leeway:2:listen']);
});

test('highlights tell writing from reading', () => {
  const [read, write] = [2, 3];
  expect(check(mark(GRID, 'a == b')).highlights()).toEqual([
    [3, write],
    [9, write],
    [12, read],
  ]);
});

describe('rename', () => {
  test.each([
    ['vary ‸p', /\bp\b/g],
    ['perturb look when ‸shut', /\bshut\b/g],
  ])('reaches the name in %s', (line, name) => {
    const user = USER.replace('with p = 0.9', line);
    expect(check(user, { files }).rename('other')).toEqual({
      'door.leeway': DOOR.replace(name, 'other'),
      'main.leeway': user.replace('‸', '').replace(name, 'other'),
    });
  });

  test('crosses files, and adds or drops backticks', () => {
    const renamed = (text) => text.replaceAll('light', '`a-\\`b`');
    expect(check(mark(USER, 'light'), { files }).rename('a-`b')).toEqual({
      'door.leeway': renamed(DOOR),
      'main.leeway': renamed(USER),
    });
    expect(check(mark(renamed(DOOR), 'a-')).rename('`light`')).toEqual({ 'main.leeway': DOOR });
    expect(check(mark(DOOR, 'p =')).rename('rest')['main.leeway']).toContain('{ light: `rest`, dark: rest }');
  });

  test('reaches the files that import this one', () => {
    const user = USER.replace('door', 'main');
    expect(check(mark(DOOR, 'p ='), { files: { 'user.leeway': user } }).rename('q')['user.leeway']).toContain(
      'with q = 0.9',
    );
  });

  test('keeps a shared value shared, and an index to its rule', () => {
    expect(check(mark(GRID, 'fine, wet')).rename('dry')).toEqual({ 'main.leeway': GRID.replaceAll('fine', 'dry') });
    expect(check(mark(GRID, 'i]')).rename('k')).toEqual({ 'main.leeway': GRID.replace('[i] when i', '[k] when k') });
  });

  test('allows a name that only another kind of thing has', () => {
    expect(check(DOOR + mark(POLICY, 'go')).rename('push')['main.leeway']).toContain('node push: push');
  });

  test.each([
    [mark(DOOR, 'open'), 'shut', /'shut' is already declared/],
    [mark(DOOR, 'open'), 'light', /could mean the state or the observation/],
    [mark(GRID, 'n = 2'), 'i', /change what 'i' means on line 9|be on line 9/],
    [mark(GRID, 'i]'), 'n', /change what 'i' means on line 9/],
    [mark(GRID, 'coarse'), 'wet', /change what 'wet' means on line 4/],
    [mark(GRID, 'twice'), 'abs', /line 8/],
    [mark(GRID.replace('2 * abs(k)', 'n * k'), 'k)'), 'n', /change what 'n' means on line 8/],
    [mark(GRID, 'abs'), 'size', /built-in/],
    [mark(IMPORTER, 'listen'), 'hark', /comes from t.pomdp/],
    [mark(DOOR, 'open'), ' ', /at least one character/],
    [mark(DOOR, 'states'), 'x', /no name here/],
    [mark(DOOR, 'open').replace('push when', 'push when when'), 'ajar', /Fix the error on line 11 of main.leeway/],
  ])('refuses, with the reason (%#)', (marked, name, reason) => {
    expect(() => check(marked, { files }).rename(name)).toThrow(reason);
  });

  test('refuses a clash, or a broken file, elsewhere', () => {
    const rename = (user) => () =>
      check(mark(DOOR, 'Door'), { files: { 'user.leeway': `import "main.leeway"\n${user}` } }).rename('Gate');
    expect(rename(DOOR.replace('Door', 'Gate'))).toThrow(/'Gate' is already declared.*line 2 of user.leeway/);
    expect(rename('controller C for Door { node }')).toThrow(/Fix the error on line 2 of user.leeway/);
  });

  test('is prepared with the whole name', () => {
    expect(check(DOOR.replace('shut', '`sh‸ ut`')).prepareRename()).toBe('`sh ut`');
    expect(check(mark(IMPORTER, 'listen'), { files }).prepareRename).toThrow(/comes from t.pomdp/);
  });
});

test('the outline outlives a mistake', () => {
  const names = (symbols) =>
    symbols.map(({ name, children }) => (children?.length ? { [name]: names(children) } : name));
  expect(names(check(`${DOOR.replace('= 0.85', '= (')}${POLICY}robustness R of Peek { loss 1 }`).outline())).toEqual([
    {
      Door: [
        'p',
        { states: ['open', 'shut'] },
        { actions: ['look', 'push'] },
        { observations: ['light', 'dark'] },
        'transition any',
        'observe any when open',
        'observe any',
        'reward push when open',
      ],
    },
    { Peek: ['peek', 'go'] },
    'R',
  ]);
});

test('bodies, brackets and runs of comments fold', () => {
  const text = '// a\n// b\npomdp M { // c\n  // d\n  initial {\n    a: 1\n  }\n  /* e\n  */\n}\nrobustness R of C { }';
  expect(check(text).folds()).toEqual([
    [5, 6],
    [3, 9],
    [1, 2],
    [8, 9],
  ]);
});

test('a name is coloured by what it stands for', () => {
  const text =
    'pomdp M { const floor = floor(1) states x actions x[2] observations x observe x[i] when x -> x reward any: unknown }';
  expect(check(text).colours()).toEqual([
    'M class declaration',
    'floor variable declaration readonly',
    'floor function defaultLibrary',
    'x enumMember declaration',
    'x method declaration',
    'x event declaration',
    'x method',
    'i parameter declaration',
    'x enumMember',
    'x event',
  ]);
});

test('formatting edits only what is out of place', () => {
  const { formatEdits, edited } = check(DOOR.replace('p = ', 'p=').replace('look, ', 'look,'));
  expect(formatEdits().map(({ newText }) => newText)).toEqual([' ', ' ', ' ']);
  expect(edited(formatEdits())).toBe(DOOR);
  expect(edited(formatEdits({ start: { line: 4, character: 0 }, end: { line: 5, character: 0 } }))).toBe(
    DOOR.replace('p = ', 'p='),
  );
  expect(check('pomdp  M {').formatEdits()).toEqual([]);
});
