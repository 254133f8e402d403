import type { Place } from '../../model/diagnostic.js';
import type { CeilingRow, CeilingSensor, HardenFigures, Tolerated } from '../../model/hardening.js';
import { shownBound, stateName, type Table } from '../../model/pomdp.js';
import { tableOf } from '../product/product.js';
import { unlessRefused, type Frontier, type Proved } from './frontier.js';
import type { Searches } from './search.js';

/** A size is listed if it brings this share of the whole gain. */
const LISTED_GAIN = 0.03;
const MOST_ROWS = 50;
/** A larger controller than this would rank the ceiling's rows no better, and take longer. */
const RANKING_NODES = 20;

/** Of a new controller beside the present one; without one, of the present one. */
export function figuresOf(
  chosen: Proved | undefined,
  { members, baseline, problem }: Frontier,
  nominalValueBefore: number,
): Omit<HardenFigures, 'status' | 'deltaCeiling'> {
  const { outcome } = chosen ?? baseline;
  const nodesBefore = problem.controller.nodes.length;
  let last = baseline.outcome?.delta ?? -Infinity;
  const step = LISTED_GAIN * ((outcome?.delta ?? 0) - Math.max(last, 0));
  const listed = members.filter((proved) => {
    const isListed = proved === chosen || (proved.nodes < (chosen?.nodes ?? 0) && proved.outcome.delta >= last + step);
    if (isListed) last = proved.outcome.delta;
    return isListed;
  });
  return {
    improved: chosen !== undefined,
    threshold: baseline.threshold,
    delta: outcome?.delta ?? null,
    deltaUpper: outcome?.deltaUpper ?? 0,
    nominalValue: outcome?.nominalValue ?? nominalValueBefore,
    nodes: chosen?.nodes ?? nodesBefore,
    deltaBefore: baseline.outcome?.delta ?? null,
    nominalValueBefore,
    nodesBefore,
    tradeOff: listed.map(toleratedBy),
  };
}

export function toleratedBy({ nodes, outcome: { delta, nominalValue } }: Proved): Tolerated {
  return { nodes, delta, nominalValue };
}

/** The sensor behind the ceiling, in the model's own names. Its rows come by what they cost a controller, to first order. */
export function describeSensor(
  { sensors, ceiling }: Searches,
  { members, problem }: Frontier,
  chosen: Proved | undefined,
  placeOf?: (table: Table, row: number) => Place | undefined,
): CeilingSensor | undefined {
  if (!ceiling.proof) return undefined;
  const { point, bound } = ceiling.proof;
  const { pomdp } = problem;
  const { count, offsets, modelRow, outcomes, nominal } = sensors.rows;
  const { controller } = members.find((proved) => proved === chosen || proved.nodes >= RANKING_NODES) ?? problem;
  const sensor = sensors.sensorAt(point);
  const slope = unlessRefused(() => sensors.slopeAt(point, controller));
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
    const table = tableOf(sensors.rows, row);
    const nameOf = (outcome: number): string =>
      table === 'sensor' ? pomdp.observations[outcome] : stateName(pomdp, outcome);
    return {
      table: table === 'sensor' ? undefined : table,
      action: table === 'initial' ? '' : pomdp.actions[modelRow[row] % pomdp.actions.length],
      state: table === 'initial' ? '' : stateName(pomdp, Math.floor(modelRow[row] / pomdp.actions.length)),
      place: placeOf?.(table, modelRow[row]),
      observations: Array.from(outcomes.subarray(first, end), nameOf),
      nominal: [...nominal.subarray(first, end)],
      probabilities: [...sensor.subarray(first, end)],
    };
  });
  return {
    bestPossible: shownBound(pomdp, bound),
    rows,
    rowCount: moved.length,
    constants: sensors.constantsAt(point),
  };
}
