import type { ControllerGraph } from './controller.js';
import type { Diagnostic } from './diagnostic.js';

/** What a solver's policy file holds. Neither kind is a controller yet: one lacks a start, the other edges. */
export type Policy = (PolicyGraph | AlphaPolicy) & {
  /** What its reader had to say, short of errors. */
  readonly diagnostics?: readonly Diagnostic[];
};

export interface PolicyGraph {
  readonly kind: 'graph';
  readonly graph: ControllerGraph;
  /** The nodes that a run may start in. */
  readonly startCandidates: readonly number[];
  /** Set for a finite-horizon series, whose last nodes have no edges. */
  readonly horizon?: number;
  /** The solver's own value vector for each node that a run may start in, from the file beside the graph. */
  readonly companion?: { readonly file: string; readonly vectors: readonly AlphaVector[] };
}

export interface AlphaPolicy {
  readonly kind: 'vectors';
  readonly name: string;
  readonly vectors: readonly AlphaVector[];
  /** For each state of the model, its index in a vector. */
  readonly slotOfState: Int32Array;
}

export interface AlphaVector {
  readonly action: number;
  /** The value of the fully observed variables that this vector is for; 0 without any. */
  readonly visible: number;
  /** To be maximised, in a cost model too. -Infinity for a state of which the vector promises nothing. */
  readonly values: Float64Array;
}
