import { MarkupKind, type ClientCapabilities } from 'vscode-languageserver';

/** What the client has said that it understands. Whatever it leaves out, it does not. */
export interface Abilities {
  readonly appliesEdits: boolean;
  readonly versionedEdits: boolean;
  readonly codeActionLiterals: boolean;
  readonly definitionLinks: boolean;
  readonly nestedSymbols: boolean;
  /** Kinds beyond those of the protocol's first version. */
  readonly newSymbolKinds: boolean;
  readonly newCompletionKinds: boolean;
  readonly snippets: boolean;
  readonly markdownInHovers: boolean;
  readonly markdownInCompletions: boolean;
  readonly preparesRenames: boolean;
  readonly diagnosticTags: boolean;
  readonly diagnosticLinks: boolean;
}

export function abilitiesOf({ workspace, textDocument = {} }: ClientCapabilities): Abilities {
  const { codeAction, completion, definition, documentSymbol, hover, publishDiagnostics, rename } = textDocument;
  return {
    appliesEdits: workspace?.applyEdit === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    codeActionLiterals: Boolean(codeAction?.codeActionLiteralSupport),
    definitionLinks: definition?.linkSupport === true,
    nestedSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    newSymbolKinds: Boolean(documentSymbol?.symbolKind?.valueSet),
    newCompletionKinds: Boolean(completion?.completionItemKind?.valueSet),
    snippets: completion?.completionItem?.snippetSupport === true,
    markdownInHovers: hover?.contentFormat?.includes(MarkupKind.Markdown) === true,
    markdownInCompletions: completion?.completionItem?.documentationFormat?.includes(MarkupKind.Markdown) === true,
    preparesRenames: rename?.prepareSupport === true,
    diagnosticTags: Boolean(publishDiagnostics?.tagSupport),
    diagnosticLinks: publishDiagnostics?.codeDescriptionSupport === true,
  };
}
