/** Receives an outcome, as the key of a state or the number of an observation, with its probability. */
export type Sink = (key: number, weight: number) => void;

/** Sends a compiled outcome to its sink, with probabilities that add up to `weight`. */
export type Emit = (weight: number) => void;

/** While outcomes are only being counted, lets one sent to `sink` stand for `count` of them. Otherwise gives false. */
export type Tally = (count: number, sink: Sink) => boolean;
