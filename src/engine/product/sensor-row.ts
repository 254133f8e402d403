import { readingCount, rowIndex, visibleValue } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';

/** Reads one sensor row at a time, with every observation that can occur under some deviation. */
export class SensorRow {
  /** The row's index in the model's tables. */
  index = 0;
  length = 0;
  movable = false;
  readonly observations: Int32Array;
  readonly nominal: Float64Array;
  private readonly perturbed: Uint8Array;

  constructor(private readonly problem: Problem) {
    const { observations, actions } = problem.pomdp;
    this.observations = new Int32Array(observations.length);
    this.nominal = new Float64Array(observations.length);
    this.perturbed = new Uint8Array(actions.length).fill(problem.perturbed ? 0 : 1);
    for (const action of problem.perturbed ?? []) this.perturbed[action] = 1;
  }

  load(state: number, action: number): void {
    const { pomdp, floor, support } = this.problem;
    const { offsets, columns, values } = pomdp.sensor;
    this.index = rowIndex(pomdp, state, action);
    const first = offsets[this.index];
    this.length = offsets[this.index + 1] - first;
    let hasMassToGive = false;
    for (let entry = 0; entry < this.length; entry++) {
      this.observations[entry] = columns[first + entry];
      this.nominal[entry] = values[first + entry];
      if (values[first + entry] > floor) hasMassToGive = true;
    }
    this.movable = hasMassToGive && this.perturbed[action] === 1;
    if (this.movable && support === 'open') this.open(state, first);
  }

  /** Adds the observations of probability 0, but for those that would misreport a fully observed variable. */
  private open(state: number, first: number): void {
    const { pomdp } = this.problem;
    const { sensor } = pomdp;
    const readings = readingCount(pomdp);
    const lowest = visibleValue(pomdp, state) * readings;
    for (let reading = 0; reading < readings; reading++) this.observations[reading] = lowest + reading;
    this.nominal.fill(0, 0, readings);
    for (let entry = first; entry < first + this.length; entry++) {
      this.nominal[sensor.columns[entry] - lowest] = sensor.values[entry];
    }
    this.length = readings;
  }
}
