import { readModel } from '../../formats/read-model.js';
import type { WorkContext } from '../../model/limits.js';
import type { Settings } from '../../model/problem.js';
import { parseOverrides, type Owner } from '../checks/overrides.js';
import { unusedModelParts } from '../checks/unused-model-parts.js';
import { explore } from '../compile/explore.js';
import { asInputErrors } from '../compile/fault.js';
import { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import type { CompiledModel, ModelDeclaration } from '../program.js';
import { headPlace, namePlace } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';
import { requireNoErrors } from './errors.js';

/** With a `controller`, new values may be given for its constants too. */
export function declareModel(model: ast.Model, controller?: ast.Controller): ModelDeclaration {
  const place = namePlace(model);
  return {
    name: model.name,
    place,
    compile(constants, context) {
      requireNoErrors(model.$container);
      return asInputErrors(place, () => compile(model, controller ? [controller, model] : [model], constants, context));
    },
  };
}

function compile(
  model: ast.Model,
  owners: readonly Owner[],
  constants: Settings['constants'],
  context: WorkContext,
): CompiledModel {
  const overrides = parseOverrides(constants, owners);
  if (model.path !== undefined) {
    const sources = sourcesOf(model);
    const file = readModel(sources.pathOf(model), sources.files, context);
    const pomdp = { ...file.pomdp, name: model.name };
    return { pomdp, diagnostics: file.diagnostics, constants, sensorPlace: (row) => file.sensorPlace(row) };
  }
  const scope = new Scope(model, overrides, context);
  const exploration = explore(scope);
  return {
    pomdp: exploration.pomdp,
    diagnostics: unusedModelParts(scope, exploration),
    constants,
    sensorPlace(row) {
      const rule = exploration.sensorRule(row);
      return rule && headPlace(rule);
    },
  };
}
