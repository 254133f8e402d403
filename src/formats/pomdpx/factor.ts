import { Growable } from '../../model/sparse.js';
import { quote } from '../../model/quote.js';
import { BAD_DISTRIBUTION } from '../rules.js';
import type { LayeredTable } from '../tables/layered-table.js';
import { Row, wrongSum } from '../tables/row.js';
import type { XmlElement } from '../xml.js';
import { Joint } from './joint.js';
import type { Variable } from './variables.js';

/** A table with no more rows than this remembers those that it has worked out. */
const MOST_REMEMBERED = 2 ** 20;

/** A table whose row is chosen by an assignment to its parents. */
export class Dependent {
  readonly parents: Joint;
  private readonly key: Int32Array;

  constructor(
    parents: readonly Variable[],
    readonly table: LayeredTable,
  ) {
    this.parents = new Joint(parents);
    this.key = new Int32Array(parents.length);
  }

  /** Returns whether the row may differ from the one chosen before. */
  select(assignment: Int32Array): boolean {
    return this.table.select(this.parents.gather(assignment, this.key));
  }
}

/** The distribution of one variable, given its parents. A row is checked when a run first meets it. */
export class Factor extends Dependent {
  readonly values = new Growable(Int32Array);
  readonly probabilities = new Growable(Float64Array);
  /** The entries of the row last loaded. */
  start = 0;
  end = 0;
  private readonly row: Row;
  /** Each known row's start and end. */
  private readonly bounds?: Int32Array;

  constructor(
    readonly variable: Variable,
    parents: readonly Variable[],
    table: LayeredTable,
    readonly element: XmlElement,
  ) {
    super(parents, table);
    this.row = new Row(table.width);
    if (this.parents.size <= MOST_REMEMBERED) this.bounds = new Int32Array(this.parents.size * 2);
  }

  load(assignment: Int32Array): void {
    const { bounds } = this;
    if (!bounds) return this.workOut(assignment);
    const index = this.parents.indexIn(assignment) * 2;
    if (bounds[index + 1] === 0) {
      this.workOut(assignment);
      bounds[index] = this.start;
      bounds[index + 1] = this.end;
    }
    this.start = bounds[index];
    this.end = bounds[index + 1];
  }

  add(value: number, probability: number): void {
    this.values.push(value);
    this.probabilities.push(probability);
  }

  private workOut(assignment: Int32Array): void {
    if (!this.bounds) this.values.length = this.probabilities.length = 0;
    this.start = this.values.length;
    this.select(assignment);
    this.table.read(this.row);
    if (!this.row.addDistribution(this)) this.refuseRow(assignment);
    this.end = this.values.length;
  }

  private refuseRow(assignment: Int32Array): never {
    const given = this.parents.variables.map(
      ({ name, domain, slot }) => `${quote(name)} is ${quote(domain.name(assignment[slot]))}`,
    );
    const subject = `${quote(this.variable.name)}${given.length > 0 ? ` when ${given.join(', ')}` : ''}`;
    const origin = this.table.origin();
    if (origin < 0) this.element.refuse(`No probabilities are given for ${subject}. Add an <Entry>.`, BAD_DISTRIBUTION);
    const message = `The probabilities of ${subject} ${wrongSum(this.row.sum())}`;
    return this.element.source.refuse(BAD_DISTRIBUTION, message, origin);
  }
}

/** Puts each outcome of `factors`, from `depth` on, into the assignment in turn. Parents must come before their children. */
export function forEachOutcome(
  factors: readonly Factor[],
  assignment: Int32Array,
  visit: (probability: number) => void,
  depth = 0,
  probability = 1,
): void {
  for (let level = depth; level < factors.length; level++) {
    const factor = factors[level];
    factor.load(assignment);
    const { start, end, values, probabilities } = factor;
    if (end - start === 1) {
      assignment[factor.variable.slot] = values.items[start];
      continue;
    }
    for (let entry = start; entry < end; entry++) {
      assignment[factor.variable.slot] = values.items[entry];
      forEachOutcome(factors, assignment, visit, level + 1, probability * probabilities.items[entry]);
    }
    return;
  }
  visit(probability);
}
