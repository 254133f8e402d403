import type { Controller } from '../../model/controller.js';
import { stateName, type Pomdp } from '../../model/pomdp.js';
import type { Budget } from '../budget.js';
import type { Product } from '../product/product.js';
import { scheduleComponents } from '../values/components.js';
import { VisitSolver } from '../values/visit-solver.js';

/** Names go by the first steps of a run, for which the visits are found quickly. */
const MOST_DISCOUNT = 0.95;
const [SURE, LIKELY, POSSIBLE] = [0.95, 0.6, 0.25];
/** A fact says something of a node if it is this much likelier there than in the average node. */
const TELLING = 1.1;
/** States with less than this share of a node's visits do not bear on its name. */
const NEGLIGIBLE = 1e-4;

/** The chance of each fact, such as "the second variable is `worn`". A key is the variable's number, a space and a word. */
type Facts = Map<string, number>;

/**
 * Names each node for what it does and, among nodes that do the same, for what it believes: `listen_likely_left`.
 * `product` is this controller's on this model.
 */
export function nameNodes(controller: Controller, pomdp: Pomdp, product: Product, budget: Budget): Controller {
  const beliefs = factsByNode(controller, pomdp, product, budget);
  const usual: Facts = new Map();
  for (const facts of beliefs) for (const [fact, chance] of facts) addTo(usual, fact, chance / beliefs.length);
  const hints = beliefs.map((facts) => hintsOf(facts, usual));
  let names = Array.from(controller.actions, (action) => wordOf(pomdp.actions[action], 'a'));
  for (const rank of [0, 1]) {
    const counts = tally(names);
    names = names.map((name, node) => {
      const hint = hints[node][rank] ?? (rank === 0 && beliefs[node].size > 0 ? 'unsure' : undefined);
      return counts.get(name) === 1 || !hint ? name : `${name}_${hint}`;
    });
  }
  return { ...controller, nodes: numberRepeats(names) };
}

function factsByNode({ nodes }: Controller, pomdp: Pomdp, product: Product, budget: Budget): Facts[] {
  const stationary = { ...product, discount: Math.min(product.discount, MOST_DISCOUNT) };
  const visits = new VisitSolver(stationary, scheduleComponents(product), budget).solve(product.nominal, 1e-4);
  const totals = new Float64Array(nodes.length);
  for (let pair = 0; pair < product.pairCount; pair++) totals[product.nodeOf[pair]] += visits[pair];
  const factsOf = stateFacts(pomdp, new Set(product.stateOf.subarray(0, product.pairCount)));
  const beliefs = nodes.map((): Facts => new Map());
  for (let pair = 0; pair < product.pairCount; pair++) {
    const node = product.nodeOf[pair];
    const share = visits[pair] / totals[node];
    if (share > NEGLIGIBLE) for (const fact of factsOf(product.stateOf[pair])) addTo(beliefs[node], fact, share);
  }
  return beliefs;
}

/** A state's name is read as variables: `pump=worn, load=2`; or as words, where all names have equally many. */
function stateFacts(pomdp: Pomdp, states: ReadonlySet<number>): (state: number) => string[] {
  const wordsOf = (state: number): string[] => stateName(pomdp, state).split(/[\s_-]+/);
  let wordCount: number | undefined;
  for (const state of states) {
    const { length } = wordsOf(state);
    wordCount = (wordCount ?? length) === length ? length : 0;
    if (wordCount === 0) break;
  }
  const known = new Map<number, string[]>();
  const read = (state: number): string[] => {
    const name = stateName(pomdp, state);
    if (name.includes('=')) return name.split(', ').map(assignmentWord);
    return wordCount ? wordsOf(state) : [name];
  };
  return (state) => {
    const facts = known.get(state) ?? read(state).map((word, variable) => `${variable} ${wordOf(word, 's')}`);
    known.set(state, facts);
    return facts;
  };
}

function assignmentWord(assignment: string): string {
  const [variable, value = ''] = assignment.split('=');
  if (value === 'true' || value === 'false') return value === 'true' ? variable : `not_${variable}`;
  const isNumber = /^-?\d+$/.test(value);
  return isNumber || variable.endsWith(']') ? `${variable}_${value.replace(/^-/, 'minus')}` : value || variable;
}

/** What sets a node apart from the average, the most telling first, and one for each variable. */
function hintsOf(facts: Facts, usual: Facts): string[] {
  const telling = [...facts]
    .map(([fact, chance]) => ({ fact, chance, ratio: chance / (usual.get(fact) as number) }))
    .filter(({ chance, ratio }) => chance >= POSSIBLE && ratio >= TELLING)
    .sort((a, b) => b.chance * Math.log(b.ratio) - a.chance * Math.log(a.ratio));
  const byVariable = new Map<string, string>();
  for (const { fact, chance } of telling) {
    const [variable, word] = fact.split(' ');
    const hedge = chance >= SURE ? '' : chance >= LIKELY ? 'likely_' : 'maybe_';
    if (!byVariable.has(variable)) byVariable.set(variable, hedge + word);
  }
  return [...byVariable.values()];
}

/** Letters, digits and `_` only, and no digit first. */
function wordOf(name: string, prefix: string): string {
  const word = name.replace(/[^\p{L}\p{N}\p{M}]+/gu, '_').replace(/^_|_$/g, '');
  return /^\p{L}/u.test(word) ? word : prefix + word;
}

function numberRepeats(names: readonly string[]): string[] {
  const given = new Set(names);
  const lastNumbers = new Map<string, number>();
  return names.map((name) => {
    let number = (lastNumbers.get(name) ?? 0) + 1;
    while (number > 1 && given.has(`${name}_${number}`)) number++;
    lastNumbers.set(name, number);
    const unique = number === 1 ? name : `${name}_${number}`;
    given.add(unique);
    return unique;
  });
}

function tally(names: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) addTo(counts, name, 1);
  return counts;
}

function addTo(sums: Map<string, number>, key: string, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}
