import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Study } from '../src/analysis/study/study.js';
import { Engine } from '../src/engine/engine.js';
import { duration, exampleRequest, peakMegabytes, ratio, timed } from './measure.js';

/** Patrol with the chance of a true bearing as a constant, beside the non-sticky search on the same model. */
export async function varyCase(size: string): Promise<object> {
  const request = exampleRequest('patrol', 'Small', `size=${size}`);
  const text = readFileSync(request.file, 'utf8')
    .replace('  discount', '  const accuracy = 0.7\n  discount')
    .replace('then 0.7 else 0.1', 'then accuracy else (1 - accuracy) / 3');
  const study = await Study.open({ ...request, unsaved: { [request.file]: text } });
  const allowance = study.settings.allowance();
  const [ball, ballTime] = timed(() => study.admissibleDelta().outcome);
  const [varied, rowsTime] = timed(() => study.model.vary?.(['accuracy'], study.opened));
  assert.ok(varied);
  const [engine, buildTime] = timed(
    () => new Engine({ ...study.problem, uncertainty: { kind: 'constants', varied } }, study.opened),
  );
  const [known, searchTime] = timed(() => engine.admissibleDelta(allowance));
  const found = known.outcome;
  const [[range], rangeTime] = timed(() => engine.constantRanges(allowance, {}, known));
  assert.ok(ball.delta <= found.deltaUpper, 'No entry moves further than the constant, so its δ is no smaller.');
  return {
    size,
    rows: found.rowsThatMatter,
    'non-sticky δ': ball.delta.toFixed(5),
    δ: found.delta.toFixed(5),
    status: found.status,
    polynomials: duration(rowsTime),
    search: duration(buildTime + searchTime),
    'to non-sticky': ratio(buildTime + searchTime, ballTime),
    range: `${duration(rangeTime)}, ${range.status}`,
    'peak MB': peakMegabytes(),
  };
}
