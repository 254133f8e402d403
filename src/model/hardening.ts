import { advice, worded, type Wording } from './audience.js';
import { counted } from './counts.js';
import { describeRow, type NamedRow } from './explanation.js';
import { formatChance, formatDelta, roundDown, roundUp, type Measure } from './figures.js';
import { nounOfParts } from './moving.js';
import type { ResultHeader, Verdict } from './result.js';
import { Scale } from './scale.js';
import type { SolveStatus } from './solution.js';

/** As for a solve. `converged`: the best δ is 1, or next to the ceiling. `required`: it met the requirement, and was to stop there. */
export type HardenStatus = SolveStatus | 'required';

/** A controller, by its size and what the ordinary search proves of it. */
export interface Tolerated {
  readonly nodes: number;
  readonly delta: number;
  readonly nominalValue: number;
}

/** In the model's own terms. Where nothing better was found, the controller is the present one. */
export interface HardenFigures {
  readonly status: HardenStatus;
  readonly improved: boolean;
  /** The same for every controller. */
  readonly threshold: number;
  /** Proved. `null` only while running, if no controller has met the threshold yet. */
  readonly delta: number | null;
  /** Shown inadmissible by a witness; 1 when there is none. */
  readonly deltaUpper: number;
  readonly nominalValue: number;
  readonly nodes: number;
  /** `null` if the present controller misses the threshold at δ = 0. */
  readonly deltaBefore: number | null;
  readonly nominalValueBefore: number;
  readonly nodesBefore: number;
  /** Proved: no controller of any size tolerates it. 1 if none is proved. */
  readonly deltaCeiling: number;
  /** Only where a ceiling is proved. */
  readonly ceilingSensor?: CeilingSensor;
  /** The best that were met for their size and that beat the present one. The smallest comes first, and the result last. */
  readonly tradeOff: readonly Tolerated[];
  /** A far larger controller that was passed over, as it tolerates only a little more. */
  readonly larger?: Tolerated;
}

/** One fixed sensor, with the transitions and the start where they can move, within the ceiling's δ, under which every policy misses the threshold. */
export interface CeilingSensor {
  /** Proved: no policy is better under it. */
  readonly bestPossible: number;
  /** Of the rows that it moves, those that cost most. */
  readonly rows: readonly CeilingRow[];
  readonly rowCount: number;
  /** With varied constants: their values. */
  readonly constants?: Readonly<Record<string, number>>;
}

export interface CeilingRow extends NamedRow {
  /** For a row of the transitions or the start, these are states. */
  readonly observations: readonly string[];
  readonly nominal: readonly number[];
  readonly probabilities: readonly number[];
}

/** `controller` is the present one. */
export interface HardenResult extends HardenFigures, Omit<ResultHeader, 'inputs' | 'policyBound'> {
  readonly requirement?: { readonly delta: number; readonly verdict: Verdict };
  /** The names of the new controller and block. Absent, with an empty text, unless `improved`. */
  readonly hardened?: { readonly controller: string; readonly block: string };
  /** The new controller in a sentence, if it is simple. */
  readonly plan?: string;
  /**
   * For a `.leeway` source it is to follow the source's own text. For another tool's model it is a whole `.leeway` file, to
   * lie beside the model.
   */
  readonly text: string;
}

export function scaleOfHardening(result: HardenFigures & Measure): Scale {
  return new Scale(result, [result.nominalValueBefore, result.nominalValue, result.threshold]);
}

/** "δ 0.03444 → 0.1396 · value 351.8 → 359.3 · 43 nodes" */
export function formatHardened(result: HardenFigures & Measure): string {
  const [before, after] = [result.deltaBefore, result.delta].map((delta) =>
    delta === null ? 'none' : roundDown(delta, 4),
  );
  const scale = scaleOfHardening(result);
  const values = scale.apart(result.nominalValueBefore, result.nominalValue);
  const [deltas, value] = result.improved ? [`${before} → ${after}`, values.join(' → ')] : [before, values[0]];
  return `δ ${deltas} · ${scale.noun} ${value} · ${counted(result.nodes, 'node')}`;
}

/** "no controller tolerates 0.167", rounded so that it stays true. */
export function formatCeiling({ deltaCeiling, ceilingSensor }: HardenFigures): string {
  return ceilingSensor ? `no controller tolerates ${roundUp(deltaCeiling, 4)}` : 'no ceiling is proved';
}

