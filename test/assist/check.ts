import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { EmptyFileSystem, inject, TextDocument, URI } from 'langium';
import { createDefaultModule, createDefaultSharedModule } from 'langium/lsp';
import { createAssistModule } from '../../server/assist/index.js';
import {
  createLeewaySharedModule,
  LeewayGeneratedModule,
  LeewayGeneratedSharedModule,
  LeewayModule,
} from '../../src/language/services.js';
import { MISSING_FILE } from '../../src/language/rules.js';
import { refuse } from '../../src/model/diagnostic.js';

export const MAIN = '/models/main.leeway';

/**
 * Opens `marked` as main.leeway, with `files` beside it, and gives each feature's answer at the mark `‸`.
 * Places come back as "file:line:text".
 */
export function check(marked: string, { files = {}, snippets = false, nodeValues = [], sensitivities = [] } = {}) {
  const text = marked.replace('‸', '');
  const texts = { ...files, 'main.leeway': text };
  const nameOf = (uri) => relative('/models', URI.parse(uri).fsPath);
  const paths = Object.keys(texts).map((name) => `/models/${name}`);
  const reader = {
    readText: (file) => texts[relative('/models', file)] ?? refuse(MISSING_FILE, `There is no ${file}.`),
    list: (folder) =>
      [...new Set(paths.flatMap((path) => [path, dirname(path)]).filter((path) => dirname(path) === folder))].map(
        (path) => basename(path),
      ),
  };
  const shared = inject(
    createDefaultSharedModule(EmptyFileSystem),
    LeewayGeneratedSharedModule,
    createLeewaySharedModule(reader),
  );
  const assist = createAssistModule({ nodeValues: () => nodeValues, ruleSensitivities: () => sensitivities });
  const services = inject(createDefaultModule({ shared }), LeewayGeneratedModule, LeewayModule, assist);
  shared.ServiceRegistry.register(services);
  const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: snippets } } } };
  void shared.lsp.LanguageServer.initialize({ processId: null, rootUri: null, capabilities });
  for (const path of paths.filter((path) => path.endsWith('.leeway'))) shared.workspace.Sources.documentAt(path);

  const { lsp } = services;
  const document = shared.workspace.Sources.documentAt(MAIN);
  const source = (name) => TextDocument.create('', '', 0, texts[name]);
  const shown = (uri, range) => `${nameOf(uri)}:${range.start.line + 1}:${source(nameOf(uri)).getText(range)}`;
  const edited = (edits, name = 'main.leeway') => TextDocument.applyEdits(source(name), edits);
  const main = source('main.leeway');
  const at = (offset) => {
    const params = { position: main.positionAt(offset) };
    const completions = (context?) => lsp.CompletionProvider.getCompletion(document, { ...params, context });
    return {
      completions,
      labels: () => completions().items.map(({ label }) => label),
      accept: (label) => edited([completions().items.find((item) => item.label === label).textEdit]),
      hover: () => lsp.HoverProvider.getHoverContent(document, params)?.contents.value,
      definition: () =>
        lsp.DefinitionProvider.getDefinition(document, params)?.map((link) => shown(link.targetUri, link.targetRange)),
      references: (includeDeclaration = true) =>
        lsp.ReferencesProvider.findReferences(document, { ...params, context: { includeDeclaration } }).map(
          ({ uri, range }) => shown(uri, range),
        ),
      highlights: () =>
        lsp.DocumentHighlightProvider.getDocumentHighlight(document, params).map(({ range, kind }) => [
          range.start.line + 1,
          kind,
        ]),
      prepareRename: () => main.getText(lsp.RenameProvider.prepareRename(document, params)),
      rename: (newName) => {
        const { changes } = lsp.RenameProvider.rename(document, { ...params, newName });
        return Object.fromEntries(
          Object.entries(changes).map(([uri, edits]) => [nameOf(uri), edited(edits, nameOf(uri))]),
        );
      },
    };
  };
  const whole = { start: main.positionAt(0), end: main.positionAt(text.length) };
  return {
    ...at(marked.indexOf('‸')),
    at,
    /** Gives the editor newer text, which no build has seen yet. */
    type: (newer) =>
      shared.workspace.TextDocuments.set(TextDocument.create(document.uri.toString(), 'leeway', 2, newer)),
    edited,
    /** The text with each hint written in, as «label». */
    hinted: (range = whole) =>
      edited(
        lsp.InlayHintProvider.getInlayHints(document, { range }).map(({ position, label }) => ({
          range: { start: position, end: position },
          newText: `«${label}»`,
        })),
      ),
    outline: () => lsp.DocumentSymbolProvider.getSymbols(document),
    folds: () =>
      lsp.FoldingRangeProvider.getFoldingRanges(document).map(({ startLine, endLine }) => [startLine + 1, endLine + 1]),
    formatEdits: (range?) =>
      range ? lsp.Formatter.formatDocumentRange(document, { range }) : lsp.Formatter.formatDocument(document),
    colours: () => {
      const { legend } = lsp.SemanticTokenProvider.semanticTokensOptions;
      const { data } = lsp.SemanticTokenProvider.semanticHighlight(document);
      let [line, character] = [0, 0];
      return Array.from({ length: data.length / 5 }, (_, index) => {
        const [down, across, length, type, bits] = data.slice(5 * index, 5 * index + 5);
        [line, character] = [line + down, down > 0 ? across : character + across];
        const offset = main.offsetAt({ line, character });
        const modifiers = legend.tokenModifiers.filter((_, bit) => bits & (1 << bit));
        return [text.slice(offset, offset + length), legend.tokenTypes[type], ...modifiers].join(' ');
      });
    },
  };
}

export const DOOR = `pomdp Door {
  const p = 0.85
  discount 0.9
  states open, shut
  actions look, push
  observations light, dark
  initial uniform
  transition any -> stay
  observe any when open -> { light: p, dark: rest }
  observe any -> dark
  reward push when open: 1
}
`;

export const POLICY = `controller Peek for Door {
  start peek
  node peek: look { light -> go, dark -> peek }
  node go: push -> peek
}
`;

export const CASSANDRA = `discount: 0.9
values: reward
states: a b
actions: listen open-left
observations: hear-left hear-right
T: * identity
O: * uniform
R: * : * : * : * 1
`;

export const EXAMPLES = readdirSync('examples')
  .filter((name) => name.endsWith('.leeway'))
  .map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]);
