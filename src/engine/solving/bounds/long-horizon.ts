import type { Dynamics } from '../../beliefs/dynamics.js';
import { InformedStep } from './informed-step.js';
import { bestAction } from './informed.js';

/**
 * The fast informed bound for a horizon that is too long to keep its stages. It works back from the last step, and
 * meanwhile credits each step that is left with the most that the latest one added.
 */
export class LongHorizonBound {
  value = Infinity;
  private table: Float64Array;
  private stepsLeft: number;
  private readonly step: InformedStep;

  constructor(
    private readonly dynamics: Dynamics,
    horizon: number,
    private readonly discount: number,
  ) {
    this.table = new Float64Array(dynamics.rewards.length);
    this.stepsLeft = horizon;
    this.step = new InformedStep(dynamics, discount);
  }

  tighten(work: number): void {
    const { budget } = this.dynamics;
    for (const end = budget.work + work; this.stepsLeft > 0 && budget.work < end;) this.stepBack();
  }

  private stepBack(): void {
    const { table: before, discount } = this;
    const { actionCount, starts, roundingUnit, largestReward, budget } = this.dynamics;
    const table = new Float64Array(before.length).fill(Infinity);
    this.step.sweep(before, table);
    [this.table, this.stepsLeft] = [table, this.stepsLeft - 1];
    const rise = table.reduce((most, value, at) => Math.max(most, value - before[at]), 0);
    const magnitude = table.reduce((most, value) => Math.max(most, Math.abs(value)), largestReward);
    const steps = Math.min(this.stepsLeft, discount / (1 - discount));
    let value = rise * steps * (1 + roundingUnit * (steps + 1)) + roundingUnit * magnitude;
    const byAction = new Float64Array(actionCount);
    for (const { belief } of starts) value += byAction[bestAction(table, belief, byAction)];
    if (value < this.value) this.value = value;
    budget.spend(20 * table.length + 500);
  }
}
