import { counted } from './counts.js';
import { roundUp } from './figures.js';
import { describeMissWitness } from './miss-tables.js';
import { percentOf } from './percent.js';
import type { EvaluationResult, SimulatedMean, SimulationResult } from './result.js';
import { Scale } from './scale.js';

export function scaleOfEvaluation(result: EvaluationResult): Scale {
  return new Scale(result, [result.nominalValue, result.witnessValue]);
}

export function scaleOfSimulation(result: SimulationResult): Scale {
  return new Scale(result, [result.nominal.computed, result.witness.computed]);
}

/** "at δ = 0.02, value 19.37 → 12.8", with a range where the search was cut short. */
export function formatWorstValue(result: EvaluationResult): string {
  const { status, delta, nominalValue, worstValue, witnessValue } = result;
  const scale = scaleOfEvaluation(result);
  const [nominal, worst] = scale.apart(nominalValue, worstValue);
  // The tolerance is a share of the chance, which may be much of the chance of failure.
  const isSharp =
    status === 'certified' && (!scale.showsFailure || scale.of(worstValue) <= 1.001 * scale.of(witnessValue));
  const range = scale.apart(...scale.inOrder(worstValue, witnessValue));
  return `at δ = ${delta}${result.statedRanges ? ` (${percentOf(delta)}% of the ranges)` : ''}, ${scale.noun} ${nominal} → ${isSharp ? worst : `[${range.join(', ')}]`}`;
}

/** A needed δ must not read as an admissible one, so a miss's witness is named by what it does. */
export function nameOfWitness(result: SimulationResult): string {
  return result.missed ? describeMissWitness(result.missed, result) : `witness at δ = ${roundUp(result.delta, 4)}`;
}

/** In sentences, for where there is no room for a table. */
export function formatSimulation(result: SimulationResult): string {
  const { episodes, nominal, witness } = result;
  const scale = scaleOfSimulation(result);
  const detail = ({ computed, low, high }: SimulatedMean): string =>
    `${scale.apart(...scale.inOrder(low, high)).join(' to ')} (computed: ${scale.format(computed)})`;
  return (
    `simulated ${scale.change(nominal.mean, witness.mean)} under ${result.missed ? '' : 'the '}${nameOfWitness(result)}. ` +
    (result.missed ? '' : 'The witness is the most harmful case that was found. ') +
    `After ${counted(episodes, 'episode')} each, the 95% confidence interval is ${detail(nominal)} on the nominal model, ` +
    `and ${detail(witness)} on the other.`
  );
}
