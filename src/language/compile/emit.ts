/** Receives an outcome, as the key of a state or the number of an observation, with its probability. */
export type Sink = (key: number, weight: number) => void;

/** Sends a compiled outcome to its sink, with probabilities that add up to `weight`. */
export type Emit = (weight: number) => void;

/** Is offered a number of outcomes at once. If it takes them they are only being counted, and need not be sent. */
export type Tally = (count: number) => boolean;
