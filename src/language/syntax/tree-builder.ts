import type { IToken } from 'chevrotain';
import { CstNodeBuilder, type AstNode, type AstReflection, type CompositeCstNode, type CstNode } from 'langium';
import type { GrammarAST, LexerResult, Mutable } from 'langium';
import { cached } from '../cached.js';

export type OpenNode = Mutable<AstNode> & Record<string, unknown>;
export type Slot = Pick<GrammarAST.Assignment, 'feature' | 'operator'>;

/** For each type of node, its lists and its flags: the properties that are there even when nothing was written. */
export class Defaults {
  private readonly byType = new Map<string, readonly { name: string; defaultValue?: unknown }[]>();

  constructor(private readonly reflection: AstReflection) {}

  fill(node: OpenNode): void {
    const properties = cached(this.byType, node.$type, () =>
      Object.values(this.reflection.getTypeMetaData(node.$type).properties).filter(
        ({ defaultValue }) => defaultValue !== undefined,
      ),
    );
    for (const { name, defaultValue } of properties) node[name] ??= defaultValue === false ? false : [];
  }
}

/** Goes through the tokens of one text, and builds both trees just as Langium's parser does. */
export class TreeBuilder {
  /** The node of the rule that is being read. */
  node = newNode('');
  private readonly syntax = new CstNodeBuilder();
  private readonly tokens: readonly IToken[];
  private readonly comments: readonly IToken[];
  private position = 0;
  private commentsTaken = 0;

  constructor(
    text: string,
    { tokens, hidden }: LexerResult,
    private readonly defaults: Defaults,
  ) {
    this.tokens = tokens;
    this.comments = hidden;
    this.syntax.buildRootNode(text);
  }

  peek(ahead = 0): IToken | undefined {
    return this.tokens[this.position + ahead];
  }

  take(source: GrammarAST.AbstractElement): CstNode {
    const token = this.tokens[this.position++];
    this.takeComments(token.startOffset);
    return this.syntax.buildLeafNode(token, source);
  }

  takeComments(before: number): void {
    const { comments, commentsTaken: first } = this;
    while (this.commentsTaken < comments.length && comments[this.commentsTaken].startOffset < before)
      this.commentsTaken++;
    if (this.commentsTaken > first) this.syntax.addHiddenNodes(comments.slice(first, this.commentsTaken));
  }

  open(source: GrammarAST.AbstractElement): CompositeCstNode {
    return this.syntax.buildCompositeNode(source);
  }

  /** Gives the open syntax node to `node`. */
  close(node: OpenNode): OpenNode {
    this.syntax.construct(node as never);
    return node;
  }

  finishNode(): OpenNode {
    this.defaults.fill(this.node);
    return this.close(this.node);
  }

  /** Makes the present node a part of a new one, as for the base of a power. */
  nest(type: string, action: GrammarAST.Action): void {
    const inner = this.finishNode();
    const syntax = inner.$cstNode as CstNode;
    this.syntax.removeNode(syntax);
    this.syntax.appendChild(this.open(action), syntax);
    this.node = newNode(type);
    adopt(this.node, action as Slot, inner);
  }
}

/** All nodes start alike, which keeps the code that reads them quick. */
export function newNode($type: string): OpenNode {
  return {
    $type,
    $cstNode: undefined,
    $container: undefined,
    $containerProperty: undefined,
    $containerIndex: undefined,
  };
}

export function claimSyntax(node: OpenNode): OpenNode {
  (node.$cstNode as Mutable<CstNode>).astNode = node;
  return node;
}

export function adopt(parent: OpenNode, slot: Slot, child: OpenNode): void {
  place(parent, slot, claimSyntax(child));
}

export function place(parent: OpenNode, { feature, operator }: Slot, child: OpenNode): void {
  child.$container = parent;
  child.$containerProperty = feature;
  const list = parent[feature] as OpenNode[] | undefined;
  if (operator === '+=') child.$containerIndex = list?.length ?? 0;
  if (list) list.push(child);
  else parent[feature] = operator === '+=' ? [child] : child;
}
