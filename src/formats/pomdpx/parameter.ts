import { quote } from '../../model/quote.js';
import { BAD_DISTRIBUTION, UNKNOWN_ITEM, UNSUPPORTED } from '../rules.js';
import { ANY, LayeredTable } from '../tables/layered-table.js';
import { isProbability } from '../tables/row.js';
import type { XmlElement } from '../xml.js';
import type { Variable } from './variables.js';
import { counted } from '../../model/counts.js';

/** The table of a `<CondProb>`, with a column for each value of `child`; or of a `<Func>`, with one column. */
export function readParameter(parameter: XmlElement, parents: readonly Variable[], child?: Variable): LayeredTable {
  const type = parameter.attribute('type') ?? 'TBL';
  if (type === 'DD' || parameter.optional('DAG')) {
    parameter.refuse(
      'Leeway does not read decision diagrams (type="DD"). Write this as a table, with type="TBL".',
      UNSUPPORTED,
    );
  }
  if (type !== 'TBL') parameter.refuse(`The type must be "TBL", not ${quote(type)}.`);
  const table = new LayeredTable(parents.length, child?.domain.size ?? 1);
  for (const entry of parameter.allow('Entry').children) new Entry(entry, parents, child).addTo(table);
  return table;
}

class Entry {
  private readonly body: XmlElement;
  private readonly key: Int32Array;
  private readonly column: number;
  /** The positions of the parents that are marked `-`. */
  private readonly running: number[];
  private readonly childRuns: boolean;

  constructor(
    private readonly element: XmlElement,
    private readonly parents: readonly Variable[],
    private readonly child?: Variable,
  ) {
    const bodyName = child ? 'ProbTable' : 'ValueTable';
    this.body = element.allow('Instance', bodyName).one(bodyName);
    const instance = element.one('Instance');
    const words = instance.words();
    const axes = child ? [...parents, child] : parents;
    if (words.length !== axes.length) {
      const wanted = `${counted(axes.length, 'value')}, for ${axes.map(({ name }) => quote(name)).join(', ')}`;
      instance.refuse(`This instance needs ${wanted}, but has ${words.length}.`);
    }
    const values = axes.map((variable, position) => valueOf(words[position], variable, instance));
    this.key = Int32Array.from(values.slice(0, parents.length));
    this.column = values[parents.length] ?? ANY;
    this.running = [...parents.keys()].filter((position) => words[position] === '-');
    this.childRuns = words[parents.length] === '-';
  }

  addTo(table: LayeredTable): void {
    const keyword = this.child && this.body.text.trim();
    if (keyword === 'uniform') table.set(this.key, this.column, 1 / table.width, this.element.offset);
    else if (keyword === 'identity') this.addIdentity(table);
    else this.addNumbers(table);
  }

  private addIdentity(table: LayeredTable): void {
    const [position] = this.running;
    if (!this.childRuns || this.running.length !== 1 || this.parents[position].domain.size !== table.width) {
      this.body.refuse("'identity' needs '-' for the variable and for one parent with the same number of values.");
    }
    table.setIdentity(this.key, position, this.element.offset);
  }

  private addNumbers(table: LayeredTable): void {
    const { key, running, parents, element } = this;
    const width = this.childRuns ? table.width : 1;
    const numbers = this.numbers(running.reduce((count, position) => count * parents[position].domain.size, width));
    for (let first = 0; first < numbers.length; first += width) {
      let rest = first / width;
      for (let dash = running.length - 1; dash >= 0; dash--) {
        const { size } = parents[running[dash]].domain;
        key[running[dash]] = rest % size;
        rest = Math.floor(rest / size);
      }
      if (this.childRuns) table.setList(key, (column) => numbers[first + column], element.offset);
      else table.set(key, this.column, numbers[first], element.offset);
    }
  }

  private numbers(count: number): Float64Array {
    const numbers = this.body.numbers();
    if (numbers.length !== count) {
      this.body.refuse(
        `The <Instance> of this entry needs ${counted(count, 'number')}, but this table has ${numbers.length}.`,
      );
    }
    const odd = this.child && numbers.find((value) => !isProbability(value));
    if (odd) this.body.refuse(`A probability must be from 0 to 1, not ${odd}.`, BAD_DISTRIBUTION);
    return numbers;
  }
}

function valueOf(word: string, { name, domain }: Variable, instance: XmlElement): number {
  if (word === '*' || word === '-') return ANY;
  const range = `from ${quote(domain.name(0))} to ${quote(domain.name(domain.size - 1))}`;
  return (
    domain.find(word) ??
    instance.refuse(`${quote(name)} has no value ${quote(word)}. Its values run ${range}.`, UNKNOWN_ITEM)
  );
}
