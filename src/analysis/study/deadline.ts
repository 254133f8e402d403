import { DEFAULT_TIMEOUT } from '../../model/problem.js';
import type { Study } from './study.js';

/** A study's time limit from now on, for all the searches that share it. */
export class Deadline {
  private readonly end: number;

  constructor(private readonly study: Pick<Study, 'options'>) {
    this.end = performance.now() + 1000 * (study.options.timeout ?? DEFAULT_TIMEOUT);
  }

  get secondsLeft(): number {
    return (this.end - performance.now()) / 1000;
  }

  /** The options for one of `waiting` searches, which get equal shares of the time that is left. */
  options(waiting = 1): { readonly tolerance?: number; readonly timeout: number } {
    return { ...this.study.options, timeout: this.secondsLeft / waiting };
  }
}
