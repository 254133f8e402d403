import { Growable } from '../../model/sparse.js';
import { KeyIndex } from './key-index.js';

export const NO_STATEMENT = -1;

/** The statements of a table whose keys have wildcards in the same positions, grouped by the rest of the key. */
export class Shape {
  /** Of the selected group: its last statement, and its last one that sets a whole row. */
  last = NO_STATEMENT;
  lastWhole = NO_STATEMENT;
  private readonly groups: KeyIndex;
  private readonly lasts = new Growable(Int32Array);
  private readonly lastWholes = new Growable(Int32Array);
  private readonly probe: Int32Array;
  private isSelected = false;

  /** `positions` are those that hold no wildcard. */
  constructor(private readonly positions: Int32Array) {
    this.groups = new KeyIndex(positions.length);
    this.probe = new Int32Array(positions.length);
  }

  /** Returns the statement before this one in its group. */
  add(key: Int32Array, statement: number, isWhole: boolean): number {
    this.aim(key);
    this.isSelected = false;
    const group = this.groups.intern(this.probe);
    if (group === this.lasts.length) {
      this.lasts.push(NO_STATEMENT);
      this.lastWholes.push(NO_STATEMENT);
    }
    const earlier = this.lasts.items[group];
    this.lasts.items[group] = statement;
    if (isWhole) this.lastWholes.items[group] = statement;
    return earlier;
  }

  /** Selects the group that covers `key`, and tells whether it is another than before. */
  select(key: Int32Array): boolean {
    if (!this.aim(key) && this.isSelected) return false;
    const { last, isSelected } = this;
    const group = this.groups.find(this.probe);
    this.last = group < 0 ? NO_STATEMENT : this.lasts.items[group];
    this.lastWhole = group < 0 ? NO_STATEMENT : this.lastWholes.items[group];
    this.isSelected = true;
    return this.last !== last || !isSelected;
  }

  /** Returns whether the probe moved. */
  private aim(key: Int32Array): boolean {
    const { positions, probe } = this;
    let difference = 0;
    for (let part = 0; part < positions.length; part++) {
      difference |= probe[part] ^ key[positions[part]];
      probe[part] = key[positions[part]];
    }
    return difference !== 0;
  }
}
