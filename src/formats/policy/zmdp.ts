import { counted } from '../../model/counts.js';
import { throwIfCancelled, type WorkContext } from '../../model/limits.js';
import type { AlphaVector } from '../../model/policy.js';
import type { Pomdp } from '../../model/pomdp.js';
import { quote } from '../../model/quote.js';
import { numberAdvice } from '../phrases.js';
import { DECLARED_TWICE, MALFORMED, POLICY_MISFIT, UNSUPPORTED } from '../rules.js';
import { parseDecimal } from '../scanner.js';
import type { Source } from '../source.js';
import { checkAction, checkValueCount, vectorLength, visibleCount, warnOfCosts, WRONG_MODEL } from './fit.js';

const ZMDP = '"MaxPlanesLowerBound"';
const EARLY_SARSOP = '"MaxPlanesLowerBoundWithObservedState"';

/** Reads ZMDP's policy, and that of early SARSOP, which adds a fully observed value to each plane. */
export function readZmdp(source: Source, pomdp: Pomdp, context: WorkContext): AlphaVector[] {
  const input = new Tokens(source);
  input.expect('{');
  input.key('policyType');
  const isSarsop = input.word === EARLY_SARSOP;
  if (!isSarsop && input.word !== ZMDP) {
    input.refuse(
      `Leeway reads only policies of the type ${ZMDP}, not ${quote(input.word)}. Solve the model again with a lower bound of the supported type.`,
      UNSUPPORTED,
    );
  }
  if (isSarsop) warnOfCosts(pomdp, source, input.start);
  input.advance();
  const vectors: AlphaVector[] = [];
  input.countedList('numPlanes', 'planes', () => {
    throwIfCancelled(context);
    checkValueCount(vectors.length + 1, pomdp, source, input.start, context);
    vectors.push(readPlane(input, pomdp, isSarsop));
  });
  input.expect('}');
  if (input.word !== '') input.fail('the end of the file');
  if (vectors.length === 0) source.refuse(MALFORMED, 'This policy has no planes.', 0);
  return vectors;
}

function readPlane(input: Tokens, pomdp: Pomdp, hasVisible: boolean): AlphaVector {
  const { source, start } = input;
  const misfit = (difference: string, offset: number): never =>
    source.refuse(POLICY_MISFIT, `${difference}. ${WRONG_MODEL}`, offset);
  input.expect('{');
  const actionStart = input.start;
  const action = input.field('action');
  checkAction(action, pomdp, source, actionStart);
  if (!hasVisible && visibleCount(pomdp) > 1)
    misfit('These planes are for a model without fully observed variables, but this model has some', start);
  const visible = hasVisible ? input.field('observed state val') : 0;
  if (visible >= visibleCount(pomdp)) {
    misfit(
      `This plane is for fully observed value ${visible}, but the model has ${visibleCount(pomdp)}, numbered from 0`,
      start,
    );
  }
  const values = new Float64Array(vectorLength(pomdp)).fill(-Infinity);
  input.countedList('numEntries', 'entries', () => {
    const entry = input.start;
    const state = input.whole();
    if (state >= values.length)
      misfit(
        `This is a value for state ${state}, but the model has ${counted(values.length, 'state')}, numbered from 0`,
        entry,
      );
    if (values[state] > -Infinity)
      source.refuse(DECLARED_TWICE, `State ${state} is given twice. Remove one of them.`, entry);
    values[state] = input.number();
  });
  input.expect('}');
  return { action, visible, values };
}

/** The words and signs of the file. `#` starts a comment. */
class Tokens {
  /** Empty at the end. */
  word = '';
  start = 0;
  private readonly pattern = /#[^\r\n]*|(=>|[{}[\],=]|[^\s#{}[\],=]+)/g;

  constructor(readonly source: Source) {
    this.advance();
  }

  /** A comma after a word is passed over, so that the last item of a list may have one or not. */
  advance(): void {
    this.next();
    if (this.word === ',') this.next();
  }

  expect(word: string): void {
    if (this.word !== word) this.fail(`'${word}'`);
    this.advance();
  }

  key(name: string): void {
    for (const word of [...name.split(' '), '=>']) this.expect(word);
  }

  field(name: string): number {
    this.key(name);
    return this.whole();
  }

  whole(): number {
    return /^\d+$/.test(this.word) ? this.number() : this.fail('a whole number');
  }

  number(): number {
    const value = parseDecimal(this.word) + 0; // Never -0.
    if (Number.isNaN(value)) this.fail('a number');
    this.advance();
    return value;
  }

  /** Reads `count => N, list => [ … ]`. */
  countedList(count: string, list: string, readItem: () => void): void {
    const { start } = this;
    const claimed = this.field(count);
    this.key(list);
    this.expect('[');
    let found = 0;
    for (; this.word !== ']'; found++) readItem();
    if (found !== claimed)
      this.source.refuse(
        MALFORMED,
        `${count} is ${claimed}, but the list holds ${found}. If nothing is missing from the list, correct ${count}.`,
        start,
      );
    this.advance();
  }

  fail(wanted: string): never {
    if (this.word === '') this.refuse(`Expected ${wanted}, but the file ends here.`);
    return this.refuse(`Expected ${wanted}, but found ${quote(this.word)}.${numberAdvice(this.word)}`);
  }

  refuse(message: string, rule = MALFORMED): never {
    return this.source.refuse(rule, message, this.start, this.start + this.word.length);
  }

  private next(): void {
    const { text } = this.source;
    let match = this.pattern.exec(text);
    while (match && !match[1]) match = this.pattern.exec(text);
    [this.word, this.start] = match ? [match[1], match.index] : ['', text.length];
  }
}
