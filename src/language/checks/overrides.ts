import { refuse } from '../../model/diagnostic.js';
import type { Settings } from '../../model/problem.js';
import type * as ast from '../generated/ast.js';
import { namespace } from '../names/namespaces.js';
import { nearestName } from '../names/nearest.js';
import { BAD_OVERRIDE } from '../rules.js';
import { namePlace } from '../syntax/places.js';
import { typeController, typeModel } from '../types/statements.js';
import { describeType, join } from '../types/type.js';
import { Typing, type Overrides } from '../types/typing.js';
import { parseExpression } from './given-expression.js';

export type Owner = ast.Model | ast.Controller;

/** Parses and checks new values for the constants of `owners`, the model last. Throws an `InputError`. */
export function parseOverrides(texts: Settings['constants'], owners: readonly Owner[]): Overrides {
  const constants = namespace(owners.flatMap((owner) => owner.constants));
  const overrides = new Map<ast.Constant, ast.Expression>();
  for (const [name, text] of Object.entries(texts ?? {})) {
    const constant = constants.get(name) ?? refuseUnknown(name, [...constants.keys()], owners[owners.length - 1]);
    overrides.set(constant, parseValue(text, constant));
  }
  const misfit = firstMisfit(overrides, owners);
  if (misfit) refuse(BAD_OVERRIDE, misfit.message, namePlace(misfit.constant));
  return overrides;
}

function refuseUnknown(name: string, names: readonly string[], model: Owner): never {
  const message = `'${model.name}' has no constant '${name}'. ${adviceOnConstant(name, names)}`;
  return refuse(BAD_OVERRIDE, message, namePlace(model));
}

/** For a name that is none of these constants. */
export function adviceOnConstant(name: string, names: readonly string[]): string {
  const nearest = nearestName(name, names);
  const known =
    names.length > 0
      ? `The constants are ${names.slice(0, 10).join(', ')}${names.length > 10 ? ', …' : '.'}`
      : 'The model has no constants.';
  return nearest ? `Did you mean '${nearest}'?` : known;
}

function parseValue(text: string, constant: ast.Constant): ast.Expression {
  return parseExpression(text, constant, '0.85, true or [1, 2]', (cause) =>
    refuse(BAD_OVERRIDE, `The value '${text.slice(0, 80)}' for '${constant.name}' ${cause}`, namePlace(constant)),
  );
}

/** An integer and a real number may stand in for each other, as long as every use of the constant allows it. */
export function firstMisfit(
  overrides: Overrides,
  owners: readonly Owner[],
): { constant: ast.Constant; message: string } | undefined {
  const [declared, given] = [new Typing(), new Typing(overrides)];
  for (const constant of overrides.keys()) {
    const [before, after] = [declared.declaration(constant).type, given.declaration(constant).type];
    if (given.diagnostics.length === 0 && !join(before, after)) {
      return {
        constant,
        message: `'${constant.name}' is ${describeType(before)}, but the value given is ${describeType(after)}.`,
      };
    }
    if (given.diagnostics.length === 0 && JSON.stringify(before) !== JSON.stringify(after)) {
      for (const owner of owners) {
        if (owner.$type === 'Model') typeModel(owner, given);
        else typeController(owner, given);
      }
    }
    const problem = given.diagnostics.at(0);
    if (problem)
      return {
        constant,
        message: `The value given for '${constant.name}' does not fit a place where the constant is used. ${problem.message}`,
      };
  }
  return undefined;
}
