import type { FileReader } from '../../formats/file-reader.js';
import type { Annotation, BlockDeclaration } from '../../language/program.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { roundDown, roundUp } from '../../model/figures.js';
import type { RunResult } from '../../model/result.js';
import { fingerprint } from '../study/fingerprint.js';
import { STALE_ANNOTATION } from '../rules.js';

const DIGITS = 6;

/** Rounded outward, so that what is written is as true as the result. */
export function annotationOf({ status, delta, deltaUpper, inputs }: RunResult): Annotation {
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
