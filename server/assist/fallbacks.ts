// Each answer is made in its richest form, and is brought down here to what the client understands.
import {
  CompletionItemKind,
  MarkupContent,
  MarkupKind,
  SymbolKind,
  type CompletionItem,
  type DocumentSymbol,
  type Hover,
  type InlayHint,
  type Location,
  type LocationLink,
  type SymbolInformation,
} from 'vscode-languageserver';
import type { Abilities } from '../editor/abilities.js';
import { withoutMarkdown } from './markdown.js';

const OLD_COMPLETION_KINDS = new Map<CompletionItemKind | undefined, CompletionItemKind>([
  [CompletionItemKind.Folder, CompletionItemKind.File],
  [CompletionItemKind.EnumMember, CompletionItemKind.Value],
  [CompletionItemKind.Constant, CompletionItemKind.Variable],
  [CompletionItemKind.Struct, CompletionItemKind.Field],
  [CompletionItemKind.Event, CompletionItemKind.Property],
]);

const OLD_SYMBOL_KINDS = new Map<SymbolKind, SymbolKind>([
  [SymbolKind.EnumMember, SymbolKind.Constant],
  [SymbolKind.Struct, SymbolKind.Field],
  [SymbolKind.Event, SymbolKind.Property],
  [SymbolKind.Operator, SymbolKind.Function],
]);

export function completionFor(abilities: Abilities, item: CompletionItem): CompletionItem {
  const kind = abilities.newCompletionKinds ? item.kind : (OLD_COMPLETION_KINDS.get(item.kind) ?? item.kind);
  return { ...item, kind, documentation: markup(item.documentation, abilities.markdownInCompletions) };
}

export function hoverFor(abilities: Abilities, hover: Hover): Hover {
  return { ...hover, contents: markup(hover.contents, abilities.markdownInHovers) };
}

export function hintFor(abilities: Abilities, hint: InlayHint): InlayHint {
  return { ...hint, tooltip: markup(hint.tooltip, abilities.markdownInHovers) };
}

export function linksFor(abilities: Abilities, links: LocationLink[]): LocationLink[] | Location[] {
  if (abilities.definitionLinks) return links;
  return links.map(({ targetUri, targetSelectionRange }) => ({ uri: targetUri, range: targetSelectionRange }));
}

export function symbolsFor(
  abilities: Abilities,
  uri: string,
  symbols: DocumentSymbol[],
): DocumentSymbol[] | SymbolInformation[] {
  const known = abilities.newSymbolKinds ? symbols : symbols.map(withOldKinds);
  return abilities.nestedSymbols ? known : flattened(uri, known);
}

function withOldKinds({ kind, children, ...symbol }: DocumentSymbol): DocumentSymbol {
  return { ...symbol, kind: OLD_SYMBOL_KINDS.get(kind) ?? kind, children: children?.map(withOldKinds) };
}

function flattened(uri: string, symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(uri, children, name),
  ]);
}

function markup<T>(content: T, takesMarkdown: boolean): T | MarkupContent {
  if (takesMarkdown || !MarkupContent.is(content)) return content;
  return { kind: MarkupKind.PlainText, value: withoutMarkdown(content.value) };
}
