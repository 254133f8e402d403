import assert from 'node:assert/strict';
import { basename, resolve } from 'node:path';
import { OpenFile } from '../src/analysis/files/open-file.js';
import type { StudyRequest } from '../src/analysis/requests.js';
import { ModelStudy } from '../src/analysis/study/model-study.js';
import { select } from '../src/analysis/study/select.js';
import { Study } from '../src/analysis/study/study.js';
import { hardenController } from '../src/engine/hardening/harden.js';
import { solveModel } from '../src/engine/solving/solve.js';
import { Engine } from '../src/engine/engine.js';
import { roundDown, roundUp } from '../src/model/figures.js';
import type { Allowance } from '../src/model/problem.js';
import { duration, peakMegabytes } from './measure.js';

/** Work stands in for a time limit, so that a busy machine gives the same figures. */
const MOST_WORK = 4e9;
const SOLVING = { nodes: 30, mostWork: 1e9 };

/** A block of an example; or, without a name, the controller that a solve gives for a model, at a loss of 10%. */
export async function hardenCase(file: string, name?: string, size?: string): Promise<object> {
  const request = { file: resolve(file), name, overrides: size === undefined ? {} : { constants: { size } } };
  const { engine, allowance } = await (name === undefined ? solved : written)(request);
  const before = process.cpuUsage();
  const result = hardenController(engine, allowance, { mostWork: MOST_WORK }, engine.budget.context);
  const { user, system } = process.cpuUsage(before);
  const [present, delta] = [result.deltaBefore ?? 0, result.delta ?? 0];
  assert.ok(present <= delta && delta <= result.deltaCeiling);
  const most = result.tradeOff.find((smaller) => smaller.delta - present >= 0.75 * (delta - present));
  return {
    case: `${basename(file).replace(/\.\w+$/, '')} ${name ?? 'as solved'}${size ? `, size ${size}` : ''}`,
    states: engine.problem.pomdp.states.length,
    δ: `${roundDown(present, 4)} → ${roundDown(delta, 4)}`,
    ceiling: result.ceilingSensor ? roundUp(result.deltaCeiling, 4) : '–',
    nodes: `${result.nodesBefore} → ${result.nodes}`,
    'for ¾ of the gain': most?.nodes ?? '–',
    status: result.status,
    time: duration((user + system) / 1000),
    'peak MB': peakMegabytes(),
  };
}

type Question = { engine: Engine; allowance: Allowance };

async function written(request: StudyRequest): Promise<Question> {
  const { engine, settings } = await Study.open(request);
  return { engine, allowance: settings.allowance() };
}

async function solved(request: StudyRequest): Promise<Question> {
  const opened = await OpenFile.open(request, {});
  const setting = new ModelStudy(opened, request, select(opened.program, request, 'model')).setting();
  const { controller } = solveModel(setting, SOLVING, opened);
  return { engine: new Engine({ ...setting, controller }, opened), allowance: { kind: 'relative', percent: 10 } };
}
