// Thresholds that no δ meets, not even 0.
import { diagnose, InputError } from '../model/diagnostic.js';
import { formatMissed, formatShortOf, isEndless, nounOf } from '../model/figures.js';
import { movingParts, nameOfRanges, nounOfParts, rangedParts } from '../model/moving.js';
import type { Problem } from '../model/problem.js';
import { quote } from '../model/quote.js';
import { THRESHOLD_OUT_OF_REACH } from './rules.js';

/** Some model within the ranges misses the threshold, or none could be proved not to. Figures are in the user's sign. */
export class RangesTooWide extends InputError {
  constructor(
    { pomdp: measure, controller, uncertainty }: Problem,
    nominalValue: number,
    /** Proved. */
    readonly supportedValue: number,
    readonly threshold: number,
    /** A witness misses it. Otherwise time or precision ran out. */
    readonly isRefuted: boolean,
  ) {
    const [supported, wanted] = formatShortOf(supportedValue, threshold);
    const figure = isEndless(supportedValue)
      ? `no bound on the ${nounOf(measure)}`
      : `only a ${nounOf(measure)} of ${supported}`;
    const verdict = isRefuted ? 'No δ is admissible' : 'No δ can be proved';
    const ranged = rangedParts(uncertainty);
    const message = `${verdict}: ${nameOfRanges(ranged)} support ${figure}, which does not meet the threshold ${wanted}.`;
    const missed = {
      controller: controller.name,
      rival: controller.rival?.name,
      nominalValue,
      value: supportedValue,
      threshold,
      ranged,
    };
    super([{ ...diagnose(THRESHOLD_OUT_OF_REACH, message), missed: isRefuted ? missed : undefined }]);
  }
}

/** `isClear`: the nominal value is on the wrong side, and not just too close to call. */
export function refuseNominal(
  { pomdp: measure, controller, uncertainty }: Problem,
  nominalValue: number,
  threshold: number,
  isClear: boolean,
): never {
  const noun = nounOfParts(movingParts(uncertainty));
  const figure = `with the nominal ${noun} the ${nounOf(measure)} is ${formatMissed(nominalValue, threshold)[0]}`;
  const rival = controller.rival?.name;
  const [cause, wayOut] =
    rival !== undefined && nominalValue < 0
      ? [`the rival ${quote(rival)} already wins, as ${figure}`, 'Choose the rival, or improve the controller.']
      : [
          figure,
          `Improve the controller${noun === 'sensor' ? ' or the sensor' : ''}. Relax the threshold only if less is really good enough.`,
        ];
  const message = isClear
    ? `No δ is admissible: ${cause}, which does not meet the threshold ${threshold}. ${wayOut}`
    : `No δ can be proved: ${figure}, which floating point cannot tell from the threshold ${threshold}. Leave a small margin between the two.`;
  const missed = { controller: controller.name, rival, nominalValue, value: nominalValue, threshold };
  throw new InputError([{ ...diagnose(THRESHOLD_OUT_OF_REACH, message), missed: isClear ? missed : undefined }]);
}
