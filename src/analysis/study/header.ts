import { percentOf } from '../../model/percent.js';
import type { ResultHeader } from '../../model/result.js';
import { driftOf, hasRanges, rangesOf, variantOf, variedOf } from '../../model/uncertainty.js';
import { fingerprintOf } from './fingerprint.js';
import { goalOf } from './goal.js';
import { conditionsByAction } from './perturbed.js';
import { confidenceOf } from './ranges.js';
import { blocksLeftOut } from './select.js';
import type { Study } from './study.js';
import { notesOnTables } from './tables.js';
import { notesOnVaried } from './varied.js';
import { warnAbout } from './warnings.js';

const VISIBLE = 'Fully observed variables reach the controller exactly, and are not perturbed.';

/** What every result of a study says about its question. */
export function headerOf(study: Study): ResultHeader {
  const { declarations, imported, written } = study;
  const { pomdp, controller, horizon, discount, uncertainty } = study.problem;
  const { floor, support, actions: perturbed } = driftOf(uncertainty);
  const varied = variedOf(uncertainty);
  const { program } = study.opened;
  const { constants = {} } = study.settings.values;
  const confidence = varied ? undefined : confidenceOf(study.model, study.settings.values.confidence);
  const diagnostics = [
    study.opened.files.diagnostics,
    study.modelWarnings,
    written?.diagnostics,
    imported?.warnings,
    warnAbout(study),
  ];
  return {
    name: declarations.block?.name ?? controller.name,
    file: program.file,
    model: declarations.model.name,
    controller: controller.name,
    variant: variantOf(uncertainty),
    objective: pomdp.objective,
    goal: goalOf(study.settings.values),
    horizon: Number.isFinite(horizon) ? horizon : null,
    discount,
    floor,
    support,
    confidence,
    perturb: perturbed?.map((action) => pomdp.actions[action]),
    perturbWhen: conditionsByAction(pomdp, study.perturbed),
    varied: varied && Object.fromEntries(varied.names.map((name, position) => [name, varied.nominal[position]])),
    constants: Object.keys(constants).length > 0 ? constants : undefined,
    inputs: fingerprintOfStudy(study),
    policyBound: imported?.policyBound,
    notes: [
      ...(imported?.notes ?? []),
      ...notesOnTables(study.model),
      ...(hasRanges(rangesOf(uncertainty)) ? [noteOnRanges(confidence)] : []),
      ...(pomdp.visible ? [VISIBLE] : []),
      ...notesOnVaried(varied),
      ...blocksLeftOut(program.blocks, declarations, study.opened.audience),
    ],
    warnings: diagnostics.flatMap((list = []) => list.filter(({ severity }) => severity === 'warning')),
  };
}

function noteOnRanges(confidence: number | undefined): string {
  const note = "δ counts from the ends of the sensor's ranges.";
  if (confidence === undefined) return note;
  return `${note} Those of its counts hold with ${percentOf(confidence)}% confidence if the samples are independent and representative.`;
}

/** A block run as written gets the fingerprint of its annotation. */
function fingerprintOfStudy({ declarations, request, settings, opened }: Study): string {
  const { controllerFile, start, unexpected, nodeBudget } = request;
  const own = (declarations.controller ?? declarations.model).inputs();
  const choices = [start, unexpected, nodeBudget];
  const inputs = {
    tokens: choices.some((choice) => choice !== undefined) ? [...own.tokens, JSON.stringify(choices)] : own.tokens,
    files: controllerFile === undefined ? own.files : [...own.files, controllerFile],
  };
  return fingerprintOf(inputs, settings.values, opened.files);
}
