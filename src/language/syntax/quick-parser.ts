import type { TokenType } from 'chevrotain';
import { GrammarUtils, type AstNode, type CstNode, type GrammarAST, type LangiumCoreServices } from 'langium';
import type { LexerResult } from 'langium';
import { cached } from '../cached.js';
import { FirstTokens, type Element, type GrammarRule } from './first-tokens.js';
import { valueOfToken, type Vocabulary } from './tokens.js';
import { adopt, claimSyntax, Defaults, newNode, place, TreeBuilder, type OpenNode, type Slot } from './tree-builder.js';

/** Reads one part of a rule. False means that the text does not fit. */
type Step = (tree: TreeBuilder) => boolean;
type RuleReader = (tree: TreeBuilder) => OpenNode | undefined;
type Tokens = ReadonlySet<TokenType | undefined>;

const LEFT: Slot = { feature: 'left', operator: '=' };
const RIGHT: Slot = { feature: 'right', operator: '=' };

/**
 * Follows the grammar through text that has no errors, to the same trees as Langium's parser, which takes much longer to
 * set up and to run. It takes the first choice that the next token fits, and gives up on anything else.
 */
export class QuickParser {
  private readonly readers = new Map<GrammarRule, RuleReader>();
  private readonly first: FirstTokens;
  private readonly defaults: Defaults;

  constructor(
    private readonly services: LangiumCoreServices,
    private readonly vocabulary: Vocabulary,
  ) {
    this.first = new FirstTokens(vocabulary);
    this.defaults = new Defaults(services.shared.AstReflection);
  }

  parse(text: string, tokens: LexerResult, ruleName = 'SourceFile'): AstNode | undefined {
    const tree = new TreeBuilder(text, tokens, this.defaults);
    const rule = this.services.Grammar.rules.find(({ name }) => name === ruleName) as GrammarRule;
    const root = this.readerOf(rule)(tree);
    if (!root || tree.peek()) return undefined;
    tree.takeComments(Infinity);
    return claimSyntax(root);
  }

  private readerOf(rule: GrammarRule): RuleReader {
    return cached(this.readers, rule, (): RuleReader => {
      if (rule.$type === 'InfixRule') return this.chain(rule);
      const type = GrammarUtils.getTypeName(rule as GrammarAST.ParserRule);
      const body = this.step((rule as GrammarAST.ParserRule).definition);
      return (tree) => {
        const outer = tree.node;
        tree.node = newNode(type);
        const node = body(tree) ? tree.finishNode() : undefined;
        tree.node = outer;
        return node;
      };
    });
  }

  private step(part: GrammarAST.AbstractElement, slot?: Slot): Step {
    const once = this.once(part as Element, slot);
    if (!part.cardinality) return once;
    const starts = this.starts(part as Element);
    if (part.cardinality === '?') return (tree) => !starts(tree) || once(tree);
    return (tree) => {
      while (starts(tree)) if (!once(tree)) return false;
      return true;
    };
  }

  /** A comma may also end a list, so there the token after it decides. */
  private starts(part: Element): Step {
    const [head, ...tail] = part.$type === 'Group' ? (part.elements as Element[]) : [];
    const first: Tokens = this.first.of(part);
    if (head?.$type !== 'Keyword' || head.value !== ',') return (tree) => first.has(tree.peek()?.tokenType);
    const second: Tokens = this.first.ofSequence(tail);
    return (tree) => first.has(tree.peek()?.tokenType) && second.has(tree.peek(1)?.tokenType);
  }

