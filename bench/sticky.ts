import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { Study } from '../src/analysis/study/study.js';
import { Engine } from '../src/engine/engine.js';
import type { Bounds } from '../src/engine/search/sticky/box-judge.js';
import type { DeltaOutcome } from '../src/model/outcome.js';
import type { Allowance } from '../src/model/problem.js';
import { withBalls, type Variant } from '../src/model/uncertainty.js';
import { duration, peakMegabytes, timed } from './measure.js';

/** Seconds. Lifting alone is given less than the default, as it only ever shows that it falls behind. */
const TIME_LIMITS = { both: 60, lifting: 10 };
const RANDOM_INSTANCES = 5;

/** The toy rover on one patch of sand after another. Each patch has 8 rows. */
function roversInARow(rows: number): string {
  return `pomdp Rovers {
    const patches = ${rows / 8}
    discount 1
    var patch: 0..patches
    var large: bool
    var smooth: bool
    actions size, texture, through, around
    observations yes, no
    initial uniform when patch == 0
    terminal when patch == patches
    transition size, texture -> stay
    transition any -> { for k in 0..3: (patch' = patch + 1, large' = k < 2, smooth' = mod(k, 2) == 0): 0.25 }
    observe size -> { yes: if large then 0.99 else 0.01, no: rest }
    observe texture -> { yes: if smooth then 0.99 else 0.01, no: rest }
    observe any -> no
    reward through when large == smooth: 1
    reward around: 0.9
  }
  controller Measure for Rovers {
    start arrive
    node arrive: size { yes -> big, no -> little }
    node big: texture { yes -> cross, no -> detour }
    node little: texture { no -> cross, yes -> detour }
    node cross: through -> arrive
    node detour: around -> arrive
  }
  robustness Fixed of Measure { sticky loss 10% horizon ${(3 * rows) / 8} floor 0.01 }`;
}

/** A dense, discounted model with two actions and two observations. `nodes` writes its controller's nodes. */
function denseRandom(rows: number, seed: number, nodes: (random: () => number) => string): string {
  const generator = mersenne(seed);
  const random = (): number => uniformFloat64(generator);
  const states = Array.from({ length: rows / 2 }, (_, state) => `s${state}`);
  const rules = ['a', 'b'].flatMap((action) =>
    states.map((state) => {
      const weights = states.map(() => 0.01 + random() ** 3);
      const total = weights.reduce((a, b) => a + b);
      return `transition ${action} when ${state} -> { ${states.map((to, index) => `${to}: ${weights[index] / total}`).join(', ')} }
        observe ${action} when ${state} -> { yes: ${0.1 + 0.8 * random()}, no: rest }
        reward ${action} when ${state}: ${random() + (action === 'a' ? 0.5 : 0)}`;
    }),
  );
  return `pomdp Dense {
    discount 0.95
    states ${states.join(', ')}
    actions a, b
    observations yes, no
    initial uniform
    ${rules.join('\n')}
  }
  controller Chosen for Dense { start n0 ${nodes(random)} }
  robustness Fixed of Chosen { sticky loss 2% }`;
}

function randomNodes(random: () => number): string {
  const request = (): string => `n${Math.floor(6 * random())}`;
  return [0, 1, 2, 3, 4, 5]
    .map((node) => `node n${node}: ${'ab'[node % 2]} { yes -> ${request()}, no -> ${request()} }`)
    .join('\n');
}

/** Each row is read by two nodes with opposite edges, so lifted nature disagrees with itself everywhere. */
function crossedNodes(): string {
  return `node n0: a { yes -> n2, no -> n1 }  node n1: b { yes -> n0, no -> n3 }
    node n2: a { yes -> n3, no -> n0 }  node n3: b { yes -> n1, no -> n2 }`;
}

interface Instance {
  readonly study: Study;
  readonly allowance: Allowance;
}

async function instanceOf(text: string): Promise<Instance> {
  const file = resolve('sticky.leeway');
  const study = await Study.open({ file, unsaved: { [file]: text } });
  return { study, allowance: study.settings.allowance() };
}

/**
 * The first seeds at which all rows matter and the variants really differ: at δ = 0.05, the worst fixed sensor found
 * loses at most 90% of what non-sticky nature does. That non-sticky loss is the allowance.
 */
async function randomInstances(rows: number): Promise<Instance[]> {
  const instances: Instance[] = [];
  for (let seed = 0; instances.length < RANDOM_INSTANCES; seed++) {
    const { study } = await instanceOf(denseRandom(rows, seed, randomNodes));
    const [nonSticky, sticky] = (['nonsticky', 'sticky'] as const).map(
      (variant) =>
        new Engine(withBalls(study.problem, { variant }), study.opened).worstValue(0.05, { mostWork: 0 }).outcome,
    );
    const amount = nonSticky.nominalValue - nonSticky.witnessValue;
    const differs = amount > 1e-6 && sticky.nominalValue - sticky.witnessValue <= 0.9 * amount;
    if (differs && sticky.rowsThatMatter === rows) instances.push({ study, allowance: { kind: 'absolute', amount } });
  }
  return instances;
}

const FAMILIES: Record<string, (rows: number) => Promise<Instance[]>> = {
  rovers: async (rows) => [await instanceOf(roversInARow(rows))],
  random: randomInstances,
  crossed: async (rows) => [await instanceOf(denseRandom(rows, rows, crossedNodes))],
};

function solve({ study, allowance }: Instance, bounds: Bounds, variant: Variant = 'sticky'): [DeltaOutcome, number] {
  const engine = (): Engine => new Engine(withBalls(study.problem, { variant }), study.opened, undefined, bounds);
  return timed(() => engine().admissibleDelta(allowance, { timeout: TIME_LIMITS[bounds] }).outcome);
}

/** Shows the instance on which the full method takes longest. */
export async function stickyCase(family: string, rows: string): Promise<object> {
  const runs = (await FAMILIES[family](Number(rows))).map((instance) => ({
    instance,
    solved: solve(instance, 'both'),
  }));
  const { instance, solved } = runs.reduce((slowest, run) => (run.solved[1] > slowest.solved[1] ? run : slowest));
  const [full, fullTime] = solved;
  const [lifted, liftedTime] = solve(instance, 'lifting');
  const [nonSticky] = solve(instance, 'both', 'nonsticky');
  assert.ok(full.delta <= lifted.deltaUpper && lifted.delta <= full.deltaUpper, 'The two brackets must overlap.');
  const answer = ({ status, delta, deltaUpper }: DeltaOutcome): string =>
    status === 'certified' ? delta.toFixed(4) : `[${delta.toFixed(4)}, ${deltaUpper.toFixed(4)}]`;
  return {
    family,
    rows: full.rowsThatMatter,
    certified: `${runs.filter((run) => run.solved[0].status === 'certified').length} of ${runs.length}`,
    'non-sticky δ': answer(nonSticky),
    'sticky δ': answer(full),
    boxes: full.boxes,
    time: duration(fullTime),
    'lifting alone': answer(lifted),
    'its boxes': lifted.boxes,
    'its time': duration(liftedTime),
    'peak MB': peakMegabytes(),
  };
}
