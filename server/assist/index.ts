import type { LangiumDocument, Module } from 'langium';
import type {
  CompletionProvider,
  Formatter,
  LangiumServices,
  PartialLangiumServices,
  SemanticTokenProvider,
} from 'langium/lsp';
import { CompletionTriggerKind, type SemanticTokens, type TextEdit } from 'vscode-languageserver';
import { formatEdits } from '../../src/language/format/format.js';
import { attempt } from '../../src/language/workspace/sources.js';
import { InputError } from '../../src/model/diagnostic.js';
import type { AssistSources } from '../assist-sources.js';
import { overlap } from '../places.js';
import { LEGEND, semanticTokens } from './colours.js';
import { complete } from './completion/complete.js';
import { foldingRanges } from './folding.js';
import { inlayHints } from './hints.js';
import { hover } from './hover.js';
import { definition, highlights, references } from './navigation.js';
import { outline } from './outline.js';
import { prepareRename, rename } from './rename.js';
import { rootOf, Trees } from './trees.js';

/** The services that help with writing: completion, hover, hints, navigation, renaming, colours and formatting. */
export function createAssistModule(sources: AssistSources): Module<LangiumServices, PartialLangiumServices> {
  let trees: Trees | undefined;
  const using =
    <T>(create: (trees: Trees, services: LangiumServices) => T) =>
    (services: LangiumServices): T =>
      create((trees ??= new Trees(services.shared)), services);
  return {
    lsp: {
      CompletionProvider: using(completionProvider),
      HoverProvider: using((trees) => ({
        getHoverContent: (document, { position }) => hover(trees.present(document), position, sources),
      })),
      InlayHintProvider: using((trees) => ({
        getInlayHints: (document, { range }) => inlayHints(trees.present(document), range, sources),
      })),
      DefinitionProvider: using((trees) => ({
        getDefinition: (document, { position }) => definition(trees.present(document), position),
      })),
      ReferencesProvider: using((trees) => ({
        findReferences: (document, { position, context }) =>
          references(rootOf(document), position, trees.workspace(), context.includeDeclaration),
      })),
      DocumentHighlightProvider: using((trees) => ({
        getDocumentHighlight: (document, { position }) => highlights(trees.present(document), position),
      })),
      RenameProvider: using((trees) => ({
        prepareRename: (document, { position }) => prepareRename(trees.present(document), position),
        rename: (document, { position, newName }) => rename(rootOf(document), position, newName, trees.workspace()),
      })),
      DocumentSymbolProvider: using((trees) => ({ getSymbols: (document) => outline(trees.present(document)) })),
      FoldingRangeProvider: using((trees) => ({
        getFoldingRanges: (document) => foldingRanges(trees.present(document)),
      })),
      SemanticTokenProvider: using(semanticTokenProvider),
      Formatter: using(formatter),
    },
  };
}

function completionProvider(trees: Trees, { shared }: LangiumServices): CompletionProvider {
  let takesSnippets = false;
  shared.lsp.LanguageServer.onInitialize(({ capabilities }) => {
    takesSnippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport === true;
  });
  return {
    completionOptions: { triggerCharacters: ['"', '/', '`'] },
    getCompletion: (document, { position, context }) =>
      complete(rootOf(document), trees.presentText(document), position, {
        takesSnippets,
        onlyInQuotes: context?.triggerKind === CompletionTriggerKind.TriggerCharacter,
      }),
  };
}

function semanticTokenProvider(trees: Trees): SemanticTokenProvider {
  const whole = (document: LangiumDocument): SemanticTokens => semanticTokens(trees.present(document));
  const numbered = (names: string[]): Record<string, number> => Object.fromEntries(names.map((name, at) => [name, at]));
  return {
    semanticHighlight: whole,
    semanticHighlightRange: whole,
    semanticHighlightDelta: whole,
    tokenTypes: numbered(LEGEND.tokenTypes),
    tokenModifiers: numbered(LEGEND.tokenModifiers),
    semanticTokensOptions: { legend: LEGEND, full: { delta: false }, range: false },
  };
}

/** Text that does not parse is left alone. Its diagnostic says why, and formatting on save must not nag. */
function formatter(trees: Trees): Formatter {
  const formatDocument = (document: LangiumDocument): TextEdit[] => {
    const edits = attempt(() => formatEdits(trees.present(document)));
    return edits instanceof InputError ? [] : edits;
  };
  return {
    formatDocument,
    formatDocumentRange: (document, { range }) => formatDocument(document).filter((edit) => overlap(edit.range, range)),
    formatDocumentOnType: () => [],
    formatOnTypeOptions: undefined,
  };
}
