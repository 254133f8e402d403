import type { Controller } from './controller.js';

/** How much of a written model to build. Without one, all of it is built. */
export type Extent =
  /** All of it, or else `TooManyStates` is thrown. */
  | { readonly kind: 'capped'; readonly mostStates: number }
  /** Only the rows that the runs of one controller, and of its rival, can meet. */
  | ({ readonly kind: 'guided' } & Guide);

export interface Guide {
  readonly controller: Controller;
  readonly horizon: number;
  /** Conditions on the state that end a run, as a goal's do. */
  readonly endings: readonly string[];
  /** Whether any observation may follow this action, whatever the model says. */
  isOpen(action: string): boolean;
}

/** No fault of the model: whoever set the cap has another way to go on. */
export class TooManyStates extends Error {
  override readonly name = 'TooManyStates';
}
