import { capitalised } from '../../src/model/phrases.js';
import { ALL_FORMS } from '../../src/model/settings.js';

/** What each keyword means, in Markdown. The table of settings explains a block's lines. */
export const KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...Object.fromEntries(ALL_FORMS.map(({ word, help }) => [word, `${capitalised(help)}.`])),
    import: 'Makes the models and controllers of another `.leeway` file available in this file.',
    pomdp: 'Declares a model, with its states, actions and observations, and the rules that connect them.',
    controller:
      'Declares a finite-state controller, also called a policy graph. Each node takes an action, and the observation then chooses the next node.',
    robustness:
      'Asks for the admissible δ, which is how far the sensor may be off before the controller misses its threshold. Use `drift` or `vary` to ask about other parts of the model.',
    from: "Reads a model or a controller from another tool's file, or a table from a CSV file. The path is relative to this file.",
    of: 'Names the controller that this block asks about.',
    '@admissible': 'Records a result, with a fingerprint (a hash) of its inputs. It is only a record, and not a proof.',
    upper:
      'An upper bound on the admissible δ. It is recorded if the search ended before it found δ to within the tolerance.',
    inputs:
      'A fingerprint (a hash) of everything that the result depends on. If any of those inputs changes, the annotation becomes stale.',
    const: 'Declares a constant. A `with` line in a robustness block can give it another value.',
    def: 'Declares a function. A function in a model may read the state.',
    discount:
      'The discount factor, from 0 to 1. The rewards of each step count this many times as much as those of the step before.',
    states: 'Lists the states of the model by name. You can use each name as a condition and as an outcome.',
    var: 'Declares a state variable. Its type is `bool`, a range such as `0..9`, or a list of names in braces.',
    bool: 'The values `true` and `false`.',
    actions:
      'Lists the actions that a controller can take. `check[n]` declares a family of n actions that are numbered from 0, and `check[1..n]` numbers them from 1.',
    observations:
      'Lists the observations that the sensor can report. `seen[n]` declares a family of n observations that are numbered from 0. An index can also be a range, as in `rated[1..5]`, or a list of names, as in `seen[{cat, dog}]`.',
    initial: 'Gives the initial state, or the distribution of initial states.',
    transition: 'Says how an action changes the state. The first rule that matches applies.',
    observe: 'Says what the sensor reports in the state just reached. The first rule that matches applies.',
    reward: 'Gives the reward for a step. The values of all rules that match are added up.',
    cost: 'Gives the cost of a step. The values of all rules that match are added up, and a lower total is better.',
    terminal:
      'A run ends when it reaches such a state, before it observes anything. All rewards and costs then stop, even if the controller could not have noticed the end. If the end is hidden from the controller, write a `transition` with `stay` instead.',
    any: 'Matches every action. After `where`, it pools the rows of all groups.',
    when: 'Applies only where the condition holds.',
    stay: 'The state does not change. After `unexpected`, it means that the controller stays in the same node.',
    uniform:
      'Makes outcomes equally likely. It covers all outcomes, or those listed in braces, or those that meet a condition.',
    rest: 'The probability that remains after the other entries, so that the distribution adds up to 1.',
    counts:
      'Gives how often each outcome was seen in a trial. Leeway computes a range for each probability, at the `confidence` of the robustness block.',
    probabilities: 'With `from`, reads a table of probabilities or percentages. Leeway treats them as exact.',
    using:
      'Names the two columns of a log to count, as in `using truth -> reading`. In a transition, write `using before -> after`.',
    where:
      'Selects some rows of a table, as in `where distance = 3`. The value may depend on the state, and `any` pools all rows.',
    by: 'Says whether the true states are the rows or the columns of a table. Write `by rows` or `by columns`.',
    rows: 'Each row of the table is one true state, and each column is an observation.',
    columns: 'Each column of the table is one true state, and each row is an observation.',
    observed: 'True if the named observation is the one that was received.',
    for: 'Repeats the item that follows for each value in a range. After the name of a controller, it names the controller’s model.',
    in: 'The range of an index, of a probability, or of a varied or swept constant. It includes both ends.',
    if: '`if C then A else B` chooses between two values, outcomes, actions or nodes.',
    then: 'The case of an `if` in which the condition holds.',
    else: 'The case of an `if` in which the condition does not hold. As an edge, it matches every observation that no earlier edge matches.',
    and: 'True if both sides are true.',
    or: 'True if at least one side is true.',
    not: 'True if the condition that follows is false. It applies up to the next `and` or `or`.',
    true: 'The condition that always holds.',
    false: 'The condition that never holds.',
    start: 'The node in which the controller begins.',
    node: 'Declares a node, which takes an action and then follows the first edge that matches the observation. `node count[0..2]` declares a family of three nodes, which you can use as a counter.',
    unexpected: 'Says which node comes next if the policy has no edge for an observation.',
    restart: 'An observation that has no edge leads back to the start node.',
    open: 'An observation that has probability 0 in the model may occur, with a probability of up to δ.',
    closed: 'An observation that has probability 0 in the model stays impossible.',
    sensor: 'After `drift`: each probability of an `observe` rule may be off by δ. This is the default.',
    transitions:
      'After `drift`: each probability of a transition may be off by δ. An impossible transition stays impossible.',
    delta: 'The admissible δ, which is the largest error at which the controller still meets its threshold.',
  }),
);

/** The parameters and the meaning of each built-in function. */
export const FUNCTIONS: ReadonlyMap<string, readonly [parameters: string, meaning: string]> = new Map(
  Object.entries({
    abs: ['x', 'The absolute value.'],
    sign: ['x', '-1, 0 or 1.'],
    floor: ['x', 'Rounds down to an integer.'],
    ceil: ['x', 'Rounds up to an integer.'],
    round: ['x', 'The nearest integer. Halves are rounded up.'],
    sqrt: ['x', 'The square root.'],
    exp: ['x', 'e to the power of x.'],
    log: ['x', 'The natural logarithm.'],
    sin: ['radians', 'The sine.'],
    cos: ['radians', 'The cosine.'],
    tan: ['radians', 'The tangent.'],
    atan2: ['y, x', 'The angle of the point (x, y), in radians.'],
    mod: ['a, b', 'The remainder, which is never negative.'],
    div: ['a, b', 'Integer division, such that `a == b * div(a, b) + mod(a, b)`.'],
    clamp: ['x, low, high', 'The value of x, limited to the range from low to high.'],
    sum: ['numbers', 'The sum of numbers, arrays and `for` loops.'],
    product: ['numbers', 'The product of numbers, arrays and `for` loops.'],
    min: ['numbers', 'The least of numbers, arrays and `for` loops.'],
    max: ['numbers', 'The greatest of numbers, arrays and `for` loops.'],
    count: ['conditions', 'The number of conditions that are true.'],
    forall: ['conditions', 'True if all the conditions are true.'],
    exists: ['conditions', 'True if at least one of the conditions is true.'],
    length: ['array', 'The number of items.'],
    state: ['name', 'Refers to the state of this name. Use it if an observation has the same name.'],
  } as const),
);
