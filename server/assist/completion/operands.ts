import { unquoted, type Statement } from '../sketch.js';
import type { Expectation } from './expectation.js';
import { hole, joined, snippet } from './snippet.js';
import { BUILTIN_CALLS, keyword, member, named, pattern, template, type Suggestion } from './suggestion.js';
import type { Name } from './vocabulary.js';

/** The lines whose expressions may read the state. */
const READS_STATE = /^(def|initial|transition|observe|reward|cost|terminal)$/;

export interface Surroundings {
  readonly names: readonly Name[];
  /** The whole line, on both sides of the cursor. */
  readonly statement: Statement;
  readonly isInModel: boolean;
}

/** What fits at a place within a line, the likeliest first. */
export function operands(expectation: Expectation, surroundings: Surroundings): Suggestion[] {
  return [...fillers(expectation, surroundings), ...expectation.words.map(keyword)];
}

function fillers({ slot, locals }: Expectation, surroundings: Surroundings): Suggestion[] {
  const { names, statement } = surroundings;
  const line = statement[0].image;
  const all = (kind: string): Name[] => names.filter((name) => name.kind === kind);
  switch (slot) {
    case 'action':
      return all('actions').map(line === 'node' ? named : pattern);
    case 'observation':
      return all('observations').map(named);
    case 'edge':
      return edges(all('observations'), statement);
    case 'node':
    case 'visible':
      return all(slot).map(named);
    case 'variable':
      return all('var').map(named);
    case 'constant':
      return all('const').map(named);
    case 'outcome':
      return outcomes(all(line === 'observe' ? 'observations' : 'states'), all('var'), line);
    case 'type':
      return [keyword('bool'), ...all('const').map(named)];
    case 'probability':
      return [keyword('rest'), ...expressions(locals, surroundings)];
    case 'draw':
      return [...expressions(locals, surroundings), keyword('uniform')];
    case 'expression':
      return expressions(locals, surroundings);
    default:
      return [];
  }
}

function edges(observations: readonly Name[], statement: Statement): Suggestion[] {
  const patterns = statement.filter((_, index) => /^[{,]$/.test(statement[index - 1]?.image ?? ''));
  const taken = new Set(patterns.map(({ image }) => unquoted(image)));
  return [
    ...observations.filter(({ name }) => !taken.has(name)).map(pattern),
    keyword('else'),
    ...observations.filter(({ name }) => taken.has(name)).map((name) => ({ ...pattern(name), detail: 'has an edge' })),
  ];
}

function outcomes(items: readonly Name[], variables: readonly Name[], line: string): Suggestion[] {
  const prime = line === 'initial' ? '' : "'";
  const updates = (line === 'observe' ? [] : variables).map((variable) => ({
    ...named(variable),
    detail: 'update',
    text: snippet`(${member(variable)}${prime} = ${hole()})`,
  }));
  const entries = items
    .slice(0, 2)
    .map((item, index) => snippet`${member(item)}: ${index === 0 ? hole('0.9') : 'rest'}`);
  return [
    ...items.map(named),
    ...updates,
    ...(line === 'transition' ? ['stay', 'uniform', 'if'] : ['uniform', 'if']).map(keyword),
    ...(entries.length === 2 ? [template('{ … }', snippet`{ ${joined(entries, ', ')} }`, 'a distribution')] : []),
  ];
}

function expressions(locals: readonly string[], { names, statement, isInModel }: Surroundings): Suggestion[] {
  const line = statement[0].image;
  const readsState = isInModel && READS_STATE.test(line);
  const readsObservation =
    line === 'reward' || line === 'cost' || (line === 'observe' && statement.some(({ image }) => image === 'uniform'));
  const kinds = [...(readsState ? ['states', 'var'] : []), 'const', 'def', 'value'];
  const values = [
    ...locals.map((name) => ({ name, kind: 'local', arity: 0 })),
    ...kinds.flatMap((kind) => names.filter((name) => name.kind === kind)),
  ];
  // Nothing is defined in terms of itself.
  const seen = new Set(line === 'const' || line === 'def' ? [unquoted(statement.at(1)?.image ?? '')] : []);
  return [
    ...values.filter(({ name }) => !seen.has(name) && seen.add(name)).map(named),
    ...[...(readsObservation ? ['observed'] : []), 'true', 'false', 'not', 'if'].map(keyword),
    ...BUILTIN_CALLS,
  ];
}
