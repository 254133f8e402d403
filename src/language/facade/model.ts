import { readModel } from '../../formats/read-model.js';
import { InputError } from '../../model/diagnostic.js';
import type { Extent } from '../../model/extent.js';
import type { WorkContext } from '../../model/limits.js';
import type { Settings } from '../../model/problem.js';
import { checkThresholdSide } from '../checks/block.js';
import { parseOverrides, type Owner } from '../checks/overrides.js';
import { terminalRewards } from '../checks/terminal-rewards.js';
import { unusedModelParts } from '../checks/unused-model-parts.js';
import { explore, type Bounds } from '../compile/explore.js';
import { asInputErrors } from '../compile/fault.js';
import { ImportedScope } from '../compile/imported-scope.js';
import { jointReadingsOf } from '../compile/readings.js';
import { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { ownersOf } from '../names/lookup.js';
import type { CompiledModel, ModelDeclaration } from '../program.js';
import { headPlace, namePlace, placeOf } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';
import { anyHolds, statesWhere } from './conditions.js';
import { endingsOf } from './endings.js';
import { requireNoErrors } from './errors.js';
import { inputsOf } from './inputs.js';
import { questionOf } from './question.js';
import { alsoReached, dependenceOn, variedParts } from './vary.js';

/** `user` is the file that was opened. With a `controller`, new values may be given for its constants too. */
export function declareModel(model: ast.Model, user: ast.SourceFile, controller?: ast.Controller): ModelDeclaration {
  const owners = controller ? [controller, model] : [model];
  const place = namePlace(model);
  return {
    name: model.name,
    place,
    constants: model.constants
      .map(({ name }) => name)
      .filter((name) => !controller?.constants.some((own) => own.name === name)),
    isWritten: model.path === undefined,
    endings: model.path === undefined && model.rewards.length + model.goals.length === 0 ? endingsOf(model) : undefined,
    question: questionOf(model, owners),
    get jointReadings() {
      return jointReadingsOf(model);
    },
    takenNames: () =>
      [user, ...sourcesOf(user).importedFiles(user)]
        .flatMap(({ models, controllers, blocks }) => [...models, ...controllers, ...blocks])
        .map(({ name }) => name),
    inputs: () => inputsOf(model),
    compile(constants, context, extent) {
      requireNoErrors(model.$container);
      const compiled = asInputErrors(place, () => compile(model, owners, constants, context, extent));
      // Whether another tool's model has rewards or costs shows only once it is read.
      const blocks = user.blocks.filter((block) => ownersOf(block).includes(model));
      const errors = blocks.flatMap((block) => checkThresholdSide(block, compiled.pomdp.objective));
      if (errors.length > 0) throw new InputError(errors);
      return compiled;
    },
  };
}

function compile(
  model: ast.Model,
  owners: readonly Owner[],
  constants: Settings['constants'],
  context: WorkContext,
  extent?: Extent,
  also?: Bounds['alsoReached'],
): CompiledModel {
  const overrides = parseOverrides(constants, owners);
  if (model.path !== undefined) {
    const sources = sourcesOf(model);
    const file = readModel(sources.pathOf(model), sources.files, context);
    const pomdp = { ...file.pomdp, name: model.name };
    return {
      pomdp,
      diagnostics: file.diagnostics,
      constants,
      statesWhere: (condition, later) => statesWhere(condition, new ImportedScope(model, later), pomdp, file.numbers),
      rowPlace: (table, row) => file.rowPlace(table, row),
    };
  }
  const scope = new Scope(model, overrides, context);
  const exploration = explore(scope, { ...boundsOf(extent, scope), alsoReached: also });
  const isPartial = extent?.kind === 'guided';
  return {
    pomdp: exploration.pomdp,
    isPartial,
    measurements: exploration.measurements,
    tables: [...scope.measurer.tables.values()],
    diagnostics: [...terminalRewards(scope, exploration), ...(isPartial ? [] : unusedModelParts(scope, exploration))],
    constants,
    // A scope of its own, as the first one answers to a request that may have been cancelled since.
    statesWhere(condition, later, varied) {
      const own = new Scope(model, overrides, later);
      return statesWhere(condition, own, exploration.pomdp, exploration.keys, varied && dependenceOn(varied, own));
    },
    widened: (items, later) =>
      asInputErrors(namePlace(model), () => {
        const more = alsoReached(items, new Scope(model, overrides, later), owners, exploration);
        return more && compile(model, owners, constants, later, extent, more);
      }),
    vary: (items, later) =>
      asInputErrors(namePlace(model), () =>
        variedParts(items, new Scope(model, overrides, later), owners, exploration),
      ),
    rowPlace(table, row) {
      if (table === 'initial') return placeOf(model.initials[0]);
      const rule = exploration.ruleOf(table, row);
      return rule && headPlace(rule);
    },
  };
}

function boundsOf(extent: Extent | undefined, scope: Scope): Bounds {
  if (extent?.kind === 'guided') return { guide: extent, isEnding: anyHolds(extent.endings, scope) };
  return { mostStates: extent?.mostStates };
}
