import { refuse } from '../../model/diagnostic.js';
import { quote } from '../../model/quote.js';
import type { VariedParts } from '../../model/varied.js';
import { isMeantAsRanged, variedItems, variedText, type VariedItem } from '../../model/varied-items.js';
import { adviceOnConstant, type Owner } from '../checks/overrides.js';
import type { Bounds, Exploration } from '../compile/explore.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { namespace } from '../names/namespaces.js';
import { BAD_VARIED } from '../rules.js';
import { describeType } from '../types/type.js';
import { Typing } from '../types/typing.js';
import { Dependence } from '../vary/dependence.js';
import { VariedModel } from '../vary/varied-model.js';
import { nameText } from '../../formats/leeway-names.js';

const RANGE_ADVICE = `A range is two plain numbers with two dots between them, as in 'price in 100..180'.`;

/** Throws a `Fault`, or an `InputError` that has no place if it is an item that is at fault. */
export function variedParts(
  items: readonly string[],
  scope: Scope,
  owners: readonly Owner[],
  exploration: Exploration,
): VariedParts {
  return varying(items, scope, owners).write(exploration);
}

/** What else to explore, if other values of the constants allow moves that the nominal ones do not. Throws likewise. */
export function alsoReached(
  items: readonly string[],
  scope: Scope,
  owners: readonly Owner[],
  exploration: Exploration,
): Bounds['alsoReached'] {
  const model = varying(items, scope, owners);
  return model.lacksMoves(exploration) ? (from) => model.keysReached(from) : undefined;
}

function varying(texts: readonly string[], scope: Scope, owners: readonly Owner[]): VariedModel {
  const dependence = dependenceOn(texts, scope);
  const items = variedItems(texts);
  dependence.varied.forEach((constant) => requireVariable(constant, scope, dependence));
  for (const owner of owners.toReversed()) dependence.forbidShaping(owner);
  const nominal = dependence.varied.map((constant) => scope.constant(constant) as number);
  items.forEach((item, position) => requireInRange(item, nominal[position]));
  const ranges = items.flatMap(({ range }) => range ?? []);
  return new VariedModel(scope, dependence, { nominal, ranges: ranges.length > 0 ? ranges : undefined });
}

export function dependenceOn(texts: readonly string[], { model, overrides }: Scope): Dependence {
  const constants = namespace(model.constants);
  const refuseUnknown = (name: string): never =>
    refuse(
      BAD_VARIED,
      `'${model.name}' has no constant ${quote(name)} to vary. ${isMeantAsRanged(name) ? RANGE_ADVICE : adviceOnConstant(name, [...constants.keys()])}`,
    );
  return new Dependence(
    variedItems(texts).map(({ name }) => constants.get(name) ?? refuseUnknown(name)),
    overrides,
  );
}

function requireVariable(constant: ast.Constant, scope: Scope, dependence: Dependence): void {
  const fail = (cause: string): never => refuse(BAD_VARIED, `'${constant.name}' ${cause}`);
  const { type } = new Typing(scope.overrides).declaration(constant);
  if (type.kind !== 'real' && type.kind !== 'int') {
    const advice = type.kind === 'array' ? ' Declare a separate constant for each item, and vary those constants.' : '';
    fail(`is ${describeType(type)}, and only a number can vary.${advice}`);
  }
  const source = dependence.firstRead(dependence.valueOf(constant))?.varied;
  if (source) fail(`is computed from '${source.name}', which is also varied. Vary only one of them.`);
}

function requireInRange({ name, range }: VariedItem, value: number): void {
  const fail = (cause: string): never => refuse(BAD_VARIED, `'${name}' is ${value}, ${cause}`);
  if (range && !(value >= range.low && value <= range.high))
    fail(
      `which is outside its range ${range.low}..${range.high}. Widen the range, or give the constant another value.`,
    );
  if (range || (value >= 0 && value <= 1)) return;
  const [low, high] = [0.8, 1.2].map((factor) => Number((factor * value).toPrecision(3))).sort((a, b) => a - b);
  const example = variedText({ name: nameText(name), range: { low, high } });
  fail(`so it needs a range. Only a number from 0 to 1 can vary without one. Give the range, as in 'vary ${example}'.`);
}
