import { tokenMatcher, type IToken } from 'chevrotain';
import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import type * as ast from '../../src/language/generated/ast.js';
import { partOf, rangeOf, syntaxOf, type Span } from '../../src/language/syntax/places.js';
import { TOKEN_TYPES } from '../../src/language/syntax/tokens.js';
import { keywordOf, spanOfTokens, statementsOf, type Statement } from '../documents/statements.js';
import { oneLine } from './markdown.js';

/** By the keyword that declares a name. */
const KINDS = new Map<string, SymbolKind>([
  ['pomdp', SymbolKind.Module],
  ['controller', SymbolKind.Class],
  ['robustness', SymbolKind.Interface],
  ['const', SymbolKind.Constant],
  ['def', SymbolKind.Function],
  ['var', SymbolKind.Variable],
  ['states', SymbolKind.EnumMember],
  ['actions', SymbolKind.Method],
  ['observations', SymbolKind.Event],
  ['node', SymbolKind.Struct],
]);

type AnyNode = ast.LeewayAstType[keyof ast.LeewayAstType];

export function outline(file: ast.SourceFile): DocumentSymbol[] {
  const sourceOf = ({ offset, end }: Span): string => oneLine(syntaxOf(file).root.fullText.slice(offset, end).trim());
  const symbol = (kind: SymbolKind, name: Span, whole = name, children?: DocumentSymbol[]): DocumentSymbol => {
    return { name: sourceOf(name), kind, range: rangeOf(file, whole), selectionRange: rangeOf(file, name), children };
  };

  function ofNode(node: AnyNode, whole: Span): DocumentSymbol[] {
    if (node.$type === 'Behaviour' || node.$type === 'Reward') {
      const last = node.condition ?? node.patterns.at(-1);
      const { end } = last ? syntaxOf(last) : partOf(node, 'any');
      return [symbol(SymbolKind.Operator, { offset: whole.offset, end }, whole)];
    }
    const declaring = [...KINDS].find(([word]) => keywordOf(node, word));
    if (!declaring) return [];
    const [word, kind] = declaring;
    if (node.$type === 'ItemList') {
      const items = node.items.map((item) => symbol(kind, partOf(item, 'name')));
      return [symbol(SymbolKind.Enum, partOf(node, 'kind'), whole, items)];
    }
    const name = partOf(node, 'name');
    if (node.$container !== file) {
      const values = node.$type === 'Variable' ? node.values : [];
      const children = values.map((value) => symbol(SymbolKind.EnumMember, syntaxOf(value)));
      return [symbol(kind, name, whole, children)];
    }
    const detail = sourceOf({ offset: name.end, end: keywordOf(node, '{')?.offset ?? whole.end }) || word;
    return [{ ...symbol(kind, name, whole, statementsOf(node).flatMap(ofStatement)), detail }];
  }

  /** A name stays in the outline while the rest of its line is being typed. */
  function ofBroken([first, name]: readonly IToken[], whole: Span): DocumentSymbol[] {
    const kind = KINDS.get(first.image);
    return kind && name && tokenMatcher(name, TOKEN_TYPES.ID) ? [symbol(kind, spanOfTokens([name]), whole)] : [];
  }

  function ofStatement({ node, broken, ...whole }: Statement): DocumentSymbol[] {
    return broken ? ofBroken(broken, whole) : ofNode(node as AnyNode, whole);
  }

  return statementsOf(file).flatMap(ofStatement);
}
