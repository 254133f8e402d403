import type { Place } from '../../model/diagnostic.js';
import { rowIndex, stateName, type Table } from '../../model/pomdp.js';
import type { Drawn, Trace, Traces, TraceStep } from '../../model/trace.js';
import type { Engine } from '../engine.js';
import type { Draw } from './costliest-draw.js';
import { likeliestFailure } from './likeliest-failure.js';
import { chanceIn, firstStates, nextNode, nextStates, nominalRow, rewardOf, sensorAfter, type Step } from './runs.js';
import { firstEpisodes } from './simulate.js';
import { WitnessModel, type Distribution } from './witness.js';

const EPISODES = 3;
const EPISODE_STEPS = 20;
const ROUNDING = 1e-12;

export interface Places {
  rowPlace(table: Table, row: number): Place | undefined;
  nodePlace(node: number): Place | undefined;
}

export function tracesOf(engine: Engine, witness: WitnessModel, seed: number, places: Places, blamed?: Draw): Traces {
  const failure = likeliestFailure(engine, WitnessModel.nominal(engine), witness, blamed);
  const episodes = firstEpisodes(
    engine.problem,
    witness,
    { episodes: EPISODES, seed, mostSteps: EPISODE_STEPS },
    engine.budget,
  );
  const named = (steps: readonly Step[]): Trace => nameRun(engine, witness, steps, places);
  return {
    likeliestFailure: failure && named(failure),
    episodes: episodes.filter(({ length }) => length > 0).map(named),
  };
}

function nameRun({ problem }: Engine, witness: WitnessModel, run: readonly Step[], places: Places): Trace {
  const { pomdp, controller, horizon } = problem;
  const { transitions } = pomdp;
  let probability = 1;
  const draw = (table: Table, state: number, action: number, worst: Distribution, outcome: number): Drawn => {
    probability *= chanceIn(worst, outcome);
    return {
      nominal: chanceIn(nominalRow(pomdp, table, state, action), outcome),
      worst: chanceIn(worst, outcome),
      place: places.rowPlace(table, rowIndex(pomdp, state, action)),
    };
  };
  const ifMoved = (drawn: Drawn): Drawn | undefined =>
    Math.abs(drawn.worst - drawn.nominal) > ROUNDING * drawn.nominal ? drawn : undefined;
  let arrival = ifMoved(draw('initial', 0, 0, firstStates(problem, witness), run[0].state));
  const steps = run.map((taken, step): TraceStep => {
    const { state, node, move, observation } = taken;
    const [action, reached] = [controller.actions[node], transitions.columns[move]];
    const named = {
      state: stateName(pomdp, state),
      arrival,
      node: controller.nodes[node],
      nodePlace: places.nodePlace(node),
      action: pomdp.actions[action],
      reward: pomdp.success ? undefined : rewardOf(problem, witness, taken),
    };
    arrival = ifMoved(draw('transitions', state, action, nextStates(problem, witness, step, taken), reached));
    if (observation < 0) return named;
    const drawn = draw('sensor', reached, action, sensorAfter(problem, witness, step, node, move), observation);
    return { ...named, observed: { observation: pomdp.observations[observation], ...drawn } };
  });
  const last = run[run.length - 1];
  const state = transitions.columns[last.move];
  const goesOn = (): Trace['end'] =>
    witness.remainderAt(state, nextNode(problem, last)) === undefined ? 'cut' : 'trapped';
  const end = last.observation < 0 ? 'ended' : run.length === horizon ? 'horizon' : goesOn();
  const meetsGoal = pomdp.success && end !== 'cut' ? pomdp.success[state] === 1 : undefined;
  const succeeded = pomdp.target?.[state] === 0 && end !== 'cut' ? false : meetsGoal;
  return { steps, lastState: stateName(pomdp, state), lastArrival: arrival, end, succeeded, probability };
}
