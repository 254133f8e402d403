import type { Engine } from '../../engine/engine.js';
import { canMove, tableOf, type Product } from '../../engine/product/product.js';
import { RowReader } from '../../engine/product/row-reader.js';
import { NO_EDGE } from '../../model/controller.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { isOnlySensor, movingParts, nounOfParts } from '../../model/moving.js';
import { readingCount, rowIndex, visibleValue, type Table } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { NOTHING_MOVES } from '../rules.js';
import type { Study } from './study.js';
import { advice, worded } from '../../model/audience.js';
import { driftOf, mayDrift, variedOf } from '../../model/uncertainty.js';

/** What keeps nature from a junction. The first is the one to tell, as undoing it alone would let something move. */
const OBSTACLES = ['vary', 'perturb', 'floor', 'support', 'ignored', 'over'] as const;
type Obstacle = (typeof OBSTACLES)[number];

const IN_SHORT: Record<Obstacle, string> = {
  vary: 'no reading that matters depends on a varied constant',
  perturb: 'perturb leaves out every reading that matters',
  floor: 'the floor keeps every reading that matters from drifting',
  support: 'the sensor is perfect, and is assumed to stay so',
  ignored: 'the controller does not depend on its sensor',
  over: 'every run ends before it observes anything',
};

/** For a study whose δ is 1, in a few words. Nothing where it simply holds over all of the stated ranges. */
export function whyDeltaIsOne({ problem, engine: { product } }: Study): string | undefined {
  const { uncertainty } = problem;
  const parts = movingParts(uncertainty);
  if (variedOf(uncertainty)?.ranges && canMove(product)) return undefined;
  if (canMove(product) && (uncertainty.kind === 'constants' || movingTables(product).size > 0))
    return `even the worst ${nounOfParts(parts)} allowed meets the threshold`;
  return isOnlySensor(uncertainty.kind === 'constants' ? parts : uncertainty.drift.tables)
    ? IN_SHORT[sensorObstacle(problem, product)]
    : 'no probability that matters can drift';
}

/** Says why no row of a table that drifts can move, and offers only what would change that. */
export function nothingMoves(study: Study, { product }: Engine): Diagnostic[] {
  const { uncertainty } = study.problem;
  const { rows } = product;
  if (uncertainty.kind === 'constants') {
    if (rows.count > 0 || product.variedRewards) return [];
    if (isOnlySensor(movingParts(uncertainty))) return [sensorIsStill(study, product, 'δ = 1')];
    const message =
      "The varied constants do not affect the controller's runs, so δ = 1 says nothing about them. Vary constants that appear in the rules of the actions that it takes.";
    return [diagnose(NOTHING_MOVES, message, study.settings.placeOf('vary'))];
  }
  const moving = movingTables(product);
  const figure = moving.size > 0 ? 'δ' : 'δ = 1';
  return [...new Set(uncertainty.drift.tables)]
    .filter((table) => !moving.has(table))
    .map((table) => (table === 'sensor' ? sensorIsStill : transitionsAreStill)(study, product, figure));
}

/** A row that only keeps within its ranges does not move with δ. */
function movingTables({ rows }: Product): Set<Table> {
  const moving = new Set<Table>();
  for (let row = 0; row < rows.count; row++) if (!rows.isSteady?.[rows.offsets[row]]) moving.add(tableOf(rows, row));
  return moving;
}

function transitionsAreStill({ problem, settings, home }: Study, product: Product, figure: string): Diagnostic {
  const { pomdp, controller } = problem;
  const drift = driftOf(problem.uncertainty);
  const reader = new RowReader(problem, 'transitions');
  let obstacle: 'perturb' | 'floor' | undefined;
  for (let pair = product.forks; pair < product.pairCount && obstacle !== 'perturb'; pair++) {
    const [state, action] = [product.stateOf[pair], controller.actions[product.nodeOf[pair]]];
    if (pomdp.terminal?.[state]) continue;
    reader.load(state, action);
    if (reader.length > 1) obstacle = mayDrift(drift, pomdp, state, action) ? 'floor' : 'perturb';
  }
  const cause = {
    perturb:
      "All of its random transitions are left out by 'perturb'. Name their actions too, or loosen the condition.",
    floor: 'Each of their probabilities is at or under the floor. Lower the floor.',
    certain:
      'Each of them has only one outcome, and a transition of probability 0 stays impossible. To let one go wrong, give the other outcome a range such as "0 in 0..0.01", or a count of 0.',
  }[obstacle ?? 'certain'];
  const message = `No probability of a transition that the controller takes can change, so ${figure} says nothing about the transitions. ${cause}`;
  return diagnose(NOTHING_MOVES, message, obstacle ? settings.placeOf(obstacle) : home);
}

