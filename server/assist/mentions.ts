import { AstUtils, type AstNode } from 'langium';
import type { Position } from 'vscode-languageserver';
import { isSameFile } from '../../src/analysis/files/identity.js';
import { cached } from '../../src/language/cached.js';
import type * as ast from '../../src/language/generated/ast.js';
import { isUse, ownersOf, targetOf, usedName, type Use } from '../../src/language/names/lookup.js';
import { indexNames, partsOfFamily, valueNames, type ItemKind } from '../../src/language/names/namespaces.js';
import { fileOf, partOf, textOf, walk, type Span } from '../../src/language/syntax/places.js';

export type Declared = ast.Named | ast.Model | ast.Controller | ast.Block;

export type Kind = Exclude<Declared['$type'], 'Item' | 'Parameter' | 'Index' | 'Reference'> | ItemKind | 'local';

/** A name in the text. */
export interface Mention extends Span {
  readonly name: string;
  readonly node: AstNode;
  /** A controller or a block both declares one name and uses another. */
  readonly isUse: boolean;
}

const mentions = new WeakMap<ast.SourceFile, Mention[]>();

/** In the order of the text. */
export function mentionsIn(file: ast.SourceFile): readonly Mention[] {
  return cached(mentions, file, () => {
    const found: Mention[] = [];
    const add = (node: AstNode, name: string, { offset, end }: Span, isUse: boolean): void =>
      void (end > offset && found.push({ node, name, offset, end, isUse }));
    walk(file, (node) => {
      if ('name' in node && typeof node.name === 'string') add(node, node.name, partOf(node, 'name'), false);
      if (!isUse(node)) return;
      const span = usedSpan(node);
      if (span) add(node, usedName(node), span, true);
    });
    return found.sort((first, second) => first.offset - second.offset);
  });
}

function usedSpan(use: Use): Span | undefined {
  return (use.$type === 'Controller' ? use.model : use.$type === 'Block' ? use.controller : use.target)?.$refNode;
}

/** A cursor just past a name is on it. */
export function mentionAt(file: ast.SourceFile, position: Position): Mention | undefined {
  const cursor = textOf(file).offsetAt(position);
  return mentionsIn(file).findLast(({ offset, end }) => offset <= cursor && cursor <= end);
}

export function declarationOf({ node, name, isUse }: Mention): Declared | undefined {
  const declared = (isUse ? targetOf(node as Use) : node) as Declared | undefined;
  if (declared?.$type === 'Node') return partsOfFamily(declared)[0];
  if (declared?.$type !== 'EnumValue' || !declared.$cstNode) return declared;
  // Values of one name in several enumerations are one value.
  const model = ownersOf(declared)[0] as ast.Model;
  const first = valueNames(model).get(name);
  return first?.$type === 'EnumValue' ? first : (indexNames(model).get(name) ?? declared);
}

/** A fresh index in a head is parsed as a use, and is its own declaration. */
export function declares(mention: Mention): boolean {
  return !mention.isUse || declarationOf(mention) === mention.node;
}

export function nameOf(declaration: Declared): string {
  return declaration.$type === 'Reference' ? usedName(declaration) : declaration.name;
}

export function kindOf(declaration: Declared): Kind {
  if (declaration.$type === 'Item') return declaration.$container.kind;
  const { $type } = declaration;
  return $type === 'Parameter' || $type === 'Index' || $type === 'Reference' ? 'local' : $type;
}

export function mentionsOf(declaration: Declared, file: ast.SourceFile): Mention[] {
  const name = nameOf(declaration);
  return mentionsIn(file).filter((mention) => mention.name === name && isSame(declarationOf(mention), declaration));
}

export function pathOf(node: AstNode): string {
  return fileOf(AstUtils.getDocument(node).uri);
}

/** A file that is reached under two names, as through a link, has a tree for each. */
export function inSameFile(one: AstNode, other: AstNode): boolean {
  return isSameFile(pathOf(one), pathOf(other));
}

/** The first tree of each file. */
export function distinctFiles(trees: readonly ast.SourceFile[]): ast.SourceFile[] {
  return trees.filter((tree, index) => trees.findIndex((other) => inSameFile(tree, other)) === index);
}

function isSame(one: Declared | undefined, other: Declared): boolean {
  if (one === other) return true;
  if (!one?.$cstNode || one.$type !== other.$type) return false;
  return one.$cstNode.offset === other.$cstNode?.offset && inSameFile(one, other);
}
