import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run } from '../../../src/analysis/tasks/run.js';
import { formatSource } from '../../../src/language/format/format.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { CASSANDRA, check, DOOR, MAIN, POLICY } from './check.js';

const OTHER = 'pomdp Other {\n  const q = 1\n  states s\n  actions wait\n  observations beep\n}\n';
const inDoor = (line) => DOOR.replace('  transition', `  ${line}\n  transition`) + OTHER;
const inController = (line) =>
  `${OTHER}${DOOR}controller C for Door {\n  const k = 1\n  ${line}\n  node last: push -> last\n}\n`;
const inBlock = (body) => `${OTHER}${DOOR}${POLICY}robustness R of Peek {\n  ${body}\n}\n`;
const inGrid = (line) => `pomdp Grid {
  const n = 3
  var x: 0..n
  var good[n]: bool
  var sand: {fine, coarse}
  actions go, check[n]
  observations seen[n]
  ${line}
  def near(a, b) = a < b
}`;
const GRID_VALUES = ['x', 'good', 'sand', 'n', 'near', 'fine', 'coarse'];

/** The labels of the user's own names. */
const names = (marked, options?) =>
  check(marked, options)
    .completions()
    .items.filter(({ documentation, kind }) => !documentation && kind !== 14 && kind !== 15)
    .map(({ label }) => label);
const keywords = (marked) =>
  check(marked)
    .completions()
    .items.filter(({ kind }) => kind === 14)
    .map(({ label }) => label);

describe('names fit their place, in text that does not parse', () => {
  test.each(
    [
      [inDoor('transition ‸'), ['look', 'push']],
      [inDoor('reward look, pu‸'), ['look', 'push']],
      [inDoor('transition look -> ‸'), ['open', 'shut']],
      [inDoor('transition look ->\n    ‸'), ['open', 'shut']],
      [inDoor('observe look -> { light: 0.5, ‸'), ['light', 'dark']],
      [inDoor('observe look -> {\n  ‸\n  }'), ['light', 'dark']],
      [inDoor('observe look -> if ‸'), ['open', 'shut', 'p']],
      [inDoor('observe look -> if open then light else ‸'), ['light', 'dark']],
      [inDoor('observe look -> { light: if open then 1 else ‸'), ['open', 'shut', 'p']],
      [inDoor('reward look when observed ‸'), ['light', 'dark']],
      [inDoor('const z = ‸'), ['p']],
      [inDoor('const ‸'), []],
      [inDoor('states a, ‸'), []],
      [inDoor('observe ( -> { {\n  transition ‸'), ['look', 'push']],
      [inDoor('observe look -> dark }\n  transition ‸'), ['look', 'push']],
      ['pomdp M { states start, cost actions floor reward ‸', ['floor']],
      [inGrid('transition go -> (‸'), ['x', 'good', 'sand']],
      [inGrid("transition go -> (x' = 1, ‸)"), ['x', 'good', 'sand']],
      [inGrid('observe check[i] when ‸'), ['i', ...GRID_VALUES]],
      [inGrid('observe go -> { for k in 0..2: seen[‸'), ['k', ...GRID_VALUES]],
      [inGrid('observe go -> { for k in 0..2: ‸'), ['seen']],
      [inGrid('observe go -> { for k in 0..2: seen[k]: 0.1, seen[‸'), GRID_VALUES],
      [inGrid('reward go: sum(for j in 0..2: ‸'), ['j', ...GRID_VALUES]],
      [inGrid('def f(u, v) = ‸'), ['u', 'v', 'x', 'good', 'sand', 'n', 'near', 'fine', 'coarse']],
      [inController('node a: ‸'), ['look', 'push']],
      [inController('node a: look { ‸'), ['light', 'dark']],
      [inController('node a: look { light -> ‸ }'), ['a', 'last']],
      [inController('node a: look { else -> ‸'), ['a', 'last']],
      [inController('node a[i in 0..2]: look { light when ‸'), ['i', 'k', 'p', 'light', 'dark']],
      [inController('start ‸'), ['last']],
      [inBlock('with ‸'), ['p']],
      [inBlock('with p = 1, ‸'), ['p']],
      [inBlock('perturb look, ‸'), ['look', 'push']],
      [inBlock('perturb look when ‸'), ['open', 'shut', 'p']],
      [inBlock('vary ‸'), ['p']],
      [inBlock('reach ‸\n  loss 5%'), ['open', 'shut', 'p']],
      [
        `${inGrid('')} controller C for Grid {} robustness R of C { avoid exists(for i in 0..2: good[‸`,
        ['i', ...GRID_VALUES],
      ],
      [inBlock('horizon ‸'), []],
      [`${DOOR}${OTHER}controller C for ‸`, ['Door', 'Other']],
      [`${DOOR}${POLICY}robustness R of ‸ {}`, ['Peek']],
      [inController('node a: look { light -> , dark -> ‸ }'), ['a', 'last']],
      [inDoor('observe look -> { light: 0.5 dark: ‸'), ['open', 'shut', 'p']],
      [inDoor('const = 1 + ‸'), ['p']],
      [inDoor('states , ajar initial ‸'), ['ajar', 'open', 'shut']],
      [inDoor('// transition ‸'), []],
      [inDoor('reward look: 1‸'), []],
    ].map(([marked, expected]) => [/.*\n?.*‸/.exec(marked)[0].split('\n').at(-1), marked, expected]),
  )('%s', (_, marked, expected) => {
    expect(names(marked)).toEqual(expected);
  });
});

