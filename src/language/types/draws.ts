import type * as ast from '../generated/ast.js';

/** The outcome from which an assignment draws. That may stand in a branch: `x' = if c then 0 else { … }`. */
export function drawOf({ draw, value }: ast.Assignment): ast.Outcome | undefined {
  return draw ?? (value && isRandom(value) ? asOutcome(value) : undefined);
}

export function isRandom(node: ast.Expression): boolean {
  return node.$type === 'RandomValue' || (node.$type === 'Conditional' && (isRandom(node.yes) || isRandom(node.no)));
}

export function asOutcome(node: ast.Expression): ast.Outcome {
  if (node.$type === 'RandomValue') return node.distribution;
  const parts =
    node.$type === 'Conditional'
      ? { $type: 'Branch', yes: asOutcome(node.yes), no: asOutcome(node.no) }
      : { $type: 'DrawnValue', value: node };
  return { ...node, ...parts } as ast.Outcome;
}
