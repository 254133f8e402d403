import { counted } from '../../model/counts.js';
import type { WorkContext } from '../../model/limits.js';
import type { AlphaVector } from '../../model/policy.js';
import type { Pomdp } from '../../model/pomdp.js';
import { DECLARED_TWICE, POLICY_MISFIT } from '../rules.js';
import type { Source } from '../source.js';
import { parseXml, type XmlElement } from '../xml.js';
import {
  checkAction,
  checkValueCount,
  checkVectorLength,
  vectorLength,
  visibleCount,
  warnOfCosts,
  WRONG_MODEL,
} from './fit.js';

/** Reads SARSOP's XML policy, dense or sparse. */
export function readSarsop(source: Source, pomdp: Pomdp, context: WorkContext): AlphaVector[] {
  const set = parseXml(source, 'Policy', context).one('AlphaVector').allow('Vector', 'SparseVector');
  checkSizes(set, pomdp);
  checkValueCount(set.children.length, pomdp, source, set.offset, context);
  warnOfCosts(pomdp, source, set.offset);
  return set.children.map((element) => readVector(element, pomdp));
}

function checkSizes(set: XmlElement, pomdp: Pomdp): void {
  const groups = set.whole('numObsValue');
  if (groups !== visibleCount(pomdp)) {
    const sizes = `${counted(groups, 'fully observed value')} (numObsValue), but the model has ${visibleCount(pomdp)}`;
    set.refuse(`This policy is for ${sizes}. ${WRONG_MODEL}`, POLICY_MISFIT);
  }
  checkVectorLength(set.whole('vectorLength'), pomdp, set.source, set.offset);
  const found = set.children.length;
  if (found === 0) set.refuse('This policy has no vectors.');
  if (set.attribute('numVectors') !== undefined && set.whole('numVectors') !== found) {
    set.refuse(
      `numVectors is ${set.whole('numVectors')}, but the file holds ${counted(found, 'vector')}. If no vectors are missing, correct numVectors.`,
    );
  }
}

function readVector(element: XmlElement, pomdp: Pomdp): AlphaVector {
  const action = element.whole('action');
  checkAction(action, pomdp, element.source, element.offset);
  const visible = element.whole('obsValue');
  if (visible >= visibleCount(pomdp))
    element.refuse(`obsValue must be less than numObsValue, which is ${visibleCount(pomdp)}.`);
  const values = element.name === 'Vector' ? element.numbers() : readSparse(element, vectorLength(pomdp));
  checkVectorLength(values.length, pomdp, element.source, element.offset);
  return { action, visible, values };
}

function readSparse(element: XmlElement, length: number): Float64Array {
  const values = new Float64Array(length);
  const seen = new Set<number>();
  for (const entry of element.allow('Entry').children) {
    const numbers = entry.numbers();
    const [index, value] = numbers;
    if (numbers.length !== 2 || !Number.isInteger(index) || index < 0 || index >= length) {
      entry.refuse(`<Entry> must hold an index from 0 to ${length - 1} and a value.`);
    }
    if (seen.has(index)) entry.refuse(`Index ${index} is given twice. Remove one of them.`, DECLARED_TWICE);
    seen.add(index);
    values[index] = value;
  }
  return values;
}
