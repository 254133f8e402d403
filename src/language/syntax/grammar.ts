// What the grammar says of keywords and lines, for the lexer, the diagnostics, completion and highlighting.
import type { GrammarAST } from 'langium';
import { cached } from '../cached.js';
import { LeewayGrammar } from '../generated/grammar.js';

/** The parts of a rule that our grammar uses. */
type Element =
  | GrammarAST.Action
  | GrammarAST.Alternatives
  | GrammarAST.Assignment
  | GrammarAST.CrossReference
  | GrammarAST.Group
  | GrammarAST.Keyword
  | GrammarAST.RuleCall;

/** The file, or what stands between the braces of a declaration. */
export interface Body {
  /** The name of the grammar's rule, which is also the type of its node. */
  readonly rule: string;
  /** The keyword that declares it. The file has none. */
  readonly keyword?: string;
  /** The keywords that start its lines, in the grammar's order. */
  readonly lines: readonly string[];
}

const { rules } = LeewayGrammar();
const parserRules = rules.filter((rule) => rule.$type === 'ParserRule');
const elements = parserRules.flatMap(({ definition }) => partsOf(definition));
const keywordElements = elements.filter((part) => part.$type === 'Keyword');
const operators = rules.flatMap((rule) => (rule.$type === 'InfixRule' ? rule.operators.precedences : []));
const followers = new Map<string, readonly string[]>();

/** Those that stand between two values. */
export const OPERATORS = valuesOf(operators.flatMap((level) => level.operators));
/** Words and signs. */
export const KEYWORDS: readonly string[] = [...new Set([...valuesOf(keywordElements), ...OPERATORS])];

export const FILE = bodyOf('SourceFile');
export const BODIES: readonly Body[] = ['Model', 'Controller', 'Block'].map(bodyOf);

export function isWord(keyword: string): boolean {
  return /^[a-z]+$/.test(keyword);
}

/** The keywords in one rule itself, without those of the rules that it calls. */
export function keywordsIn(rule: string): string[] {
  return valuesOf(partsOf(definitionOf(rule)));
}

/** What a rule can start with. */
export function firstTokens(rule: string): string[] {
  return firstOf(definitionOf(rule));
}

/**
 * What may come right after a keyword, in the rules that hold it: keywords, and the terminals `ID`, `NUMBER` and `STRING`.
 * After `support` that is `open` and `closed`.
 */
export function tokensAfter(keyword: string): readonly string[] {
  return cached(followers, keyword, () => [
    ...new Set(keywordElements.filter(({ value }) => value === keyword).flatMap(following)),
  ]);
}

function bodyOf(rule: string): Body {
  const parts = partsOf(definitionOf(rule));
  // Each of these rules has one repetition, which is its lines.
  const lines = firstOf(parts.find(({ cardinality }) => cardinality === '*') as Element);
  return { rule, keyword: valuesOf(parts).at(0), lines: [...new Set(lines)] };
}

function definitionOf(name: string): GrammarAST.AbstractElement {
  return (parserRules.find((rule) => rule.name === name) as GrammarAST.ParserRule).definition;
}

function partsOf(element: GrammarAST.AbstractElement): Element[] {
  const part = element as Element;
  const inner = 'elements' in part ? part.elements : part.$type === 'Assignment' ? [part.terminal] : [];
  return [part, ...inner.flatMap(partsOf)];
}

function valuesOf(parts: readonly Element[]): string[] {
  return [...new Set(parts.flatMap((part) => (part.$type === 'Keyword' ? part.value : [])))];
}

function isRequired({ $type, cardinality }: GrammarAST.AbstractElement): boolean {
  return $type !== 'Action' && cardinality !== '?' && cardinality !== '*';
}

function firstOfSequence(parts: readonly GrammarAST.AbstractElement[]): string[] {
  return parts.slice(0, parts.findIndex(isRequired) + 1 || parts.length).flatMap(firstOf);
}

function firstOf(element: GrammarAST.AbstractElement): string[] {
  const part = element as Element;
  switch (part.$type) {
    case 'Action':
      return [];
    case 'Alternatives':
      return part.elements.flatMap(firstOf);
    case 'Group':
      return firstOfSequence(part.elements);
    case 'Assignment':
      return firstOf(part.terminal);
    case 'CrossReference':
      return ['ID'];
    case 'Keyword':
      return [part.value];
    case 'RuleCall': {
      const rule = part.rule.ref as GrammarAST.ParserRule | GrammarAST.InfixRule | GrammarAST.TerminalRule;
      if (rule.$type === 'TerminalRule') return [rule.name];
      return firstOf(rule.$type === 'InfixRule' ? rule.call : rule.definition);
    }
  }
}

function following(part: GrammarAST.AbstractElement): string[] {
  const parent = part.$container as Element | GrammarAST.ParserRule;
  if (parent.$type === 'ParserRule') return [];
  const rest = parent.$type === 'Group' ? parent.elements.slice(parent.elements.indexOf(part) + 1) : [];
  return [...firstOfSequence(rest), ...(rest.some(isRequired) ? [] : following(parent))];
}
