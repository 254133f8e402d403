import type { BlockDeclaration } from '../../language/program.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { describeRequirement } from '../../model/figures.js';
import { judge, type RunResult } from '../../model/result.js';
import { UNMET_REQUIREMENT } from '../rules.js';

// For the editor, which knows no engine, and offers the same remedy for both.
export { THRESHOLD_OUT_OF_REACH } from '../../engine/rules.js';

/** Judges a result by the block's present `require` line, which may be newer than the result. */
export function unmetRequirement(
  block: Pick<BlockDeclaration, 'place' | 'settings' | 'settingPlaces'>,
  result: RunResult,
): Diagnostic | undefined {
  const required = block.settings.requiredDelta;
  if (required === undefined || judge(result, required) === 'holds') return undefined;
  const place = block.settingPlaces.requiredDelta ?? block.place;
  return diagnose(UNMET_REQUIREMENT, describeRequirement(result, required), place);
}
