import { CompletionItemKind } from 'vscode-languageserver';
import { nameText } from '../../../src/formats/leeway-names.js';
import { FUNCTIONS, KEYWORDS } from '../glossary.js';
import { hole, joined, snippet, type Snippet } from './snippet.js';
import type { Name } from './vocabulary.js';

export interface Suggestion {
  readonly label: string;
  readonly kind: CompletionItemKind;
  /** The label, if absent. */
  readonly text?: Snippet;
  readonly detail?: string;
  /** Markdown of our own. */
  readonly meaning?: string;
}

const NAME_KINDS: Readonly<Record<string, readonly [CompletionItemKind, string]>> = {
  pomdp: [CompletionItemKind.Module, 'model'],
  controller: [CompletionItemKind.Class, 'controller'],
  const: [CompletionItemKind.Constant, 'constant'],
  def: [CompletionItemKind.Function, 'function'],
  var: [CompletionItemKind.Variable, 'variable'],
  local: [CompletionItemKind.Variable, 'local'],
  value: [CompletionItemKind.EnumMember, 'value'],
  visible: [CompletionItemKind.EnumMember, 'fully observed value'],
  states: [CompletionItemKind.EnumMember, 'state'],
  actions: [CompletionItemKind.Method, 'action'],
  observations: [CompletionItemKind.Event, 'observation'],
  node: [CompletionItemKind.Struct, 'node'],
};

export function keyword(word: string): Suggestion {
  return { label: word, kind: CompletionItemKind.Keyword, meaning: KEYWORDS.get(word) };
}

export function template(label: string, text: Snippet, detail?: string): Suggestion {
  return { label, kind: CompletionItemKind.Snippet, text, detail, meaning: KEYWORDS.get(label.split(' ')[0]) };
}

/** One member of a family, or a call of a function. */
export function member({ name, kind, arity }: Name): Snippet {
  const holes = Array.from({ length: arity }, () => [hole('0')]);
  if (arity === 0) return [nameText(name)];
  return kind === 'def'
    ? snippet`${nameText(name)}(${joined(holes, ', ')})`
    : snippet`${nameText(name)}[${joined(holes, '][')}]`;
}

export function named(name: Name): Suggestion {
  const [kind, noun] = NAME_KINDS[name.kind];
  const detail = name.arity > 0 && name.kind !== 'def' ? `${noun} family` : noun;
  return { label: name.name, kind, detail, text: member(name) };
}

/** In a pattern, a family's bare name matches all its members. */
export function pattern(name: Name): Suggestion {
  return { ...named(name), text: [nameText(name.name)] };
}

export const BUILTIN_CALLS: readonly Suggestion[] = [...FUNCTIONS].map(([name, [parameters, meaning]]) => {
  const holes = parameters.split(', ').map((parameter) => [hole(parameter)]);
  const text = snippet`${name}(${joined(holes, ', ')})`;
  return { label: name, kind: CompletionItemKind.Function, text, detail: `${name}(${parameters})`, meaning };
});
