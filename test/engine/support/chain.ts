import { corners, range, sum } from './dense.js';

/** Value iteration from 0 on the chain as PRISM gets it, or nothing where that has not settled. */
export function chainValue({ rewards, offsets, targets, lower, upper, seeks, sign, offset }) {
  const edgesOf = (state) => range(offsets[state + 1] - offsets[state]).map((index) => offsets[state] + index);
  const options = range(rewards.length).map((state) =>
    corners(edgesOf(state).map((edge) => [lower[edge], upper[edge]])),
  );
  let values = range(rewards.length).map(() => 0);
  for (let sweep = 0; sweep < 1500; sweep++) {
    const later = values;
    values = later.map((_, state) => {
      const expected = (z) => sum(z.map((p, index) => p * later[targets[offsets[state] + index]]));
      return rewards[state] + (seeks === 'least' ? Math.min : Math.max)(...options[state].map(expected));
    });
    if (values.every((value, state) => Math.abs(value - later[state]) < 1e-11)) return sign * (values[0] - offset);
  }
}
