import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Study } from '../src/analysis/study/study.js';
import { run } from '../src/analysis/tasks/run.js';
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

/** A machine with 10 grades of wear and 5 of dirt, whose rates, sensors and prices are all in doubt. */
const MACHINE = `pomdp Machine {
  const wear_rate = 0.1
  const dirt_rate = 0.2
  const dirt_effect = 0.3
  const repair_works = 0.9
  const detection = 0.8
  const false_alarm = 0.05
  const starts_worn = 0.1
  const income = 100
  const repair_price = 150
  const breakdown_price = 500
  discount 0.95
  var wear: 0..9
  var dirt: 0..4
  actions work, inspect, repair
  observations quiet, alarm
  initial (wear = { 3: starts_worn, 0: rest }, dirt = 0)
  transition repair -> { (wear' = 0, dirt' = 0): repair_works, stay: rest }
  transition any -> (
    wear' = { min(wear + 1, 9): 1 - exp(-wear_rate * (1 + dirt_effect * dirt)), wear: rest },
    dirt' = { min(dirt + 1, 4): dirt_rate, dirt: rest },
  )
  observe inspect -> { alarm: false_alarm + (detection - false_alarm) * wear / 9, quiet: rest }
  observe any -> quiet
  reward work: income * (1 - wear / 9)
  reward inspect: income * (1 - wear / 9) / 2
  reward repair: -repair_price
  reward any when wear < 9 and wear' == 9: -breakdown_price
}
controller Plan for Machine {
  start run[1]
  node run[day in 1..5]: work { else when day < 5 -> run[day + 1], else -> look }
  node look: inspect { alarm -> mend, quiet -> run[1] }
  node mend: repair -> run[1]
}
robustness Study of Plan {
  vary wear_rate in 0.05..0.2, dirt_rate in 0.1..0.3, dirt_effect in 0.1..0.5, repair_works in 0.7..1,
    detection in 0.6..0.95, false_alarm in 0.01..0.2, starts_worn in 0..0.3, income in 80..120,
    repair_price in 100..250, breakdown_price in 300..900
}`;

/** The whole run: δ for ten ranged constants, and then each one's own range and swing. */
export async function rangedCase(lossPercent: string): Promise<object> {
  const file = resolve('machine.leeway');
  const allowance = { kind: 'relative', percent: Number(lossPercent) } as const;
  const start = performance.now();
  let deltaTime = NaN;
  const result = await run(
    { file, unsaved: { [file]: MACHINE }, overrides: { allowance } },
    { onProgress: (_, isAnswer) => void (isAnswer && (deltaTime = performance.now() - start)) },
  );
  const ranges = result.constantRanges ?? [];
  const certified = ranges.filter(({ status, swing }) => status === 'certified' && swing?.status === 'certified');
  return {
    loss: `${lossPercent}%`,
    pairs: result.pairs,
    δ: result.delta.toFixed(5),
    status: result.status,
    boxes: result.boxes,
    'time to δ': duration(deltaTime),
    'with ranges and swings': duration(performance.now() - start),
    'of them certified': `${certified.length} of ${ranges.length}`,
  };
}
