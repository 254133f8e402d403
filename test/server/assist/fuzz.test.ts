import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ResponseError } from 'vscode-languageserver';
import { CASSANDRA, check, DOOR, EXAMPLES } from './check.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 8);
const files = { 'door.leeway': DOOR, 't.pomdp': CASSANDRA };
const TEXTS = [
  ...EXAMPLES,
  [
    'imports',
    'import "door.leeway" pomdp T from "t.pomdp"\ncontroller C for T from "t.pg" start 1\n@admissible(delta: 1, inputs: "a") robustness R of C { with p = 1 }',
  ],
];
const INSERTIONS = [
  ...'{}[]()`"\',:=-^%\n',
  '',
  '',
  '/*',
  '//',
  '->',
  '..',
  '😀',
  '\0',
  ...'for in if else not when rest node var def pomdp controller import constructor __proto__'
    .split(' ')
    .map((word) => ` ${word} `),
];
const mutation = fc.tuple(
  fc.noBias(fc.nat()),
  fc.constantFrom(0, 0, 1, 2, 5, 30, 5000),
  fc.constantFrom(...INSERTIONS),
);

function expectWellNested(symbols) {
  const key = ({ line, character }) => line * 1e6 + character;
  for (const { name, range, selectionRange, children = [] } of symbols) {
    expect(name.trim()).not.toBe('');
    expect(key(range.start) <= key(selectionRange.start) && key(selectionRange.end) <= key(range.end)).toBe(true);
    expectWellNested(children);
  }
}

function unlessRefused(request) {
  try {
    request();
  } catch (error) {
    if (!(error instanceof ResponseError)) throw error;
  }
}

function askEverything(text, offsets) {
  const whole = check(text, { files, snippets: true });
  expectWellNested(whole.outline());
  expect(whole.folds().filter(([first, last]) => !(first < last))).toEqual([]);
  expect(whole.colours().filter((colour) => colour.includes('\n'))).toEqual([]);
  expect(whole.edited(whole.formatEdits()).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
  whole.hinted();
  for (const offset of offsets) {
    const here = whole.at(offset);
    expect(here.completions().items.filter(({ textEdit: { range } }) => range.start.line !== range.end.line)).toEqual(
      [],
    );
    for (const feature of ['hover', 'definition', 'references', 'highlights']) here[feature]();
    unlessRefused(here.prepareRename);
  }
  unlessRefused(() => whole.at(offsets[0]).rename('x'));
}

test.each(TEXTS)('every feature answers anywhere in mutations of %s', (_, original) => {
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
    let text = original;
    const sites = mutations.map(([seed, cut, insertion]) => {
      const site = seed % (text.length + 1);
      text = text.slice(0, site) + insertion + text.slice(site + cut);
      return site;
    });
    const near = sites.flatMap((site) => [0, -4, -1, 1, 2, 6].map((shift) => site + shift));
    askEverything(text, [...near, ...Array.from({ length: 25 }, (_, index) => Math.round((index * text.length) / 24))]);
  });
  fc.assert(property, { seed: 4, numRuns: RUNS, endOnFailure: true });
});

test.each([
  ['nothing', ''],
  ['open brackets', `pomdp M { const a = ${'('.repeat(100_000)}`],
  ['a long chain', `pomdp M { const a = ${'1 + '.repeat(900)}1 }`],
  ['a cycle of constants', DOOR.replace('0.85', 'p')],
  ['a huge loop', DOOR.replace('light: p', 'for i in 0..1000000000: light: 0')],
  ['a cycle of imports', 'import "main.leeway" controller C for C {}'],
])('every feature answers on %s', (_, text) => {
  askEverything(text, [20, 0, 21, 160, 200, text.length]);
});
