import { modelAt } from '../../../engine/export/varied-witness.js';
import { witnessModel } from '../../../engine/export/witness-model.js';
import { NOT_KEPT } from '../../../formats/rules.js';
import { conditionText } from '../../../formats/write/leeway-block.js';
import type { Written } from '../../../formats/write/output.js';
import type { CompiledModel, Program } from '../../../language/program.js';
import type { Controller } from '../../../model/controller.js';
import { diagnose, refuse, type Diagnostic } from '../../../model/diagnostic.js';
import { describeUntil, isEndless } from '../../../model/figures.js';
import { ENDINGS } from '../../../model/goal.js';
import type { WorkContext } from '../../../model/limits.js';
import { isOnlySensor, movingParts } from '../../../model/moving.js';
import { percentOf } from '../../../model/percent.js';
import type { Pomdp } from '../../../model/pomdp.js';
import type { ConvertRequest } from '../../requests.js';
import type { OpenFile } from '../../files/open-file.js';
import { BAD_REQUEST, NO_EFFECT } from '../../rules.js';
import { headerOf } from '../../study/header.js';
import { OF_CONTROLLER, OF_MODEL, unusedAtDelta, unusedFlags, type Given } from '../../study/no-effect.js';
import { confidenceOf, modelRanges } from '../../study/ranges.js';
import { refuseRival } from '../../study/rival.js';
import { blocksLeftOut, select, type Declarations } from '../../study/select.js';
import { AppliedSettings, NEARLY_UNDISCOUNTED } from '../../study/settings.js';
import { Study } from '../../study/study.js';
import { notesOnTables, warningsOnTables } from '../../study/tables.js';
import { advice, optionName, worded, type Words } from '../../../model/audience.js';
import { bothValues } from '../../../engine/explain/both-values.js';
import { WitnessModel } from '../../../engine/explain/witness.js';
import { describeBoth } from '../../../model/rival.js';
import { variedOf, type RangedModel, type Variant } from '../../../model/uncertainty.js';

