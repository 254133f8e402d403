import type { TokenType } from 'chevrotain';
import type { GrammarAST } from 'langium';
import { cached } from '../cached.js';
import type { Vocabulary } from './tokens.js';

/** The parts of a rule that our grammar uses. */
export type Element =
  | GrammarAST.Action
  | GrammarAST.Alternatives
  | GrammarAST.Assignment
  | GrammarAST.CrossReference
  | GrammarAST.Group
  | GrammarAST.Keyword
  | GrammarAST.RuleCall;

export type GrammarRule = GrammarAST.ParserRule | GrammarAST.InfixRule | GrammarAST.TerminalRule;

/** The tokens that a part of the grammar can start with. No rule of ours matches empty text, but the whole file's. */
export class FirstTokens {
  private readonly known = new Map<Element, ReadonlySet<TokenType>>();
  private readonly names: ReadonlySet<TokenType>;

  constructor(private readonly vocabulary: Vocabulary) {
    const { ID } = vocabulary.types;
    this.names = new Set([ID, ...[...vocabulary.keywords.values()].filter(({ CATEGORIES }) => CATEGORIES?.length)]);
  }

  of(part: GrammarAST.AbstractElement): ReadonlySet<TokenType> {
    return cached(this.known, part as Element, () => this.find(part as Element));
  }

  ofSequence(parts: readonly GrammarAST.AbstractElement[]): ReadonlySet<TokenType> {
    const required = parts.findIndex(({ $type, cardinality }) => $type !== 'Action' && !cardinality);
    return this.ofAny(required < 0 ? parts : parts.slice(0, required + 1));
  }

  private ofAny(parts: readonly GrammarAST.AbstractElement[]): ReadonlySet<TokenType> {
    const sets = parts.map((part) => this.of(part)).filter(({ size }) => size > 0);
    return sets.length === 1 ? sets[0] : new Set(sets.flatMap((set) => [...set]));
  }

  private find(part: Element): ReadonlySet<TokenType> {
    switch (part.$type) {
      case 'Action':
        return new Set();
      case 'Alternatives':
        return this.ofAny(part.elements);
      case 'Group':
        return this.ofSequence(part.elements);
      case 'Assignment':
        return this.of(part.terminal);
      case 'CrossReference':
        return this.names;
      case 'Keyword':
        return new Set([this.vocabulary.types[part.value]]);
      case 'RuleCall':
        return this.ofRule(part.rule.ref as GrammarRule);
    }
  }

  private ofRule(rule: GrammarRule): ReadonlySet<TokenType> {
    if (rule.$type !== 'TerminalRule') return this.of(rule.$type === 'InfixRule' ? rule.call : rule.definition);
    return rule.name === 'ID' ? this.names : new Set([this.vocabulary.types[rule.name]]);
  }
}
