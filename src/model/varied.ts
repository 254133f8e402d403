/** `coefficient` times each varied constant to its power. */
export interface Term {
  readonly coefficient: number;
  readonly powers: readonly number[];
}

export type Polynomial = readonly Term[];

/** A sensor row as a function of the varied constants. Its probabilities add up to 1 whatever those are. */
export interface VariedRow {
  /** Ascending: every observation whose probability is not always 0. */
  readonly observations: readonly number[];
  readonly probabilities: readonly Polynomial[];
}

/** Constants that may be off, each within 0 and 1, and the sensor rows that read them. No other row moves. */
export interface VariedSensor {
  readonly names: readonly string[];
  readonly nominal: readonly number[];
  /** No two need be equal, but a model of many states should share them. */
  readonly rows: readonly VariedRow[];
  /** By `rowIndex`: an index into `rows`, or -1. */
  readonly rowOf: Int32Array;
}
