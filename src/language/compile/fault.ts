import type { AstNode } from 'langium';
import {
  diagnose,
  InputError,
  refuse,
  type Diagnostic,
  type Fix,
  type Place,
  type Rule,
} from '../../model/diagnostic.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import { placeOf, type Span } from '../syntax/places.js';

interface FaultDetails {
  /** A sentence that gives the way out. */
  readonly advice: string;
  readonly span?: Span;
  readonly fixes?: () => readonly Fix[];
}

/** Thrown by compiled code. Whoever runs that code knows the state, and makes a diagnostic of it. */
export class Fault {
  constructor(
    readonly rule: Rule,
    readonly node: AstNode,
    /** A sentence without its full stop. */
    readonly cause: string,
    readonly details: FaultDetails,
  ) {}

  /** `circumstance` continues the sentence: " in state left". */
  toDiagnostic(circumstance = ''): Diagnostic {
    const { advice, span, fixes } = this.details;
    return diagnose(this.rule, `${this.cause}${circumstance}. ${advice}`, placeOf(this.node, span), fixes?.());
  }
}

export function fail(rule: Rule, node: AstNode, cause: string, advice: string): never {
  throw new Fault(rule, node, cause, { advice });
}

/** Runs `work`, and gives a fault to `recover` in place of throwing it. */
export function onFault<T>(work: () => T, recover: (fault: Fault) => T): T {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Fault) return recover(thrown);
    throw thrown;
  }
}

/** Code that meets the fault only if it runs. */
export function postponed(fault: Fault): () => never {
  return () => {
    throw fault;
  };
}

/** The border of the compiler: faults, and definitions that pile up deeper than the stack, leave it as input errors. */
export function asInputErrors<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Fault) throw new InputError([thrown.toDiagnostic()]);
    if (!(thrown instanceof RangeError && thrown.message.includes('call stack'))) throw thrown;
    return refuse(
      LIMIT_EXCEEDED,
      'The chain of definitions that depend on each other is too long here. Shorten the chain.',
      place,
    );
  }
}
