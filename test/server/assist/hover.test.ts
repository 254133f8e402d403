import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FUNCTIONS, KEYWORDS } from '../../../server/assist/glossary.js';
import { BUILTINS } from '../../../src/language/names/builtins.js';
import * as grammar from '../../../src/language/syntax/grammar.js';
import { CASSANDRA, check, DOOR, MAIN, POLICY } from './check.js';

const mark = (text, before) => text.replace(before, `‸${before}`);
const place = (line, character) => ({ file: MAIN, range: { start: { line, character }, end: { line, character } } });
const PATROL = readFileSync('examples/patrol.leeway', 'utf8');
const harm = (block, objective = 'reward') => ({
  block,
  objective,
  rules: [{ place: place(8, 2), atZero: 12.34, atDelta: 15.01, rowCount: 1 }],
});

test('a constant shows its value, and a variable its range', () => {
  expect(check(mark(PATROL, 'centre - x')).hover()).toBe(
    '```leeway\nconst centre = floor(size / 2)\n```\n\nIts value is ` 15 `.',
  );
  expect(check(mark(PATROL, "x' =")).hover()).toContain('var x: 0..size - 1\n```\n\nFrom 0 to 29, both included.');
});

test('a distribution is shown with rest filled in', () => {
  expect(check(mark(DOOR, 'rest')).hover()).toContain('```text\nlight  0.85\ndark   0.15\n```');
  expect(check(mark(DOOR.replace('light: p', 'light: if open then p else 0'), 'rest')).hover()).toBe(
    KEYWORDS.get('rest'),
  );
});

test('a keyword shows its meaning, unless it serves as a name', () => {
  const text = 'pomdp M { const floor = 1 discount floor(0.5) } robustness R of C { floor 0.1 }';
  expect(check(mark(text, 'floor 0.1')).hover()).toBe(KEYWORDS.get('floor'));
  expect(check(mark(text, 'floor =')).hover()).toBe('```leeway\nconst floor = 1\n```');
  expect(check(mark(text, 'floor(')).hover()).toContain('Rounds down');
  expect(check('pomdp M { const a = true ‸and false }').hover()).toBe('True if both sides are true.');
  expect(check('robustness R of C { ‸horizon 3 }').hover()).toMatch(/^Count only this many steps/);
  expect(check('// ‸states').hover()).toBeUndefined();
});

test('every keyword of the grammar and every built-in function has a meaning', () => {
  expect(grammar.KEYWORDS.filter((word) => /[a-z]/.test(word) && !KEYWORDS.has(word))).toEqual([]);
  expect([...FUNCTIONS.keys()]).toEqual(Object.keys(BUILTINS));
});

test('a node shows its value, and a family those of its members', () => {
  const nodeValues = [
    { name: 'peek', place: place(14, 7), value: 2.34567, visits: 2 },
    { name: 'go', place: place(15, 7), value: 9, visits: 1 },
  ];
  expect(check(DOOR + mark(POLICY, 'peek'), { nodeValues }).hover()).toContain('**2.346**');
  expect(check(DOOR + mark(POLICY, 'peek')).hover()).not.toContain('value');
  const members = [1, 0].map((index) => ({ name: `go[${index}]`, place: place(15, 7), value: index, visits: 1 }));
  const family = DOOR + POLICY.replace('node go', 'node ‸go[i in 0..1]');
  expect(check(family, { nodeValues: members }).hover()).toContain('go[1]  1\ngo[0]  0');
});

test('an imported name says where it comes from', () => {
  const text = 'pomdp T from "t.pomdp" controller C for T { node a: ‸`open-left` -> a }';
  expect(check(text, { files: { 't.pomdp': CASSANDRA } }).hover()).toBe(
    '```leeway\naction `open-left`\n```\n\nFrom ` t.pomdp `.',
  );
});

test('only the observe rule responsible shows a sensitivity', () => {
  const sensitivities = [harm('Drift'), harm('Wear', 'cost')];
  const hover = check(mark(DOOR, 'observe any when'), { sensitivities }).hover();
  expect(hover).toContain('` Drift ` loses **12.3** per unit of δ at δ = 0, and **15** at the admissible δ.');
  expect(hover).toContain('` Wear ` adds a cost of **12.3**');
  expect(check(mark(DOOR, 'observe any ->'), { sensitivities }).hover()).toBe(KEYWORDS.get('observe'));
  expect(check(DOOR, { sensitivities }).hinted()).toBe(
    DOOR.replace('rest }', 'rest«= 0.15» }«loses 15 per δ in Drift»'),
  );
});

