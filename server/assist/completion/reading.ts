// The parser leaves a half-typed line out of its tree. Here the grammar is followed along that line, to see what may come next.
import { tokenMatcher, type IToken } from 'chevrotain';
import { AstUtils, GrammarAST } from 'langium';
import { nameText } from '../../../src/formats/leeway-names.js';
import { FIRST_STEPS } from '../../../src/language/syntax/grammar.js';
import { stepsAfter, type Step } from '../../../src/language/syntax/steps.js';
import { TOKEN_TYPES } from '../../../src/language/syntax/tokens.js';

/** The name that stands where one is missing. */
export const NO_NAME = '…';
/** What stands in for a terminal that has not been typed. */
const FILLERS: Readonly<Record<string, string>> = { ID: nameText(NO_NAME), NUMBER: '0', STRING: '""' };

export interface Reading {
  /** The start of a valid text. */
  readonly words: readonly string[];
  readonly next: readonly Step[];
}

/** Any tokens will do. Where one does not fit, one more is put in before it, or else it is passed over. */
export function read(tokens: readonly IToken[]): Reading {
  const words: string[] = [];
  let next = FIRST_STEPS;
  for (const token of tokens) {
    if (taking(next, token).length === 0) {
      const missing = next.findLast((step) => taking(stepsAfter(step), token).length > 0);
      if (!missing) continue;
      words.push(wordFor(missing));
      next = stepsAfter(missing);
    }
    words.push(token.image);
    next = distinct(taking(next, token).flatMap(stepsAfter));
  }
  return { words, next };
}

/** The words that close all that is open after a step. Of the ways to go on, the last leads furthest out. */
export function endingAfter(start: Step): string[] {
  const words: string[] = [];
  const last = (steps: readonly Step[]): Step => steps[steps.length - 1];
  for (let step = last(stepsAfter(start)); step.element !== last(FIRST_STEPS).element; step = last(stepsAfter(step))) {
    words.push(wordFor(step));
  }
  return words;
}

/** Where a step's token goes in the tree. */
export function assignmentAt({ element }: Step): { rule: string; feature?: string } {
  return {
    rule: AstUtils.getContainerOfType(element, GrammarAST.isParserRule)?.name ?? '',
    feature: AstUtils.getContainerOfType(element, GrammarAST.isAssignment)?.feature,
  };
}

/** As in the parser, a keyword is a name only where it does not fit as a keyword. */
function taking(steps: readonly Step[], token: IToken): Step[] {
  const exact = steps.filter((step) => step.token === token.tokenType.name);
  return exact.length > 0 ? exact : steps.filter((step) => tokenMatcher(token, TOKEN_TYPES[step.token]));
}

/** As in the parser, the innermost rule takes what several could. */
function distinct(steps: readonly Step[]): Step[] {
  const seen = new Set<GrammarAST.AbstractElement>();
  return steps.filter(({ element }) => !seen.has(element) && seen.add(element));
}

function wordFor({ token }: Step): string {
  return FILLERS[token] ?? token;
}
