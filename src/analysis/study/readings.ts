import type { ModelDeclaration } from '../../language/program.js';
import { quote } from '../../model/quote.js';
import { driftOf, type Uncertainty } from '../../model/uncertainty.js';

/** δ is easily taken to be about each of several classifiers, and their counts to cover how they fail together. */
export function notesOnReadings({ jointReadings }: ModelDeclaration, uncertainty: Uncertainty): string[] {
  if (!jointReadings) return [];
  const { name, count } = jointReadings;
  const independence = `The ${count} readings in ${quote(name)} are taken to be independent in each state. Separate counts cannot show whether they tend to fail together.`;
  const { tables, floor } = driftOf(uncertainty);
  if (uncertainty.kind !== 'rows' || !tables.includes('sensor')) return [independence];
  const covered = floor > 0 ? '' : ` That covers one of them being off by δ, or each being off by δ / ${count}.`;
  return [`${independence} δ is added to the probability of each combination of readings.${covered}`];
}