  private once(part: Element, slot?: Slot): Step {
    switch (part.$type) {
      case 'Assignment':
        return this.step(part.terminal, part);
      case 'Group':
        return this.sequence(part);
      case 'Alternatives':
        return this.choice(part, slot);
      case 'Action':
        return action(part);
      case 'Keyword':
        return this.token(part, slot, (text) => slot?.operator === '?=' || text);
      case 'CrossReference': {
        const linker = this.services.references.Linker;
        return this.token(part, slot, (text, node, leaf) =>
          linker.buildReference(node, (slot as Slot).feature, leaf, valueOfToken('ID', text) as string),
        );
      }
      case 'RuleCall': {
        const { $type, name } = part.rule.ref as GrammarRule;
        return $type === 'TerminalRule'
          ? this.token(part, slot, (text) => valueOfToken(name, text))
          : this.call(part, slot);
      }
    }
  }

  private sequence({ elements }: GrammarAST.Group): Step {
    const steps = elements.map((element) => this.step(element));
    return (tree) => {
      for (let index = 0; index < steps.length; index++) if (!steps[index](tree)) return false;
      return true;
    };
  }

  private choice({ elements }: GrammarAST.Alternatives, slot?: Slot): Step {
    const chosen = new Map<TokenType, Step>();
    return (tree) => {
      const type = tree.peek()?.tokenType;
      if (!type) return false;
      let step = chosen.get(type);
      if (!step) {
        const element = elements.find((each) => this.first.of(each).has(type));
        if (!element) return false;
        chosen.set(type, (step = this.step(element, slot)));
      }
      return step(tree);
    };
  }

  private token(
    part: Element,
    slot: Slot | undefined,
    value: (text: string, node: OpenNode, leaf: CstNode) => unknown,
  ): Step {
    const fitting = this.first.of(part);
    return (tree) => {
      const token = tree.peek();
      if (!token || !fitting.has(token.tokenType)) return false;
      const leaf = tree.take(part);
      if (slot) tree.node[slot.feature] = value(token.image, tree.node, leaf);
      return true;
    };
  }

  private call(part: GrammarAST.RuleCall, slot?: Slot): Step {
    let read: RuleReader | undefined;
    return (tree) => {
      tree.open(part);
      const node = (read ??= this.readerOf(part.rule.ref as GrammarRule))(tree);
      if (!node) return false;
      if (slot) adopt(tree.node, slot, node);
      else tree.node = node;
      return true;
    };
  }

  /** Operands with operators between them. All of these group to the left. */
  private chain(rule: GrammarAST.InfixRule): RuleReader {
    const type = GrammarUtils.getTypeName(rule);
    const looseness = new Map<TokenType | undefined, number>(
      rule.operators.precedences.flatMap(({ operators }, level) =>
        operators.map(({ value }) => [this.vocabulary.types[value], level] as const),
      ),
    );
    // Langium gives the parts of a chain assignments that the grammar does not hold.
    const sourceOf = (feature: string): GrammarAST.Assignment =>
      ({ $type: 'Assignment', feature, operator: '+=', terminal: rule.call }) as GrammarAST.Assignment;
    const [parts, operators] = [sourceOf('parts'), sourceOf('operators')];
    const operand = this.readerOf(rule.call.rule.ref as GrammarRule);
    const upTo = (tree: TreeBuilder, loosest: number): OpenNode | undefined => {
      const shared = tree.open(parts).container;
      let left = operand(tree);
      if (left) claimSyntax(left);
      for (let level; left && (level = looseness.get(tree.peek()?.tokenType) ?? Infinity) <= loosest;) {
        const node = newNode(type);
        node.$cstNode = shared;
        place(node, LEFT, left);
        node.operator = tree.peek()?.image;
        tree.take(operators);
        const right = upTo(tree, level - 1);
        if (right) place(node, RIGHT, right);
        left = right && node;
      }
      return left;
    };
    return (tree) => {
      const whole = upTo(tree, looseness.size);
      tree.close(newNode(type));
      return whole;
    };
  }
}

function action(part: GrammarAST.Action): Step {
  const type = GrammarUtils.getTypeName(part);
  return (tree) => {
    if (part.feature) tree.nest(type, part);
    else tree.node.$type = type;
    return true;
  };
}
