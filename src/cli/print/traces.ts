import { formatChance, formatValue } from '../../model/figures.js';
import { describeDrawn, describeEnd, LIKELIEST_FAILURE, type Trace, type Traces } from '../../model/trace.js';
import { indent, table } from './table.js';

export function traceLines(
  { likeliestFailure, episodes }: Traces,
  rewardWord: string,
  model = 'the witness',
): string[] {
  const failure = likeliestFailure
    ? runLines(
        `${LIKELIEST_FAILURE} under ${model}, with probability ${formatChance(likeliestFailure.probability, 3)}`,
        likeliestFailure,
        rewardWord,
      )
    : ['', `No failing run was found under ${model}.`];
  return [
    ...failure,
    ...episodes.flatMap((trace, index) => runLines(`Episode ${index + 1} under ${model}`, trace, rewardWord)),
  ];
}

function runLines(title: string, trace: Trace, rewardWord: string): string[] {
  const hasRewards = trace.steps[0].reward !== undefined;
  const rows = trace.steps.map(({ state, arrival, node, action, observed, reward = 0 }, step) => [
    ...[String(step + 1), describeDrawn(state, arrival), node, action],
    ...(hasRewards ? [formatValue(reward)] : []),
    observed ? describeDrawn(observed.observation, observed) : '',
  ]);
  const heading = ['step', 'state', 'node', 'action', ...(hasRewards ? [rewardWord] : []), 'observation'];
  return ['', title, ...indent([...table([heading, ...rows]), describeEnd(trace)])];
}
