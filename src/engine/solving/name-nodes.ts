import { findChains, memberName } from '../../model/chains.js';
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
/** A belief says little if it has no hint, a weak one, or one about a state that is only a number. */
const VAGUE = /^$|^unsure$|^maybe_|(^|_)s\d+$/;
/** The fewest nodes of a family, unless they count one way and are all the nodes of their action. */
const SHORTEST = { oneWay: 3, twoWay: 4 };

/** The chance of each fact, such as "the second variable is `worn`". A key is the variable's number, a space and a word. */
type Facts = Map<string, number>;

/** What gets one name: a node, or a chain that becomes a family. */
interface Unit {
  readonly nodes: readonly number[];
  /** Only for a family: its first index. */
  readonly low?: number;
}

/**
 * Names each node for what it does and, among nodes that do the same, for what it believes or has just seen:
 * `listen_likely_left`, `operate_after_noisy`. The nodes of a chain are numbered: `manage[3]`.
 * `product` is this controller's on this model.
 */
export function nameNodes(controller: Controller, pomdp: Pomdp, product: Product, budget: Budget): Controller {
  const units = unitsOf(controller);
  const actions = units.map(({ nodes: [node] }) => wordOf(pomdp.actions[controller.actions[node]], 'a'));
  const beliefs = beliefHints(factsByNode(controller, pomdp, product, budget));
  // The members of a family believe different things.
  const believed = units.map(({ nodes: [node], low }) => (low === undefined ? beliefs[node] : []));
  const seen = seenHints(units, controller, pomdp, product);
  const [byBelief, bySight] = [believed, seen].map((hints) => withHints(actions, hints, 0));
  const [beliefCounts, sightCounts] = [tally(byBelief), tally(bySight)];
  const hints = units.map((_, at) => {
    const isTelling = beliefCounts.get(byBelief[at]) === 1 && !VAGUE.test(believed[at].at(0) ?? '');
    return !isTelling && seen[at].length > 0 && sightCounts.get(bySight[at]) === 1 ? seen[at] : believed[at];
  });
  const names = numberRepeats(withHints(withHints(actions, hints, 0), hints, 1));
  const nodes = [...controller.nodes];
  units.forEach(({ nodes: members, low }, at) =>
    members.forEach((node, position) => {
      nodes[node] = low === undefined ? names[at] : memberName(names[at], low + position);
    }),
  );
  return { ...controller, nodes };
}

/** In the order of their first nodes. A short chain stays apart where its nodes' own names would say more. */
function unitsOf(controller: Controller): Unit[] {
  const { actions } = controller;
  const sharing = tally(Array.from(actions, String));
  const firstOf = ({ nodes }: Unit): number => nodes.reduce((least, node) => Math.min(least, node));
  const families = findChains(controller)
    .filter(({ nodes, isTwoWay }) =>
      isTwoWay
        ? nodes.length >= SHORTEST.twoWay
        : nodes.length >= SHORTEST.oneWay || nodes.length === sharing.get(String(actions[nodes[0]])),
    )
    .map(({ nodes, isTwoWay }): Unit => {
      if (!isTwoWay) return { nodes, low: 1 };
      // A count that goes both ways is 0 where runs first enter it.
      const entry = nodes.indexOf(firstOf({ nodes }));
      return entry === nodes.length - 1 ? { nodes: nodes.toReversed(), low: 0 } : { nodes, low: 0 - entry };
    });
  const folded = new Set(families.flatMap(({ nodes }) => nodes));
  const others = [...actions.keys()].filter((node) => !folded.has(node)).map((node) => ({ nodes: [node] }));
  return [...families, ...others].sort((a, b) => firstOf(a) - firstOf(b));
}

/** Adds the hint of this rank to each name that is not yet alone. */
function withHints(names: readonly string[], hints: readonly (readonly string[])[], rank: number): string[] {
  const counts = tally(names);
  return names.map((name, at) => (counts.get(name) === 1 || !hints[at][rank] ? name : `${name}_${hints[at][rank]}`));
}

/** A hint for each unit that runs enter on one observation only. The start is entered on none. */
function seenHints(units: readonly Unit[], controller: Controller, pomdp: Pomdp, product: Product): string[][] {
  const { next, start, startByVisible = [] } = controller;
  const width = pomdp.observations.length;
  const unitOf = new Int32Array(controller.nodes.length);
  units.forEach(({ nodes }, at) => nodes.forEach((node) => (unitOf[node] = at)));
  const entries = units.map(() => new Set<number>());
  next.forEach((target, edge) => {
    const isEntry = product.takenEdges[edge] === 1 && unitOf[target] !== unitOf[Math.floor(edge / width)];
    if (isEntry) entries[unitOf[target]].add(edge % width);
  });
  for (const node of [start, ...startByVisible]) if (node >= 0) entries[unitOf[node]].clear();
  return entries.map(([observation, ...others]) =>
    observation === undefined || others.length > 0 ? [] : [`after_${wordOf(pomdp.observations[observation], 'o')}`],
  );
}

function beliefHints(beliefs: readonly Facts[]): string[][] {
  const usual: Facts = new Map();
  for (const facts of beliefs) for (const [fact, chance] of facts) addTo(usual, fact, chance / beliefs.length);
  return beliefs.map((facts) => {
    const hints = hintsOf(facts, usual);
    return hints.length === 0 && facts.size > 0 ? ['unsure'] : hints;
  });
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
