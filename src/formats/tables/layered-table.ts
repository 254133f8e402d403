import { Growable, type SparseRows } from '../../model/sparse.js';
import { KeyIndex } from './key-index.js';
import { RowStore } from './row-store.js';
import type { Row } from './row.js';
import { NO_STATEMENT, Shape } from './shape.js';

/** In a key, or as a column: every value. */
export const ANY = -1;

// What a statement sets when it is not one column. ANY sets every column to one value.
const LISTED = -2;
const IDENTITY = -3;
const SHARED = -4;

/**
 * A table given by statements with wildcards, of which the last to touch a cell wins. Statements are kept as written,
 * and a row is worked out when asked for, so a wildcard costs nothing until it yields entries.
 */
export class LayeredTable {
  /** The one row that `setShared` refers to. It may be given after those statements. */
  shared?: SparseRows;

  // By statement. The payload is a value, a handle into `lists`, or a position in the key.
  private readonly targets = new Growable(Int32Array);
  private readonly payloads = new Growable(Float64Array);
  private readonly origins = new Growable(Int32Array);
  private readonly earlier = new Growable(Int32Array);
  private readonly lists = new RowStore();

  private readonly shapes: Shape[] = [];
  private readonly shapeIndex: KeyIndex;
  private readonly isGiven: Int32Array;

  // The selected row: the statement that last set all of it, and the later ones that set a cell.
  private base = NO_STATEMENT;
  private baseTarget = ANY;
  private basePayload = 0;
  private readonly cells = new Growable(Int32Array);

  constructor(
    keyLength: number,
    readonly width: number,
  ) {
    this.shapeIndex = new KeyIndex(keyLength);
    this.isGiven = new Int32Array(keyLength);
  }

  /** `origin` is the statement's offset in its file. */
  set(key: Int32Array, column: number, value: number, origin: number): void {
    this.earlier.push(this.shapeOf(key).add(key, this.targets.length, column < 0));
    this.targets.push(column);
    this.payloads.push(value);
    this.origins.push(origin);
  }

  /** Sets whole rows to the values that `valueAt` gives, column by column. */
  setList(key: Int32Array, valueAt: (column: number) => number, origin: number): void {
    this.set(key, LISTED, this.lists.add(this.width, valueAt), origin);
  }

  /** Sets whole rows to 1 in the column that their key has at `position`, and to 0 elsewhere. */
  setIdentity(key: Int32Array, position: number, origin: number): void {
    this.set(key, IDENTITY, position, origin);
  }

  setShared(key: Int32Array, origin: number): void {
    this.set(key, SHARED, 0, origin);
  }

  /** Chooses the row that the methods below speak of. Returns whether it may differ from the one chosen before. */
  select(key: Int32Array): boolean {
    const { shapes, cells } = this;
    let changed = shapes.length === 0 || this.baseTarget === IDENTITY;
    let base = NO_STATEMENT;
    for (const shape of shapes) {
      changed = shape.select(key) || changed;
      base = Math.max(base, shape.lastWhole);
    }
    if (!changed) return false;
    cells.length = 0;
    for (const { last } of shapes) {
      for (let statement = last; statement > base; statement = this.earlier.items[statement]) cells.push(statement);
    }
    this.base = base;
    this.baseTarget = base === NO_STATEMENT ? ANY : this.targets.items[base];
    this.basePayload = base === NO_STATEMENT ? 0 : this.payloads.items[base];
    if (this.baseTarget === IDENTITY) this.basePayload = key[this.basePayload];
    return true;
  }

  /** The steps that `read` takes, which is also the most entries that it gives. */
  effort(): number {
    const { baseTarget, basePayload, cells } = this;
    if (baseTarget === ANY) return cells.length + (basePayload === 0 ? 0 : this.width);
    if (baseTarget === SHARED) return cells.length + (this.shared?.columns.length ?? 0);
    return cells.length + (baseTarget === LISTED ? this.lists.entryCount(basePayload) : 1);
  }

  /** The value of every column, where one statement or none says so; otherwise NaN. */
  constant(): number {
    return this.cells.length === 0 && this.baseTarget === ANY ? this.basePayload : NaN;
  }

  /** The offset of the last statement that touches the row, or -1. */
  origin(): number {
    let latest = this.base;
    for (let cell = 0; cell < this.cells.length; cell++) latest = Math.max(latest, this.cells.items[cell]);
    return latest === NO_STATEMENT ? -1 : this.origins.items[latest];
  }

  read(row: Row): void {
    row.clear();
    this.readBase(row);
    for (let cell = 0; cell < this.cells.length; cell++) {
      const statement = this.cells.items[cell];
      row.put(this.targets.items[statement], this.payloads.items[statement], statement);
    }
  }

  private readBase(row: Row): void {
    const { base, baseTarget, basePayload, shared } = this;
    if (baseTarget === IDENTITY) row.put(basePayload, 1, base);
    else if (baseTarget === LISTED) this.lists.copyTo(row, basePayload, base);
    else if (baseTarget === SHARED)
      shared?.columns.forEach((column, entry) => row.put(column, shared.values[entry], base));
    else if (basePayload !== 0) for (let column = 0; column < this.width; column++) row.put(column, basePayload, base);
  }

  private shapeOf(key: Int32Array): Shape {
    const { isGiven } = this;
    for (let part = 0; part < isGiven.length; part++) isGiven[part] = key[part] === ANY ? 0 : 1;
    const index = this.shapeIndex.intern(isGiven);
    return (this.shapes[index] ??= new Shape(Int32Array.from(isGiven.keys()).filter((part) => isGiven[part] === 1)));
  }
}
