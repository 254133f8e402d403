import type { Rule } from '../model/diagnostic.js';

export const THRESHOLD_OUT_OF_REACH: Rule = {
  code: 'robustness/threshold-out-of-reach',
  severity: 'error',
  description:
    'The controller misses the threshold even on the nominal model, or within its ranges, so no δ is admissible, not even 0. Improve the controller or the sensor. Relax the threshold only if less is really good enough.',
};

export const VALUE_OVERFLOW: Rule = {
  code: 'robustness/overflow',
  severity: 'error',
  description: 'The value is too large for floating point. Scale the rewards down.',
};

export const ENDLESS_SUM: Rule = {
  code: 'block/needs-horizon',
  severity: 'warning',
  description:
    'With discount 1 and no horizon, a run on the nominal model can collect rewards for ever, so there is no value and the block does not run. The message shows the cycle. Add a `horizon` line, or let such runs end.',
};

export const NEVER_ARRIVES: Rule = {
  code: 'robustness/never-arrives',
  severity: 'error',
  description:
    'With `until`, every run must meet the condition. On the nominal model some runs go on for ever or end in another state, which counts as an infinite loss. So there is no δ, and Solve cannot offer such a controller. The message shows where. Improve the controller, or ask for the chance of arriving with `reach`.',
};

export const WAITS_FOR_EVER: Rule = {
  code: 'block/waits-for-ever',
  severity: 'warning',
  description:
    'Some runs of the controller never end and collect nothing, though the model has a way to end. A total does not count that as a failure, so waiting can be the cheapest plan. If every run must meet some condition, state it with `until`.',
};

export const NO_CLEAR_VALUE: Rule = {
  code: 'robustness/no-clear-value',
  severity: 'error',
  description:
    'With discount 1 and no horizon, some error within δ can keep a run in an endless cycle with rewards of both signs, whose total need not converge. Add a `horizon`, a discount under 1, or a `floor`, which keeps observations and transitions from becoming impossible.',
};

export const RUNS_TOO_LONG: Rule = {
  code: 'robustness/runs-too-long',
  severity: 'error',
  description:
    'Without a horizon or a discount, runs take so many steps that floating point cannot find the nominal value, or that they cannot be simulated. Add a `horizon`.',
};

export const NOT_A_CHAIN: Rule = {
  code: 'export/no-interval-chain',
  severity: 'error',
  description:
    'PRISM cannot express this problem. Without a horizon or a discount, all rewards must have the same sign, except those paid when a run ends. PRISM also cannot express an infinite loss. Add a `horizon`, or export a smaller δ.',
};

export const TOO_FEW_NODES: Rule = {
  code: 'solve/too-few-nodes',
  severity: 'error',
  description:
    'Every controller that was found within the limit on nodes has runs that never end, and so has no value. A larger controller has one, so allow more nodes.',
};
