/** Beyond this many times their own distance, two solutions say little about a third. */
const REACH = 20;

/** Predicts a solver's values at a new δ from its last two solutions. A poor guess costs time, never truth. */
export class WarmStart {
  private older: { delta: number; values: Float64Array };
  private newer: { delta: number; values: Float64Array };

  /** `values` is the solver's own array, and holds the solution at δ = 0. */
  constructor(private readonly values: Float64Array) {
    this.older = { delta: 0, values: values.slice() };
    this.newer = { delta: 0, values: values.slice() };
  }

  predict(delta: number): void {
    const { values } = this;
    const [older, newer] = [this.older.values, this.newer.values];
    const reach = (delta - this.newer.delta) / (this.newer.delta - this.older.delta);
    if (!(Math.abs(reach) <= REACH)) return values.set(newer);
    for (let index = 0; index < values.length; index++)
      values[index] = newer[index] + reach * (newer[index] - older[index]);
  }

  record(delta: number): void {
    const { values } = this.older;
    values.set(this.values);
    [this.older, this.newer] = [this.newer, { delta, values }];
  }
}
