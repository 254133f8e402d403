import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import importX from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LANGIUM = ['langium', 'langium/*', 'chevrotain'];
const LSP = ['vscode', 'vscode-language*'];
const NODE = ['node:*'];
const FILES = ['node:fs', 'node:fs/*'];
const FLAG = /(^|[^\w!-])--([a-z]|$)/;
const FOR_COMMAND = 'CallExpression[callee.name="advice"] Property[key.name="command"] *';
const WORDING = 'CallExpression[callee.name=/^(advice|optionName|flagOf|wordingOf|joinWords)$/]';

/** What each layer may import from the project, and the packages that it must not know. */
const LAYERS = {
  'src/model': { knows: [], never: [...LANGIUM, ...LSP, ...NODE] },
  'src/checker': { knows: [], never: ['*'] },
  'src/engine': { knows: ['src/model'], never: [...LANGIUM, ...LSP, ...NODE] },
  'src/formats': { knows: ['src/model'], never: [...LANGIUM, ...LSP, ...FILES] },
  'src/language': { knows: ['src/model', 'src/formats'], never: [...LSP, ...FILES] },
  'src/analysis': {
    knows: ['src/model', 'src/checker', 'src/engine', 'src/formats', 'src/language'],
    never: [...LANGIUM, ...LSP],
  },
  'src/report': { knows: ['src/model'], never: [...LANGIUM, ...LSP, ...FILES] },
  'src/cli': { knows: ['src/model', 'src/analysis', 'src/report'], never: [...LANGIUM, ...LSP] },
  server: { knows: ['src/model', 'src/formats', 'src/language', 'src/analysis', 'src/report'], never: ['vscode'] },
  client: { knows: ['src/model', 'src/report', 'server/protocol.ts'], never: LANGIUM },
};

const layerRules = Object.entries(LAYERS).map(([layer, { knows, never }]) => ({
  files: [`${layer}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ group: never, message: `${layer} must not know this package.` }] },
    ],
    'import-x/no-restricted-paths': [
      'error',
      { zones: [{ target: layer, from: '.', except: [layer, 'node_modules', 'package.json', ...knows] }] },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', '.cache', 'src/language/generated'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['{src,server,client}/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  layerRules,
  {
    // Their messages reach the editor too. A rule's description is for the manual.
    files: ['src/{model,engine,formats,language,analysis}/**/*.ts', '{server,client}/**/*.ts'],
    ignores: ['**/rules.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(Literal[value=${FLAG}], TemplateElement[value.raw=${FLAG}]):not(${FOR_COMMAND})`,
          message: 'An editor has no flags. Use advice or optionName from src/model/audience.ts.',
        },
        {
          selector: `:matches(BinaryExpression, :not(TaggedTemplateExpression) > TemplateLiteral) > ${WORDING}`,
          message: "A plain string would lose the editor's words. Join them in a worded template.",
        },
      ],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
