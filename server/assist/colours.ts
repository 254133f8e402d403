import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { builtinOf } from '../../src/language/names/builtins.js';
import { textOf } from '../../src/language/syntax/places.js';
import { declarationOf, kindOf, mentionsIn } from './mentions.js';

const TOKEN_TYPES = {
  Model: 'class',
  Controller: 'class',
  Block: 'class',
  Node: 'struct',
  Constant: 'variable',
  Variable: 'property',
  Definition: 'function',
  local: 'parameter',
  EnumValue: 'enumMember',
  states: 'enumMember',
  actions: 'method',
  observations: 'event',
};

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: [...new Set(Object.values(TOKEN_TYPES))],
  tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};

/** Colours each name by what it stands for, which its spelling does not tell. */
export function semanticTokens(file: SourceFile): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const mention of mentionsIn(file)) {
    const declaration = declarationOf(mention);
    if (!declaration) continue;
    const type = TOKEN_TYPES[kindOf(declaration)];
    const modifiers = [declaration === mention.node, declaration.$type === 'Constant', builtinOf(declaration)];
    const bits = modifiers.reduce((sum: number, isSet, bit) => (isSet ? sum + 2 ** bit : sum), 0);
    const { line, character } = textOf(file).positionAt(mention.offset);
    builder.push(line, character, mention.end - mention.offset, LEGEND.tokenTypes.indexOf(type), bits);
  }
  return { data: builder.build().data };
}
