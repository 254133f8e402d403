import { refuse } from '../../model/diagnostic.js';
import { quote } from '../../model/quote.js';
import type { VariedSensor } from '../../model/varied.js';
import { adviceOnConstant, type Owner } from '../checks/overrides.js';
import type { Exploration } from '../compile/explore.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { namespace } from '../names/namespaces.js';
import { BAD_VARIED } from '../rules.js';
import { describeType } from '../types/type.js';
import { Typing } from '../types/typing.js';
import { Dependence } from '../vary/dependence.js';
import { variedRows } from '../vary/varied-rows.js';

/** Throws a `Fault`, or an `InputError` that has no place if it is a name that is at fault. */
export function variedSensor(
  names: readonly string[],
  scope: Scope,
  owners: readonly Owner[],
  exploration: Exploration,
): VariedSensor {
  const dependence = dependenceOn(names, scope);
  for (const constant of dependence.varied) requireVariable(constant, scope, dependence);
  for (const owner of owners.toReversed()) dependence.forbidOutsideSensor(owner);
  return variedRows(scope, dependence, exploration);
}

export function dependenceOn(names: readonly string[], { model, overrides }: Scope): Dependence {
  const constants = namespace(model.constants);
  const refuseUnknown = (name: string): never =>
    refuse(
      BAD_VARIED,
      `'${model.name}' has no constant ${quote(name)} to vary. ${adviceOnConstant(name, [...constants.keys()])}`,
    );
  return new Dependence(
    [...new Set(names)].map((name) => constants.get(name) ?? refuseUnknown(name)),
    overrides,
  );
}

function requireVariable(constant: ast.Constant, scope: Scope, dependence: Dependence): void {
  const fail = (cause: string): never => refuse(BAD_VARIED, `'${constant.name}' ${cause}`);
  const { type } = new Typing(scope.overrides).declaration(constant);
  if (type.kind !== 'real' && type.kind !== 'int') {
    const advice = type.kind === 'array' ? ' Make its items constants of their own, and vary those.' : '';
    fail(`is ${describeType(type)}, and only a number from 0 to 1 can vary.${advice}`);
  }
  const value = scope.constant(constant) as number;
  if (!(value >= 0 && value <= 1)) fail(`is ${value}, and only a number from 0 to 1 can vary.`);
  const source = dependence.firstRead(dependence.valueOf(constant))?.varied;
  if (source) fail(`is worked out from '${source.name}', which is varied too. Vary only one of them.`);
}
