import { startNode } from '../../model/controller.js';
import { indexOfLargest } from '../../model/largest.js';
import { rowIndex } from '../../model/pomdp.js';
import type { Engine } from '../engine.js';
import { bonusOf } from '../product/product.js';
import { nextNode, sensorAfter, type Step } from './runs.js';
import type { WitnessSensor } from './witness-sensor.js';

/** The search keeps this many of the likeliest runs at each step. So on a large model it may miss a likelier one. */
const BEAM = 1000;
const MOST_STEPS = 200;
/** Steps shown past the harm or into a trap, to see the run end or go round. */
const AFTERMATH = 4;
const ROUNDING = 1e-12;

interface Reading {
  readonly state: number;
  readonly node: number;
  readonly observations: Int32Array;
}

interface Run {
  readonly state: number;
  readonly node: number;
  readonly length: number;
  readonly probability: number;
  readonly last?: Step;
  readonly before?: Run;
}

/** Nothing where no run fails, or none is found. */
export function likeliestFailure(engine: Engine, nominal: WitnessSensor, witness: WitnessSensor): Step[] | undefined {
  const { pomdp, controller, horizon } = engine.problem;
  const isOver = ({ state, length }: Run): boolean => pomdp.terminal?.[state] === 1 || length === horizon;
  const remainderOf = (run: Run): number | undefined => (isOver(run) ? 0 : witness.remainderAt(run.state, run.node));
  const worst = pomdp.success || witness.isTrap ? undefined : costliestReading(engine, witness);
  const hasFailed = (run: Run): boolean => {
    if (worst)
      return (
        run.state === worst.state && run.last?.node === worst.node && worst.observations.includes(run.last.observation)
      );
    if (pomdp.success) return !pomdp.success[run.state] && remainderOf(run) !== undefined;
    return !isOver(run) && remainderOf(run) !== undefined && nominal.remainderAt(run.state, run.node) === undefined;
  };
  const failed = likeliest(engine, witness, hasFailed, (run) => remainderOf(run) !== undefined);
  if (!failed) return undefined;
  const prospectOf = (run: Run): number => (isOver(run) ? 0 : witness.prospectAt(run.length, run.state, run.node));
  const aftermath: Run[] = [];
  for (let ahead = failed; aftermath.length < AFTERMATH && !isOver(ahead); aftermath.push(ahead)) {
    const runs = successors(engine, witness, ahead);
    // Most runs recover from one bad reading, and show nothing of its harm.
    const shown = worst ? noBetterThanAverage(runs, prospectOf) : runs;
    ahead = shown[indexOfLargest(shown.map((run) => run.probability))];
  }
  const rewardOf = ({ before }: Run): number =>
    engine.sign * pomdp.rewards[rowIndex(pomdp, (before as Run).state, controller.actions[(before as Run).node])];
  const furthest = aftermath.at(-1) ?? failed;
  // A run that goes on is shown as far as its worst step.
  const shown =
    worst && !isOver(furthest) ? aftermath.reduce((low, run) => (rewardOf(run) < rewardOf(low) ? run : low)) : furthest;
  const steps: Step[] = [];
  for (let run: Run | undefined = shown; run?.last; run = run.before) steps.push(run.last);
  return steps.reverse();
}

function noBetterThanAverage(runs: readonly Run[], prospectOf: (run: Run) => number): Run[] {
  const total = runs.reduce((sum, run) => sum + run.probability, 0);
  const mean = runs.reduce((sum, run) => sum + (run.probability / total) * prospectOf(run), 0);
  const least = runs.reduce((low, run) => Math.min(low, prospectOf(run)), Infinity);
  return runs.filter((run) => prospectOf(run) <= Math.max(least, mean + ROUNDING * Math.abs(mean)));
}

