import { formatChance, formatValue } from '../../model/figures.js';
import { describeEnd, LIKELIEST_FAILURE, type Observed, type Trace, type Traces } from '../../model/trace.js';
import { indent, table } from './table.js';

export function traceLines({ likeliestFailure, episodes }: Traces, rewardWord: string): string[] {
  const failure = likeliestFailure
    ? runLines(
        `${LIKELIEST_FAILURE} under the witness, with probability ${formatChance(likeliestFailure.probability, 3)}`,
        likeliestFailure,
        rewardWord,
      )
    : ['', 'No run was found that the witness makes fail.'];
  return [
    ...failure,
    ...episodes.flatMap((trace, index) => runLines(`Episode ${index + 1} under the witness`, trace, rewardWord)),
  ];
}

function runLines(title: string, trace: Trace, rewardWord: string): string[] {
  const hasRewards = trace.steps[0].reward !== undefined;
  const rows = trace.steps.map(({ state, node, action, observed, reward = 0 }, step) => [
    ...[String(step + 1), state, node, action],
    ...(hasRewards ? [formatValue(reward)] : []),
    observed ? observationText(observed) : '',
  ]);
  const heading = ['step', 'state', 'node', 'action', ...(hasRewards ? [rewardWord] : []), 'observation'];
  return ['', title, ...indent([...table([heading, ...rows]), describeEnd(trace)])];
}

function observationText({ observation, nominal, worst }: Observed): string {
  const [before, after] = [nominal, worst].map((probability) => formatChance(probability, 3));
  return before === after ? observation : `${observation} (${before} → ${after})`;
}
