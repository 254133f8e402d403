import assert from 'node:assert/strict';
import { traceCurve } from '../src/analysis/tasks/evaluate.js';
import { OpenFile } from '../src/analysis/files/open-file.js';
import { Study } from '../src/analysis/study/study.js';
import { ball } from '../src/engine/values/box.js';
import { Engine } from '../src/engine/engine.js';
import type { Product } from '../src/engine/product/product.js';
import { Nature } from '../src/engine/values/nature.js';
import type { DeltaOutcome } from '../src/model/outcome.js';
import { variantOf } from '../src/model/uncertainty.js';
import { duration, exampleRequest, medianTimes, peakMegabytes, ratio, timed } from './measure.js';
import { PaperMethod } from './paper-method.js';

const CURVE_POINTS = 50;

/** From the built product to a certified δ. */
function search(study: Study, product: Product): DeltaOutcome {
  const { outcome } = new Engine(study.problem, study.opened, product).admissibleDelta(study.settings.allowance());
  assert.equal(outcome.status, 'certified');
  return outcome;
}

/** One cold run, as the command does it. */
export async function searchCase(example: string, name: string, constant: string, baseline?: string): Promise<object> {
  const target = exampleRequest(example, name, constant);
  const start = performance.now();
  const opened = await OpenFile.open(target, {});
  const parse = performance.now() - start;
  const [study, compile] = timed(() => new Study(opened, target));
  const [product, build] = timed(() => study.buildProduct());
  const [engine, nominal] = timed(() => new Engine(study.problem, opened, product));
  const allowance = study.settings.allowance();
  const [{ outcome }, rest] = timed(() => engine.admissibleDelta(allowance));
  const figures = {
    case: `${example}, ${constant}, ${variantOf(study.problem.uncertainty)}`,
    pairs: product.pairCount.toLocaleString('en-US'),
    parse: duration(parse),
    build: duration(compile + build),
    nominal: duration(nominal),
    'search, with nominal': duration(nominal + rest),
    'to nominal': ratio(nominal + rest, nominal),
    sweeps: Math.round(engine.budget.work / (product.targets.length + product.vertexCount)),
    'peak MB': peakMegabytes(),
    status: outcome.status,
  };
  if (!baseline || allowance.kind !== 'relative') return { ...figures, paper: '', 'its sweeps': '', 'speed-up': '' };
  const method = new PaperMethod(study.problem);
  const [delta, paper] = timed(() => method.admissibleDelta(allowance.percent));
  assert.ok(Math.abs(delta - outcome.delta) < 1e-6, `The paper's method finds ${delta}, against ${outcome.delta}.`);
  return { ...figures, paper: duration(paper), 'its sweeps': method.sweeps, 'speed-up': ratio(paper, nominal + rest) };
}

/** One robust backup of every vertex, against the plain product with the same graph. */
export async function sweepCase(size: string): Promise<object> {
  const product = (await Study.open(exampleRequest('patrol', 'Small', `size=${size}`))).buildProduct();
  const { offsets, targets, nominal, vertexCount, pairCount, discount, payoff } = product;
  const nature = new Nature(product);
  const values = new Float64Array(vertexCount);
  const [plain, robust] = [values.slice(), values.slice()];
  const multiply = (): void => {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      let sum = 0;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) sum += nominal[edge] * values[targets[edge]];
      plain[vertex] = sum;
    }
  };
  const sweep = (): void => {
    for (let vertex = 0; vertex < vertexCount; vertex++) nature.backUp(vertex, values, 0, robust, vertex);
  };
  nature.bounds.confine(ball(product.rows, 0, 0));
  for (let step = 0; step < 20; step++) {
    sweep();
    values.set(robust);
  }
  [multiply, sweep].forEach((work) => work());
  const expected = (vertex: number): number =>
    vertex < pairCount
      ? payoff.rewards[vertex] + plain[vertex]
      : (vertex === product.start ? 1 : discount) * plain[vertex];
  assert.ok(robust.every((value, vertex) => Math.abs(value - expected(vertex)) < 1e-12));
  nature.bounds.confine(ball(product.rows, 0, 0.05));
  const [bare, ours] = medianTimes(31, multiply, sweep);
  return {
    case: `patrol, size=${size}`,
    'bare product': duration(bare),
    'robust sweep': duration(ours),
    ratio: ratio(ours, bare),
    'ns a pair': Math.round((ours * 1e6) / pairCount),
  };
}

