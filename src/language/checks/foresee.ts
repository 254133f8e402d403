import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { Cancelled } from '../../model/limits.js';
import { compileController } from '../compile/controller.js';
import { compileModel } from '../compile/model-code.js';
import { Scope } from '../compile/scope.js';
import { STEPS_PER_POLL } from '../compile/work.js';
import type * as ast from '../generated/ast.js';
import { targetOf } from '../names/lookup.js';
import { HIDDEN_EDGE, HIDDEN_RULE } from '../rules.js';
import { fix, moveBefore, remove, removeListed } from '../syntax/edits.js';
import { TWO_SENSORS } from '../syntax/measured-mistakes.js';
import { headPlace, spellingOf, syntaxOf } from '../syntax/places.js';
import type { Overrides } from '../types/typing.js';
import { sourcesOf } from '../workspace/sources.js';
import { checkDiscount } from './numbers.js';

const BASE_STEPS = 100_000;
const STEPS_PER_CHARACTER = 2;

/**
 * Gives `work` a scope with steps in proportion to the text, as someone may be typing. Past them it gives up, and
 * leaves what it would have found to the full compilation.
 */
export function withQuickScope<T>(
  owner: ast.Model | ast.Controller,
  overrides: Overrides,
  work: (scope: Scope) => T,
): T | undefined {
  const model = owner.$type === 'Model' ? owner : (targetOf(owner) as ast.Model);
  let polls = (BASE_STEPS + STEPS_PER_CHARACTER * (syntaxOf(owner).length + syntaxOf(model).length)) / STEPS_PER_POLL;
  try {
    return work(new Scope(model, overrides, { limits: sourcesOf(model).limits(), isCancelled: () => --polls < 0 }));
  } catch (thrown) {
    if (thrown instanceof Cancelled) return undefined;
    throw thrown;
  }
}

/** Compiles a model without exploring it, which shows whatever needs no state. */
export function foreseeModel(model: ast.Model): Diagnostic[] {
  const ignore = (): void => undefined;
  const code = withQuickScope(model, new Map(), (scope) => compileModel(scope, ignore, ignore, () => false));
  if (!code) return [];
  const faults = new Map(code.foreseen.toReversed().map((fault) => [fault.node, fault]));
  const hidden = [...code.transitions.hidden, ...code.sensor.hidden];
  const discount = model.discounts.flatMap(({ value }) => checkDiscount(value, code.discount as number));
  return [...[...faults.values()].map((fault) => fault.toDiagnostic()), ...hidden.map(hiddenBy), ...discount];
}

export function foreseeController(controller: ast.Controller): Diagnostic[] {
  if (controller.path !== undefined) return [];
  const model = targetOf(controller) as ast.Model;
  const visible = model.path === undefined ? undefined : sourcesOf(model).importedNames(model).visible;
  const tables = withQuickScope(controller, new Map(), (scope) => compileController(controller, scope, visible ?? []));
  return [...(tables?.hidden ?? [])].map(hiddenBy);
}

type Case = ast.Behaviour | ast.Edge;

function hiddenBy([node, hiders]: readonly [Case, readonly Case[]]): Diagnostic {
  const earlier = hiders.reduce((first, other) => (syntaxOf(other).offset < syntaxOf(first).offset ? other : first));
  const isEdge = node.$type === 'Edge';
  const noun = isEdge ? 'edge' : 'rule';
  const line = syntaxOf(earlier).range.start.line + 1;
  const isSecondSensor = !isEdge && node.kind === 'observe' && headOf(node) === headOf(earlier);
  const message = `This ${noun} never applies. Only the first matching ${noun} is used, and earlier ${noun}s, starting on line ${line}, already cover all its cases.${isSecondSensor ? ` ${TWO_SENSORS}` : ''}`;
  const fixes = [fix(`Remove this ${noun}`, isEdge ? removeListed(node) : remove(node))];
  // Moving helps only if it leaves something to the earlier one.
  if (hiders.length === 1 && headOf(node) !== headOf(earlier) && !(node.any && !node.condition)) {
    fixes.unshift(fix(`Move this ${noun} up`, moveBefore(node, earlier)));
  }
  return diagnose(isEdge ? HIDDEN_EDGE : HIDDEN_RULE, message, headPlace(node), fixes);
}

function headOf({ patterns, condition }: Case): string {
  return [...patterns, ...(condition ? [condition] : [])].map(spellingOf).join();
}