test('observations without an edge come first', () => {
  const { items } = check(inController('node a: look { ‸, light -> a }')).completions();
  expect(items.toSorted((a, b) => a.sortText.localeCompare(b.sortText)).map(({ label }) => label)).toEqual([
    'dark',
    'else',
    'light',
  ]);
});

test('keywords fit their place', () => {
  expect(keywords(inDoor('observe look ‸'))).toEqual(['when']);
  expect(keywords(inDoor('transition look -> if open ‸'))).toEqual(['then', 'and', 'or']);
  expect(keywords(inDoor('observe look -> { light: ‸'))[0]).toBe('rest');
  expect(keywords(inDoor('observe look -> ‸'))).not.toContain('stay');
  expect(keywords(inBlock('support ‸'))).toEqual(['open', 'closed']);
  expect(keywords(`${DOOR}controller C for Door from "c.pg" unexpected ‸`)).toEqual(['stay', 'restart']);
});

test('a body is offered only the lines that it can still take', () => {
  const all = check(inBlock('‸')).labels();
  const taken = ['loss 10%', 'value >= 0', 'horizon 20', 'sticky', 'nonsticky'];
  expect(all).toEqual(
    expect.arrayContaining([...taken, 'reach', 'support open', 'with p = 1', 'require delta >= 0.01']),
  );
  const rest = all.filter((label) => !taken.includes(label));
  expect(check(inBlock('loss 5%\n  ‸\n  sticky horizon 3')).labels()).toEqual(rest);
  expect(check(inBlock('loss 5% nonsticky horizon 3 fl‸')).labels()).toEqual(rest);
  expect(keywords(inDoor('observe look ->\n  tr‸'))).toEqual([
    'const',
    'def',
    'states',
    'actions',
    'observations',
    'transition',
    'observe',
    'reward',
    'terminal',
    'horizon',
    'reach',
    'avoid',
    'until',
  ]);
});

test('a family is written with its indices, but bare in a pattern', () => {
  expect(check(inGrid('observe go -> se‸')).accept('seen')).toContain('-> seen[0]\n');
  expect(check(inGrid('observe ch‸')).accept('check')).toContain('observe check\n');
  expect(check(inGrid('transition go -> ‸')).accept('good')).toContain("-> (good[0]' = )\n");
});

describe('other files', () => {
  const files = {
    't.pomdp': CASSANDRA,
    't.pg': '',
    'door.leeway': DOOR,
    'via.leeway': 'import "door.leeway"',
    'sub/u.POMDP': '',
  };
  const imported = (node) => `pomdp T from "t.pomdp"\ncontroller C for T {\n  ${node}`;

  test.each([
    ['import ‸', ['door.leeway', 'via.leeway', 'sub/']],
    ['pomdp T from "‸"', ['t.pomdp', 'sub/']],
    ['pomdp T from "sub/‸', ['sub/u.POMDP']],
    ['controller C for T from "t‸"', ['t.pg', 'sub/']],
    [`${imported('}')} robustness R of C { reach not ‸ }`, ['a', 'b']],
    ['import "via.leeway"\ncontroller C for Door { node a: ‸', ['look', 'push']],
    ['import "none.leeway"\npomdp T from "none.pomdp"\ncontroller C for T { node a: ‸', []],
  ])('%s', (marked, expected) => {
    expect(names(marked, { files })).toEqual(expected);
  });

  test.each(['import ‸', 'import "do‸', 'import "do‸"', 'import "‸x.leeway"'])(
    '%s gets one pair of quotes',
    (marked) => {
      expect(check(marked, { files }).accept('door.leeway')).toBe('import "door.leeway"');
    },
  );

  test.each(['op‸', '`op‸', '`‸`', '`op‸en`'])('%s gets one pair of backticks', (word) => {
    expect(check(imported(`node a: ${word}`), { files }).accept('open-left')).toBe(imported('node a: `open-left`'));
  });

  test('a slash asks for paths only', () => {
    const onlyInQuotes = true;
    expect(check(inDoor('const z = 1 /‸')).completions(onlyInQuotes).items).toEqual([]);
    expect(check('pomdp T from "sub/‸"', { files }).completions(onlyInQuotes).items).toHaveLength(1);
  });

  test('a skeleton for an imported model runs', async () => {
    const text = check('pomdp T from "t.pomdp"\n‸', { files }).accept('controller for T');
    expect(text).toContain(
      'node first: listen { `hear-left` -> `after_hear-left`, `hear-right` -> `after_hear-right` }',
    );
    const unsaved = { [MAIN]: `${text} robustness R of Policy { loss 1 }`, '/models/t.pomdp': CASSANDRA };
    expect((await run({ file: MAIN, unsaved })).nominalValue).toBeCloseTo(1 / (1 - 0.9), 6);
  });
});

