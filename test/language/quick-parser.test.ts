import { AstUtils, createLangiumParser, CstUtils, isReference, type AstNode, type CstNode } from 'langium';
import { expect, test } from 'vitest';
import { createLeewayServices } from '../../src/language/services.js';
import type { LeewayLexer } from '../../src/language/syntax/lexer.js';
import { QuickParser } from '../../src/language/syntax/quick-parser.js';
import { readerOf } from './check.js';
import { mutate, SEEDS } from './mutations.js';
import { dice } from './random-expressions.js';
import { randomModel } from './random-models.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1000);

const { language } = createLeewayServices(readerOf({}));
const lexer = language.parser.Lexer as LeewayLexer;
const quick = new QuickParser(language, lexer.vocabulary);
const langium = createLangiumParser(language);

/** Every node of both trees, with all that links it to the others. */
function described(root: AstNode) {
  const nodes = AstUtils.streamAst(root).toArray();
  const syntax = CstUtils.streamCst(root.$cstNode!.root).toArray();
  const numbers = new Map<unknown, number>([...nodes, ...syntax].map((node, index) => [node, index]));
  const show = (value) =>
    Array.isArray(value)
      ? value.map(show)
      : isReference(value)
        ? [value.$refText, show(value.$refNode)]
        : numbers.has(value)
          ? `#${numbers.get(value)}`
          : value;
  const sourceOf = ({ grammarSource: source }: CstNode) =>
    source?.$type === 'Assignment'
      ? source.feature
      : source && language.workspace.AstNodeLocator.getAstNodePath(source);
  return [
    ...nodes.map((node) =>
      Object.entries(node)
        .flatMap(([key, value]) => (value === undefined ? [] : `${key} ${JSON.stringify(show(value))}`))
        .sort(),
    ),
    ...syntax.map((node) => [
      node.offset,
      node.end,
      node.hidden,
      show(node.container),
      show(node.astNode),
      sourceOf(node),
    ]),
  ].map((line) => line.join());
}

/** Whether the text is valid. */
function expectAgreement(text: string) {
  const tokens = lexer.tokenize(text);
  if (tokens.errors.length > 0) return false;
  const [ours, theirs] = [quick.parse(text, tokens), langium.parse(text)];
  expect(ours !== undefined, text).toBe(theirs.parserErrors.length === 0);
  if (ours) expect(described(ours), text).toEqual(described(theirs.value));
  return ours !== undefined;
}

const EVERY_LINE = `import "a\\"b"  pomdp P from "p"  controller D for P from "c" start 1 unexpected stay
controller E for P from "c" unexpected restart  controller F for P { start \`a b\` when v  def f() = [1,]  node start: go { } node m: go { a, b -> m, } }
pomdp Q { var v: {a, b,}  initial uniform { (v = a,), }  reward any, when: 1 }
@admissible(delta: 0.1, upper: .2, inputs: "x") robustness B of D { loss 5% value <= -1 sticky support open horizon 3
perturb a, b[0] with a = 1, floor = 2 ^ -x ^ 2 require delta >= 1e-3 } @admissible(delta: 1, inputs: "") robustness A of D { }`.replace(
  'any, when',
  'a, any',
);

test("valid text gives the trees that Langium's parser gives", () => {
  const random = [0, 1, 2, 3, 4].map(randomModel).map(({ model, controller }) => model + controller);
  for (const text of ['', '// nothing', EVERY_LINE, ...SEEDS, ...random])
    expect(expectAgreement(text), text).toBe(true);
  for (const text of [EVERY_LINE, ...SEEDS]) {
    expect(expectAgreement(`/**/${text.replace(/\/\/.*/g, '').replace(/ (?!b`)/g, ' /* a */ ')}// z`)).toBe(true);
  }
}, 60_000);

test("mutated text is taken only if Langium's parser takes it, and to the same trees", () => {
  const { pick } = dice(1);
  const words = [...lexer.vocabulary.keywords.keys()];
  const withKeyword = (text: string) => {
    const { 0: token, index } = pick([...text.matchAll(/\w+|\S/g)]);
    return `${text.slice(0, index)} ${pick(words)} ${pick([token, ''])}${text.slice(index + token.length)}`;
  };
  const mutants = Array.from({ length: ROUNDS }, (_, round) => {
    const text = pick([EVERY_LINE, ...SEEDS]);
    return round % 2 ? mutate(text, pick) : withKeyword(text);
  });
  const valid = mutants.filter(expectAgreement).length;
  expect(Math.min(valid, ROUNDS - valid)).toBeGreaterThan(ROUNDS / 10);
}, 600_000);

test('tokens know their lines and columns, whatever ends a line', () => {
  const { tokens, hidden, errors } = lexer.tokenize('a\r\n 𝛿1\r/* x\n */ 0..5 §§ ->\nformer for');
  expect(
    [...tokens, ...hidden].map((token) =>
      [token.image, token.tokenType.name, token.startLine, token.startColumn, token.endLine, token.endColumn].join(' '),
    ),
  ).toEqual([
    'a ID 1 1 1 1',
    '𝛿1 ID 2 2 2 4',
    '0 NUMBER 4 5 4 5',
    '.. .. 4 6 4 7',
    '5 NUMBER 4 8 4 8',
    '-> -> 4 13 4 14',
    'former ID 5 1 5 6',
    'for for 5 8 5 10',
    '/* x\n */ BLOCK_COMMENT 3 1 4 3',
  ]);
  expect(errors).toMatchObject([{ line: 4, column: 10, length: 2 }]);
});
