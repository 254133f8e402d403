import type { Variable } from './variables.js';

/** Numbers the combinations of some variables' values, with the first variable the most significant. */
export class Joint {
  readonly size: number;
  private readonly slots: Int32Array;
  private readonly sizes: Int32Array;

  constructor(readonly variables: readonly Variable[]) {
    this.slots = Int32Array.from(variables, ({ slot }) => slot);
    this.sizes = Int32Array.from(variables, ({ domain }) => domain.size);
    this.size = this.sizes.reduce((product, size) => product * size, 1);
  }

  indexIn(assignment: Int32Array): number {
    const { slots, sizes } = this;
    let index = 0;
    for (let part = 0; part < slots.length; part++) index = index * sizes[part] + assignment[slots[part]];
    return index;
  }

  /** Copies the variables' values out of an assignment, in order. */
  gather(assignment: Int32Array, key: Int32Array): Int32Array {
    const { slots } = this;
    for (let part = 0; part < slots.length; part++) key[part] = assignment[slots[part]];
    return key;
  }

  assign(index: number, assignment: Int32Array): void {
    const { slots, sizes } = this;
    for (let part = slots.length - 1, rest = index; part >= 0; part--) {
      const higher = Math.floor(rest / sizes[part]);
      assignment[slots[part]] = rest - higher * sizes[part];
      rest = higher;
    }
  }

  /** Names an index by its values, joined by `_`; or by spaces where a `_` in a value could make two names alike. */
  namer(): (index: number) => string {
    const { variables } = this;
    const separator = variables.some(({ domain }) => domain.names.some((name) => name.includes('_'))) ? ' ' : '_';
    const assignment = new Int32Array(this.slots.reduce((most, slot) => Math.max(most, slot + 1), 0));
    return (index) => {
      this.assign(index, assignment);
      return variables.map(({ domain, slot }) => domain.name(assignment[slot])).join(separator);
    };
  }

  names(): string[] {
    const name = this.namer();
    return Array.from({ length: this.size }, (_, index) => name(index));
  }
}
