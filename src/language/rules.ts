import type { Rule } from '../model/diagnostic.js';

const error = (code: Rule['code'], description: string): Rule => ({ code, severity: 'error', description });
const warning = (code: Rule['code'], description: string): Rule => ({ code, severity: 'warning', description });
const faded = (code: Rule['code'], description: string): Rule => ({ code, severity: 'hint', description, faded: true });

export const SYNTAX_ERROR = error(
  'syntax/unexpected',
  'A line does not follow the grammar. The other lines are still checked, but nothing in the file runs until it is mended.',
);
export const RESERVED_NAME = error(
  'syntax/reserved-name',
  'A keyword is used as a name where it could be read either way. Put the name in backticks, or choose another.',
);

export const MISSING_FILE = error(
  'import/missing-file',
  'A file named by `import` or `from` cannot be read. Paths are relative to the file that holds them.',
);
export const IMPORT_CYCLE = error(
  'import/cycle',
  'A file imports itself, directly or through others. Move what they share into a file of its own.',
);
export const BROKEN_IMPORT = error(
  'import/has-errors',
  'A file named by `import` or `from` has errors. Mend it first.',
);

export const UNKNOWN_NAME = error('name/unknown', 'Nothing of this name is declared. Correct the name, or declare it.');
export const DUPLICATE = error(
  'name/duplicate',
  'A name is declared twice, or a line that may appear once is repeated. Rename or remove one.',
);
export const AMBIGUOUS_NAME = error(
  'name/ambiguous',
  'In a reward, or where `uniform when` picks observations, a name could mean a condition on the state or an observation. Write `state(NAME)` or `observed NAME`.',
);
export const DEFINITION_CYCLE = error(
  'name/cycle',
  'A constant or a function depends on itself. The language has no recursion; use `for` over a range.',
);
export const UNUSED_NAME = faded('name/unused', 'Nothing in this file uses the name. Remove it, or use it.');

export const TYPE_MISMATCH = error(
  'type/mismatch',
  'A value has the wrong type, or a name has the wrong number of indices or arguments.',
);
export const NOT_READABLE = error(
  'type/not-readable',
  'An expression reads what is not known there: a constant or a controller reads the state, or something other than a reward reads the next state or the observation.',
);

export const NOT_A_NUMBER = error(
  'value/not-finite',
  'A division by zero, or a result that is infinite or undefined. Guard it with `if` or `when`.',
);
export const BAD_INDEX = error(
  'value/index-out-of-range',
  'An index lies outside its family or array. Indices start at 0, unless the family gives their range.',
);
export const BAD_RANGE = error('value/bad-range', 'A range or a family is empty, or its bounds are not whole numbers.');
export const DECIMAL_COMMA = warning(
  'value/decimal-comma',
  'A comma with no space after it, as in `[0,85, 0,15]`, parts two numbers. Write a decimal point, or add the space.',
);
export const DISCOUNT_RATE = warning(
  'value/discount-rate',
  'A discount of 0.15 or less looks like a rate, but the discount is a factor. For a rate r, write 1 / (1 + r).',
);
export const BAD_OVERRIDE = error(
  'value/bad-override',
  'A `with` line or `--set` names no constant, or gives it a value that does not fit.',
);

export const BAD_SUM = error(
  'distribution/sum',
  'The probabilities do not add up to 1, within 1e-9. Correct them, or let one entry be `rest`.',
);
export const NEGATIVE_PROBABILITY = error('distribution/negative', 'A probability is below 0.');
export const REPEATED_REST = error('distribution/repeated-rest', 'Only one entry of a distribution can be `rest`.');
export const REPEATED_OUTCOME = warning(
  'distribution/repeated-outcome',
  'An outcome is written twice, so its probabilities add up. Merge the entries, or correct the outcome.',
);
export const BAD_COUNTS = error(
  'distribution/counts',
  'Counts are constant whole numbers from 0, for two observations or more, and not all 0. A file of counts needs a row for each state that its rule meets.',
);
export const BAD_PROBABILITY_RANGE = error(
  'distribution/range',
  "A probability's range lies within 0..1, with the lower end first and the probability inside it. Only `observe` rules take ranges.",
);
export const RANGE_WITHOUT_ROOM = warning(
  'distribution/range-without-room',
  'One probability has a range, but all the others are exact, so it cannot move within it. Let another be `rest`, or give it a range too.',
);
export const MARGIN_AS_SUM = warning(
  'distribution/plus-minus',
  '`0.87 +- 0.07` is 0.8, not a margin. Write the range: `0.87 in 0.8..0.94`.',
);
export const EMPTY_CHOICE = error(
  'distribution/empty',
  'A `uniform` has nothing to choose from. Loosen its condition.',
);