export async function discountCase(): Promise<object> {
  const target = exampleRequest('patrol', 'Small', 'size=30');
  const searches: (() => unknown)[] = [];
  for (const discount of [0.99, 0.9999]) {
    const study = await Study.open({ ...target, overrides: { discount } });
    const product = study.buildProduct();
    searches.push(() => search(study, product));
  }
  const [mild, steep] = medianTimes(7, ...searches);
  return { case: 'patrol, size=30', '0.99': duration(mild), '0.9999': duration(steep), ratio: ratio(steep, mild) };
}

/** Drifting transitions, alone and beside the sensor, against the sensor alone. Each includes the product and the nominal value. */
export async function driftCase(size: string): Promise<object> {
  const target = exampleRequest('patrol', 'Small', `size=${size}`);
  const searches: (() => unknown)[] = [];
  for (const drift of [['sensor'], ['transitions'], ['sensor', 'transitions']] as const) {
    const study = await Study.open({ ...target, overrides: { ...target.overrides, drift } });
    searches.push(() => search(study, study.buildProduct()));
  }
  const [sensor, transitions, both] = medianTimes(3, ...searches);
  return {
    case: `patrol, size=${size}`,
    sensor: duration(sensor),
    transitions: duration(transitions),
    ratio: ratio(transitions, sensor),
    both: duration(both),
    'ratio of both': ratio(both, sensor),
  };
}

const PITS: Record<string, string | undefined> = {
  'pits all over': 'mod(x, 15) == 7 and mod(y, 15) == 7',
  'one pit by the beacon': 'across == 2 and along == 1',
};

/** Reaching the beacon, against the discounted search on the same model. Both include the nominal value. */
export async function goalCase(name: string): Promise<object> {
  const request = exampleRequest('patrol', 'Small', 'size=92');
  const goal = { reach: 'across == 0 and along == 0', avoid: PITS[name] };
  const studies = [
    await Study.open(request),
    await Study.open({ ...request, overrides: { ...request.overrides, ...goal } }),
  ];
  const products = studies.map((study) => study.buildProduct());
  const outcomes: DeltaOutcome[] = [];
  const [discounted, reaching] = medianTimes(
    3,
    ...studies.map((study, index) => () => (outcomes[index] = search(study, products[index]))),
  );
  return {
    case: name,
    pairs: outcomes[1].pairs.toLocaleString('en-US'),
    chance: outcomes[1].nominalValue.toFixed(4),
    δ: outcomes[1].delta.toFixed(4),
    status: outcomes[1].status,
    discounted: duration(discounted),
    goal: duration(reaching),
    ratio: ratio(reaching, discounted),
  };
}

/** On one thread, each from the compiled model, over the range that the report shows. */
export async function curveCase(example: string, name: string, constant: string): Promise<object> {
  const target = exampleRequest(example, name, constant);
  const study = await Study.open(target);
  const { delta, nominalValue, threshold } = search(study, study.buildProduct());
  const [one] = medianTimes(3, () => search(study, study.buildProduct()));
  const deltas = Array.from(
    { length: CURVE_POINTS },
    (_, index) => (Math.min(2.5 * delta, 1) * index) / (CURVE_POINTS - 1),
  );
  const start = performance.now();
  const points = await traceCurve({ ...target, deltas });
  const curve = performance.now() - start;
  const slack = 1e-4 * Math.abs(nominalValue);
  assert.ok(
    points.every((point) =>
      point.delta <= delta ? point.worstValue > threshold - slack : point.worstValue < threshold,
    ),
  );
  return {
    case: `${example}, ${constant}`,
    'one search': duration(one),
    '50 points': duration(curve),
    ratio: ratio(curve, one),
  };
}