test('a file is offered for what it holds, whatever it is called', () => {
  const folder = mkdtempSync(join(tmpdir(), 'leeway-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const contents = {
    'notes.txt': 'To do',
    'policy.out': '<?xml version="1.0"?>\n<Policy version="0.1" type="value">',
    'tiger.policyx': '',
    'tiger.txt': `# A comment\n${CASSANDRA}`,
    vectors: '0\n1.5 2.5\n',
  };
  for (const [name, text] of Object.entries(contents)) writeFileSync(join(folder, name), text);
  const files = Object.fromEntries(Object.keys(contents).map((name) => [relative('/models', join(folder, name)), '']));
  const offered = (header) => names(`${header} from "${folder}/‸"`, { files }).map((path) => basename(path));
  expect(offered('pomdp T')).toEqual(['tiger.txt']);
  expect(offered('controller C for T')).toEqual(['policy.out', 'tiger.policyx', 'vectors']);
});

test('snippets mirror a name, and escape those of the user', () => {
  const model = 'pomdp `$M` { actions `a}$1\\\\` observations o }\n‸';
  expect(check(model, { snippets: true }).accept('controller for $M').split('\n').slice(1)).toEqual([
    'controller ${1:Policy} for `\\$M` {',
    '  start ${2:first}',
    '  node ${2:first}: ${3:`a\\}\\$1\\\\\\\\`} { o -> ${4:after_o} }',
    '  node ${4:after_o}: ${5:`a\\}\\$1\\\\\\\\`} -> ${2:first}',
    '}',
  ]);
  expect(
    check(model)
      .completions()
      .items.map(({ insertTextFormat }) => insertTextFormat),
  ).not.toContain(2);
});

test('a long list is narrowed by what is typed', () => {
  const states = Array.from({ length: 2000 }, (_, index) => `s${index}`).join(', ');
  const { isIncomplete, items } = check(`pomdp M { states ${states} initial s1999‸ }`).completions();
  expect([isIncomplete, items.map(({ label }) => label)]).toEqual([true, ['s1999']]);
});

test.each([false, true])('from an empty file to δ on completions alone (snippets: %s)', async (snippets) => {
  const accept = (marked, label) =>
    check(marked, { snippets })
      .accept(label)
      .replace(/\$\{\d+:([^}]*)\}/g, '$1');
  let text = accept('‸', 'pomdp');
  text = accept(`${text}\n\ncon‸`, 'controller for Machine');
  text = accept(`${text}\n\nrob‸\n`, 'robustness of Policy');
  text = accept(text.replace('10%', '10%\n  re‸'), 'require delta >= 0.01');
  expect(formatSource(MAIN, text, DEFAULT_LIMITS)).toBe(text);

  // The values at the first node, by hand, if a good machine reads fine with chance p and a worn one with chance q.
  const value = (p, q) => {
    let [good, worn] = [0, 0];
    for (let step = 0; step < 1000; step++) {
      const repair = -5 + 0.95 * good;
      [good, worn] = [
        0.95 * (p * (10 + 0.95 * (0.9 * good + 0.1 * worn)) + (1 - p) * repair),
        0.95 * (q * (-20 + 0.95 * worn) + (1 - q) * repair),
      ];
    }
    return good;
  };
  const { status, delta, nominalValue, requirement, warnings } = await run({ file: MAIN, unsaved: { [MAIN]: text } });
  expect([status, requirement.verdict, warnings]).toEqual(['certified', 'holds', []]);
  expect(nominalValue).toBeCloseTo(value(0.9, 0.2), 6);
  expect(value(0.9 - delta, 0.2 + delta)).toBeCloseTo(0.9 * nominalValue, 4);
});
