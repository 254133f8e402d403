import { counted } from './counts.js';
import { formatApart, formatValue, nounOf, roundUp } from './figures.js';
import type { EvaluationResult, SimulatedMean, SimulationResult } from './result.js';

/** "at δ = 0.02, value 19.37 → 12.8", with a range where the search was cut short. */
export function formatWorstValue(result: EvaluationResult): string {
  const { status, delta, nominalValue, worstValue, witnessValue } = result;
  const [nominal, worst] = formatApart(nominalValue, worstValue);
  const range = formatApart(Math.min(worstValue, witnessValue), Math.max(worstValue, witnessValue));
  return `at δ = ${delta}, ${nounOf(result)} ${nominal} → ${status === 'certified' ? worst : `[${range.join(', ')}]`}`;
}

/** In sentences, for where there is no room for a table. */
export function formatSimulation(result: SimulationResult): string {
  const { episodes, delta, nominal, witness } = result;
  const [before, after] = formatApart(nominal.mean, witness.mean);
  const detail = ({ computed, low, high }: SimulatedMean): string =>
    `${formatApart(low, high).join(' to ')} (computed: ${formatValue(computed)})`;
  return (
    `simulated ${nounOf(result)} ${before} → ${after} under the witness at δ = ${roundUp(delta, 4)}. ` +
    `Over ${counted(episodes, 'episode')} each, the 95% intervals are ${detail(nominal)} and ${detail(witness)}.`
  );
}
