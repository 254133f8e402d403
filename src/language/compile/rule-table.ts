import { possibleValues, runner, type Scalar } from './code.js';

export interface Guarded {
  readonly condition: Scalar;
}

interface Slot<R> {
  readonly rule: R;
  readonly order: number;
  readonly holds: () => number;
}

const NONE: readonly never[] = [];

/** The rules of one action in order, indexed by one slot so that `when s123` costs nothing in other states. */
export class RuleTable<R extends Guarded> {
  private readonly general: Slot<R>[] = [];
  private readonly byValue = new Map<number, Slot<R>[]>();
  private count = 0;

  constructor(
    private readonly values: Float64Array,
    private readonly slot: number,
  ) {}

  get isEmpty(): boolean {
    return this.count === 0;
  }

  add(rule: R): void {
    const entry = { rule, order: this.count++, holds: runner(rule.condition) };
    const possible = possibleValues(rule.condition, this.slot);
    if (!possible) this.general.push(entry);
    for (const value of possible?.values ?? NONE) {
      const entries = this.byValue.get(value);
      if (entries) entries.push(entry);
      else this.byValue.set(value, [entry]);
    }
  }

  /** The first rule whose condition holds. */
  first(): R | undefined {
    const { general } = this;
    const keyed = this.keyed();
    for (let inGeneral = 0, inKeyed = 0; inGeneral < general.length || inKeyed < keyed.length;) {
      const isKeyed =
        inKeyed < keyed.length && (inGeneral === general.length || keyed[inKeyed].order < general[inGeneral].order);
      const entry = isKeyed ? keyed[inKeyed++] : general[inGeneral++];
      if (entry.holds()) return entry.rule;
    }
    return undefined;
  }

  /** Visits every rule whose condition may hold. */
  forEachCandidate(visit: (rule: R, holds: () => number) => void): void {
    for (const { rule, holds } of this.general) visit(rule, holds);
    for (const { rule, holds } of this.keyed()) visit(rule, holds);
  }

  private keyed(): readonly Slot<R>[] {
    return this.byValue.size === 0 ? NONE : (this.byValue.get(this.values[this.slot]) ?? NONE);
  }
}
