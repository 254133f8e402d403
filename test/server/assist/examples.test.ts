import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check, EXAMPLES } from './check.js';

const MANUAL = [...readFileSync('docs/language.md', 'utf8').matchAll(/```leeway\n([^]*?)```/g)].map(
  ([, text], index) => [`the manual's file ${index + 1}`, text],
);

test.each([...EXAMPLES, ...MANUAL])('each word of %s is offered when its line stops there', (_, text) => {
  const { at, type } = check(text);
  const lineOf = (offset) => text.slice(0, offset).split('\n').length;
  const isDeclaredOnItsLine = (offset) =>
    at(offset)
      .definition()?.[0]
      .startsWith(`main.leeway:${lineOf(offset)}:`);
  const words = [...text.matchAll(/\/\/.*|".*"|[a-z]\w*/gi)].filter(
    ({ 0: word, index }) => /^\w/.test(word) && !isDeclaredOnItsLine(index),
  );
  expect(words.length).toBeGreaterThan(50);
  const missed = words.filter(({ 0: word, index }) => {
    type(text.slice(0, index + 1) + text.slice(text.indexOf('\n', index)));
    return !at(index + 1)
      .labels()
      .some((label) => label.split(' ')[0] === word);
  });
  expect(missed.map(({ 0: word, index }) => `${word} on line ${lineOf(index)}`)).toEqual([]);
});
