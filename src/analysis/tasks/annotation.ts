import type { FileReader } from '../../formats/file-reader.js';
import type { Annotation, BlockDeclaration } from '../../language/program.js';
import { advice, worded } from '../../model/audience.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { formatDelta, roundDown, roundUp } from '../../model/figures.js';
import { DEFAULT_TOLERANCE } from '../../model/problem.js';
import { atPoints, leastOf, missOf, type Recordable, type SweepResult } from '../../model/sweep-result.js';
import { fingerprint } from '../study/fingerprint.js';
import { CONTRADICTED_ANNOTATION, STALE_ANNOTATION } from '../rules.js';

const DIGITS = 6;

export const UPDATE_ANNOTATION = 'Update the annotation';

/** Rounded outward, so that what is written is as true as the result. */
export function annotationOf({ status, delta, deltaUpper, inputs }: Recordable): Annotation {
  return {
    delta: roundDown(delta, DIGITS),
    upper: status === 'bounded' ? roundUp(deltaUpper, DIGITS) : undefined,
    inputs,
  };
}

export function staleAnnotation(block: BlockDeclaration, files: FileReader): Diagnostic | undefined {
  const { annotation } = block;
  if (!annotation || annotation.inputs === fingerprint(block, files)) return undefined;
  return diagnose(
    STALE_ANNOTATION,
    'This δ is out of date: the model, the controller or the block has changed since. Compute it again, or remove it.',
    annotation.place,
    [{ title: 'Remove the annotation', edits: [block.removeAnnotation()] }],
  );
}

/** An annotation of the same inputs, whose range for δ has nothing in common with the result's. */
export function contradictedAnnotation(
  { annotation, settings }: Pick<BlockDeclaration, 'annotation' | 'settings'>,
  result: Recordable,
): Diagnostic | undefined {
  if (annotation?.inputs !== result.inputs) return undefined;
  const { delta, upper, place } = annotation;
  const isTooLarge = result.deltaUpper < delta;
  // Without an upper end, δ was within the tolerance of a figure that was then rounded down.
  const { tolerance = DEFAULT_TOLERANCE } = settings;
  const isTooSmall =
    upper === undefined ? roundDown(Math.max(result.delta - tolerance, 0), DIGITS) > delta : result.delta > upper;
  if (!isTooLarge && !isTooSmall) return undefined;
  const written = upper === undefined ? `δ = ${delta}` : `δ in [${delta}, ${upper}]`;
  const cause =
    `The annotation says ${written}, but the search now proves ${formatDelta(result, DIGITS)}. ` +
    (isTooLarge ? 'The annotation promises too much. ' : '');
  const wayOut = advice({ command: 'The command "leeway run --annotate" updates it.', editor: 'Update it.' });
  return diagnose(CONTRADICTED_ANNOTATION, worded`${cause}${wayOut}`, place);
}

/** The annotation of a swept block promises its δ at every point. */
export function contradictedBySweep(
  block: Pick<BlockDeclaration, 'annotation' | 'settings'>,
  found: SweepResult,
): Diagnostic | undefined {
  const least = leastOf(found);
  if (least) return contradictedAnnotation(block, least);
  const { annotation } = block;
  const missed = found.points.filter(missOf);
  if (!annotation || annotation.inputs !== found.inputs || missed.length === 0) return undefined;
  const message = `${atPoints(missed)}, the threshold is missed, so the annotation promises too much. Remove it.`;
  return diagnose(CONTRADICTED_ANNOTATION, message, annotation.place);
}