function likeliest(
  engine: Engine,
  witness: WitnessSensor,
  hasFailed: (run: Run) => boolean,
  isSettled: (run: Run) => boolean,
): Run | undefined {
  const { pomdp, controller, horizon } = engine.problem;
  const keyOf = ({ state, node }: Run): number => state * controller.nodes.length + node;
  const bestSoFar = new Map<number, number>();
  let found: Run | undefined;
  let runs = [...pomdp.initial.columns].map((state, entry): Run => ({
    state,
    node: startNode(controller, pomdp, state),
    length: 0,
    probability: pomdp.initial.values[entry],
  }));
  for (let step = 0; step <= MOST_STEPS && runs.length > 0; step++) {
    // A run that fails before it moves has nothing to show, unless it is trapped.
    for (const run of runs) {
      if (run.probability > (found?.probability ?? 0) && (step > 0 || !pomdp.terminal?.[run.state]) && hasFailed(run))
        found = run;
    }
    // With a horizon, coming to a pair later is not the same.
    if (horizon < Infinity) bestSoFar.clear();
    const kept: Run[] = [];
    for (const run of runs.sort((a, b) => b.probability - a.probability)) {
      const isBeaten = run.probability <= Math.max(found?.probability ?? 0, bestSoFar.get(keyOf(run)) ?? 0);
      if (isBeaten || kept.length === BEAM || isSettled(run)) continue;
      bestSoFar.set(keyOf(run), run.probability);
      kept.push(run);
    }
    runs = kept.flatMap((run) => successors(engine, witness, run));
  }
  return found;
}

function successors({ problem, budget }: Engine, witness: WitnessSensor, before: Run): Run[] {
  const { state, node, length } = before;
  const { offsets, columns, values } = problem.pomdp.transitions;
  const row = rowIndex(problem.pomdp, state, problem.controller.actions[node]);
  const runs: Run[] = [];
  for (let move = offsets[row]; move < offsets[row + 1]; move++) {
    const { observations, probabilities } = problem.pomdp.terminal?.[columns[move]]
      ? { observations: [-1], probabilities: [1] }
      : sensorAfter(problem, witness, length, node, move);
    observations.forEach((observation, index) => {
      const last = { state, node, move, observation };
      const probability = before.probability * values[move] * probabilities[index];
      if (probability > 0)
        runs.push({
          state: columns[move],
          node: nextNode(problem, last),
          length: length + 1,
          probability,
          last,
          before,
        });
    });
  }
  budget.spend(50 * runs.length);
  return runs;
}

/** The observations, in one state and at one node, by whose being likelier the witness takes most value away. */
function costliestReading({ product }: Engine, { solver }: WitnessSensor): Reading | undefined {
  const { offsets, targets, nominal, discount, payoff, choices, rows } = product;
  const { stages, nature, values } = solver;
  const visits = solver.visits(1e-9);
  const harms = new Float64Array(targets.length);
  for (let stage = 0; stage < stages.count; stage++) {
    const outcomeOf = (edge: number): number =>
      discount * values[targets[edge] + stages.pairs.shift[stage + 1]] + bonusOf(payoff, edge);
    for (let junction = stages.junctions.from[stage]; junction < stages.junctions.to[stage]; junction++) {
      solver.restoreChoice(junction, stage);
      let usual = 0;
      for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) usual += nominal[edge] * outcomeOf(edge);
      for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
        const rise = nature.weights[edge] - nominal[edge];
        if (rise > ROUNDING)
          harms[edge] += visits[junction + stages.junctions.shift[stage]] * rise * (usual - outcomeOf(edge));
      }
    }
  }
  const edge = indexOfLargest(harms);
  if (!(harms[edge] > 0)) return undefined;
  const choice = choices.vertex.findIndex((vertex) => offsets[vertex] <= edge && edge < offsets[vertex + 1]);
  const [junction, first] = [choices.vertex[choice], rows.offsets[choices.row[choice]]];
  const observations = rows.outcomes
    .subarray(first, rows.offsets[choices.row[choice] + 1])
    .filter((_, index) => choices.branchOfEntry[choices.offsets[choice] + index] === edge - offsets[junction]);
  return { state: product.stateOf[junction], node: product.nodeOf[junction], observations };
}
