import type { Place } from '../../model/diagnostic.js';
import { rowIndex, stateName } from '../../model/pomdp.js';
import type { Trace, Traces, TraceStep } from '../../model/trace.js';
import type { Engine } from '../engine.js';
import { likeliestFailure } from './likeliest-failure.js';
import { nextNode, nominalSensor, sensorAfter, type Step } from './runs.js';
import { firstEpisodes } from './simulate.js';
import { WitnessSensor, type Distribution } from './witness-sensor.js';

const EPISODES = 3;
const EPISODE_STEPS = 20;

export interface Places {
  sensorPlace(row: number): Place | undefined;
  nodePlace(node: number): Place | undefined;
}

export function tracesOf(engine: Engine, witness: WitnessSensor, seed: number, places: Places): Traces {
  const failure = likeliestFailure(engine, WitnessSensor.nominal(engine), witness);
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

function nameRun({ problem }: Engine, witness: WitnessSensor, run: readonly Step[], places: Places): Trace {
  const { pomdp, controller, horizon } = problem;
  const { initial, transitions, observationRewards } = pomdp;
  let probability = initial.values[initial.columns.indexOf(run[0].state)];
  const steps = run.map(({ state, node, move, observation }, step): TraceStep => {
    const [action, reached] = [controller.actions[node], transitions.columns[move]];
    const chanceIn = ({ observations, probabilities }: Distribution): number =>
      probabilities[observations.indexOf(observation)] ?? 0;
    const observed =
      observation < 0
        ? undefined
        : {
            observation: pomdp.observations[observation],
            nominal: chanceIn(nominalSensor(problem, reached, action)),
            worst: chanceIn(sensorAfter(problem, witness, step, node, move)),
            place: places.sensorPlace(rowIndex(pomdp, reached, action)),
          };
    probability *= transitions.values[move] * (observed?.worst ?? 1);
    const bonus = observationRewards?.profiles[observationRewards.profileOf[move]]?.[observation] ?? 0;
    return {
      state: stateName(pomdp, state),
      node: controller.nodes[node],
      nodePlace: places.nodePlace(node),
      action: pomdp.actions[action],
      reward: pomdp.success ? undefined : pomdp.rewards[rowIndex(pomdp, state, action)] + bonus,
      observed,
    };
  });
  const last = run[run.length - 1];
  const state = transitions.columns[last.move];
  const goesOn = (): Trace['end'] =>
    witness.remainderAt(state, nextNode(problem, last)) === undefined ? 'cut' : 'trapped';
  const end = last.observation < 0 ? 'ended' : run.length === horizon ? 'horizon' : goesOn();
  const succeeded = pomdp.success && end !== 'cut' ? pomdp.success[state] === 1 : undefined;
  return { steps, lastState: stateName(pomdp, state), end, succeeded, probability };
}
