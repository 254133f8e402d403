import type { IParserErrorMessageProvider, TokenType } from 'chevrotain';
import { FILE, isWord, type Body } from './grammar.js';

const OUTCOME = 'an outcome, such as a name or { … } with probabilities';

const TOKENS: Readonly<Record<string, string>> = {
  '}': "',' or '}'",
  ID: 'a name',
  NUMBER: 'a number',
  STRING: 'text in double quotes',
};

const AT_CHOICE: Readonly<Record<string, string>> = {
  Model: "'{' or 'from'",
  Controller: "'{' or 'from', or after 'unexpected' one of 'stay' and 'restart'",
  Variable: "a type: 'bool', a range such as 0..9, or { … } with names",
  Behaviour: "an action or 'any'",
  Reward: "an action or 'any'",
  Outcome: OUTCOME,
  Entry: "a probability or 'rest'",
  ValueEntry: "a probability or 'rest'",
  Node: "'->' and a node, or { … } with edges",
  Decision: "a name, or 'if'",
  Edge: "an observation or 'else'",
  TableFile: "'rows' or 'columns'",
  Column: "a column's heading, as a name or in double quotes",
  RowFilter: "'=' and the value that the rows must have",
  Threshold: "'>=' or '<='",
  Drifting: "'sensor' or 'transitions'",
  SupportLine: "'open' or 'closed'",
};

export function expectedLine(body: Body): string {
  const words = body.lines.filter(isWord).map((word) => `'${word}'`);
  return `${body === FILE ? 'a declaration' : 'a line'} that starts with ${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

/** Each message is just what was expected, in the user's terms. `syntaxErrors` makes a sentence of it. */
export class ExpectationMessages implements IParserErrorMessageProvider {
  buildMismatchTokenMessage({ expected: { name } }: { expected: TokenType }): string {
    return TOKENS[name] ?? `'${name}'`;
  }

  buildNotAllInputParsedMessage(): string {
    return 'nothing more';
  }

  buildNoViableAltMessage({ ruleName }: { ruleName: string }): string {
    // Langium ends each rule's name with an invisible character.
    return AT_CHOICE[ruleName.replace('\u200B', '')] ?? 'a value';
  }

  buildEarlyExitMessage(options: { ruleName: string }): string {
    return this.buildNoViableAltMessage(options);
  }
}
