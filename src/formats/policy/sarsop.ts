import { counted } from '../../model/counts.js';
import { enforceLimit, type WorkContext } from '../../model/limits.js';
import type { AlphaVector } from '../../model/policy.js';
import type { Pomdp } from '../../model/pomdp.js';
import { COST_MAXIMISED, DECLARED_TWICE, POLICY_MISFIT, UNSUPPORTED } from '../rules.js';
import { Scanner } from '../scanner.js';
import type { Source } from '../source.js';
import { parseXml, type XmlElement } from '../xml.js';
import { checkAction, checkVectorLength, vectorLength, WRONG_MODEL } from './fit.js';

/** Reads SARSOP's `.policy`, dense or sparse. */
export function readSarsop(source: Source, pomdp: Pomdp, context: WorkContext): AlphaVector[] {
  refuseOldFormat(source);
  const set = parseXml(source, 'Policy', context).one('AlphaVector').allow('Vector', 'SparseVector');
  checkSizes(set, pomdp);
  const entries = set.children.length * vectorLength(pomdp);
  const subject = `This policy's vectors have ${counted(entries, 'value')}`;
  enforceLimit(context.limits, 'entries', entries, subject, source.place(set.offset));
  if (pomdp.objective === 'cost') {
    const message =
      "SARSOP ignores 'values: cost'. Unless it solved a file with the costs negated, as 'leeway convert' writes, " +
      'this policy maximises the cost.';
    source.report(COST_MAXIMISED, message, set.offset);
  }
  return set.children.map((element) => readVector(element, pomdp));
}

function refuseOldFormat(source: Source): void {
  const input = new Scanner(source.text);
  if (!input.word().startsWith('{')) return;
  const message =
    "This is SARSOP's old policy format, with braces and '=>'. Solve again with a SARSOP that writes XML.";
  source.refuse(UNSUPPORTED, message, input.start);
}

function visibleCount(pomdp: Pomdp): number {
  return pomdp.visible?.names.length ?? 1;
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
      `numVectors is ${set.whole('numVectors')}, but the file holds ${counted(found, 'vector')}. Correct it if none is lost.`,
    );
  }
}

function readVector(element: XmlElement, pomdp: Pomdp): AlphaVector {
  const action = element.whole('action');
  checkAction(action, pomdp, element.source, element.offset);
  const visible = element.whole('obsValue');
  if (visible >= visibleCount(pomdp)) element.refuse(`obsValue must be under numObsValue, ${visibleCount(pomdp)}.`);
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
    if (seen.has(index)) entry.refuse(`Index ${index} is given twice. Remove one.`, DECLARED_TWICE);
    seen.add(index);
    values[index] = value;
  }
  return values;
}
