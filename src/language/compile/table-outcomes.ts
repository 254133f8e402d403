import { AstUtils } from 'langium';
import { quote } from '../../model/quote.js';
import type * as ast from '../generated/ast.js';
import { isAssignment } from '../generated/ast.js';
import { dimensionAt, statementOf, targetOf } from '../names/lookup.js';
import { scalarsOf, type Value } from './code.js';
import type { Axis } from './frame.js';
import { indexDomain } from './layout.js';
import type { Scope } from './scope.js';

/** What a table draws. Its sink gets an index into `names`. */
export interface TableOutcomes {
  /** "observation", or "value of 'wear'" */
  readonly noun: string;
  readonly names: readonly string[];
  /** In a draw for one variable: its axis, or those of its members. */
  readonly axes?: readonly number[];
}

/** Undefined in a transition of the whole state, where the table's labels tell which variable moves. */
export function outcomesOf(node: ast.TableFile, scope: Scope): TableOutcomes | undefined {
  const variable = drawnVariableOf(node);
  if (variable) {
    const axes = scalarsOf(scope.frame.axesOf.get(variable) as Value) as number[];
    return { ...valuesOf({ ...scope.frame.axes[axes[0]], name: variable.name }), axes };
  }
  if (statementOf(node).kind !== 'observe') return undefined;
  const dimension = dimensionAt(node);
  if (dimension) {
    const { names } = valuesOf({ name: '', domain: indexDomain(dimension, scope.root), stride: 1 });
    return { noun: `value of this index of ${quote(dimension.$container.name)}`, names };
  }
  return { noun: 'observation', names: scope.items('observations').names };
}

/** More could not all be labels. */
export const MOST_VALUES = 1e6;

/** The states of a flat model, or the values of a variable. None if they are too many. */
export function valuesOf({ name, domain }: Axis): TableOutcomes {
  const names = Array.from({ length: domain.size > MOST_VALUES ? 0 : domain.size }, (_, digit) => domain.show(digit));
  return { noun: name ? `value of ${quote(name)}` : 'state', names };
}

export function assignmentOf(node: ast.TableFile): ast.Assignment | undefined {
  return AstUtils.getContainerOfType(node, isAssignment);
}

function drawnVariableOf(node: ast.TableFile): ast.Variable | undefined {
  const assignment = assignmentOf(node);
  return assignment && targetOf(assignment);
}
