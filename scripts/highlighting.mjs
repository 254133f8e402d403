// Makes the TextMate grammar. Its words come from the Langium grammar, so a new keyword is coloured without a change here.
import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const TARGET = 'syntaxes/leeway.tmLanguage.json';
const NAME = '[\\p{L}_][\\p{L}\\p{N}\\p{M}_]*|`(?:[^`\\\\]|\\\\.)+`';

const scoped = (scope) => ({ name: `${scope}.leeway` });
const rule = (scope, match) => ({ ...scoped(scope), match });
const capturing = (match, ...scopes) => ({
  match,
  captures: Object.fromEntries(scopes.map((scope, index) => [index + 1, scoped(scope)])),
});
const anyOf = (texts) => texts.map((text) => text.replace(/[.*+^]/g, '\\$&')).join('|');

function patternsOf({ BODIES, KEYWORDS, OPERATORS, firstTokens, isWord, keywordsIn, tokensAfter }) {
  const lines = BODIES.flatMap((body) => body.lines);
  const left = new Set(KEYWORDS.filter(isWord));
  /** Each word goes to the first pattern that asks for it. */
  const take = (words) => anyOf(words.filter((word) => left.delete(word)));
  const wordsOf = (words) => `\\b(?:${take(words)})\\b`;
  const within = (...rules) => rules.flatMap(keywordsIn).filter((word) => !lines.includes(word));
  const followedOnlyBy = (test) =>
    [...left].filter((word) => tokensAfter(word).length > 0 && tokensAfter(word).every(test));

  const control = wordsOf(within('Branch', 'Loop', 'Index'));
  const operators = wordsOf([...OPERATORS, ...within('Operand').filter((word) => tokensAfter(word).length > 0)]);
  const constants = wordsOf(within('Operand', 'Entry', 'Stay', 'Uniform', 'Variable', 'Reward'));
  const heading = `(?:^\\s*|(?<=\\})\\s*)(${take(BODIES.map(({ keyword }) => keyword))})\\s+(${NAME})`;
  const owner = `(?:\\s+(for|${take(within('Block'))})\\s+(${NAME}))?`;
  // Most keywords also serve as names, so what follows them decides.
  const pairs = followedOnlyBy((next) => isWord(next) && next !== 'when').map((word) => {
    const choices = tokensAfter(word);
    take([word]);
    // 'from' also follows 'counts', which has no pair of its own.
    take(choices.filter((choice) => ![...left].some((other) => tokensAfter(other).includes(choice))));
    return capturing(
      `\\b(${word})\\s+(${anyOf(choices)})\\b`,
      'keyword.other',
      choices.length > 1 ? 'constant.language' : 'keyword.other',
    );
  });
  const beforeNumber = followedOnlyBy((next) => /^(NUMBER|-|[<>]=)$/.test(next));
  const functions = take(['Definition', 'Node'].flatMap(firstTokens));
  const declaring = ['Constant', 'Variable', 'ItemList'].flatMap(firstTokens);
  take(keywordsIn('Annotation'));
  const signs = KEYWORDS.filter((text) => /^([-+*/^<>=!]+|\.\.)$/.test(text)).sort((a, b) => b.length - a.length);
  return [
    rule('comment.line.double-slash', '//.*'),
    { ...scoped('comment.block'), begin: '/\\*', end: '\\*/' },
    rule('string.quoted.double', '"(?:[^"\\\\]|\\\\.)*"?'),
    rule('storage.type.annotation', `${anyOf(firstTokens('Annotation'))}\\b`),
    capturing(heading + owner, 'storage.type', 'entity.name.type', 'storage.type', 'entity.name.type'),
    capturing(`\\b(${functions})\\s+(?!when\\b)(${NAME})`, 'storage.type', 'entity.name.function'),
    ...pairs,
    rule('keyword.other', `${wordsOf(beforeNumber)}(?=(?:\\s*[<>]=\\s*|\\s+)-?[\\d.])`),
    rule('keyword.control', control),
    rule('keyword.operator.word', operators),
    rule('constant.language', constants),
    rule('storage.type', `${wordsOf(declaring)}(?!\\s*(?:[,:')}=]|->))`),
    rule('keyword.other', `${wordsOf([...left])}(?!\\s*(?:[,:')=]|->))`),
    rule('constant.numeric', '(?:\\b\\d+(?:\\.\\d+)?|(?<!\\.)\\.\\d+)(?:[eE][+-]?\\d+)?%?'),
    rule('support.function', `(?:${NAME})(?=\\()`),
    rule('variable.other', `(?:${NAME})'?`),
    rule('keyword.operator', anyOf(signs)),
  ];
}

export async function writeHighlighting() {
  const outfile = '.cache/grammar.mjs';
  await build({
    entryPoints: ['src/language/syntax/grammar.ts'],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
  });
  // Without the query, a watch would get the module that it first loaded.
  const patterns = patternsOf(await import(`${pathToFileURL(outfile).href}?${Date.now()}`));
  writeFileSync(TARGET, `${JSON.stringify({ name: 'Leeway', scopeName: 'source.leeway', patterns }, null, 2)}\n`);
}
