// Plans and bounds know only rewards. With `until`, tolls stand in for the endless loss of a run that never arrives.
import { signOf, type Pomdp } from '../../model/pomdp.js';
import { BeliefMdp } from '../beliefs/belief-mdp.js';
import { Dynamics } from '../beliefs/dynamics.js';
import { risksOf, type Risks } from './risky-moves.js';
import { TOLLS } from './tuning.js';

export class Tolls {
  private readonly risks: Risks;
  private readonly unit: number;
  private loss = TOLLS.loss.first;

  private constructor(
    private readonly dynamics: Dynamics,
    target: Uint8Array,
  ) {
    this.risks = risksOf(dynamics.pomdp, target, dynamics.budget);
    this.unit = dynamics.largestReward || 1;
  }

  /** Nothing without `until`. */
  static on(dynamics: Dynamics): Tolls | undefined {
    const { target } = dynamics.pomdp;
    return target && new Tolls(dynamics, target);
  }

  /**
   * A policy that is sure to arrive takes no risk, and does as well without an action that does nothing. So a bound under
   * these tolls holds for it. Without the second, each belief would keep its first bound, by a free step back to itself.
   */
  forBound(): BeliefMdp {
    const { pomdp } = this.dynamics;
    const perAction = pomdp.actions.map((_, action) => Number(doesNothing(this.dynamics, action)));
    return this.charging(perAction, TOLLS.riskInBound, 1);
  }

  /** The toll on each step adds up to the loss, and so fades as the discount nears 1. */
  forPlans(discount: number): BeliefMdp {
    const { loss } = this;
    const perAction = this.dynamics.pomdp.actions.map(() => (1 - discount) * loss);
    return this.charging(perAction, loss * Math.max(loss, 2), discount);
  }

  /** Takes the true value of the last plans. The loss falls more slowly than it rises, so that most rounds arrive. */
  adjustTo(value: number): void {
    const { least, most, rise } = TOLLS.loss;
    const enough = (rise * Math.abs(value)) / this.unit;
    this.loss = Math.min(
      value === -Infinity ? rise * this.loss : Math.max(this.loss / Math.sqrt(rise), enough, least),
      most,
    );
  }

  /** Its states, moves and outcomes are numbered as in the model's own dynamics. */
  private charging(perAction: readonly number[], perRisk: number, discount: number): BeliefMdp {
    const { pomdp, budget } = this.dynamics;
    const { isSafe, isRisky } = this.risks;
    const unit = signOf(pomdp) * this.unit;
    // Past a risk the run is lost, and has paid for that.
    const rewards = pomdp.rewards.map((reward, row) =>
      isSafe[Math.floor(row / pomdp.actions.length)]
        ? reward - unit * (perAction[row % perAction.length] + perRisk * isRisky[row])
        : 0,
    );
    const charged: Pomdp = { ...pomdp, rewards };
    return new BeliefMdp(new Dynamics(charged, budget), Infinity, discount);
  }
}

/** In every state it stays and pays nothing, and what it shows is as likely in one state of a part as in another. */
function doesNothing(dynamics: Dynamics, action: number): boolean {
  const { stateCount, partCount, firstState, firstOutcome, rewards, canEnd, transitions, arrivals } = dynamics;
  for (let state = 0, row = action * stateCount; state < stateCount; state++, row++) {
    const [first, end] = [transitions.offsets[row], transitions.offsets[row + 1]];
    if (rewards[row] !== 0 || canEnd[row] || end !== first + 1 || transitions.columns[first] !== state) return false;
  }
  for (let part = 0; part < partCount; part++) {
    const move = dynamics.moveOf(part, action);
    for (let outcome = firstOutcome[move]; outcome < firstOutcome[move + 1]; outcome++) {
      const chances = arrivals.values.subarray(arrivals.offsets[outcome], arrivals.offsets[outcome + 1]);
      const isInEveryState = chances.length === firstState[part + 1] - firstState[part];
      if (!isInEveryState || chances.some((chance) => chance !== chances[0])) return false;
    }
  }
  return true;
}
