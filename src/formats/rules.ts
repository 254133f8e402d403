import type { Rule } from '../model/diagnostic.js';

export const NOT_TEXT: Rule = {
  code: 'file/not-text',
  severity: 'error',
  description: 'The file is binary, damaged, or in an encoding that Leeway does not read. Save it as UTF-8 text.',
};

export const GUESSED_ENCODING: Rule = {
  code: 'file/guessed-encoding',
  severity: 'warning',
  description:
    'The file is not UTF-8, so Leeway read it as Windows-1252. Save it as UTF-8 to be sure that it is read correctly.',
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
    'The file is not in a format that can be used here. A model must be in the `.pomdp` or the POMDPX format. A policy must come from pomdp-solve, SARSOP or ZMDP.',
};

export const MALFORMED: Rule = {
  code: 'format/syntax',
  severity: 'error',
  description: 'A model or policy file breaks the rules of its format. The message says what was expected.',
};

export const UNSUPPORTED: Rule = {
  code: 'format/unsupported',
  severity: 'error',
  description:
    'The file uses a feature that Leeway does not read, such as decision diagrams. The message says what to use instead.',
};

export const UNKNOWN_ITEM: Rule = {
  code: 'format/unknown-name',
  severity: 'error',
  description:
    'A name or an index in a model file refers to nothing that the file declares, or could refer to two things.',
};

export const DECLARED_TWICE: Rule = {
  code: 'format/duplicate',
  severity: 'error',
  description: 'A model or policy file gives the same name, header line, table or node twice. Remove one of the two.',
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
    'A model file leaves something unspecified, or solvers read it in different ways. The message says how Leeway read the file, and how to make it unambiguous.',
};

export const POLICY_MISFIT: Rule = {
  code: 'policy/size',
  severity: 'error',
  description:
    'The policy and the model have different numbers of states, actions or observations. Use the model that the policy was solved for.',
};

export const OPEN_GRAPH: Rule = {
  code: 'policy/not-closed',
  severity: 'error',
  description:
    'A policy graph has edges to nodes that are not in its file. This is usual for one step of a finite-horizon solution. Solve with `-save_all true`, keep every file of the series, and name the last file, `NAME.pgH`.',
};

export const VECTORS_DISAGREE: Rule = {
  code: 'policy/vectors-disagree',
  severity: 'warning',
  description:
    'The value of a policy differs from the value that its alpha vectors claim. The solver may have stopped early, or used terminal values, another discount or another model. The reported δ is for the controller on this model.',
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
  description:
    'The output format cannot represent some part of the input exactly. The message says what happened to that part.',
};

export const MALFORMED_COUNTS: Rule = {
  code: 'counts/layout',
  severity: 'error',
  description:
    'A file has no table in a layout that Leeway knows. Leeway reads a labelled matrix, a log with a header, and a grid of numbers if the rule has `by`. The message says what to change.',
};

export const NOT_A_COUNT: Rule = {
  code: 'counts/not-a-count',
  severity: 'error',
  description:
    'A cell of a confusion matrix is empty, is a proportion, or is not a whole number, 0 or more. Save the numbers of samples, without normalising them.',
};

export const UNKNOWN_LABEL: Rule = {
  code: 'counts/label',
  severity: 'error',
  description:
    'A label of a confusion matrix appears twice, or is not the name of a state, observation, variable or value of the model. Correct the label.',
};

export const TRANSPOSED: Rule = {
  code: 'counts/transposed',
  severity: 'error',
  description:
    'The rule says `by rows` or `by columns`, but the labels of the confusion matrix fit only in the other direction. Correct the rule.',
};

export const UNTOLD_DIRECTION: Rule = {
  code: 'counts/direction',
  severity: 'warning',
  description:
    'The rows and the columns of a confusion matrix have the same labels, and no heading says clearly which of them are the true states. If the matrix is read in the wrong direction, a poor sensor can look good. Add `by rows` or `by columns` to the rule.',
};

export const HEADING_DISAGREES: Rule = {
  code: 'counts/heading',
  severity: 'warning',
  description:
    "A heading or a note says to read a confusion matrix in one direction, but the rule's `by` or the labels require the other direction. Leeway ignores the heading. Correct the heading, the rule or the labels.",
};

export const DOUBTFUL_MARK: Rule = {
  code: 'counts/thousands-mark',
  severity: 'warning',
  description:
    'A count such as `20.125` is read as 20125, but it could also be a decimal number. Save the counts as whole numbers, with no thousands separators.',
};

export const WRONG_TOTAL: Rule = {
  code: 'counts/total',
  severity: 'error',
  description: 'A total in a confusion matrix is not the sum of its counts. Correct the numbers, or remove the totals.',
};

export const UNKNOWN_COLUMN: Rule = {
  code: 'counts/column',
  severity: 'error',
  description:
    'A rule names a column that is not in its table, or the headings of a log do not say which columns to count. Name the columns with `using truth -> reading`.',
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
    'The rows of a log are counted together, although another column divides them into groups. The average can hide a group that is much worse. Choose a group with `where`, or pool the groups on purpose, as in `where distance = any`.',
};

export const NOT_A_PROBABILITY: Rule = {
  code: 'counts/not-a-probability',
  severity: 'error',
  description:
    'A table after `probabilities from` has a cell that is neither a probability nor a percentage, or the table is a log of samples. Correct the cell, or write `counts from`.',
};

export const WRONG_SUM: Rule = {
  code: 'counts/sum',
  severity: 'error',
  description:
    'The probabilities of one state in a table do not add up to 1, or to 100%. Correct a cell, or write `rest` in one cell.',
};

export const ROUNDED_SUM: Rule = {
  code: 'counts/rounded',
  severity: 'warning',
  description:
    'The probabilities of one state in a table do not add up to exactly 1. Rounding can explain the difference, so Leeway scales them. Save more decimals, or write `rest` in one cell.',
};
