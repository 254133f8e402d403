import { withBalls } from '../../model/uncertainty.js';
import { Engine } from '../engine.js';
import { negated } from '../search/nominal-model.js';

/**
 * The same problem with its payoff negated, so that sticky nature's worst model is the best fixed one. Figures are still
 * shown in the user's sign.
 */
export class Mirror extends Engine {
  override readonly sign: number;

  constructor(readonly original: Engine) {
    const { problem, budget, product } = original;
    super(withBalls(problem, { variant: 'sticky' }), budget.context, negated(product), 'both', true);
    this.sign = -original.sign;
  }

  override shown(value: number): number {
    return this.original.shown(-value);
  }
}
