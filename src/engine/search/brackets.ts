/** The model behind an upper bound. Without `point`, it is non-sticky nature's best play at `delta`. */
export interface Witness {
  readonly delta: number;
  /** It is worth this, or less. */
  readonly value: number;
  /** One fixed distribution for each movable row. */
  readonly point?: Float64Array;
  /** The values of the varied constants that give it. */
  readonly constants?: readonly number[];
}

/** What is known of the admissible δ. A search updates it as it goes, so it is true whenever the search is cut short. */
export class DeltaBracket {
  /** Proved admissible. */
  lower = 0;
  /** Proved at `lower`. */
  worstValue: number;
  /** Breaks the threshold. */
  witness?: Witness;
  /** The worst model found where the whole ball is admissible. */
  worstAdmissible?: Witness;
  /** Sticky only: the non-sticky bound and one fixed model already met. */
  isSettledByNonSticky = false;

  constructor(
    nominalBound: number,
    readonly tolerance: number,
    private readonly onChange: () => void,
  ) {
    this.worstValue = nominalBound;
  }

  get upper(): number {
    return this.witness?.delta ?? 1;
  }

  get isClosed(): boolean {
    return this.witness ? this.upper - this.lower <= this.tolerance : this.lower === 1;
  }

  admit(delta: number, worstValue: number): void {
    if (delta < this.lower) return;
    this.lower = delta;
    this.worstValue = worstValue;
    this.onChange();
  }

  refute(witness: Witness): void {
    if (this.witness && witness.delta >= this.witness.delta) return;
    this.witness = witness;
    this.onChange();
  }
}

/** What is known of the worst value at one δ, likewise. */
export class ValueBracket {
  constructor(
    /** Proved. */
    public lower: number,
    public witness: Witness,
    /** How far under a witness's value the bound may lie. */
    readonly allowedGap: (value: number) => number,
    private readonly onChange: () => void,
  ) {}

  get isClosed(): boolean {
    return this.witness.value === -Infinity || this.witness.value - this.lower <= this.allowedGap(this.witness.value);
  }

  prove(bound: number): void {
    if (!(bound > this.lower)) return;
    this.lower = bound;
    this.onChange();
  }

  attain(witness: Witness): void {
    if (!(witness.value < this.witness.value)) return;
    this.witness = witness;
    this.onChange();
  }
}
