import { TABLES, type Table } from '../../model/pomdp.js';
import { Growable } from '../../model/sparse.js';
import { hasRanges, rangesOf, type Uncertainty } from '../../model/uncertainty.js';
import type { Choices, MovableRows } from './product.js';
import type { RowReader } from './row-reader.js';
import { VertexIndex } from './vertex-index.js';

/** Collects the vertices at which nature has a choice, and their rows, each once. */
export class ChoiceTable {
  private readonly hasRanges: boolean;
  /** By the row's index in its table, and tagged with that table. */
  private readonly rowIndex = new VertexIndex();
  private readonly rowOffsets = new Growable(Int32Array);
  private readonly outcomes = new Growable(Int32Array);
  private readonly nominal = new Growable(Float64Array);
  private readonly least = new Growable(Float64Array);
  private readonly most = new Growable(Float64Array);
  private readonly isSteady = new Growable(Uint8Array);
  private readonly vertices = new Growable(Int32Array);
  private readonly rows = new Growable(Int32Array);
  private readonly offsets = new Growable(Int32Array);
  private readonly branchOfEntry = new Growable(Int32Array);

  constructor(private readonly uncertainty: Uncertainty) {
    this.hasRanges = hasRanges(rangesOf(uncertainty));
    this.rowOffsets.push(0);
    this.offsets.push(0);
  }

  /** `vertex` is counted among those that draw from the row's table. */
  add(vertex: number, row: RowReader, branchOfEntry: ArrayLike<number>): void {
    this.vertices.push(vertex);
    this.rows.push(this.intern(row));
    for (let entry = 0; entry < row.length; entry++) this.branchOfEntry.push(branchOfEntry[entry]);
    this.offsets.push(this.branchOfEntry.length);
  }

  /** `firstVertex` has, for each table, the first vertex that draws from it. */
  finish(firstVertex: Partial<Record<Table, number>> = {}): { rows: MovableRows; choices: Choices } {
    const nominal = this.nominal.finish();
    const [least, most] = this.hasRanges ? [this.least.finish(), this.most.finish()] : [nominal, nominal];
    const [table, row, vertex] = [this.rowIndex.tags.finish(), this.rows.finish(), this.vertices.finish()];
    const firsts = TABLES.map((name) => firstVertex[name] ?? 0);
    for (let choice = 0; choice < vertex.length; choice++) vertex[choice] += firsts[table[row[choice]]];
    return {
      rows: {
        count: this.rowIndex.count,
        table,
        modelRow: this.rowIndex.states.finish(),
        offsets: this.rowOffsets.finish(),
        outcomes: this.outcomes.finish(),
        nominal,
        least,
        most,
        isSteady: this.hasRanges ? this.isSteady.finish() : undefined,
        isVaried: this.uncertainty.kind === 'constants',
      },
      choices: {
        count: vertex.length,
        vertex,
        row,
        offsets: this.offsets.finish(),
        branchOfEntry: this.branchOfEntry.finish(),
      },
    };
  }

  private intern(row: RowReader): number {
    const known = this.rowIndex.count;
    const index = this.rowIndex.intern(row.index, 0, TABLES.indexOf(row.table));
    if (index < known) return index;
    for (let entry = 0; entry < row.length; entry++) {
      this.outcomes.push(row.outcomes[entry]);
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
