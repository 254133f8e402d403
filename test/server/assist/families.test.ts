import { expect, test } from 'vitest';
import { check } from './check.js';

const TEXT = `pomdp M {
  var kind: {cat, dog}
  actions go[1..2]
  observations seen[{cat, dog}][1..3]
  initial uniform
  transition any -> stay
  observe any -> seen[{ kind: 0.9, cat: rest }][counts { 1: 5, 3: 2 }]
}
controller C for M {
  start tally[1]
  node tally[1..2]: go[tally] { seen[cat][k] -> if k > 1 then tally[tally + 1] else tally[1], else -> tally[1] }
  node tally[3]: go[1] -> tally[1]
}
`;
const at = (marked: string) => check(TEXT.replace(marked.replace('‸', ''), marked));

test.each(['node ‸tally[3]', 'go[‸tally]'])(
  'from %s, a rename reaches all the parts of a family and its index',
  (marked) => expect(at(marked).rename('count')).toEqual({ 'main.leeway': TEXT.replaceAll('tally', 'count') }),
);

test.each(['seen[‸cat][k]', 'kind: {‸cat'])('from %s, a rename keeps an index and a variable alike', (marked) =>
  expect(at(marked).rename('fox')).toEqual({ 'main.leeway': TEXT.replaceAll('cat', 'fox') }),
);

test('the hover of a family shows all its parts', () => {
  expect(at('start ‸tally').hover()).toMatch(/node tally\[1\.\.2\].*\nnode tally\[3\]/);
});

test('completion knows the first index, the names of an index, and the sides of an if', () => {
  const typed = (line: string) => check(TEXT.replace('  node tally[3]', `  ${line}\n  node tally[3]`)).labels();
  expect(typed('node n: go[1] { seen[‸').slice(0, 2)).toEqual(['cat', 'dog']);
  expect(typed('node n[0..1]: if ‸')[0]).toBe('n');
  expect(typed('node n[0..1]: if n == 0 then ‸')).toEqual(['go', 'if']);
  expect(typed('node n: go[1] -> if true then n else ‸')).toEqual(['n', 'tally', 'if']);
  expect(check(TEXT.replace('  initial', '  ‸\n  initial')).labels()).toEqual(
    expect.arrayContaining(['horizon', 'reach', 'transition go[1] -> stay']),
  );
});
