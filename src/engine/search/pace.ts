/** Watches a bracket that must halve every few steps. Whoever narrows it by clever guesses bisects when it lags. */
export class Pace {
  private readonly widths: number[] = [];

  constructor(private readonly steps: number) {}

  /** Called once before each step, with the bracket's width. */
  lags(width: number): boolean {
    this.widths.push(width);
    return this.widths.length > this.steps && width > (this.widths.shift() as number) / 2;
  }
}
