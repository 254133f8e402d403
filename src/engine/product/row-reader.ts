import { readingCount, rowIndex, visibleValue, type Pomdp, type Table } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import {
  driftOf,
  mayDrift,
  rangesOf,
  variedOf,
  type Drift,
  type RangedRow,
  type Ranges,
} from '../../model/uncertainty.js';
import { rowsAt } from '../../model/intervals.js';
import type { VariedRow } from '../../model/varied.js';

/** Reads the rows of one table, one at a time, with every outcome that can occur under some deviation. */
export class RowReader {
  /** The row's index in its table. */
  index = 0;
  length = 0;
  movable = false;
  /** It grows with δ, and does not just keep within its ranges. */
  drifts = false;
  /** These hold the row's `length` entries, and are replaced when a longer row comes. */
  outcomes = new Int32Array(0);
  nominal = new Float64Array(0);
  least = this.nominal;
  most = this.nominal;
  /** For each outcome, its entry in the table, or -1 if it has none. */
  entries = new Int32Array(0);
  private readonly pomdp: Pomdp;
  private readonly drift?: Drift;
  private readonly ranges?: Ranges;
  private readonly varied?: { readonly rows: readonly VariedRow[]; readonly rowOf: Int32Array };
  /** The varied rows at the nominal constants. Unlike the model's table, these keep the digits of a tiny `rest`. */
  private readonly variedRows: readonly (readonly number[])[];

  constructor(
    { pomdp, uncertainty }: Pick<Problem, 'pomdp' | 'uncertainty'>,
    readonly table: Table,
  ) {
    const drift = driftOf(uncertainty);
    this.pomdp = pomdp;
    this.drift = drift.tables.some((drifting) => drifting === table) ? drift : undefined;
    this.ranges = rangesOf(uncertainty)[table];
    const varied = variedOf(uncertainty);
    const rowOf = varied?.rowOf[table];
    this.varied = rowOf && { rows: varied.rows, rowOf };
    this.variedRows = rowOf ? rowsAt(varied, varied.nominal) : [];
  }

  /** The one row of `initial` is that of state 0 and action 0. */
  load(state: number, action: number): void {
    const { pomdp, drift, ranges, varied } = this;
    const { offsets, columns, values } = pomdp[this.table];
    const index = (this.index = rowIndex(pomdp, state, action));
    const first = offsets[index];
    const end = offsets[index + 1];
    const ranged = ranges?.rows[ranges.rowOf[index]];
    const listed = ranged?.outcomes ?? varied?.rows[varied.rowOf[index]]?.outcomes;
    this.drifts = false;
    if (drift && mayDrift(drift, pomdp, state, action)) {
      this.drifts = ranged !== undefined;
      for (let entry = first; entry < end; entry++) if (values[entry] > drift.floor) this.drifts = true;
    }
    this.movable = this.drifts || listed !== undefined;
    if (this.drifts && drift?.support === 'open' && this.table === 'sensor') this.listReadings(state);
    else if (listed) this.reserve(listed.length).set(listed);
    else this.listPossible(first, end);
    for (let place = 0, entry = first; place < this.length; place++) {
      while (entry < end && columns[entry] < this.outcomes[place]) entry++;
      const isInTable = entry < end && columns[entry] === this.outcomes[place];
      this.entries[place] = isInTable ? entry : -1;
      this.nominal[place] = isInTable ? values[entry] : 0;
    }
    if (varied && listed) this.nominal.set(this.variedRows[varied.rowOf[index]]);
    if (ranges) this.loadRanges(ranged);
  }

  /** Whether the table holds the row that was loaded. One that no run was expected to meet may be empty. */
  get isCompiled(): boolean {
    const { offsets } = this.pomdp[this.table];
    return offsets[this.index] < offsets[this.index + 1];
  }

  private listPossible(first: number, end: number): void {
    const { columns, values } = this.pomdp[this.table];
    const outcomes = this.reserve(end - first);
    this.length = 0;
    for (let entry = first; entry < end; entry++) if (values[entry] > 0) outcomes[this.length++] = columns[entry];
  }

  /** All observations, but for those that would misreport a fully observed variable. */
  private listReadings(state: number): void {
    const readings = readingCount(this.pomdp);
    const lowest = visibleValue(this.pomdp, state) * readings;
    const outcomes = this.reserve(readings);
    for (let reading = 0; reading < readings; reading++) outcomes[reading] = lowest + reading;
  }

  private reserve(length: number): Int32Array {
    this.length = length;
    if (length <= this.outcomes.length) return this.outcomes;
    this.entries = new Int32Array(2 * length);
    this.nominal = new Float64Array(2 * length);
    [this.least, this.most] = this.ranges ? [this.nominal.slice(), this.nominal.slice()] : [this.nominal, this.nominal];
    return (this.outcomes = new Int32Array(2 * length));
  }

  private loadRanges(ranged: RangedRow | undefined): void {
    for (let place = 0, entry = 0; place < this.length; place++) {
      const nominal = this.nominal[place];
      const isListed = ranged?.outcomes[entry] === this.outcomes[place];
      // Scaling a row to a sum of 1 may have moved a probability a hair past its range.
      this.least[place] = isListed ? Math.min(ranged.least[entry], nominal) : nominal;
      this.most[place] = isListed ? Math.max(ranged.most[entry++], nominal) : nominal;
    }
  }
}
