import { joinInputs } from '../../language/program.js';
import { listParts, movingParts, nameOfRanges, rangedParts, type Part } from '../../model/moving.js';
import { percentOf } from '../../model/percent.js';
import type { ResultHeader } from '../../model/result.js';
import { driftOf, variantOf, variedOf } from '../../model/uncertainty.js';
import { statedRangesOf } from '../../model/varied.js';
import { fingerprintOf } from './fingerprint.js';
import { goalOf } from './goal.js';
import { conditionsByAction } from './perturbed.js';
import { confidenceOf } from './ranges.js';
import { notesOnReadings } from './readings.js';
import { blocksLeftOut } from './select.js';
import type { Study } from './study.js';
import { notesOnTables } from './tables.js';
import { notesOnUntil } from './until.js';
import { notesOnVaried } from './varied.js';
import { warnAbout } from './warnings.js';

const VISIBLE = 'Fully observed variables reach the controller exactly, and are not perturbed.';

/** What every result of a study says about its question. */
export function headerOf(study: Study): ResultHeader {
  const { declarations, imported, contenders } = study;
  const { pomdp, controller, horizon, discount, uncertainty } = study.problem;
  const { tables, floor, support, actions: perturbed } = driftOf(uncertainty);
  const ranged = rangedParts(uncertainty);
  const varied = variedOf(uncertainty);
  const { program } = study.opened;
  const { constants = {} } = study.settings.values;
  const confidence = varied ? undefined : confidenceOf(study.model, study.settings.values.confidence);
  const diagnostics = [
    study.opened.files.diagnostics,
    study.modelWarnings,
    ...contenders.map((each) => each.written?.diagnostics ?? each.imported?.warnings),
    warnAbout(study),
  ];
  const { comparison } = study;
  return {
    name: declarations.block?.name ?? controller.name,
    file: program.file,
    model: declarations.model.name,
    controller: controller.name,
    rival: comparison?.rival,
    variant: variantOf(uncertainty),
    objective: pomdp.objective,
    goal: goalOf(study.settings.values),
    until: study.settings.values.until,
    horizon: Number.isFinite(horizon) ? horizon : null,
    discount,
    floor,
    support,
    drift: varied ? undefined : tables.toSorted(),
    ranged: ranged.length > 0 ? ranged : undefined,
    moving: movingParts(uncertainty).filter((part) => part !== 'rewards' || !pomdp.success),
    confidence,
    jointReadings: declarations.model.jointReadings?.count,
    perturb: perturbed?.map((action) => pomdp.actions[action]),
    perturbWhen: conditionsByAction(pomdp, study.perturbed),
    varied: varied && Object.fromEntries(varied.names.map((name, position) => [name, varied.nominal[position]])),
    statedRanges: varied && statedRangesOf(varied),
    constants: Object.keys(constants).length > 0 ? constants : undefined,
    inputs: fingerprintOfStudy(study),
    policyBound: imported?.policyBound,
    notes: [
      ...(comparison ? [comparison.note] : []),
      ...notesOnUntil(study),
      ...(imported?.notes ?? []),
      ...(contenders.at(1)?.imported?.notes.map((note) => `About the rival: ${note}`) ?? []),
      ...notesOnTables(study.model),
      ...notesOnReadings(declarations.model, uncertainty),
      ...(ranged.length > 0 ? [noteOnRanges(ranged, tables, confidence)] : []),
      ...(pomdp.visible ? [VISIBLE] : []),
      ...notesOnVaried(varied),
      ...blocksLeftOut(program.blocks, declarations, study.opened.audience),
    ],
    warnings: diagnostics.flatMap((list = []) => list.filter(({ severity }) => severity === 'warning')),
  };
}

function noteOnRanges(ranged: readonly Part[], drifting: readonly Part[], confidence: number | undefined): string {
  const steady = ranged.filter((part) => !drifting.includes(part));
  const note = [
    ...(steady.length < ranged.length ? [`δ is measured outward from the ends of ${nameOfRanges(ranged)}.`] : []),
    ...(steady.length > 0 ? [`The ranges of ${listParts(steady)} hold at every δ, and do not grow with it.`] : []),
  ].join(' ');
  if (confidence === undefined) return note;
  return `${note} The ranges made from counts hold with ${percentOf(confidence)}% confidence if the samples are independent and representative.`;
}

/** A block run as written gets the fingerprint of its annotation. */
function fingerprintOfStudy({ declarations, request, settings, opened, rival }: Study): string {
  const { controllerFile, start, unexpected, nodeBudget } = request;
  const own = (declarations.controller ?? declarations.model).inputs();
  const choices = [start, unexpected, nodeBudget];
  const inputs = {
    tokens: choices.some((choice) => choice !== undefined) ? [...own.tokens, JSON.stringify(choices)] : own.tokens,
    files: controllerFile === undefined ? own.files : [...own.files, controllerFile],
  };
  return fingerprintOf(joinInputs(inputs, rival?.inputs()), settings.withoutInherited(settings.values), opened.files);
}
