import { quote } from '../../model/quote.js';
import { DECLARED_TWICE, UNSUPPORTED } from '../rules.js';
import { ANY, LayeredTable } from '../tables/layered-table.js';
import type { XmlElement } from '../xml.js';
import { Dependent, Factor } from './factor.js';
import { readParameter } from './parameter.js';
import type { Role, Variable, Variables } from './variables.js';

/** What each section gives distributions for, and what they may depend on. */
const SECTIONS = {
  InitialStateBelief: { gives: 'previous', reads: ['previous'] },
  StateTransitionFunction: { gives: 'next', reads: ['previous', 'next', 'action'] },
  ObsFunction: { gives: 'observation', reads: ['next', 'action', 'observation'] },
} as const;

const ROLE_PHRASES: Record<Role, string> = {
  previous: 'a state variable before the step (vnamePrev)',
  next: 'a state variable after the step (vnameCurr)',
  action: 'an action variable',
  observation: 'an observation variable',
};

/** One factor for each variable that the section gives, parents first. */
export function readFactors(root: XmlElement, name: keyof typeof SECTIONS, variables: Variables): Factor[] {
  const section = root.one(name).allow('CondProb');
  const { gives, reads } = SECTIONS[name];
  const factors = new Map<Variable, Factor>();
  for (const element of section.children) {
    const variable = readChild(element.allow('Var', 'Parent', 'Parameter').one('Var'), gives, variables);
    if (factors.has(variable))
      element.refuse(`${quote(variable.name)} has two tables. Remove one of them.`, DECLARED_TWICE);
    const parents = readParents(element, reads, variables);
    const table = readParameter(element.one('Parameter'), parents, variable);
    factors.set(variable, new Factor(variable, parents, table, element));
  }
  const lacking = variables.withRole(gives).find((variable) => !factors.has(variable));
  if (lacking) section.refuse(`<${name}> needs a <CondProb> for ${quote(lacking.name)}.`);
  return parentsFirst(factors);
}

export function uniformFactor(variable: Variable): Factor {
  const table = new LayeredTable(0, variable.domain.size);
  table.set(new Int32Array(0), ANY, 1 / table.width, variable.element.offset);
  return new Factor(variable, [], table, variable.element);
}

export function readRewardTerms(root: XmlElement, variables: Variables): Dependent[] {
  const { children } = root.one('RewardFunction').allow('Func');
  return children.map((element) => {
    element.allow('Var', 'Parent', 'Parameter');
    const parents = readParents(element, ['previous', 'next', 'action', 'observation'], variables);
    return new Dependent(parents, readParameter(element.one('Parameter'), parents));
  });
}

function readChild(element: XmlElement, role: Role, variables: Variables): Variable {
  const names = element.words();
  if (names.length > 1) {
    element.refuse(
      'Leeway does not read a joint table of several variables. Give each variable its own <CondProb>.',
      UNSUPPORTED,
    );
  }
  const variable = variables.named(names[0] ?? '', element);
  if (variable.role === role) return variable;
  return element.refuse(
    `This must be ${ROLE_PHRASES[role]}, but ${quote(variable.name)} is ${ROLE_PHRASES[variable.role]}.`,
  );
}

function readParents(owner: XmlElement, roles: readonly Role[], variables: Variables): Variable[] {
  const element = owner.one('Parent');
  const names = element.words().filter((name) => name !== 'null');
  if (new Set(names).size < names.length)
    element.refuse('A parent is listed twice. Remove one of them.', DECLARED_TWICE);
  const parents = names.map((name) => variables.named(name, element));
  const odd = parents.find(({ role }) => !roles.includes(role));
  if (odd) element.refuse(`This table cannot depend on ${quote(odd.name)}, which is ${ROLE_PHRASES[odd.role]}.`);
  return parents;
}

function parentsFirst(factors: ReadonlyMap<Variable, Factor>): Factor[] {
  const waiting = new Map(factors);
  const ordered: Factor[] = [];
  while (waiting.size > 0) {
    const ready = [...waiting.values()].filter(
      ({ parents }) => !parents.variables.some((parent) => waiting.has(parent)),
    );
    if (ready.length === 0) {
      const [{ element, variable }] = waiting.values();
      element.refuse(
        `The parents of ${quote(variable.name)} form a cycle. Make one of the variables depend on the previous step instead.`,
      );
    }
    for (const factor of ready) {
      waiting.delete(factor.variable);
      ordered.push(factor);
    }
  }
  return ordered;
}