export const INCOMPLETE_MODEL = error(
  'model/incomplete',
  'A model needs states or variables, actions, observations and an `initial` line that sets every variable.',
);
export const MIXED_MODEL = error(
  'model/mixed',
  'A model has both `states` and `var`, or both `reward` and `cost`. Keep to one of each pair.',
);
export const BAD_OUTCOME = error(
  'model/bad-outcome',
  'An outcome does not fit its place, such as `stay` in an `observe` rule, or an update that sets a variable twice.',
);
export const UPDATE_OUT_OF_RANGE = error(
  'model/update-out-of-range',
  'An update takes a variable out of its range. Clamp the value, guard the rule with `when`, or widen the range.',
);
export const MISSING_TRANSITION = error(
  'model/missing-transition',
  'No `transition` rule covers an action in a reachable state. Add one.',
);
export const MISSING_OBSERVATION = error(
  'model/missing-observe',
  'No `observe` rule covers an action and a state that it can lead to. Add one.',
);
export const HIDDEN_RULE = warning(
  'model/hidden-rule',
  'Earlier rules match wherever this one does, and the first match applies. Move it up, or remove it.',
);
export const TERMINAL_REWARD = warning(
  'model/terminal-reward',
  "A reward or a cost is due only in terminal states, where no action is taken, so it is never paid. Read the next state, as in `x'`, to pay it on arrival.",
);
export const UNUSED_RULE = faded(
  'model/unused-rule',
  'A rule applies in no reachable state. Remove it, or correct it.',
);
export const UNREACHABLE_STATE = faded(
  'model/unreachable-state',
  'No run reaches this state. Remove it, or add a transition to it.',
);

export const BAD_START = error(
  'controller/start',
  'A controller needs one plain `start` line. `start NODE when NAME` needs a fully observed value of that name.',
);
export const HIDDEN_EDGE = warning(
  'controller/hidden-edge',
  'Earlier edges match wherever this one does, and the first match applies. Move it up, or remove it.',
);
export const UNREACHABLE_NODE = faded(
  'controller/unreachable-node',
  'No run reaches this node. Remove it, or add an edge to it.',
);
export const UNTAKEN_EDGE = faded(
  'controller/untaken-edge',
  'No run takes this edge, as its observation cannot occur there. It matters only with `support open`.',
);

export const BAD_SETTING = error(
  'block/bad-setting',
  'A number is outside the range of its line, or a bound points the wrong way.',
);
export const BAD_VARIED = error(
  'vary/bad-constant',
  '`vary` takes constants of a model written in Leeway, each a number within its stated range or else from 0 to 1, and none worked out from another that is varied.',
);
export const VARIED_ELSEWHERE = error(
  'vary/read-elsewhere',
  'A varied constant is read, directly or through a constant or a function, by something that shapes the model, such as a condition, a range, the discount, the controller or a goal. Only probabilities and the amounts of rewards may move: use a constant of its own there.',
);
export const NOT_POLYNOMIAL = error(
  'vary/not-polynomial',
  'A probability or a reward may use varied constants in sums, products, quotients and powers, and in `exp`, `log` and `sqrt`. A divisor, and what stands under `log`, `sqrt` or a power that is not whole, must keep away from 0. For anything else, make the probability itself a constant and vary that.',
);
export const VARIED_SUM = error(
  'vary/sum',
  'A row adds up to 1 only at the nominal values of the varied constants. Let one entry be `rest`, or write the others in terms of the constants.',
);
export const RANGE_ON_CONSTANT = error(
  'vary/range-on-constant',
  'A `const` line has a range. A constant has one value, and its range belongs to the question: write it after `vary` in a robustness block.',
);
export const VALUES_LEFT_OUT = warning(
  'vary/values-left-out',
  'At some values within the stated ranges a probability would be negative. These values stand for no model and are left out, so δ = 1 does not cover the whole ranges. Narrow the ranges.',
);
export const NO_LOSS = warning(
  'block/no-loss',
  'The block does not say how much value may be lost, so it runs only with `--loss` or `--threshold`. Add a `loss` or `value` line.',
);
