// Which of the proved controllers is the result.
import type { Tolerated } from '../../model/hardening.js';
import { HARDENING } from './tuning.js';

const { worthwhile, farLarger } = HARDENING;

type Sized = Pick<Tolerated, 'nodes' | 'delta'>;

/** The one of most δ, once each doubling of the size has paid its share. */
export function mostTolerant<T extends Sized>(candidates: readonly T[]): T | undefined {
  const merit = ({ delta, nodes }: T): number => delta * (1 - worthwhile * Math.log2(nodes));
  return candidates.toSorted((a, b) => merit(b) - merit(a)).at(0);
}

/** The smallest candidate that does nearly as well as `best` with a fraction of its nodes, if `best` is too large to read. */
export function farSmaller<T extends Sized>(best: Sized, candidates: readonly T[]): T | undefined {
  if (best.nodes <= farLarger.leastNodes) return undefined;
  return candidates
    .filter(({ nodes, delta }) => farLarger.times * nodes <= best.nodes && best.delta <= delta * (1 + farLarger.gain))
    .sort((a, b) => a.nodes - b.nodes)
    .at(0);
}
