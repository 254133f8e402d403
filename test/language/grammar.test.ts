import { expect, test } from 'vitest';
import { RESERVED_WORDS } from '../../src/formats/leeway-names.js';
import { BODIES, FILE, KEYWORDS, tokensAfter } from '../../src/language/syntax/grammar.js';

test('each body knows its keyword and its lines', () => {
  expect(FILE.lines).toEqual(['import', 'pomdp', 'controller', '@admissible', 'robustness']);
  expect(BODIES.map(({ keyword }) => keyword)).toEqual(['pomdp', 'controller', 'robustness']);
  expect(BODIES[1].lines).toEqual(['const', 'def', 'start', 'node']);
  expect(BODIES[2].lines).toEqual(expect.arrayContaining(['loss', 'nonsticky', 'timeout', 'require']));
});

test.each([
  ['support', ['open', 'closed']],
  ['transition', ['any', 'ID']],
  ['loss', ['-', 'NUMBER']],
  ['import', ['STRING']],
  ['sticky', []],
])('what follows %s', (keyword, tokens) => expect(tokensAfter(keyword)).toEqual(tokens));

test('the words that writers put in backticks are keywords', () => {
  expect(KEYWORDS).toEqual(expect.arrayContaining([...RESERVED_WORDS]));
});
