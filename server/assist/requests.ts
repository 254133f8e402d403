import {
  CompletionTriggerKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver';
import type { SourceFile } from '../../src/language/generated/ast.js';
import type { Abilities } from '../editor/abilities.js';
import type { Services } from '../services.js';
import { fileOf } from '../documents/places.js';
import { LEGEND, semanticTokens } from './colours.js';
import { complete } from './completion/complete.js';
import { completionFor, hintFor, hoverFor, linksFor, symbolsFor } from './fallbacks.js';
import { foldingRanges } from './folding.js';
import { formatting } from './formatting.js';
import { inlayHints } from './hints.js';
import { hover } from './hover.js';
import { definition, highlights, references } from './navigation.js';
import { outline } from './outline.js';
import { prepareRename, refuseRename, rename } from './rename.js';

interface AboutDocument {
  readonly textDocument: TextDocumentIdentifier;
}

export function assistCapabilities({ preparesRenames }: Abilities): ServerCapabilities {
  return {
    completionProvider: { triggerCharacters: ['"', '/', '`'] },
    hoverProvider: true,
    inlayHintProvider: { resolveProvider: false },
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: preparesRenames ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    foldingRangeProvider: true,
    semanticTokensProvider: { legend: LEGEND, full: { delta: false }, range: false },
    documentFormattingProvider: true,
    documentRangeFormattingProvider: true,
  };
}

/** The requests that help with writing. Where there is no tree, as for another tool's file, the answer is `null`. */
export function handleAssistRequests(connection: Connection, services: Services): void {
  handleWithinFile(connection, services);
  handleAcrossFiles(connection, services);
}

/** A handler that answers from the tree of the text as the client has it. */
function fromTree<Params extends AboutDocument, Result>(
  { workspace }: Services,
  answer: (file: SourceFile, params: Params) => Result | undefined,
): (params: Params) => Promise<Result | null> {
  return (params) =>
    workspace.whenSettled(() => {
      const document = workspace.parsed(params.textDocument.uri);
      return (document && answer(document.parseResult.value, params)) ?? null;
    });
}

function handleWithinFile(connection: Connection, services: Services): void {
  const { editor, results } = services;
  connection.onCompletion(
    fromTree(services, (file, { position, context }) => {
      const { isIncomplete, items } = complete(file, position, {
        takesSnippets: editor.abilities.snippets,
        onlyInQuotes: context?.triggerKind === CompletionTriggerKind.TriggerCharacter,
      });
      return { isIncomplete, items: items.map((item) => completionFor(editor.abilities, item)) };
    }),
  );
  connection.onHover(
    fromTree(services, (file, { position }) => {
      const found = hover(file, position, results);
      return found && hoverFor(editor.abilities, found);
    }),
  );
  connection.languages.inlayHint.on(
    fromTree(services, (file, { range }) =>
      inlayHints(file, range, results).map((hint) => hintFor(editor.abilities, hint)),
    ),
  );
  connection.onDocumentSymbol(
    fromTree(services, (file, { textDocument }) => symbolsFor(editor.abilities, textDocument.uri, outline(file))),
  );
  connection.onDocumentHighlight(fromTree(services, (file, { position }) => highlights(file, position)));
  connection.onFoldingRanges(fromTree(services, foldingRanges));
  connection.languages.semanticTokens.on(fromTree(services, semanticTokens));
  connection.onDocumentFormatting(fromTree(services, (file) => formatting(file)));
  connection.onDocumentRangeFormatting(fromTree(services, (file, { range }) => formatting(file, range)));
}

function handleAcrossFiles(connection: Connection, services: Services): void {
  const { editor, documents, folders, workspace } = services;
  const uriFor = (uri: string): string => documents.uriFor(fileOf(uri));
  const candidatesFor = async ({ textDocument }: AboutDocument): Promise<string[]> => {
    const found = await folders.leewayFiles(fileOf(textDocument.uri));
    workspace.lookForChanges();
    return found;
  };
  const requireSmall = async ({ textDocument }: AboutDocument): Promise<void> => {
    const large = await workspace.whenSettled(() => workspace.largeFileOf(textDocument.uri));
    if (large) refuseRename(large.message);
  };

  connection.onDefinition(
    fromTree(services, (file, { position }) => {
      const links = definition(file, position)?.map((link) => ({ ...link, targetUri: uriFor(link.targetUri) }));
      return links && linksFor(editor.abilities, links);
    }),
  );
  connection.onReferences(async (params) => {
    const candidates = await candidatesFor(params);
    return fromTree(services, (file) => {
      const { trees } = workspace.treesWith(candidates);
      const found = references(file, params.position, trees, params.context.includeDeclaration);
      return found.map(({ uri, range }) => ({ uri: uriFor(uri), range }));
    })(params);
  });
  connection.onPrepareRename(async (params) => {
    await requireSmall(params);
    return fromTree(services, (file) => prepareRename(file, params.position))(params);
  });
  connection.onRenameRequest(async (params) => {
    const version = documents.get(params.textDocument.uri)?.version;
    await requireSmall(params);
    const candidates = await candidatesFor(params);
    return fromTree(services, (file) => {
      if (documents.get(params.textDocument.uri)?.version !== version) refuseRename('The text has changed. Try again.');
      const { trees, unparsed } = workspace.treesWith(candidates);
      return editor.editOf(rename(file, params.position, params.newName, trees, unparsed));
    })(params);
  });
}
