import { readFileSync } from 'node:fs';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { describe, expect, test } from 'vitest';

await oniguruma.loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => JSON.parse(readFileSync(`syntaxes/${scope.split('.')[1]}.tmLanguage.json`, 'utf8')),
});

/** Each token of a line with its innermost scope, less the language's name. */
async function tokens(language, line) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  return grammar!
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex),
      scopes.at(-1)!.replace(`.${language}`, ''),
    ]);
}

describe('.leeway', () => {
  test.each([
    ['controller Lead for Tiger {', 'Tiger', 'entity.name.type'],
    ['controller Lead for Tiger {', 'for', 'storage.type'],
    ['node `tiger-left`: listen -> even', '`tiger-left`', 'entity.name.function'],
    ['observe `a // b` -> uniform', '`a // b`', 'variable.other'],
    ['const précision = 8.5e-1', 'précision', 'variable.other'],
    ['const précision = 8.5e-1', '8.5e-1', 'constant.numeric'],
    ['var x: 0..3', '..', 'keyword.operator'],
    ['var x: 0..3', '3', 'constant.numeric'],
    ['node wait1: wait -> wait2', 'wait2', 'variable.other'],
    ['observe any -> counts from "m.csv" by columns', 'from', 'keyword.other'],
    ['transition go -> probabilities from "m.csv"', 'from', 'keyword.other'],
    ['observe any -> counts from "m.csv" by columns', 'by', 'keyword.other'],
    ['observe any -> counts from "m.csv" by columns', 'columns', 'constant.language'],
    ['const rows = by + 1', 'by', 'variable.other'],
    ['loss 25%', '25%', 'constant.numeric'],
    ['floor 0.01', 'floor', 'keyword.other'],
    ['const centre = floor(size / 2)', 'floor', 'support.function'],
    ['states start, goal', 'start', 'variable.other'],
    ['start even', 'start', 'keyword.other'],
    ['value >= 15', 'value', 'keyword.other'],
    ['transition go -> { value: 1 }', 'value', 'variable.other'],
    ["reward any: x' - x", "x'", 'variable.other'],
    ['loss 1 // loss 2', '// loss 2', 'comment.line.double-slash'],
    ['import "a // b.leeway"', '"a // b.leeway"', 'string.quoted.double'],
    ['@admissible(delta: 0.1, inputs: "9f")', '@admissible', 'storage.type.annotation'],
  ])('in `%s`, %s is %s', async (line, text, scope) => {
    expect(await tokens('leeway', line)).toContainEqual([text, scope]);
  });

  test('every keyword of the language is known', () => {
    const known = new Set(
      readFileSync('syntaxes/leeway.tmLanguage.json', 'utf8').replaceAll('\\\\b', ' ').split(/\W+/),
    );
    const grammar = readFileSync('src/language/leeway.langium', 'utf8');
    const keywords = [...grammar.matchAll(/'([a-z]+)'/g)].map(([, keyword]) => keyword);
    expect(keywords).toContain('robustness');
    // These two are labels inside an annotation.
    expect(keywords.filter((keyword) => !known.has(keyword) && !['upper', 'inputs'].includes(keyword))).toEqual([]);
  });
});

describe('.pomdp', () => {
  test.each([
    ['discount: 0.95', 'discount', 'keyword.control'],
    ['start include: a b', 'start include', 'keyword.control'],
    ['T:listen', 'T', 'storage.type'],
    ['R: open-left : * : * : * -100', '-100', 'constant.numeric'],
    ['R: open-left : * : * : * -100', 'open-left', 'variable.other'],
    ['states: room-1 2nd', '2nd', 'variable.other'],
    ['identity # unchanged', 'identity', 'constant.language'],
    ['identity # unchanged', '# unchanged', 'comment.line.number-sign'],
  ])('in `%s`, %s is %s', async (line, text, scope) => {
    expect(await tokens('pomdp', line)).toContainEqual([text, scope]);
  });
});
