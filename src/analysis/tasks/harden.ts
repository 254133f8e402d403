import { extname } from 'node:path';
import { hardenController } from '../../engine/hardening/harden.js';
import { advice, worded, wordsFor } from '../../model/audience.js';
import {
  describeEnding,
  describeLarger,
  formatCeiling,
  formatHardened,
  type HardenFigures,
  type HardenResult,
} from '../../model/hardening.js';
import { refuse } from '../../model/diagnostic.js';
import { isOnlySensor, movingParts, nameOfParts } from '../../model/moving.js';
import type { Table } from '../../model/pomdp.js';
import { judge, type Verdict } from '../../model/result.js';
import { OpenFile, type Observer } from '../files/open-file.js';
import type { Hardening, HardenRequest, ReportRequest, StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import { headerOf } from '../study/header.js';
import { requireInRange } from '../study/settings.js';
import { refuseRival } from '../study/rival.js';
import { select } from '../study/select.js';
import { Study } from '../study/study.js';
import { checkDestination, controllerText, nameBeside, notesOnPlan, type NewController } from './controller-text.js';
import { checkNewBlock } from './new-block.js';
import { timeLimitOf } from './time-limit.js';

/** A controller that tolerates more than that of one request, at the same threshold. It writes nothing. */
export async function harden(request: HardenRequest, observer: Observer<Hardening> = {}): Promise<Hardening> {
  const began = performance.now();
  const { nodes, untilRequired } = request;
  requireInRange({ nodes });
  const opened = await OpenFile.open(request, observer);
  opened.requireSound();
  checkDestination(opened, request, 'hardened');
  opened.onActivity?.('Building the model');
  const declarations = select(opened.program, request);
  refuseRival(declarations, request, 'hardening improves a single controller against a fixed threshold');
  const study = new Study(opened, request, declarations);
  refuseVariedBeyondSensor(study);
  opened.onActivity?.('Evaluating the present controller');
  const { engine, settings } = study;
  const { tolerance, requiredDelta: required } = settings.values;
  if (untilRequired && required === undefined) {
    const line = 'Add a line such as "require delta >= 0.1"';
    const wayOut = advice({ command: `${line}, or pass --require 0.1.`, editor: `${line}.` });
    refuse(BAD_REQUEST, worded`There is no requirement to stop at. ${wayOut}`, study.home);
  }
  const { inputs: _inputs, policyBound: _policyBound, ...header } = headerOf(study);
  const resultOf = (figures: HardenFigures): HardenResult => ({
    ...header,
    ...figures,
    requirement: required === undefined ? undefined : { delta: required, verdict: verdictOn(figures, required) },
    text: '',
  });
  const { seconds, notes: onTime } = timeLimitOf(study, began);
  const options = {
    ...{ seconds, nodes, tolerance, required, stopsAtRequired: untilRequired },
    rowPlace: (table: Table, row: number) => study.model.rowPlace(table, row),
    onProgress: (figures: () => HardenFigures) => observer.onProgress?.(() => ({ result: resultOf(figures()) })),
  };
  const { controller, ...figures } = study.locating(
    () => hardenController(engine, settings.allowance(), options, opened),
    settings.placeOf('allowance'),
  );
  const notes = [
    ...describeEnding(resultOf(figures)),
    ...(figures.larger ? [wordsFor(opened.audience, describeLarger(figures.larger))] : []),
    ...(figures.status === 'timeout' ? onTime : []),
    ...header.notes,
  ];
  const result = { ...resultOf(figures), notes };
  if (!controller) return { result, report: request.forReport ? reportOn(result, request, []) : undefined };
  const made: NewController = {
    controller: { ...controller, name: nameBeside(study, `Hardened${study.declarations.controller?.name ?? ''}`) },
    blockName: nameBeside(study, `${study.declarations.block?.name ?? 'Drift'}Hardened`),
    settings: {
      ...settings.values,
      allowance: { kind: 'threshold', value: figures.threshold },
      // A policy may have brought its own.
      horizon: header.horizon ?? undefined,
      // The time allowed for hardening says nothing of the search for δ.
      timeout: study.declarations.block?.settings.timeout,
    },
    remark: `As hardened: ${formatHardened(result)} · ${formatCeiling(result)}`,
  };
  const { text, warnings, plan } = await controllerText(study, made, request);
  const hardened = { controller: made.controller.name, block: made.blockName };
  const check = checkNewBlock(study, made, header.warnings);
  return {
    result: {
      ...result,
      hardened,
      plan,
      text,
      notes: [...notesOnPlan(plan), ...notes, ...check.notes],
      warnings: [...header.warnings, ...warnings, ...check.warnings],
    },
    report: request.forReport
      ? reportOn({ ...result, hardened }, request, [await requestFor(made, study, request)])
      : undefined,
  };
}

function refuseVariedBeyondSensor({ problem: { uncertainty }, settings }: Study): void {
  const parts = movingParts(uncertainty);
  if (uncertainty.kind !== 'constants' || isOnlySensor(parts)) return;
  const names = parts.filter((part) => part !== 'sensor').map((part) => nameOfParts([part]));
  const message = `Hardening takes 'vary' only for constants that affect nothing but the sensor, and these affect ${names.join(' and ')}. Leave those constants out, or leave out 'vary' and let the transitions drift.`;
  refuse(BAD_REQUEST, message, settings.placeOf('vary'));
}

function verdictOn({ delta, deltaUpper }: HardenFigures, required: number): Verdict {
  return delta === null ? 'fails' : judge({ delta, deltaUpper }, required, deltaUpper < 1);
}

/** The new block, in a file that need not exist. */
async function requestFor(
  made: NewController,
  study: Study,
  { file, out, unsaved, limits }: HardenRequest,
): Promise<StudyRequest> {
  const home = out !== undefined && extname(out).toLowerCase() === '.leeway' ? out : `${file}.hardened.leeway`;
  const { text } = await controllerText(study, made, { out: home });
  return { file: home, name: made.blockName, unsaved: { ...unsaved, [home]: text }, limits };
}

function reportOn(result: HardenResult, present: StudyRequest, others: readonly StudyRequest[]): ReportRequest {
  return { title: `${result.name}, hardened`, studies: [present, ...others], hardenings: [result] };
}