interface Remarks {
  readonly notes: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

/** `outputs` is by file. */
export type Converted = Remarks & { readonly outputs: Record<string, Written> };

export type Converter = (opened: OpenFile, request: ConvertRequest) => Converted | Promise<Converted>;

/** The model that a request means, with its constants and discount applied; or its sticky witness. */
export function modelFor(
  opened: OpenFile,
  request: ConvertRequest,
  keepsRanges = false,
): Remarks & { pomdp: RangedModel; lines: readonly string[] } {
  if (request.witness) {
    const { warnings = [], ...witness } = witnessFor(opened, request);
    return {
      ...witness,
      lines: questionLines(witness.study.settings, witness.study.model, opened),
      warnings: [...warnings, ...unusedAtDelta(request, 'a witness')],
    };
  }
  const declarations = select(opened.program, request, 'model');
  const { model } = declarations;
  const settings = new AppliedSettings(declarations, request.overrides ?? {}, model.place);
  const { constants, discount, confidence } = settings.values;
  const compiled = opened.compile(model, constants);
  const { pomdp } = compiled;
  const lost = keepsRanges ? countsNotKept(compiled, confidence) : [];
  const isUsed = (given: Given): boolean => OF_MODEL.includes(given) || (given === 'confidence' && lost.length > 0);
  const changeModel = opened.program.blocks.filter(
    ({ settings }) => settings.discount !== undefined || Object.keys(settings.constants ?? {}).length > 0,
  );
  return {
    pomdp: { ...pomdp, discount: discount ?? pomdp.discount, ranges: modelRanges(compiled, confidence) },
    lines: questionLines(settings, compiled, opened),
    notes: [...blocksLeftOut(changeModel, declarations, opened.audience), ...notesOnTables(compiled)],
    warnings: [...warningsOnTables(compiled), ...lost, ...unusedFlags(request, isUsed, 'a model that is written out')],
  };
}

/** The model's own horizon and goal, as lines of a flat copy. */
export function questionLines({ own }: AppliedSettings, model: CompiledModel, context: WorkContext): string[] {
  const goals = ENDINGS.flatMap((key) =>
    own[key] === undefined ? [] : `${key} ${conditionText(model.pomdp, model.statesWhere(own[key], context))}`,
  );
  return [...(own.horizon === undefined ? [] : [`horizon ${own.horizon}`]), ...goals];
}

/** A written edge whose target does not exist is missing in a copy. Throws if a run can take it. */
export function deadEndsNotKept(study: Study): Diagnostic[] {
  const [deadEnd] = study.written?.deadEnds?.values() ?? [];
  if (!deadEnd) return [];
  study.buildProduct();
  const { message, place } = deadEnd();
  return [
    diagnose(
      NOT_KEPT,
      `The copy lacks an edge that no run takes here, as its target does not exist. ${message}`,
      place,
    ),
  ];
}

/** A flat copy splits and joins rules, so counts in it would share the risk in another way. */
export function countsNotKept(model: CompiledModel, given: number | undefined): Diagnostic[] {
  const confidence = confidenceOf(model, given);
  if (confidence === undefined) return [];
  const message = `The counts became written ranges, at ${percentOf(confidence)}% confidence. δ stays the same, but the copy cannot take another confidence.`;
  return [diagnose(NOT_KEPT, message)];
}

/** A study of what exists in one variant only. A block's own variant gives way, and so does a flag's, with a warning. */
export function studyIn(
  variant: Variant,
  what: string,
  opened: OpenFile,
  request: ConvertRequest,
): { study: Study; warnings: Diagnostic[] } {
  const { block, model } = select(opened.program, request);
  if (variant === 'nonsticky') refuseRival({ block, model }, request, 'an interval chain holds the runs of only one');
  const settings = new AppliedSettings({ block, model }, request.overrides ?? {}, model.place);
  if (variant === 'nonsticky' && settings.values.vary) {
    const wayOut = advice({ command: 'write the worst model with --witness', editor: 'export the sticky witness' });
    const message = worded`${what}, in which each distribution changes independently, so it cannot express 'vary'. Leave that out, or ${wayOut}.`;
    refuse(BAD_REQUEST, message, settings.placeOf('vary'));
  }
  const asked = request.overrides?.variant ?? variant;
  return {
    study: new Study(opened, { ...request, overrides: { ...request.overrides, variant } }),
    warnings:
      asked === variant
        ? []
        : [diagnose(NO_EFFECT, worded`${what}, so ${optionName(asked)} has no effect. Leave it out.`)],
  };
}

export function witnessFor(opened: OpenFile, request: ConvertRequest): Remarks & { pomdp: Pomdp; study: Study } {
  const { study, warnings } = studyIn('sticky', 'Only the sticky witness is a model', opened, request);
  const { engine } = study;
  const found = study.witnessAt(request.delta);
  const { delta, value, constants, point = engine.product.rows.nominal } = found;
  const { horizon, pomdp, uncertainty } = study.problem;
  const varied = variedOf(uncertainty);
  const worst = varied
    ? modelAt(study.model.pomdp, varied, constants ?? varied.nominal)
    : witnessModel(engine, point, study.model.pomdp);
  const { until } = study.settings.values;
  const forEver = until === undefined ? 'over an infinite horizon' : describeUntil(until);
  const over = horizon < Infinity ? `over ${horizon} steps` : forEver;
  const reached = isEndless(value)
    ? 'an infinite loss'
    : `${pomdp.success ? 'a chance of ' : ''}${engine.shown(value)}`;
  const header = headerOf(study);
  const values = header.rival && bothValues(engine, new WitnessModel(engine, found));
  const outcome =
    header.rival && values
      ? `On it, ${describeBoth(header, header.rival, values)}`
      : `The controller reaches ${reached} on it`;
  const subject = isOnlySensor(movingParts(uncertainty)) ? "This model's sensor" : 'This model';
  const note = `${subject} is the sticky witness at δ = ${request.delta ?? delta}, which is the most harmful fixed error that was found. ${outcome}, ${over}.`;
  return {
    pomdp: {
      ...worst,
      discount: study.settings.values.discount ?? study.model.pomdp.discount,
    },
    study,
    notes: [note],
    warnings: [...header.warnings, ...warnings],
  };
}

/**
 * A study for its controller alone. Writing one out asks for no value, so a model that has none over an infinite horizon
 * is given a discount near 1, by which a policy's start is chosen.
 */
export function studyOfController(opened: OpenFile, request: ConvertRequest, declarations: Declarations): Study {
  const { values } = new AppliedSettings(declarations, request.overrides ?? {}, declarations.model.place);
  const discount = values.discount ?? opened.compile(declarations.model, values.constants).pomdp.discount ?? 1;
  const overrides = {
    ...request.overrides,
    discount: values.horizon === undefined ? Math.min(discount, NEARLY_UNDISCOUNTED) : discount,
  };
  return new Study(opened, { ...request, overrides }, declarations);
}

export function controllerFor(
  opened: OpenFile,
  request: ConvertRequest,
): Remarks & { controller: Controller; pomdp: Pomdp } {
  const study = studyOfController(
    opened,
    request,
    withOnlyBlock(opened.program, select(opened.program, request, 'controller')),
  );
  const { problem, imported, written, contenders } = study;
  const unused = written
    ? unusedFlags(request, (given) => given === 'constants', 'a controller that is written out')
    : unusedForController(study, request);
  return {
    ...problem,
    controller: contenders[0].controller,
    notes: imported?.notes ?? [],
    warnings: [...(imported?.warnings ?? []), ...deadEndsNotKept(study), ...unused],
  };
}

/** A horizon, a goal or `until` only chooses a graph's start. */
export function unusedForController(
  { imported }: Study,
  request: ConvertRequest,
  more: Words = '',
  alsoUsed: readonly Given[] = [],
): Diagnostic[] {
  const choosesStart = imported !== undefined && imported.policyBound === undefined && request.start === undefined;
  const isUsed = (given: Given): boolean =>
    [...OF_CONTROLLER, ...alsoUsed].includes(given) || (['horizon', ...ENDINGS].includes(given) && choosesStart);
  return unusedFlags(request, isUsed, worded`a controller that is written out${more}`);
}

/** What becomes of a policy depends on a block's settings, and the controller written should be the one that was analysed. */
function withOnlyBlock({ blocks }: Program, declarations: Declarations): Declarations {
  const users = blocks.filter(({ controller }) => controller === declarations.controller);
  const isPolicy = declarations.controller?.source.kind === 'imported';
  return isPolicy && users.length === 1 ? { ...declarations, block: users[0] } : declarations;
}
