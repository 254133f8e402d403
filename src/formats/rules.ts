import type { Rule } from '../model/diagnostic.js';

export const NOT_TEXT: Rule = {
  code: 'file/not-text',
  severity: 'error',
  description: 'The file is binary, damaged, or in an encoding that is not read. Save it as UTF-8 text.',
};

export const GUESSED_ENCODING: Rule = {
  code: 'file/guessed-encoding',
  severity: 'warning',
  description: 'The file is not UTF-8 and was read as Windows-1252. Save it as UTF-8 to remove the doubt.',
};

export const UNENCODABLE: Rule = {
  code: 'file/unencodable',
  severity: 'error',
  description: "The new text has a character that the file's encoding cannot hold. Save the file as UTF-8 first.",
};

export const UNKNOWN_FORMAT: Rule = {
  code: 'format/unknown',
  severity: 'error',
  description:
    'The file is in no format that fits here. A model is in the `.pomdp` or the POMDPX format; a policy is from pomdp-solve, SARSOP or ZMDP.',
};

export const MALFORMED: Rule = {
  code: 'format/syntax',
  severity: 'error',
  description: 'A model or policy file breaks the rules of its format. The message says what was expected.',
};

export const UNSUPPORTED: Rule = {
  code: 'format/unsupported',
  severity: 'error',
  description: 'The file uses a form that is not read, such as decision diagrams. The message names the form to use.',
};

export const UNKNOWN_ITEM: Rule = {
  code: 'format/unknown-name',
  severity: 'error',
  description: 'A name or index in a model file stands for nothing that the file declares, or for two things.',
};

export const DECLARED_TWICE: Rule = {
  code: 'format/duplicate',
  severity: 'error',
  description: 'A model or policy file gives the same name, header line, table or node twice. Remove one.',
};

export const BAD_DISTRIBUTION: Rule = {
  code: 'format/distribution',
  severity: 'error',
  description:
    'A distribution in a model file is missing, has an entry outside 0 to 1, or does not sum to 1 within 1e-5. Correct its numbers.',
};

export const ASSUMED: Rule = {
  code: 'format/assumed',
  severity: 'warning',
  description:
    'A model file leaves something open, or solvers read it differently. The message says how it was read and how to settle it.',
};

export const POLICY_MISFIT: Rule = {
  code: 'policy/size',
  severity: 'error',
  description:
    'The policy has another number of states, actions or observations than the model. Use the model that it was solved for.',
};

export const OPEN_GRAPH: Rule = {
  code: 'policy/not-closed',
  severity: 'error',
  description:
    'A policy graph leads to nodes that it lacks, as one step of a finite-horizon solution does. Solve with `-save_all true`, keep every file of the series, and name the last, `NAME.pgH`.',
};

export const VECTORS_DISAGREE: Rule = {
  code: 'policy/vectors-disagree',
  severity: 'warning',
  description:
    'A policy is not worth quite what its vectors say. The solver stopped early, or had terminal values, another discount or another model. δ is about the controller on this model.',
};

export const COST_MAXIMISED: Rule = {
  code: 'policy/cost-maximised',
  severity: 'warning',
  description:
    'SARSOP ignores `values: cost` and maximises the cost. Convert the model to `.pomdp` with Leeway, which negates the costs, and solve that file.',
};

export const NOT_KEPT: Rule = {
  code: 'convert/not-kept',
  severity: 'warning',
  description: 'The format written cannot hold something as it is. The message says what became of it.',
};

export const MALFORMED_COUNTS: Rule = {
  code: 'counts/layout',
  severity: 'error',
  description:
    'A file holds no table of a known shape: a matrix, a grid of numbers under a rule with `by`, or a log with a header. The message says what to change.',
};

export const NOT_A_COUNT: Rule = {
  code: 'counts/not-a-count',
  severity: 'error',
  description:
    'A cell of a confusion matrix is a share, is empty, or is no whole number from 0. Save how many samples there were, without normalising.',
};

export const UNKNOWN_LABEL: Rule = {
  code: 'counts/label',
  severity: 'error',
  description:
    'A label of a confusion matrix comes twice, or names no state, observation, variable or value of the model. Correct it.',
};

export const TRANSPOSED: Rule = {
  code: 'counts/transposed',
  severity: 'error',
  description:
    "The labels of a confusion matrix fit only the other way round than the rule's `by rows` or `by columns` says. Correct the rule.",
};

export const UNTOLD_DIRECTION: Rule = {
  code: 'counts/direction',
  severity: 'warning',
  description:
    'Both sides of a confusion matrix have the same labels, and no heading tells for sure which side is the truth. Read the wrong way, it can make a poor sensor look good. Add `by rows` or `by columns` to the rule.',
};

export const HEADING_DISAGREES: Rule = {
  code: 'counts/heading',
  severity: 'warning',
  description:
    "A heading or a note of a confusion matrix gives it another direction than the rule's `by`, or than its labels allow. The heading is overruled. Correct one of them.",
};

export const DOUBTFUL_MARK: Rule = {
  code: 'counts/thousands-mark',
  severity: 'warning',
  description:
    'A count such as `20.125` is read as 20125, but its mark could be a decimal one. Save the counts as whole numbers, with no thousands marks.',
};

export const WRONG_TOTAL: Rule = {
  code: 'counts/total',
  severity: 'error',
  description: 'A total in a confusion matrix is not the sum of its counts. Correct them, or remove the totals.',
};

export const UNKNOWN_COLUMN: Rule = {
  code: 'counts/column',
  severity: 'error',
  description:
    'A rule names a column that its table lacks, or the headings of a log do not tell which columns to count. Name them with `using truth -> reading`.',
};

export const UNKNOWN_GROUP: Rule = {
  code: 'counts/group',
  severity: 'error',
  description:
    'No row of a table has the value that `where` asks for. Correct the value, add such rows, or give that state an earlier rule.',
};

export const POOLED_GROUPS: Rule = {
  code: 'counts/pooled',
  severity: 'warning',
  description:
    'The rows of a log are counted together, although they differ by another column. The average can hide a group that is much worse. Choose a group with `where`, or pool them on purpose with `where distance = any`.',
};

export const NOT_A_PROBABILITY: Rule = {
  code: 'counts/not-a-probability',
  severity: 'error',
  description:
    'A table after `probabilities from` has a cell that is no probability and no percentage, or is a log of samples. Correct the cell, or write `counts from`.',
};

export const WRONG_SUM: Rule = {
  code: 'counts/sum',
  severity: 'error',
  description:
    'The probabilities of one state in a table do not add up to 1, or to 100%. Correct a cell, or write `rest` in one.',
};

export const ROUNDED_SUM: Rule = {
  code: 'counts/rounded',
  severity: 'warning',
  description:
    'The probabilities of one state in a table miss 1 by as little as their rounding explains, and are scaled. Save more decimals, or write `rest` in one cell.',
};
