import type { Rule } from '../model/diagnostic.js';

const rule = (severity: Rule['severity'], code: Rule['code'], description: string): Rule => ({
  code,
  severity,
  description,
});

export const UNREADABLE = rule('error', 'file/unreadable', 'The file does not exist, is a folder, or may not be read.');
export const UNWRITABLE = rule(
  'error',
  'file/unwritable',
  'The file could not be written. What it held before is untouched.',
);
export const CHANGED_MEANWHILE = rule(
  'error',
  'file/changed',
  'The file changed while Leeway worked on it, so nothing was written. Run the command again.',
);
export const BAD_REQUEST = rule(
  'error',
  'usage/invalid',
  'The command names something that the file does not have, lacks something that it needs, or combines flags that do not go together.',
);
export const NO_EFFECT = rule(
  'warning',
  'usage/no-effect',
  'A flag, or an option of the library, has no effect on what was asked for. Leave it out.',
);
export const NO_DISCOUNT = rule(
  'error',
  'block/no-discount',
  'Neither the model nor the block gives a discount. Add a `discount` line, or pass `--discount`.',
);
export const MISSING_EDGE = rule(
  'error',
  'controller/missing-edge',
  'An observation can occur at a node that has no edge for it. The message shows a shortest history that leads there. Add the edge or an `else`; for a policy file, say where such observations lead with `unexpected`.',
);
export const NOT_CONVERGED = rule(
  'error',
  'policy/not-converged',
  'Read as a controller that runs for ever, the `.pg` file has a value that differs by more than 3% from what the `.alpha` file beside it says. It is for another model, or it is one step of a finite-horizon solution. Solve with `-save_all true` and name `NAME.pgH`, or name the `.alpha` file.',
);
export const VALUE_GAP = rule(
  'warning',
  'policy/value-gap',
  'The controller made from alpha vectors has a value that is more than 1% worse than the vectors promise. δ is about the controller. Either the node budget was spent, or the policy is for another model or discount: the message says which to check.',
);
export const NOTHING_MOVES = rule(
  'warning',
  'block/nothing-moves',
  'No probability can change for the readings that the controller responds to, or for the transitions that it takes. So δ says nothing about them. The message names the cause: a controller that ignores what it observes, `vary`, `perturb`, the floor, transitions that each have one outcome, or a perfect sensor, which can drift only under `support open`.',
);
export const GOAL_NEVER_MET = rule(
  'warning',
  'block/goal-never-met',
  'No state that the model can enter meets the condition after `reach`, `avoid` or `until`, so no error in the probabilities can change whether it is met. Check the condition.',
);
export const LAST_OBSERVATION_UNPAID = rule(
  'warning',
  'block/last-observation-unpaid',
  'With `until` a run ends as it meets the condition, before anything is observed. A reward or cost of that last step which depends on the observation is not in the total. Let it depend on the state reached instead.',
);
export const RANGES_HELD = rule(
  'warning',
  'vary/ranges-held',
  'In a block with `vary`, only the named constants can change. Distributions with ranges or counts keep their nominal values, so δ does not cover their uncertainty.',
);
export const SHARE_OF_NOTHING = rule(
  'warning',
  'block/percent-of-zero',
  'The nominal value is 0, so every percentage of it allows no loss at all. Give an absolute loss.',
);
export const LEAD_MAY_BE_LOST = rule(
  'warning',
  'block/lead-may-be-lost',
  "A block with `beats` allows a loss that is larger than the controller's lead over its rival, so the rival may win within δ. Leave the loss out.",
);
export const FLOOR_ABOVE_ENTRY = rule(
  'warning',
  'block/floor-above-entry',
  'A nominal probability is under the floor. The analysis does not let it fall, so δ says nothing about that case. If it can really fall, lower the floor.',
);
export const STALE_ANNOTATION = rule(
  'warning',
  'annotation/stale',
  'The model, the controller or the block changed after this δ was written. Compute it again, or remove it.',
);
export const CONTRADICTED_ANNOTATION = rule(
  'warning',
  'annotation/contradicted',
  'The inputs are unchanged, but the δ that was just computed lies outside what the annotation says. Either the annotation was edited, or another release of Leeway wrote it. That release may have made a different controller from the same policy. Update it.',
);
export const UNMET_REQUIREMENT = rule(
  'error',
  'block/require-unmet',
  'The admissible δ is under the required one, or could not be proved to reach it.',
);
export const NO_CERTIFICATE = rule(
  'error',
  'certificate/unavailable',
  'No certificate can be written for this question. The message names the cause, such as `vary`, `beats`, `sweep` or a worst value that is too close to the threshold to tell which is larger.',
);
export const SMALLER_CERTIFICATE = rule(
  'warning',
  'certificate/smaller-delta',
  'The certificate proves a smaller δ than the result has. The usual cause is that the block is sticky, while a certificate covers errors that change at every step. When you cite the certificate, give its own δ.',
);
export const MALFORMED_CERTIFICATE = rule(
  'error',
  'certificate/malformed',
  'The file is not a certificate in a version of the format that this checker reads. Write it again from its source.',
);
