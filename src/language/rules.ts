import type { Rule } from '../model/diagnostic.js';

const error = (code: Rule['code'], description: string): Rule => ({ code, severity: 'error', description });
const warning = (code: Rule['code'], description: string): Rule => ({ code, severity: 'warning', description });
const faded = (code: Rule['code'], description: string): Rule => ({ code, severity: 'hint', description, faded: true });

export const SYNTAX_ERROR = error(
  'syntax/unexpected',
  'A line does not follow the grammar. Leeway still checks the other lines, but nothing in the file runs until you fix the mistake.',
);
export const RESERVED_NAME = error(
  'syntax/reserved-name',
  'A keyword is used as a name in a place where it could be read as either. Put the name in backticks, or choose another name.',
);

export const MISSING_FILE = error(
  'import/missing-file',
  'A file named by `import` or `from` cannot be read. A path is relative to the file that contains it.',
);
export const IMPORT_CYCLE = error(
  'import/cycle',
  'A file imports itself, directly or through other files. Move what the files share into a separate file.',
);
export const BROKEN_IMPORT = error(
  'import/has-errors',
  'A file named by `import` or `from` has errors. Fix that file first.',
);

export const UNKNOWN_NAME = error('name/unknown', 'This name is not declared. Correct the name, or declare it.');
export const DUPLICATE = error(
  'name/duplicate',
  'A name is declared twice, or a line that may appear only once is repeated. Rename or remove one of the two.',
);
export const AMBIGUOUS_NAME = error(
  'name/ambiguous',
  'A name could mean either a condition on the state or an observation. This can happen in a reward, and after `uniform when` in an `observe` rule. Write `state(NAME)` or `observed NAME`.',
);
export const DEFINITION_CYCLE = error(
  'name/cycle',
  'A constant or a function depends on itself. The language has no recursion, so use `for` over a range instead.',
);
export const UNUSED_NAME = faded('name/unused', 'Nothing in this file uses the name. Remove it, or use it.');

export const TYPE_MISMATCH = error(
  'type/mismatch',
  'A value has the wrong type, or a name has the wrong number of indices or arguments.',
);
export const NOT_READABLE = error(
  'type/not-readable',
  'An expression reads something that is not known in that place. For example, a constant or a controller reads the state, or a transition reads the observation.',
);

export const NOT_A_NUMBER = error(
  'value/not-finite',
  'An expression divides by zero, or its result is infinite or undefined. Use `if` or `when` to exclude that case.',
);
export const BAD_INDEX = error(
  'value/index-out-of-range',
  'An index is outside the range of its family or array. Indices start at 0, unless the family declares another range.',
);
export const BAD_RANGE = error('value/bad-range', 'A range or a family is empty, or its bounds are not whole numbers.');
export const DECIMAL_COMMA = warning(
  'value/decimal-comma',
  'A comma with no space after it, as in `[0,85, 0,15]`, separates two numbers. Write a decimal point if you mean one number, or add a space if you mean two.',
);
export const DISCOUNT_RATE = warning(
  'value/discount-rate',
  'A discount of 0.15 or less looks like a discount rate, but `discount` takes a factor. For a rate r, write 1 / (1 + r).',
);
export const BAD_OVERRIDE = error(
  'value/bad-override',
  'A `with` line or `--set` names a constant that does not exist, or gives a constant a value that does not fit.',
);

export const BAD_SUM = error(
  'distribution/sum',
  'The probabilities do not add up to 1, within 1e-9. Correct them, or replace one of them with `rest`.',
);
export const NEGATIVE_PROBABILITY = error('distribution/negative', 'A probability is below 0.');
export const REPEATED_REST = error('distribution/repeated-rest', 'Only one entry of a distribution can be `rest`.');
export const REPEATED_OUTCOME = warning(
  'distribution/repeated-outcome',
  'An outcome is written twice, so its probabilities add up. Merge the entries, or correct the outcome.',
);
export const BAD_COUNTS = error(
  'distribution/counts',
  'Counts must be constant whole numbers, 0 or more. They must cover at least two outcomes, and must not all be 0. A file of counts needs a row for each state in which its rule applies.',
);
export const BAD_PROBABILITY_RANGE = error(
  'distribution/range',
  'The range of a probability must lie within 0..1, start with its lower end, and contain the probability.',
);
export const RANGE_WITHOUT_ROOM = warning(
  'distribution/range-without-room',
  'One probability has a range, but it cannot move within that range because all the others are exact. Replace one of the others with `rest`, or give one of them a range too.',
);
export const MARGIN_AS_SUM = warning(
  'distribution/plus-minus',
  '`0.87 +- 0.07` is read as a subtraction, which gives 0.8. For a margin of error, write a range, as in `0.87 in 0.8..0.94`.',
);
export const EMPTY_CHOICE = error(
  'distribution/empty',
  'A `uniform` has nothing to choose from. Make its condition less strict.',
);

