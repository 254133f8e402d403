import { readdirSync, readFileSync } from 'node:fs';
import type { AstNode } from 'langium';
import { expect, test } from 'vitest';
import { programOf } from '../../src/language/open-program.js';
import { createLeewayServices } from '../../src/language/services.js';
import { uriOf } from '../../src/language/syntax/places.js';
import { applyEdits, block, diagnose, EXAMPLE_FILES, fires, flat, MAIN, readerOf } from './check.js';
import { seededChoices } from './random-expressions.js';

const SYNTAX = 'syntax/unexpected';
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 60);

const documents = createLeewayServices(readerOf(EXAMPLE_FILES)).shared.workspace.LangiumDocuments;

function read(text: string) {
  documents.deleteDocument(uriOf(MAIN));
  const document = documents.createDocument(uriOf(MAIN), text);
  const partsOf = (node: AstNode): AstNode[] => Object.values(node).filter(Array.isArray).flat();
  const declarations = partsOf(document.parseResult.value);
  const rows = ({ $cstNode }: AstNode) => [$cstNode!.range.start.line, $cstNode!.range.end.line];
  return {
    program: programOf(document),
    parses: document.parseResult.parserErrors.length === 0,
    headings: declarations.map((node) => rows(node)[0]),
    lines: declarations.flatMap(partsOf).map(rows),
  };
}

test.each(readdirSync('examples').filter((name) => name.endsWith('.leeway')))(
  'a mistake in one line of %s spoils only that line',
  (name) => {
    const { pick } = seededChoices(name.length);
    const text = readFileSync(`examples/${name}`, 'utf8');
    const whole = read(text);
    let brokenCount = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const rows = text.split('\n');
      const [first, last] = pick(whole.lines);
      const row = pick(rows.map((_, index) => index).slice(first, last + 1));
      const code = rows[row].replace(/ *\/\/.*/, '');
      const match = pick([...code.matchAll(/[\w.]+|->|[<>=!]=|\S/g)]);
      if (!match) continue;
      const [before, token, after] = [code.slice(0, match.index), match[0], code.slice(match.index + match[0].length)];
      // At the start of a line, some tokens rather belong to the line before.
      const stray = pick(`§ ; : ) } " 1 word${before.trim() && ' % , ( { [ = -> when'}`.split(' '));
      rows[row] =
        before + pick([after, '', `${stray} ${after}`, `${token} ${stray} ${after}`, `${token} ${token} ${after}`]);
      const broken = rows.join('\n');
      const { program, parses, headings, lines } = read(broken);
      if (parses) continue;
      brokenCount++;
      const seen = `${rows[row]}\n${program.diagnostics.map(({ message }) => message).join('\n')}`;
      // A name that the mistake took out of its line is rightly unknown.
      const isGone = (message: string) => !new RegExp(`\\b${/'(\w+)'/.exec(message)![1]}\\b`).test(rows[row]);
      const [error, ...others] = program.diagnostics.filter(
        ({ code, message }) => code !== 'name/unknown' || !isGone(message),
      );
      expect.soft([error.code, others], seen).toEqual([SYNTAX, []]);
      // A brace left open on a body's last line takes the body's own.
      const { line } = error.place!.range!.start;
      expect.soft((line >= first && line <= last) || /never closed/.test(error.message), seen).toBe(true);
      expect.soft(headings, seen).toEqual(whole.headings);
      expect.soft(lines, seen).toEqual(expect.arrayContaining(whole.lines.filter(([start]) => start !== first)));
      expect([program.models, program.controllers, program.blocks]).toEqual([[], [], []]);
      for (const { edits } of error.fixes ?? []) expect.soft(read(applyEdits(broken, edits)).parses, seen).toBe(true);
    }
    expect(brokenCount).toBeGreaterThan(ROUNDS / 2);
  },
  600_000,
);

test('the other lines are still checked', async () => {
  const lines = [
    'transition open when left && right -> stay',
    'reward open: 50%',
    'observe open -> { near: 0.5, fr: rest }',
  ];
  const codes = async (text: string) => (await diagnose(text)).map(({ code }) => code);
  expect(await codes(flat(lines.join('\n  ')))).toEqual([SYNTAX, SYNTAX, 'name/unknown']);
  expect(await codes(flat('reward open:\n  observe open -> { near: 0.5 }'))).toEqual([SYNTAX, 'distribution/sum']);
  expect(await codes(block('loss 5%%\n  horizon -1'))).toEqual([SYNTAX, 'block/bad-setting']);
});

test('a missing closing brace is one error', async () => {
  await fires(SYNTAX, block('loss 1').replace('uniform\n}', '«uniform»'), { fixes: ['uniform\n}\ncontroller'] });
  await fires(SYNTAX, block('loss «1»').slice(0, -3), { says: 'never closed', fixes: ['loss 1\n}'] });
});

test('a broken heading leaves those that name it alone', async () => {
  await fires(SYNTAX, block('loss 1').replace('pomdp', '«model»'), { fixes: ['pomdp M'] });
  await fires(SYNTAX, block('loss 1').replace('C for', 'C «of»'), { fixes: ['C for M'] });
  await fires(SYNTAX, `@admissible(delta: «x»)\n${block('loss 1')}`);
  const others = { 'm.leeway': flat() };
  await fires(SYNTAX, block('loss 1', 'import «m.leeway»\n'), { others, fixes: ['import "m.leeway"'] });
});
