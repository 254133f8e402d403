import { isAbsolute } from 'node:path';
import { AstUtils, CstUtils, GrammarUtils, TextDocument, URI, type AstNode, type CstNode } from 'langium';
import { absolutePath } from '../../formats/paths.js';
import { diagnose, type Diagnostic, type Fix, type Place, type Range, type Rule } from '../../model/diagnostic.js';
import { cached } from '../cached.js';
import type { Binary } from '../generated/ast.js';

/** Offsets into a file's text. */
export interface Span {
  readonly offset: number;
  readonly end: number;
}

const paths = new WeakMap<URI, string>();

export function fileOf(uri: URI): string {
  return uri.scheme === 'file' ? cached(paths, uri, () => absolutePath(uri.fsPath)) : uri.toString();
}

export function uriOf(file: string): URI {
  return !isAbsolute(file) && /^[a-z][\w+.-]+:/i.test(file) ? URI.parse(file) : URI.file(absolutePath(file));
}

const texts = new WeakMap<CstNode, TextDocument>();

/** The text as it was parsed. An editor's own copy may have moved on since. */
export function textOf(node: AstNode): TextDocument {
  const root = syntaxOf(node).root;
  return cached(texts, root, () => TextDocument.create('', '', 0, root.fullText));
}

export function syntaxOf(node: AstNode): CstNode {
  return node.$cstNode as CstNode;
}

export function spanOf(node: AstNode): Span {
  // All the operations of a chain share one syntax node.
  let first = node;
  let last = node;
  while (first.$type === 'Binary') first = (first as Binary).left;
  while (last.$type === 'Binary') last = (last as Binary).right;
  return { offset: syntaxOf(first).offset, end: syntaxOf(last).end };
}

/** The span of one property, such as the name; of the whole node when it has none. */
export function partOf(node: AstNode, property: string): Span {
  return GrammarUtils.findNodeForProperty(node.$cstNode, property) ?? spanOf(node);
}

export function rangeOf(node: AstNode, span: Span): Range {
  const text = textOf(node);
  return { start: text.positionAt(span.offset), end: text.positionAt(span.end) };
}

export function placeOf(node: AstNode, span: Span = spanOf(node)): Place {
  return { file: fileOf(AstUtils.getDocument(node).uri), range: rangeOf(node, span) };
}

export function namePlace(node: AstNode): Place {
  return placeOf(node, partOf(node, 'name'));
}

/** From a node's first token to the end of its `when` clause or its patterns. */
export function headPlace(node: AstNode & { condition?: AstNode; patterns: AstNode[] }): Place {
  const last = node.condition ?? node.patterns.at(-1);
  return placeOf(node, { offset: spanOf(node).offset, end: (last ? spanOf(last) : partOf(node, 'any')).end });
}

/** A node's tokens and the comments between them. */
export function leavesOf(node: AstNode): CstNode[] {
  const { offset, end } = spanOf(node);
  const leaves = CstUtils.flattenCst(syntaxOf(node)).toArray();
  return leaves.filter((leaf) => leaf.offset >= offset && leaf.end <= end);
}

export function tokensOf(node: AstNode): CstNode[] {
  return leavesOf(node).filter((leaf) => !leaf.hidden);
}

/** A node's text without its comments. */
export function codeOf(node: AstNode): string {
  const text = syntaxOf(node).root.fullText;
  const span = spanOf(node);
  let code = '';
  let from = span.offset;
  for (const comment of leavesOf(node).filter((leaf) => leaf.hidden)) {
    code += `${text.slice(from, comment.offset)} `;
    from = comment.end;
  }
  return code + text.slice(from, span.end);
}

/** Equal for two nodes that differ only in layout and comments. */
export function spellingOf(node: AstNode): string {
  return tokensOf(node)
    .map((token) => token.text)
    .join(' ');
}

export function diagnoseAt(rule: Rule, node: AstNode, message: string, fixes?: readonly Fix[]): Diagnostic {
  return diagnose(rule, message, placeOf(node), fixes);
}

const descendants = new WeakMap<AstNode, readonly AstNode[]>();

/** A declaration and all the nodes below it. Several checks go through them, so they are listed once. */
export function nodesOf(declaration: AstNode): readonly AstNode[] {
  return cached(descendants, declaration, () => {
    const nodes: AstNode[] = [];
    walk(declaration, (node) => nodes.push(node));
    return nodes;
  });
}

/** Visits a node and all below it. Several times faster than Langium's streams. */
export function walk(node: AstNode, visit: (node: AstNode) => void): void {
  visit(node);
  for (const key in node) {
    const value: unknown = node[key as keyof AstNode];
    if (key[0] === '$' || typeof value !== 'object' || value === null) continue;
    if (Array.isArray(value)) for (const child of value as AstNode[]) walk(child, visit);
    else if ('$type' in value) walk(value as AstNode, visit);
  }
}
