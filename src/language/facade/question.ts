import { parseOverrides, type Owner } from '../checks/overrides.js';
import { asInputErrors } from '../compile/fault.js';
import { horizonOf } from '../compile/model-code.js';
import { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import type { ModelQuestion } from '../program.js';
import { codeOf, namePlace, placeOf } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';
import { requireNoErrors } from './errors.js';

/** Nothing for a model without such lines. `owners` have the constants that may be given new values. */
export function questionOf(model: ast.Model, owners: readonly Owner[]): ModelQuestion | undefined {
  const { horizons, goals } = model;
  if (horizons.length + goals.length === 0) return undefined;
  return {
    places: Object.fromEntries([
      ...horizons.map((line) => ['horizon', placeOf(line)] as const),
      ...goals.map((line) => [line.kind, placeOf(line)] as const),
    ]),
    settings(constants) {
      requireNoErrors(model.$container);
      const context = { limits: sourcesOf(model).limits(), isCancelled: () => false };
      const horizon = asInputErrors(namePlace(model), () =>
        horizonOf(new Scope(model, parseOverrides(constants, owners), context)),
      );
      return { horizon, ...Object.fromEntries(goals.map(({ kind, condition }) => [kind, codeOf(condition)])) };
    },
  };
}
