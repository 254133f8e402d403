import assert from 'node:assert/strict';
import { basename, resolve } from 'node:path';
import { solve } from '../src/analysis/tasks/solve.js';
import type { StudyRequest } from '../src/analysis/requests.js';
import { Study } from '../src/analysis/study/study.js';
import { hardenController } from '../src/engine/design/harden/harden.js';
import { roundDown, roundUp } from '../src/model/figures.js';
import { duration, peakMegabytes } from './measure.js';

/** Work stands in for a time limit, so that a busy machine gives the same figures. */
const MOST_WORK = 8e9;
const SOLVED_NODES = 30;

/** A block of an example; or, without a name, the controller that a solve gives for a model, at a loss of 10%. */
export async function hardenCase(file: string, name?: string, size?: string): Promise<object> {
  const overrides = size === undefined ? {} : { constants: { size } };
  const study = await Study.open(
    name === undefined ? await solved(resolve(file)) : { file: resolve(file), name, overrides },
  );
  const before = process.cpuUsage();
  const result = hardenController(study.engine, study.settings.allowance(), { mostWork: MOST_WORK }, study.opened);
  const { user, system } = process.cpuUsage(before);
  const [present, delta] = [result.deltaBefore ?? 0, result.delta ?? 0];
  assert.ok(present <= delta && delta <= result.deltaCeiling);
  const most = result.tradeOff.find((smaller) => smaller.delta - present >= 0.75 * (delta - present));
  return {
    case: `${basename(file).replace(/\.\w+$/, '')} ${name ?? 'as solved'}${size ? `, size ${size}` : ''}`,
    states: study.problem.pomdp.states.length,
    δ: `${roundDown(present, 4)} → ${roundDown(delta, 4)}`,
    ceiling: result.ceilingSensor ? roundUp(result.deltaCeiling, 4) : '–',
    nodes: `${result.nodesBefore} → ${result.nodes}`,
    'for ¾ of the gain': most?.nodes ?? '–',
    status: result.status,
    time: duration((user + system) / 1000),
    'peak MB': peakMegabytes(),
  };
}

async function solved(model: string): Promise<StudyRequest> {
  const file = `${model}.solved.leeway`;
  const overrides = { allowance: { kind: 'relative', percent: 10 }, timeout: 10 } as const;
  const { text } = await solve({ file: model, out: file, nodes: SOLVED_NODES, overrides });
  return { file, unsaved: { [file]: text } };
}