export const INCOMPLETE_MODEL = error(
  'model/incomplete',
  'A model needs states or variables, actions, observations and an `initial` line that sets every variable.',
);
export const MIXED_MODEL = error(
  'model/mixed',
  'A model has both `states` and `var`, or both `reward` and `cost`. Use only one of each pair.',
);
export const BAD_OUTCOME = error(
  'model/bad-outcome',
  'An outcome is not allowed in this place. Examples are `stay` in an `observe` rule, and an update that sets a variable twice.',
);
export const UPDATE_OUT_OF_RANGE = error(
  'model/update-out-of-range',
  'An update takes a variable out of its range. Clamp the value, exclude that case with `when`, or widen the range.',
);
export const MISSING_TRANSITION = error(
  'model/missing-transition',
  'No `transition` rule covers an action in a reachable state. Add a rule for that case.',
);
export const MISSING_OBSERVATION = error(
  'model/missing-observe',
  'No `observe` rule covers an action and a state that the action can lead to. Add a rule for that case.',
);
export const HIDDEN_RULE = warning(
  'model/hidden-rule',
  'This rule never applies. Only the first matching rule is used, and earlier rules cover all its cases. Move the rule up, or remove it.',
);
export const TERMINAL_REWARD = warning(
  'model/terminal-reward',
  "A reward or a cost applies only in terminal states. No action is taken there, so it is never paid. To pay it on arrival, read the next state, as in `x'`.",
);
export const UNUSED_RULE = faded(
  'model/unused-rule',
  'A rule does not apply in any reachable state. Remove the rule, or correct it.',
);
export const UNREACHABLE_STATE = faded(
  'model/unreachable-state',
  'No run reaches this state. Remove it, or add a transition to it.',
);

export const BAD_START = error(
  'controller/start',
  "A controller needs one `start` line without `when`. In `start NODE when NAME`, the name must be a value of the model's fully observed variables.",
);
export const HIDDEN_EDGE = warning(
  'controller/hidden-edge',
  'This edge never applies. Only the first matching edge is used, and earlier edges cover all its cases. Move the edge up, or remove it.',
);
export const UNREACHABLE_NODE = faded(
  'controller/unreachable-node',
  'No run reaches this node. Remove it, or add an edge to it.',
);
export const UNTAKEN_EDGE = faded(
  'controller/untaken-edge',
  'No run takes this edge, because its observation cannot occur at that node. The edge can matter only with `support open` or other values of the constants.',
);

export const BAD_SETTING = error(
  'block/bad-setting',
  'A number is outside the range that its line allows, or a threshold has `>=` and `<=` the wrong way round.',
);
export const BAD_VARIED = error(
  'vary/bad-constant',
  '`vary` takes constants of a model that is written in Leeway. Each must be a number within its stated range, or from 0 to 1 if it has no range. A varied constant must not be computed from another varied constant.',
);
export const VARIED_ELSEWHERE = error(
  'vary/read-elsewhere',
  'Only probabilities and the amounts of rewards and costs may depend on a varied constant. Here something else depends on one, such as a condition, a range, the discount, the controller or a goal. The dependence may be through another constant or a function. Use a separate constant in that place.',
);
export const NOT_POLYNOMIAL = error(
  'vary/not-polynomial',
  'A probability or a reward may use varied constants in sums, products, quotients and powers, and in `exp`, `log` and `sqrt`. A divisor, the argument of `log` or `sqrt`, and the base of a fractional power must stay away from 0. For any other formula, make the probability itself a constant, and vary that constant.',
);
export const VARIED_SUM = error(
  'vary/sum',
  'A distribution adds up to 1 only when the varied constants have their declared values. Replace one probability with `rest`, or write all of them in terms of the constants.',
);
export const RANGE_ON_CONSTANT = error(
  'vary/range-on-constant',
  'A `const` line has a range, but a constant has only one value. Write the range after `vary` in a robustness block.',
);
export const VALUES_LEFT_OUT = warning(
  'vary/values-left-out',
  'At some values within the stated ranges, a probability would be negative. Leeway leaves these values out because they do not give a valid model, so δ = 1 does not cover the whole ranges. Narrow the ranges.',
);
export const NO_LOSS = warning(
  'block/no-loss',
  'The block does not say how much value may be lost, so it runs only with `--loss` or `--threshold`. Add a `loss` or `value` line.',
);
