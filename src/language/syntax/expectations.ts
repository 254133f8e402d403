import type { IParserErrorMessageProvider, TokenType } from 'chevrotain';

const OUTCOME = 'an outcome, such as a name or { … } with probabilities';

const TOKENS: Readonly<Record<string, string>> = {
  EOF: "'pomdp', 'controller', 'robustness' or 'import'",
  ID: 'a name',
  NUMBER: 'a number',
  STRING: 'text in double quotes',
};

/** What a rule would take in place of its closing brace. */
const BEFORE_BRACE: Readonly<Record<string, string>> = {
  Model: "a line of the model, such as 'const' or 'transition',",
  Controller: "'start', 'node'",
  Block: "a setting, such as 'loss' or 'horizon',",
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
  Edge: "an observation or 'else'",
  Threshold: "'>=' or '<='",
  SupportLine: "'open' or 'closed'",
};

/** Langium ends each rule's name with an invisible character. */
function plainRuleName(ruleName: string): string {
  return ruleName.replace('\u200B', '');
}

/** Each message is just what was expected, in the user's terms. `syntaxError` makes a sentence of it. */
export class ExpectationMessages implements IParserErrorMessageProvider {
  buildMismatchTokenMessage({ expected, ruleName }: { expected: TokenType; ruleName: string }): string {
    const rule = plainRuleName(ruleName);
    if (expected.name === '}') return `${BEFORE_BRACE[rule] ?? "','"} or '}'`;
    return TOKENS[expected.name] ?? `'${expected.name}'`;
  }

  buildNotAllInputParsedMessage(): string {
    return TOKENS.EOF;
  }

  buildNoViableAltMessage({ ruleName }: { ruleName: string }): string {
    return AT_CHOICE[plainRuleName(ruleName)] ?? 'a value';
  }

  buildEarlyExitMessage(options: { ruleName: string }): string {
    return this.buildNoViableAltMessage(options);
  }
}