test('rest has a hint where it is one number, within the range asked for', () => {
  const text = DOOR.replace('uniform', '{ open: 1 / 3, shut: rest }').replace(
    'any -> dark',
    'any -> { dark: if open then 1 else 0, light: rest }',
  );
  expect(check(text).hinted().match(/«.*?»/g)).toEqual(['«= 0.666667»', '«= 0.15»']);
  const range = { start: { line: 8, character: 0 }, end: { line: 10, character: 0 } };
  expect(check(text).hinted(range).match(/«.*?»/g)).toEqual(['«= 0.15»']);
  expect(check(DOOR.replace('0.85', '1.5')).hinted()).not.toContain('«');
});

describe.each(['</script><b>=1+1', '``` [x](command:y) `'])('the name %s', (name) => {
  /** What CommonMark leaves outside fenced blocks and code spans. */
  const prose = (markdown) =>
    markdown.replace(/^(`{3,})\w*\n[^]*?\n\1`*$/gm, '').replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, '');

  test('stays code in every hover', () => {
    const written = `\`${name.replaceAll('`', '\\`')}\``;
    const text = (DOOR + POLICY).replace(/\b(open|light|go|Door|Peek)\b/g, () => written);
    const nodeValues = [{ name, place: place(15, 7), value: 1, visits: 1 }];
    const { at } = check(text, { sensitivities: [harm(name)], nodeValues });
    const hovers = [...new Set(Array.from(text, (_, offset) => at(offset).hover() ?? ''))];
    expect(hovers.filter((hover) => /script|command/.test(hover)).length).toBeGreaterThan(8);
    expect(hovers.map(prose).filter((hover) => /script|<b>|command|`/.test(hover))).toEqual([]);
  });
});

describe('a measured sensor shows its ranges', () => {
  const measured = (outcome) => DOOR.replace('{ light: p, dark: rest }', outcome);
  // With no miss in n samples, the upper end is 1 − (risk / 2)^(1 / n).
  const COUNTS = measured('‸counts { light: 40, dark: 0 }');

  test('of counts, at the confidence of its block', () => {
    expect(check(COUNTS).hinted()).toContain('{ light: 40«→ 0.9119..1», dark: 0 }');
    expect(check(COUNTS.replace('40, ', '40,\n')).hinted()).toContain(
      '40«→ 1 in 0.9119..1»,\ndark: 0«→ 0 in 0..0.0881» }',
    );
    expect(check(COUNTS).hover()).toMatch(/dark: 0 of 40 +0 in 0\.\.0\.0881\n[^]*95% confidence/);
    const surer = `${COUNTS}${POLICY}robustness R of Peek { loss 1 confidence 99% }`;
    expect(check(surer).hover()).toMatch(/0 in 0\.\.0\.1241\n[^]*99% confidence/);
  });

  test('of a file, whose rows share the risk', () => {
    const files = { 'm.csv': ',light,dark\nopen,40,0\nshut,0,40' };
    const { hover, hinted } = check(measured('counts from ‸"m.csv"'), { files });
    expect(hover()).toMatch(/shut → light: 0 of 40 +0 in 0\.\.0\.1038/);
    expect(hinted()).toContain('"m.csv"«80 samples»');
    expect(check(measured('counts from "‸"'), { files }).labels()).toEqual(['m.csv']);
  });

  test('of a file, with the way in which it is read', () => {
    const files = { 'm.csv': ',open,shut\nlight,40,10\ndark,0,30' };
    const at = (outcome) => check(measured(outcome), { files });
    expect(at('counts from ‸"m.csv"').hover()).toContain('read by columns: shut is seen as dark 30 of 40 times');
    expect(at('counts from "m.csv" by ‸columns').hover()).toContain('Each column of the table is one true state');
    expect(at('counts from "m.csv" ‸').labels()).toContain('by');
    expect(at('counts from "m.csv" by ‸').labels()).toEqual(['rows', 'columns']);
  });

  test('of rest', () => {
    expect(check(measured('{ light: p in 0.8..0.9, dark: rest }')).hinted()).toContain('rest«= 0.15 in 0.1..0.2»');
  });

  test.each(['counts { light: rest, dark: 0 }', 'counts { uniform: 1, dark: 0 }', 'counts from "none.csv"'])(
    'but not of %s',
    (outcome) => expect(check(measured(outcome)).hinted()).toBe(measured(outcome)),
  );
});
