import type { CstNode } from 'langium';

const HUGS_LEFT = new Set([',', ':', "'", '%', '..', ')', ']']);
const HUGS_RIGHT = new Set(['(', '[', '..', '@admissible']);
const ENDS_OPERAND = new Set([')', ']', "'", 'true', 'false']);
const ENUMERATIONS = new Set(['Variable', 'NamedDimension']);

/** Whether the token at `index` follows the one before it without a space. */
export function isTight(tokens: readonly CstNode[], index: number): boolean {
  const [before, token] = [tokens[index - 1], tokens[index]];
  if (HUGS_LEFT.has(token.text) || HUGS_RIGHT.has(before.text)) return true;
  if (before.text === '-') return !endsOperand(tokens[index - 2]);
  if (token.text === '(' || token.text === '[') return endsOperand(before);
  if (before.text === '{') return token.text === '}' || ENUMERATIONS.has(before.astNode.$type);
  return token.text === '}' && ENUMERATIONS.has(token.astNode.$type);
}

/** A keyword's spelling does not tell, as most keywords also serve as names. */
function endsOperand({ text, grammarSource }: CstNode): boolean {
  return ENDS_OPERAND.has(text) || (grammarSource?.$type !== 'Keyword' && !/^[-+*/<>=!]|^(and|or)$/.test(text));
}
