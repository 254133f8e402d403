import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { startNode } from '../../model/controller.js';
import { isEndless, withoutInfinity } from '../../model/figures.js';
import { moveReward, rowIndex, signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import type { SimulatedMean } from '../../model/result.js';
import { isDeadEnd } from '../../model/until.js';
import type { Budget } from '../budget.js';
import { firstStates, moveTo, type Step } from './runs.js';
import type { Distribution, WitnessModel } from './witness.js';

/** Below this weight a run goes on by chance instead of by discounting, which ends it without bias. */
const LEAST_WEIGHT = 0.02;
const NORMAL_97_5 = 1.959964;

/**
 * Runs episodes on the model's own tables, not on the product, so that it checks the engine. Without a witness the model
 * is nominal. Runs without a horizon or a discount need one, if only at δ = 0, to tell when they are trapped.
 */
export function simulate(
  problem: Problem,
  witness: WitnessModel | undefined,
  { episodes, seed }: { episodes: number; seed: number },
  budget: Budget,
): Omit<SimulatedMean, 'computed'> {
  const generator = mersenne(seed);
  const random = (): number => uniformFloat64(generator);
  let [mean, squares] = [0, 0];
  for (let episode = 1; episode <= episodes; episode++) {
    const total = runEpisode(problem, witness, random, budget);
    const endless = withoutInfinity(total);
    if (isEndless(endless)) return { mean: endless, low: endless, high: endless };
    const deviation = total - mean;
    mean += deviation / episode;
    squares += deviation * (total - mean);
  }
  if (problem.pomdp.success) return shareOf(Math.round(mean * episodes), episodes);
  const margin = NORMAL_97_5 * Math.sqrt(squares / (episodes - 1) / episodes);
  return { mean, low: mean - margin, high: mean + margin };
}

/** Wilson's interval, which keeps its width where every episode succeeds. */
function shareOf(successes: number, episodes: number): Omit<SimulatedMean, 'computed'> {
  const square = NORMAL_97_5 ** 2;
  const centre = (successes + square / 2) / (episodes + square);
  const margin =
    (NORMAL_97_5 * Math.sqrt((successes * (episodes - successes)) / episodes + square / 4)) / (episodes + square);
  const mean = successes / episodes;
  return {
    mean,
    low: Math.min(Math.max(centre - margin, 0), mean),
    high: Math.max(Math.min(centre + margin, 1), mean),
  };
}

/** The first steps of seeded episodes. */
export function firstEpisodes(
  problem: Problem,
  witness: WitnessModel,
  { episodes, seed, mostSteps }: { episodes: number; seed: number; mostSteps: number },
  budget: Budget,
): Step[][] {
  const generator = mersenne(seed);
  // Without a discount, nothing but the model ends an episode early.
  const shortened = { ...problem, discount: 1, horizon: Math.min(problem.horizon, mostSteps) };
  return Array.from({ length: episodes }, () => {
    const steps: Step[] = [];
    runEpisode(shortened, witness, () => uniformFloat64(generator), budget, steps);
    return steps;
  });
}

/** Writes its steps to `record`, if there is one. */
function runEpisode(
  problem: Problem,
  witness: WitnessModel | undefined,
  random: () => number,
  budget: Budget,
  record?: Step[],
): number {
  const { controller, horizon, discount } = problem;
  const { pomdp } = witness ?? problem;
  const { transitions, sensor, observationRewards } = pomdp;
  let state = drawFrom(firstStates(problem, witness), random());
  let node = startNode(controller, pomdp, state);
  let [total, weight] = [0, 1];
  for (let step = 0; step < horizon && !pomdp.terminal?.[state]; step++) {
    budget.spend(20);
    const remainder = witness?.remainderAt(state, node);
    // Only a witness of endless loss can lead where there is no clear value.
    if (remainder !== undefined) return pomdp.success?.[state] ?? total + (Number.isNaN(remainder) ? 0 : remainder);
    const action = controller.actions[node];
    const row = rowIndex(pomdp, state, action);
    const moves = witness?.moves(step, node, state);
    const move = moves
      ? moveTo(pomdp, row, drawFrom(moves, random()))
      : draw(transitions.values, transitions.offsets[row], transitions.offsets[row + 1], random());
    total += weight * moveReward(pomdp, row, move);
    const left = state;
    state = transitions.columns[move];
    if (pomdp.terminal?.[state]) {
      record?.push({ state: left, node, move, observation: -1 });
      break;
    }
    const profile = observationRewards?.profileOf[move] ?? -1;
    const moved = witness?.sensor(step, node, state, profile);
    const arrival = rowIndex(pomdp, state, action);
    const observation = moved
      ? drawFrom(moved, random())
      : sensor.columns[draw(sensor.values, sensor.offsets[arrival], sensor.offsets[arrival + 1], random())];
    if (observationRewards && profile >= 0) total += weight * observationRewards.profiles[profile][observation];
    record?.push({ state: left, node, move, observation });
    node = controller.next[node * pomdp.observations.length + observation];
    if (weight > LEAST_WEIGHT) weight *= discount;
    else if (random() >= discount) break;
    if (weight === 0) break;
  }
  if (isDeadEnd(pomdp, state)) return -signOf(pomdp) * Infinity;
  return pomdp.success?.[state] ?? total;
}

function drawFrom({ outcomes, probabilities }: Distribution, uniform: number): number {
  return outcomes[draw(probabilities, 0, probabilities.length, uniform)];
}

function draw(probabilities: Float64Array, first: number, end: number, uniform: number): number {
  let entry = first;
  for (let left = uniform - probabilities[first]; left >= 0 && entry < end - 1; left -= probabilities[entry]) entry++;
  return entry;
}
