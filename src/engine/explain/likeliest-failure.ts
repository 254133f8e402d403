import { startNode } from '../../model/controller.js';
import { indexOfLargest } from '../../model/largest.js';
import { rowIndex } from '../../model/pomdp.js';
import type { Engine } from '../engine.js';
import { costliestDraw, type Draw } from './costliest-draw.js';
import { firstStates, moveTo, nextNode, nextStates, rewardOf, sensorAfter, type Step } from './runs.js';
import type { WitnessModel } from './witness.js';

/** The search keeps this many of the likeliest runs at each step. So on a large model it may miss a likelier one. */
const BEAM = 1000;
const MOST_STEPS = 200;
/** Steps shown past the harm or into a trap, to see the run end or go round. */
const AFTERMATH = 4;
const ROUNDING = 1e-12;

interface Run {
  readonly state: number;
  readonly node: number;
  readonly length: number;
  readonly probability: number;
  readonly last?: Step;
  readonly before?: Run;
}

/** Nothing where no run fails, or none is found. `blamed` stands in for the witness's costliest draw. */
export function likeliestFailure(
  engine: Engine,
  nominal: WitnessModel,
  witness: WitnessModel,
  blamed?: Draw,
): Step[] | undefined {
  const { pomdp, horizon } = engine.problem;
  const isOver = ({ state, length }: Run): boolean => pomdp.terminal?.[state] === 1 || length === horizon;
  const remainderOf = (run: Run): number | undefined => (isOver(run) ? 0 : witness.remainderAt(run.state, run.node));
  const worst = pomdp.success || witness.isTrap ? undefined : (blamed ?? costliestDraw(engine, witness));
  const hasFailed = (run: Run): boolean => {
    if (worst) return endsWith(run, worst);
    const wanted = pomdp.success ?? pomdp.target;
    if (wanted) return !wanted[run.state] && remainderOf(run) !== undefined;
    return !isOver(run) && remainderOf(run) !== undefined && nominal.remainderAt(run.state, run.node) === undefined;
  };
  const failed = likeliest(engine, witness, hasFailed, (run) => remainderOf(run) !== undefined);
  if (!failed) return undefined;
  const prospectOf = (run: Run): number => (isOver(run) ? 0 : witness.prospectAt(run.length, run.state, run.node));
  const aftermath: Run[] = [];
  for (let ahead = failed; aftermath.length < AFTERMATH && !isOver(ahead); aftermath.push(ahead)) {
    const runs = successors(engine, witness, ahead);
    // Most runs recover from one bad draw, and show nothing of its harm.
    const shown = worst ? noBetterThanAverage(runs, prospectOf) : runs;
    ahead = shown[indexOfLargest(shown.map((run) => run.probability))];
  }
  const gainOf = ({ last }: Run): number => engine.sign * rewardOf(engine.problem, witness, last as Step);
  const furthest = aftermath.at(-1) ?? failed;
  // A run that goes on is shown as far as its worst step.
  const shown =
    worst && !isOver(furthest) ? aftermath.reduce((low, run) => (gainOf(run) < gainOf(low) ? run : low)) : furthest;
  const steps: Step[] = [];
  for (let run: Run | undefined = shown; run?.last; run = run.before) steps.push(run.last);
  return steps.reverse();
}

function endsWith({ state, last }: Run, draw: Draw): boolean {
  if (draw.table === 'initial') return !last && draw.outcomes.includes(state);
  if (!last || last.node !== draw.node) return false;
  return draw.table === 'transitions'
    ? last.state === draw.state && draw.outcomes.includes(state)
    : state === draw.state && draw.outcomes.includes(last.observation);
}

function noBetterThanAverage(runs: readonly Run[], prospectOf: (run: Run) => number): Run[] {
  const total = runs.reduce((sum, run) => sum + run.probability, 0);
  const mean = runs.reduce((sum, run) => sum + (run.probability / total) * prospectOf(run), 0);
  const least = runs.reduce((low, run) => Math.min(low, prospectOf(run)), Infinity);
  return runs.filter((run) => prospectOf(run) <= Math.max(least, mean + ROUNDING * Math.abs(mean)));
}

function likeliest(
  engine: Engine,
  witness: WitnessModel,
  hasFailed: (run: Run) => boolean,
  isSettled: (run: Run) => boolean,
): Run | undefined {
  const { pomdp, controller, horizon } = engine.problem;
  const keyOf = ({ state, node }: Run): number => state * controller.nodes.length + node;
  const bestSoFar = new Map<number, number>();
  let found: Run | undefined;
  const starts = firstStates(engine.problem, witness);
  let runs = [...starts.outcomes].map((state, entry): Run => ({
    state,
    node: startNode(controller, pomdp, state),
    length: 0,
    probability: starts.probabilities[entry],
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

function successors({ problem, budget }: Engine, witness: WitnessModel, before: Run): Run[] {
  const { state, node, length } = before;
  const row = rowIndex(problem.pomdp, state, problem.controller.actions[node]);
  const moves = nextStates(problem, witness, length, before);
  const runs: Run[] = [];
  moves.outcomes.forEach((reached, place) => {
    const move = moveTo(problem.pomdp, row, reached);
    const { outcomes, probabilities } = problem.pomdp.terminal?.[reached]
      ? { outcomes: [-1], probabilities: [1] }
      : sensorAfter(problem, witness, length, node, move);
    outcomes.forEach((observation, index) => {
      const last = { state, node, move, observation };
      const probability = before.probability * moves.probabilities[place] * probabilities[index];
      if (probability > 0)
        runs.push({ state: reached, node: nextNode(problem, last), length: length + 1, probability, last, before });
    });
  });
  budget.spend(50 * runs.length);
  return runs;
}
