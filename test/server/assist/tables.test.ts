import { expect, test } from 'vitest';
import { check, DOOR } from './check.js';

const files = {
  'log.csv': 'true state,predicted,site\nopen,light,a\nopen,light,a\nshut,dark,a\nopen,dark,3\nshut,dark,3\n',
  'p.md': '| | light | dark |\n|-|-|-|\n| open | 80% | 20% |\n| shut | 0 | 100% |\n',
};
const at = (outcome: string) => check(DOOR.replace('{ light: p, dark: rest }', outcome), { files });

test('completion offers the tables, their columns and their groups', () => {
  expect(at('probabilities from "‸"').labels()).toEqual(['log.csv', 'p.md']);
  expect(at('counts from "log.csv" ‸').labels()).toEqual(expect.arrayContaining(['by', 'using', 'where']));
  for (const clause of ['using ‸', 'using "true state" -> ‸', 'where ‸', 'where site = 3 and ‸'])
    expect(at(`counts from "log.csv" ${clause}`).labels()).toEqual(['true state', 'predicted', 'site']);
  expect(at('counts from "log.csv" where site = ‸').labels()).toEqual(expect.arrayContaining(['a', '3', 'any', 'p']));
  expect(at('counts from "log.csv" where site = "‸"').labels()).toEqual(['a', '3']);
  expect(at('counts from "none.csv" where ‸').labels()).toEqual([]);
});

test('the hover and the hint of a log show the rows that are taken', () => {
  const { hover, hinted } = at('counts from ‸"log.csv" where site = "a"');
  expect(hover()).toContain("with the truth in 'true state' and the reading in 'predicted'");
  expect(hover()).toContain("open → dark where site is 'a': 0 of 2");
  expect(hinted()).toContain('where site = "a"«3 samples»');
});

test('the hover of probabilities shows how they are read, and no ranges', () => {
  const hover = at('probabilities from ‸"p.md"').hover();
  expect(hover).toContain("'p.md' is read by rows: open is seen as light with probability 0.8.");
  expect(hover).not.toContain('confidence');
});