const ENDINGS: Partial<Record<HardenStatus, string>> = {
  required: 'The search ended because the requirement is met.',
  settled: 'The search ended because δ had stopped improving.',
  timeout: 'The time limit ended the search. With more time it may find a larger δ.',
  stopped: 'The search was stopped.',
};

type Doubted = Pick<ResultHeader, 'moving'>;

/** Sentences on what came of it, and why it ended. */
export function describeEnding(result: HardenFigures & Doubted): string[] {
  const { status, improved, delta, deltaUpper, moving, larger } = result;
  if (delta === 1) return improved ? [] : ['The controller tolerates every δ already, so nothing is changed.'];
  const better = nounOfParts(moving) === 'sensor' ? 'sensor' : 'sensor or better actions';
  const atCeiling = larger
    ? `The best δ found is at the ceiling, which no controller can exceed. Only a better ${better} would give more than that.`
    : `δ is at the ceiling, which no controller can exceed. Only a better ${better} would give a larger δ.`;
  const bracket = formatDelta({ status: 'bounded', delta: delta ?? 0, deltaUpper });
  const unproved = improved
    ? `The proof is not finished: ${bracket}.`
    : `The present controller has ${bracket}, and only a δ above that whole interval counts as better.`;
  return [
    improved ? [] : `Nothing ${larger ? 'much ' : ''}better was found, so nothing is changed.`,
    status === 'converged' ? atCeiling : (ENDINGS[status] ?? []),
    deltaUpper - (delta ?? 0) > 1e-3 * deltaUpper + 1e-6 ? unproved : [],
  ].flat();
}

/** The controller that was passed over for its size, and how to get it. */
export function describeLarger({ nodes, delta }: Tolerated): Wording {
  const least = roundDown(delta, 4);
  const how = advice({ command: `pass --require ${least}`, editor: `write "require delta >= ${least}" in the block` });
  return worded`A controller of ${counted(nodes, 'node')} tolerates δ = ${String(least)}, which is too little gain for its size. To get it, ${how} and harden again.`;
}

/** A sentence on the ceiling, and then a line for each of the first few rows or constants that make it. */
export function describeCeiling(result: HardenFigures & Measure & Doubted, mostRows: number): string[] {
  const { ceilingSensor, deltaCeiling } = result;
  if (!ceilingSensor)
    return ['No ceiling (an upper bound on δ for all controllers) is proved, so another controller may tolerate more.'];
  const { rows, rowCount, constants, bestPossible } = ceilingSensor;
  const scale = scaleOfHardening(result);
  const noun = nounOfParts(result.moving);
  const sensor = `this ${noun}, which is off by at most ${roundUp(deltaCeiling, 4)}`;
  const sentence = `No policy beats a ${scale.noun} of ${scale.ceiling(bestPossible, 8)} with ${rowCount > 0 ? `${sensor}:` : `the nominal ${noun}.`}`;
  if (constants)
    return [sentence, ...Object.entries(constants).map(([name, value]) => `${name} = ${formatChance(value)}`)];
  const rest = rowCount > mostRows ? [`and ${counted(rowCount - mostRows, 'more row')}`] : [];
  return [sentence, ...rows.slice(0, mostRows).map(formatCeilingRow), ...rest];
}

/** "listen when left: hear_left 0.85 → 0.6835, hear_right 0.15 → 0.3165", with the observations that move most. */
function formatCeilingRow(row: CeilingRow): string {
  const { table, action, state, observations, nominal, probabilities } = row;
  const moveOf = (at: number): number => Math.abs(probabilities[at] - nominal[at]);
  const moved = [...observations.keys()].filter((at) => moveOf(at) > 1e-9);
  const shown = moved.toSorted((a, b) => moveOf(b) - moveOf(a)).slice(0, 3);
  const changes = moved
    .filter((at) => shown.includes(at))
    .map((at) => `${observations[at]} ${formatChance(nominal[at])} → ${formatChance(probabilities[at])}`);
  return `${table ? describeRow(row) : `${action} when ${state}`}: ${[...changes, ...(moved.length > shown.length ? ['…'] : [])].join(', ')}`;
}
