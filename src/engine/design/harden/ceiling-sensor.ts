import type { Controller } from '../../../model/controller.js';
import type { CeilingRow, CeilingSensor } from '../../../model/hardening.js';
import { attempt, InputError, type Place } from '../../../model/diagnostic.js';
import { signOf, stateName } from '../../../model/pomdp.js';
import type { Response } from './ceiling.js';
import type { Sensors } from './sensors.js';

const MOST_ROWS = 50;

/** The sensor behind a ceiling in the model's own names. Its rows come by what they cost a controller, to first order. */
export function describeSensor(
  sensors: Sensors,
  { point, bound }: Response,
  controller: Controller,
  placeOf: (modelRow: number) => Place | undefined,
): CeilingSensor {
  const { pomdp, varied } = sensors.problem;
  const { count, offsets, modelRow, observations, nominal } = sensors.rows;
  const sensor = sensors.sensorAt(point);
  const found = attempt(() => sensors.slopeAt(point, controller));
  const slope = found instanceof InputError ? undefined : found;
  const moved = Array.from({ length: count }, (_, row) => {
    let [cost, distance] = [0, 0];
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      cost += (slope?.[entry] ?? 0) * (nominal[entry] - sensor[entry]);
      distance = Math.max(distance, Math.abs(nominal[entry] - sensor[entry]));
    }
    return { row, cost, distance };
  })
    .filter(({ distance }) => distance > 1e-9)
    .sort((a, b) => b.cost - a.cost || b.distance - a.distance);
  const rows = moved.slice(0, MOST_ROWS).map(({ row }): CeilingRow => {
    const [first, end] = [offsets[row], offsets[row + 1]];
    return {
      action: pomdp.actions[modelRow[row] % pomdp.actions.length],
      state: stateName(pomdp, Math.floor(modelRow[row] / pomdp.actions.length)),
      place: placeOf(modelRow[row]),
      observations: Array.from(observations.subarray(first, end), (observation) => pomdp.observations[observation]),
      nominal: [...nominal.subarray(first, end)],
      probabilities: [...sensor.subarray(first, end)],
    };
  });
  const constants = sensors.constantsAt(point)?.map((value, constant) => [varied?.names[constant], value]);
  return {
    bestPossible: signOf(pomdp) * bound + 0,
    rows,
    rowCount: moved.length,
    constants: constants && (Object.fromEntries(constants) as Record<string, number>),
  };
}
