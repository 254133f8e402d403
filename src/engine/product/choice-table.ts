import { Growable } from '../../model/sparse.js';
import type { Choices, MovableRows } from './product.js';
import type { SensorRow } from './sensor-row.js';
import { VertexIndex } from './vertex-index.js';

/** Collects the junctions at which nature has a choice, and their rows, each once. */
export class ChoiceTable {
  private readonly rowIndex = new VertexIndex();
  private readonly rowOffsets = new Growable(Int32Array);
  private readonly observations = new Growable(Int32Array);
  private readonly nominal = new Growable(Float64Array);
  private readonly least = new Growable(Float64Array);
  private readonly most = new Growable(Float64Array);
  private readonly isSteady = new Growable(Uint8Array);
  private readonly junctions = new Growable(Int32Array);
  private readonly rows = new Growable(Int32Array);
  private readonly offsets = new Growable(Int32Array);
  private readonly branchOfEntry = new Growable(Int32Array);

  constructor(private readonly hasRanges: boolean) {
    this.rowOffsets.push(0);
    this.offsets.push(0);
  }

  add(junction: number, row: SensorRow, branchOfEntry: Int32Array): void {
    this.junctions.push(junction);
    this.rows.push(this.intern(row));
    for (let entry = 0; entry < row.length; entry++) this.branchOfEntry.push(branchOfEntry[entry]);
    this.offsets.push(this.branchOfEntry.length);
  }

  finish(firstJunction: number): { rows: MovableRows; choices: Choices } {
    const nominal = this.nominal.finish();
    const [least, most] = this.hasRanges ? [this.least.finish(), this.most.finish()] : [nominal, nominal];
    return {
      rows: {
        count: this.rowIndex.count,
        modelRow: this.rowIndex.states.finish(),
        offsets: this.rowOffsets.finish(),
        observations: this.observations.finish(),
        nominal,
        least,
        most,
        isSteady: this.hasRanges ? this.isSteady.finish() : undefined,
      },
      choices: {
        count: this.junctions.length,
        junction: this.junctions.finish().map((junction) => junction + firstJunction),
        row: this.rows.finish(),
        offsets: this.offsets.finish(),
        branchOfEntry: this.branchOfEntry.finish(),
      },
    };
  }

  private intern(row: SensorRow): number {
    const known = this.rowIndex.count;
    const index = this.rowIndex.intern(row.index, 0, 0);
    if (index < known) return index;
    for (let entry = 0; entry < row.length; entry++) {
      this.observations.push(row.observations[entry]);
      this.nominal.push(row.nominal[entry]);
      if (!this.hasRanges) continue;
      this.least.push(row.least[entry]);
      this.most.push(row.most[entry]);
      this.isSteady.push(row.drifts ? 0 : 1);
    }
    this.rowOffsets.push(this.nominal.length);
    return index;
  }
}
