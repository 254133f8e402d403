import { throwIfCancelled, type WorkContext } from '../../model/limits.js';
import type { AlphaVector } from '../../model/policy.js';
import type { Pomdp } from '../../model/pomdp.js';
import { Growable } from '../../model/sparse.js';
import { MALFORMED, POLICY_MISFIT } from '../rules.js';
import { Scanner } from '../scanner.js';
import type { Source } from '../source.js';
import { checkAction, checkVectorLength, vectorLength, visibleCount, WRONG_MODEL } from './fit.js';

/** Reads pomdp-solve's `.alpha`: an action and a vector, over and over. */
export function readAlpha(source: Source, pomdp: Pomdp, context: WorkContext): AlphaVector[] {
  if (visibleCount(pomdp) > 1) {
    source.refuse(
      POLICY_MISFIT,
      `These vectors are for a model without fully observed variables, but this model has some. ${WRONG_MODEL}`,
      0,
    );
  }
  const input = new Scanner(source.text);
  const vectors: AlphaVector[] = [];
  do {
    throwIfCancelled(context);
    const action = input.index();
    if (action < 0) source.refuse(MALFORMED, input.expected("an action's number"), input.start, input.end);
    checkAction(action, pomdp, source, input.start);
    input.advance();
    const { start } = input;
    const values = readVector(input, source, vectorLength(pomdp));
    checkVectorLength(values.length, pomdp, source, start);
    vectors.push({ action, visible: 0, values });
  } while (!input.atEnd());
  return vectors;
}

/**
 * Reads whole lines, so that a vector of the wrong length cannot borrow from the next. A vector that is still short
 * goes on in the next line, unless that holds just an action.
 */
function readVector(input: Scanner, source: Source, length: number): Float64Array {
  const values = new Growable(Float64Array);
  do {
    const value = input.takeNumber();
    if (Number.isNaN(value)) source.refuse(MALFORMED, input.expected('a number'), input.start, input.end);
    values.push(value);
  } while (!input.atEnd() && !(input.startsLine() && (values.length >= length || isLoneIndex(input))));
  return values.finish();
}

function isLoneIndex(input: Scanner): boolean {
  if (input.index() < 0) return false;
  return input.lookAhead(() => input.atEnd() || input.startsLine());
}