function sensorIsStill({ problem, settings, home }: Study, product: Product, figure: string): Diagnostic {
  const obstacle = sensorObstacle(problem, product);
  const cause = {
    vary: "The readings that it responds to depend on none of the varied constants. Vary the constants that appear in their 'observe' rules.",
    perturb: driftOf(problem.uncertainty).rows
      ? 'It responds only to readings that perturb leaves out. Name their actions too, or loosen the condition.'
      : 'It responds only to the sensors of actions that perturb leaves out. Name those too.',
    floor: 'Every probability that it responds to is at or under the floor. Lower the floor.',
    support: worded`To let a perfect sensor err, add "support open"${advice({ command: ' or pass --support open', editor: '' })}.`,
    over: 'Every run ends before it observes anything. Check where runs start and end.',
    ignored:
      'The controller acts in the same way whatever it observes. To use the sensor, let its readings lead to different nodes.',
  }[obstacle];
  return diagnose(
    NOTHING_MOVES,
    worded`No probability of a reading that the controller responds to can change, so ${figure} says nothing about the sensor. ${cause}`,
    obstacle === 'vary' || obstacle === 'perturb' || obstacle === 'floor' ? settings.placeOf(obstacle) : home,
    obstacle === 'support' ? settings.fix('support', 'support open', 'Add support open') : [],
  );
}

function sensorObstacle(problem: Problem, product: Product): Obstacle {
  const met = new Set<Obstacle>(['over']);
  for (let junction = product.pairCount + product.forks; junction < product.start; junction++) {
    if (!problem.pomdp.terminal?.[product.stateOf[junction]]) met.add(obstacleAt(junction, problem, product));
  }
  return OBSTACLES.find((candidate) => met.has(candidate)) as Obstacle;
}

function obstacleAt(junction: number, problem: Problem, product: Product): Obstacle {
  const action = problem.controller.actions[product.nodeOf[junction]];
  const drift = driftOf(problem.uncertainty);
  const isPerturbed = mayDrift(drift, problem.pomdp, product.stateOf[junction], action);
  const responds = product.offsets[junction + 1] - product.offsets[junction] > 1;
  if (problem.uncertainty.kind === 'constants')
    return responds || wouldRespond(junction, problem, product) ? 'vary' : 'ignored';
  if (responds) return isPerturbed ? 'floor' : 'perturb';
  if (!wouldRespond(junction, problem, product)) return 'ignored';
  if (drift.support === 'closed') return 'support';
  return isPerturbed ? 'floor' : 'perturb';
}

/** Whether a reading that the model rules out here would change what follows. */
function wouldRespond(junction: number, { pomdp, controller }: Problem, product: Product): boolean {
  const [state, node] = [product.stateOf[junction], product.nodeOf[junction]];
  const row = rowIndex(pomdp, state, controller.actions[node]);
  const usual = pomdp.sensor.columns[pomdp.sensor.offsets[row]];
  const isPerfect = pomdp.sensor.offsets[row + 1] - pomdp.sensor.offsets[row] === 1;
  const profile = pomdp.observationRewards?.profiles[product.profileOf[junction - product.pairCount]];
  const edges = node * pomdp.observations.length;
  const first = visibleValue(pomdp, state) * readingCount(pomdp);
  for (let observation = first; observation < first + readingCount(pomdp); observation++) {
    if (profile && profile[observation] !== profile[usual]) return true;
    const next = controller.next[edges + observation];
    // After the last step no edge is taken. Beside a noisy sensor, a missing edge is no sign of a response.
    const counts = product.takenEdges[edges + usual] === 1 && (next !== NO_EDGE || isPerfect);
    if (counts && next !== controller.next[edges + usual]) return true;
  }
  return false;
}
