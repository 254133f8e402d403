// What the grammar says of keywords and lines, for the lexer, the diagnostics, completion and highlighting.
import type { GrammarAST } from 'langium';
import { cached } from '../cached.js';
import { LeewayGrammar } from '../generated/grammar.js';
import { firstSteps, stepsAfter, type Element, type Step } from './steps.js';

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
export const FIRST_STEPS: readonly Step[] = firstSteps(definitionOf(FILE.rule));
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
  return tokensOf(firstSteps(definitionOf(rule)));
}

/**
 * What may come right after a keyword, in the rules that hold it: keywords, and the terminals `ID`, `NUMBER` and `STRING`.
 * After `support` that is `open` and `closed`.
 */
export function tokensAfter(keyword: string): readonly string[] {
  return cached(followers, keyword, () =>
    tokensOf(keywordElements.flatMap((element) => (element.value === keyword ? stepsAfter({ element }) : []))),
  );
}

function bodyOf(rule: string): Body {
  const parts = partsOf(definitionOf(rule));
  // Each of these rules has one repetition, which is its lines.
  const lines = firstSteps(parts.find(({ cardinality }) => cardinality === '*') as Element);
  return { rule, keyword: valuesOf(parts).at(0), lines: tokensOf(lines) };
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

function tokensOf(steps: readonly Step[]): string[] {
  return [...new Set(steps.map(({ token }) => token))];
}
