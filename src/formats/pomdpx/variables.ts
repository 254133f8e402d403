import { counted } from '../../model/counts.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import { quote } from '../../model/quote.js';
import { ASSUMED, DECLARED_TWICE, UNKNOWN_ITEM } from '../rules.js';
import type { XmlElement } from '../xml.js';

export type Role = 'previous' | 'next' | 'action' | 'observation';

export interface Variable {
  readonly name: string;
  readonly role: Role;
  /** Where an assignment holds its value. */
  readonly slot: number;
  readonly domain: Domain;
  readonly fullyObserved: boolean;
  readonly element: XmlElement;
}

/** The values of one variable. */
export class Domain {
  readonly size: number;
  /** Empty where the values are counted. */
  readonly names: readonly string[];
  private readonly indexOf: ReadonlyMap<string, number>;

  constructor(
    element: XmlElement,
    private readonly prefix: string,
    limits: Limits,
  ) {
    if (element.allow('NumValues', 'ValueEnum').children.length !== 1) {
      element.refuse(`<${element.name}> needs either <NumValues> or <ValueEnum>.`);
    }
    const [values] = element.children;
    this.names = values.name === 'ValueEnum' ? values.words() : [];
    this.size = values.name === 'ValueEnum' ? this.names.length : values.whole();
    if (this.size === 0) values.refuse('A variable needs at least one value.');
    if (this.size > limits.states) {
      const subject = `This variable has ${counted(this.size, 'value')}`;
      enforceLimit(limits, 'states', this.size, subject, element.source.place(values.offset));
    }
    this.indexOf = new Map(this.names.map((name, index) => [name, index]));
    const twice = this.names.find((name, index) => this.indexOf.get(name) !== index);
    if (twice) values.refuse(`Two values are named ${quote(twice)}. Rename one of them.`, DECLARED_TWICE);
    if (this.indexOf.has('*') || this.indexOf.has('-'))
      values.refuse("'*' and '-' cannot be the names of values. Rename those values.");
  }

  name(value: number): string {
    return this.names[value] ?? `${this.prefix}${value}`;
  }

  find(name: string): number | undefined {
    if (this.names.length > 0) return this.indexOf.get(name);
    const value = Number(name.slice(1));
    return Number.isInteger(value) && value >= 0 && value < this.size && this.name(value) === name ? value : undefined;
  }
}

/** The `<Variable>` section. */
export class Variables {
  private readonly byName = new Map<string, Variable>();

  constructor(
    readonly section: XmlElement,
    limits: Limits,
  ) {
    section.allow('StateVar', 'ObsVar', 'ActionVar', 'RewardVar');
    for (const tag of ['StateVar', 'ActionVar']) {
      if (section.all(tag).length === 0) section.refuse(`<Variable> needs a <${tag}>.`);
    }
    for (const element of section.all('StateVar')) {
      element.allowAttributes('vnamePrev', 'vnameCurr', 'fullyObs');
      const shared = { element, domain: new Domain(element, 's', limits), fullyObserved: isFullyObserved(element) };
      this.declare({ ...shared, name: element.required('vnamePrev'), role: 'previous' });
      this.declare({ ...shared, name: element.required('vnameCurr'), role: 'next' });
    }
    for (const [tag, role] of [
      ['ActionVar', 'action'],
      ['ObsVar', 'observation'],
    ] as const) {
      for (const element of section.all(tag)) {
        const domain = new Domain(element, role[0], limits);
        this.declare({ element, domain, fullyObserved: false, name: element.required('vname'), role });
      }
    }
  }

  /** Room for a value of each variable. */
  newAssignment(): Int32Array {
    return new Int32Array(this.byName.size);
  }

  withRole(role: Role): Variable[] {
    return [...this.byName.values()].filter((variable) => variable.role === role);
  }

  named(name: string, mention: XmlElement): Variable {
    return (
      this.byName.get(name) ??
      mention.refuse(`There is no variable ${quote(name)}. Declare it in <Variable>.`, UNKNOWN_ITEM)
    );
  }

  private declare(variable: Omit<Variable, 'slot'>): void {
    const { name, element } = variable;
    if (this.byName.has(name))
      element.refuse(`Two variables are named ${quote(name)}. Rename one of them.`, DECLARED_TWICE);
    this.byName.set(name, { ...variable, slot: this.byName.size });
  }
}

function isFullyObserved(element: XmlElement): boolean {
  const text = element.attribute('fullyObs') ?? 'false';
  if (text === '1') {
    const message =
      'fullyObs="1" is read as true, as in XML Schema, but SARSOP takes it as false. Write "true" or "false".';
    element.source.report(ASSUMED, message, element.offset);
  }
  if (text === 'true' || text === '1') return true;
  return text === 'false' || text === '0'
    ? false
    : element.refuse(`fullyObs must be "true" or "false", not ${quote(text)}.`);
}
