import { readingCount, rowIndex, visibleValue, type RangedRow } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';

/** Reads one sensor row at a time, with every observation that can occur under some deviation. */
export class SensorRow {
  /** The row's index in the model's tables. */
  index = 0;
  length = 0;
  movable = false;
  /** It grows with δ, and does not just keep within its ranges. */
  drifts = false;
  readonly observations: Int32Array;
  readonly nominal: Float64Array;
  readonly least: Float64Array;
  readonly most: Float64Array;
  private readonly perturbed: Uint8Array;

  constructor(private readonly problem: Problem) {
    const { observations, actions, ranges } = problem.pomdp;
    this.observations = new Int32Array(observations.length);
    this.nominal = new Float64Array(observations.length);
    [this.least, this.most] = ranges ? [this.nominal.slice(), this.nominal.slice()] : [this.nominal, this.nominal];
    this.perturbed = new Uint8Array(actions.length).fill(problem.perturbed ? 0 : 1);
    for (const action of problem.perturbed ?? []) this.perturbed[action] = 1;
  }

  load(state: number, action: number): void {
    const { pomdp, floor, support, perturbedRows, varied } = this.problem;
    const { offsets, columns, values } = pomdp.sensor;
    const index = (this.index = rowIndex(pomdp, state, action));
    const [first, end] = [offsets[index], offsets[index + 1]];
    const ranged = varied ? undefined : pomdp.ranges?.rows[pomdp.ranges.rowOf[index]];
    const listed = (ranged ?? varied?.rows[varied.rowOf[index]])?.observations;
    let hasMassToGive = false;
    for (let entry = first; entry < end; entry++) if (values[entry] > floor) hasMassToGive = true;
    const mayDrift = this.perturbed[action] === 1 && perturbedRows?.[index] !== 0;
    this.drifts = !varied && mayDrift && (hasMassToGive || ranged !== undefined);
    this.movable = this.drifts || listed !== undefined;
    if (this.drifts && support === 'open') this.listReadings(state);
    else if (listed) this.observations.set(listed);
    else for (let entry = first; entry < end; entry++) this.observations[entry - first] = columns[entry];
    this.length = this.drifts && support === 'open' ? readingCount(pomdp) : (listed?.length ?? end - first);
    for (let place = 0, entry = first; place < this.length; place++) {
      this.nominal[place] = entry < end && columns[entry] === this.observations[place] ? values[entry++] : 0;
    }
    if (pomdp.ranges) this.loadRanges(ranged);
  }

  /** All observations, but for those that would misreport a fully observed variable. */
  private listReadings(state: number): void {
    const readings = readingCount(this.problem.pomdp);
    const lowest = visibleValue(this.problem.pomdp, state) * readings;
    for (let reading = 0; reading < readings; reading++) this.observations[reading] = lowest + reading;
  }

  private loadRanges(ranged: RangedRow | undefined): void {
    for (let place = 0, entry = 0; place < this.length; place++) {
      const nominal = this.nominal[place];
      const isListed = ranged?.observations[entry] === this.observations[place];
      // Scaling a row to a sum of 1 may have moved a probability a hair past its range.
      this.least[place] = isListed ? Math.min(ranged.least[entry], nominal) : nominal;
      this.most[place] = isListed ? Math.max(ranged.most[entry++], nominal) : nominal;
    }
  }
}
