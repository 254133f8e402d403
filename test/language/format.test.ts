import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatSource } from '../../src/language/format/format.js';
import { InputError } from '../../src/model/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';

const format = (text) => formatSource('/models/a.leeway', text, DEFAULT_LIMITS);
const lines = (...parts) => `${parts.join('\n')}\n`;
const EXAMPLES = readdirSync('examples')
  .filter((name) => name.endsWith('.leeway'))
  .map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]);

/** Tokens and comments, by a lexer that owes nothing to the one under test. */
const PIECE =
  /\/\/[^\r\n]*|\/\*[^]*?\*\/|"[^"]*"|`[^`]*`|\d*\.?\d+(?:e-?\d+)?|@?[\p{L}_][\p{L}\d_]*|->|\.\.|[<>=!]=|\S/gu;
const piecesOf = (text) => text.match(PIECE) ?? [];

describe('layout', () => {
  test.each([
    [
      'a line for each statement',
      'import "a" import "b" pomdp M{states a,b actions go}controller C for M from"c.pg"start 3 robustness R of C{loss 5 % sticky}',
      lines('import "a"', 'import "b"', '', 'pomdp M {', '  states a, b', '  actions go', '}', '') +
        lines('controller C for M from "c.pg" start 3', '', 'robustness R of C {', '  loss 5%', '  sticky', '}'),
    ],
    [
      'signs, calls, indices and lists',
      "pomdp M{const a=[ - 1,2-- 3,-( 4 ) ] def f ( i )=g ' ( i )-a [ i ] [ 0 ]*-2^ i or( true )}",
      lines('pomdp M {', '  const a = [-1, 2 - -3, -(4)]', "  def f(i) = g'(i) - a[i][0] * -2 ^ i or (true)", '}'),
    ],
    [
      'keywords as names',
      'pomdp M{const a=value -1+floor (2) discount -1 var v:{ a , b } var x:0 .. n-1 initial(x=0)}',
      lines('pomdp M {', '  const a = value - 1 + floor(2)', '  discount -1', '  var v: {a, b}') +
        lines('  var x: 0..n - 1', '  initial (x = 0)', '}'),
    ],
    [
      "the author's breaks within a statement",
      'pomdp M\n{\n\n\nstates a,\nb\n\n\n\nobserve go\nwhen a->{\nx:0.5,y:\nrest}initial{a:1\n}\n\n}',
      lines('pomdp M {', '  states a,', '    b', '', '  observe go', '    when a -> {', '      x: 0.5, y:') +
        lines('        rest', '    }', '  initial { a: 1 }', '}'),
    ],
    [
      'an annotation',
      '@admissible ( delta:0.1,inputs:"ab" ) robustness R of C {\n}',
      lines('@admissible(delta: 0.1, inputs: "ab")', 'robustness R of C {}'),
    ],
    [
      'comments',
      '\n// top\n\n\npomdp M {   // why\n/* a */ const x=1/* b */+2 // c\n      // last\n} // end\n// next\npomdp N {}// tail',
      lines('// top', '', 'pomdp M { // why', '  /* a */ const x = 1 /* b */ + 2 // c', '  // last', '} // end', '') +
        lines('// next', 'pomdp N {} // tail'),
    ],
    ['CRLF', 'pomdp M {\r\nstates a actions b}', 'pomdp M {\r\n  states a\r\n  actions b\r\n}\r\n'],
    ['an empty file', ' \n\n', ''],
    ['a lone comment', '  // note', '// note\n'],
  ])('%s', (_, before, after) => {
    expect(format(before)).toBe(after);
    expect(format(after)).toBe(after);
  });
});

test.each(EXAMPLES)('leaves %s as it is', (_, text) => {
  expect(format(text)).toBe(text);
});

test('refuses text that does not parse, with the place', () => {
  const attempt = () => format('pomdp M {\n  const = 1\n}');
  expect(attempt).toThrow(InputError);
  const place = expect.objectContaining({ range: expect.objectContaining({ start: { line: 1, character: 8 } }) });
  expect(attempt).toThrow(expect.objectContaining({ diagnostics: [expect.objectContaining({ place })] }));
  expect(() => format(`pomdp M { const a = ${'('.repeat(100_000)} }`)).toThrow(/nested too deeply/);
});

describe.each(EXAMPLES)('%s laid out at random', (_, text) => {
  const choices = (...options) => fc.infiniteStream(fc.constantFrom(...options), { noHistory: true });

  test('comes back when only spaces differ', () => {
    const property = fc.property(choices(' ', '   ', '\t'), (spaces) => {
      const spaced = text.replace(PIECE, (piece) => spaces.next().value + piece);
      expect(format(spaced)).toBe(text);
    });
    fc.assert(property, { seed: 1, numRuns: 2, endOnFailure: true });
  });

  test('keeps its tokens, comments and line ends, and is then settled', () => {
    const gaps = choices(' ', ' ', ' ', '\t', '\n', '\n\n\n ', ' // c\n', '\n// d\n\n', ' /* e */', '\n/* f\n g */ ');
    const property = fc.property(gaps, fc.constantFrom('\n', '\r\n'), (gap, lineEnd) => {
      const scattered = piecesOf(text)
        .map((piece) => piece + (piece.startsWith('//') ? '\n' : '') + gap.next().value)
        .join('')
        .replaceAll('\n', lineEnd);
      const formatted = format(scattered);
      expect(piecesOf(formatted)).toEqual(piecesOf(scattered));
      expect(new Set(formatted.match(/\r\n|\r|\n/g))).toEqual(new Set([lineEnd]));
      expect(format(formatted)).toBe(formatted);
    });
    fc.assert(property, { seed: 2, numRuns: 6, endOnFailure: true });
  });
});

test('counts, ranges and the confidence are spaced', () => {
  const text =
    'pomdp M{observe a->counts{b:1,c:(2)}observe a->{b:0.5 in(p) .. 1,c:rest}observe a->counts  from"m.csv"by  rows}';
  expect(format(`${text}robustness R of C{confidence 95 % value>=99.9 %}`)).toBe(
    lines(
      'pomdp M {',
      '  observe a -> counts { b: 1, c: (2) }',
      '  observe a -> { b: 0.5 in (p)..1, c: rest }',
      '  observe a -> counts from "m.csv" by rows',
      '}',
      '',
      'robustness R of C {',
      '  confidence 95%',
      '  value >= 99.9%',
      '}',
    ),
  );
});
