import { Growable, type SparseRows } from '../../model/sparse.js';
import { KeyIndex } from './key-index.js';
import type { Row } from './row.js';

/** In a key, or as a column: every value. */
export const ANY = -1;

// What a statement sets when it is not one column. ANY sets every column to one value.
const LISTED = -2;
const IDENTITY = -3;
const SHARED = -4;
const NONE = -1;

/**
 * A table given by statements with wildcards, of which the last to touch a cell wins. Statements are kept as written,
 * and a row is worked out when asked for, so a wildcard costs nothing until it yields entries.
 */
export class LayeredTable {
  /** The one row that `setShared` refers to. It may be given after those statements. */
  shared?: SparseRows;

  // By statement. The payload is a value, an index into `listStarts`, or a position in the key.
  private readonly targets = new Growable(Int32Array);
  private readonly payloads = new Growable(Float64Array);
  private readonly origins = new Growable(Int32Array);
  private readonly earlier = new Growable(Int32Array);

  // By key: its last statement, and its last one that sets a whole row.
  private readonly keys: KeyIndex;
  private readonly last = new Growable(Int32Array);
  private readonly lastWhole = new Growable(Int32Array);

  /** The patterns of wildcards in use, each as a mask of ANY and 0. */
  private readonly shapes: Int32Array[] = [];
  private readonly shapeIndex: KeyIndex;

  private readonly listStarts = new Growable(Int32Array);
  private readonly listColumns = new Growable(Int32Array);
  private readonly listValues = new Growable(Float64Array);

  // The selected row: the statement that last set all of it, and the later ones that set a cell.
  private base = NONE;
  private identityColumn = 0;
  private readonly cells = new Growable(Int32Array);
  private readonly matches = new Growable(Int32Array);
  private readonly probe: Int32Array;

  constructor(
    keyLength: number,
    readonly width: number,
  ) {
    this.keys = new KeyIndex(keyLength);
    this.shapeIndex = new KeyIndex(keyLength);
    this.probe = new Int32Array(keyLength);
    this.listStarts.push(0);
  }

  /** `origin` is the statement's offset in its file. */
  set(key: Int32Array, column: number, value: number, origin: number): void {
    const statement = this.targets.length;
    const id = this.keys.intern(key);
    if (id === this.last.length) this.addKey(key);
    this.targets.push(column);
    this.payloads.push(value);
    this.origins.push(origin);
    this.earlier.push(this.last.items[id]);
    this.last.items[id] = statement;
    if (column < 0) this.lastWhole.items[id] = statement;
  }

  /** Sets whole rows to the values that `valueAt` gives, column by column. */
  setList(key: Int32Array, valueAt: (column: number) => number, origin: number): void {
    for (let column = 0; column < this.width; column++) {
      const value = valueAt(column);
      if (value === 0) continue;
      this.listColumns.push(column);
      this.listValues.push(value);
    }
    this.set(key, LISTED, this.listStarts.length - 1, origin);
    this.listStarts.push(this.listColumns.length);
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
    if (!this.match(key) && !this.isIdentity()) return false;
    const matches = this.matches.items;
    this.base = NONE;
    this.cells.length = 0;
    for (let shape = 0; shape < this.shapes.length; shape++) {
      if (matches[shape] !== NONE) this.base = Math.max(this.base, this.lastWhole.items[matches[shape]]);
    }
    for (let shape = 0; shape < this.shapes.length; shape++) {
      let statement = matches[shape] === NONE ? NONE : this.last.items[matches[shape]];
      for (; statement > this.base; statement = this.earlier.items[statement]) this.cells.push(statement);
    }
    if (this.isIdentity()) this.identityColumn = key[this.payloads.items[this.base]];
    return true;
  }

  /** The steps that `read` takes, which is also the most entries that it gives. */
  effort(): number {
    if (this.base === NONE) return this.cells.length;
    const target = this.targets.items[this.base];
    const payload = this.payloads.items[this.base];
    if (target === ANY) return this.cells.length + (payload === 0 ? 0 : this.width);
    if (target === SHARED) return this.cells.length + (this.shared?.columns.length ?? 0);
    const starts = this.listStarts.items;
    return this.cells.length + (target === LISTED ? starts[payload + 1] - starts[payload] : 1);
  }

  /** The value of every column, where one statement says so; otherwise NaN. */
  constant(): number {
    if (this.cells.length > 0) return NaN;
    if (this.base === NONE) return 0;
    return this.targets.items[this.base] === ANY ? this.payloads.items[this.base] : NaN;
  }

  /** The offset of the last statement that touches the row, or -1. */
  origin(): number {
    let latest = this.base;
    for (let cell = 0; cell < this.cells.length; cell++) latest = Math.max(latest, this.cells.items[cell]);
    return latest === NONE ? NONE : this.origins.items[latest];
  }

  read(row: Row): void {
    row.clear();
    if (this.base !== NONE) this.readBase(row);
    for (let cell = 0; cell < this.cells.length; cell++) {
      const statement = this.cells.items[cell];
      row.put(this.targets.items[statement], this.payloads.items[statement], statement);
    }
  }

  private isIdentity(): boolean {
    return this.base !== NONE && this.targets.items[this.base] === IDENTITY;
  }

  private readBase(row: Row): void {
    const { base } = this;
    const target = this.targets.items[base];
    const payload = this.payloads.items[base];
    if (target === IDENTITY) {
      row.put(this.identityColumn, 1, base);
    } else if (target === SHARED) {
      const { shared } = this;
      shared?.columns.forEach((column, entry) => row.put(column, shared.values[entry], base));
    } else if (target === LISTED) {
      for (let entry = this.listStarts.items[payload]; entry < this.listStarts.items[payload + 1]; entry++) {
        row.put(this.listColumns.items[entry], this.listValues.items[entry], base);
      }
    } else if (payload !== 0) {
      for (let column = 0; column < this.width; column++) row.put(column, payload, base);
    }
  }

  /** Finds the key of each shape that covers `key`, and tells whether any has changed. */
  private match(key: Int32Array): boolean {
    const { probe, shapes } = this;
    let changed = shapes.length === 0;
    for (let shape = 0; shape < shapes.length; shape++) {
      for (let part = 0; part < probe.length; part++) probe[part] = key[part] | shapes[shape][part];
      const id = this.keys.find(probe);
      changed ||= id !== this.matches.items[shape];
      this.matches.items[shape] = id;
    }
    return changed;
  }

  private addKey(key: Int32Array): void {
    this.last.push(NONE);
    this.lastWhole.push(NONE);
    for (let part = 0; part < key.length; part++) this.probe[part] = key[part] === ANY ? ANY : 0;
    if (this.shapeIndex.intern(this.probe) < this.shapes.length) return;
    this.shapes.push(this.probe.slice());
    this.matches.push(NONE - 1);
  }
}
