import type { BlockDeclaration } from '../../language/program.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { describeRequirement } from '../../model/figures.js';
import { judge, type RunResult } from '../../model/result.js';
import { describeUnmet } from '../../model/sweep-figures.js';
import type { SweepResult } from '../../model/sweep-result.js';
import { UNMET_REQUIREMENT } from '../rules.js';

// For the editor, which knows no engine, and offers the same remedy for both.
export { THRESHOLD_OUT_OF_REACH } from '../../engine/rules.js';

/** Judges a result by the block's present `require` line, which may be newer than the result. */
export function unmetRequirement(
  block: Pick<BlockDeclaration, 'place' | 'settings' | 'settingPlaces'>,
  result: RunResult | SweepResult,
): Diagnostic | undefined {
  const required = block.settings.requiredDelta;
  if (required === undefined) return undefined;
  const message =
    'points' in result
      ? describeUnmet(result, required)
      : judge(result, required) !== 'holds' && describeRequirement(result, required);
  const place = block.settingPlaces.requiredDelta ?? block.place;
  return message ? diagnose(UNMET_REQUIREMENT, message, place) : undefined;
}
