import { AstUtils, type AstNode } from 'langium';
import { cached } from '../cached.js';
import { fail } from '../compile/fault.js';
import type * as ast from '../generated/ast.js';
import { builtinOf } from '../names/builtins.js';
import { statementOf, targetOf, usedName } from '../names/lookup.js';
import { VARIED_ELSEWHERE } from '../rules.js';
import type { Overrides } from '../types/typing.js';

/** A name whose value moves with a varied constant. */
interface Read {
  readonly reference: ast.Reference;
  readonly varied: ast.Constant;
}

/** For each parameter whose argument moves, a varied constant that it moves with. */
export type Moving = ReadonlyMap<AstNode, ast.Constant>;

export const NONE_MOVING: Moving = new Map();

export const OWN_CONSTANT =
  'Only probabilities and the amounts of rewards and costs may depend on a varied constant. Use a separate constant here.';

/** Which expressions read the varied constants, directly or through other constants and functions. */
export class Dependence {
  /** Loops and calls ask about the same expressions many times. */
  private readonly reads = new Map<AstNode, { readonly first?: Read }>();

  constructor(
    readonly varied: readonly ast.Constant[],
    private readonly overrides: Overrides,
  ) {}

  valueOf(declaration: ast.Constant | ast.Definition): ast.Expression {
    return this.overrides.get(declaration as ast.Constant) ?? declaration.value;
  }

  /** The first name under `node` that moves. */
  firstRead(node: AstNode, moving = NONE_MOVING): Read | undefined {
    if (moving.size > 0) return this.search(node, moving);
    return cached(this.reads, node, () => ({ first: this.search(node, moving) })).first;
  }

  /** Refuses every read in a model or a controller, but for those in probabilities and in the amounts of rewards. */
  forbidShaping(node: AstNode): void {
    // A constant or a function does no harm until it is used.
    if (node.$type === 'Constant' || node.$type === 'Definition' || mayVary(node)) return;
    if (node.$type !== 'Reference') return AstUtils.streamContents(node).forEach((part) => this.forbidShaping(part));
    const read = this.search(node, NONE_MOVING);
    if (read)
      fail(
        VARIED_ELSEWHERE,
        read.reference,
        `${describeRead(read)}, so ${readerOf(node)} cannot read it`,
        OWN_CONSTANT,
      );
  }

  private search(node: AstNode, moving: Moving): Read | undefined {
    if (node.$type === 'Reference') {
      const reference = node as ast.Reference;
      if (this.isFixedLength(reference)) return undefined;
      const target = targetOf(reference);
      const varied = target && (moving.get(target) ?? this.causeOf(target));
      if (varied) return { reference, varied };
    }
    for (const part of AstUtils.streamContents(node)) {
      const read = this.search(part, moving);
      if (read) return read;
    }
    return undefined;
  }

  private causeOf(target: AstNode): ast.Constant | undefined {
    if (this.varied.includes(target as ast.Constant)) return target as ast.Constant;
    if ((target.$type !== 'Constant' && target.$type !== 'Definition') || builtinOf(target)) return undefined;
    return this.firstRead(this.valueOf(target as ast.Constant | ast.Definition))?.varied;
  }

  /** `length([p, q])` is 2 whatever they are. */
  private isFixedLength(call: ast.Reference): boolean {
    const argument = builtinOf(targetOf(call))?.kind === 'length' ? call.elements[0].value : undefined;
    const target = argument?.$type === 'Reference' && argument.indices.length === 0 ? targetOf(argument) : undefined;
    const array = target?.$type === 'Constant' ? this.valueOf(target) : undefined;
    return (
      array?.$type === 'ListLiteral' && !array.elements.some(({ loops }) => loops.some((loop) => this.firstRead(loop)))
    );
  }
}

export function describeRead({ reference, varied }: Read): string {
  const name = usedName(reference);
  return targetOf(reference) === varied
    ? `'${name}' is varied`
    : `'${name}' depends on the varied constant '${varied.name}'`;
}

function mayVary({ $container, $containerProperty }: AstNode): boolean {
  if ($containerProperty === 'probability') return $container?.$container?.$type === 'Distribution';
  return $containerProperty === 'value' && $container?.$type === 'Reward';
}

function readerOf(node: AstNode): string {
  const statement = statementOf(node);
  if (statement.$container?.$type === 'Controller') return 'the controller';
  if (statement.kind === 'observe') return "this part of an 'observe' rule";
  const places: Partial<Record<string, string>> = {
    Behaviour: 'this part of a transition',
    Reward: `this part of a ${statement.kind}`,
    Discount: 'the discount',
    Horizon: 'the horizon',
    GoalLine: 'a goal',
    Initial: "this part of 'initial'",
    Terminal: "'terminal'",
  };
  return places[statement.$type] ?? 'a size or a range';
}
