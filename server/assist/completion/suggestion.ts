import { CompletionItemKind } from 'vscode-languageserver';
import { nameText } from '../../../src/formats/leeway-names.js';
import { firstIndices } from '../../../src/language/names/member-text.js';
import { FUNCTIONS, KEYWORDS } from '../glossary.js';
import { kindOf, nameOf, type Declared, type Kind } from '../mentions.js';
import { hole, joined, snippet, type Snippet } from './snippet.js';

export interface Suggestion {
  readonly label: string;
  readonly kind: CompletionItemKind;
  /** The label, if absent. */
  readonly text?: Snippet;
  readonly detail?: string;
  /** Markdown of our own. */
  readonly meaning?: string;
}

const NAME_KINDS: Readonly<Record<Kind, readonly [CompletionItemKind, string]>> = {
  Model: [CompletionItemKind.Module, 'model'],
  Controller: [CompletionItemKind.Class, 'controller'],
  Block: [CompletionItemKind.Interface, 'robustness block'],
  Constant: [CompletionItemKind.Constant, 'constant'],
  Definition: [CompletionItemKind.Function, 'function'],
  Variable: [CompletionItemKind.Variable, 'variable'],
  local: [CompletionItemKind.Variable, 'local'],
  EnumValue: [CompletionItemKind.EnumMember, 'value'],
  states: [CompletionItemKind.EnumMember, 'state'],
  actions: [CompletionItemKind.Method, 'action'],
  observations: [CompletionItemKind.Event, 'observation'],
  Node: [CompletionItemKind.Struct, 'node'],
};

export function keyword(word: string): Suggestion {
  return { label: word, kind: CompletionItemKind.Keyword, meaning: KEYWORDS.get(word) };
}

export function template(label: string, text: Snippet, detail?: string): Suggestion {
  return { label, kind: CompletionItemKind.Snippet, text, detail, meaning: KEYWORDS.get(label.split(' ')[0]) };
}

/** One member of a family, or a call of a function. */
export function member(declared: Declared): Snippet {
  const name = nameText(nameOf(declared));
  const holes = samplesFor(declared).map((sample) => [hole(sample)]);
  if (holes.length === 0) return [name];
  return declared.$type === 'Definition'
    ? snippet`${name}(${joined(holes, ', ')})`
    : snippet`${name}[${joined(holes, '][')}]`;
}

export function named(declared: Declared): Suggestion {
  const [kind, noun] = NAME_KINDS[kindOf(declared)];
  const detail = samplesFor(declared).length > 0 && declared.$type !== 'Definition' ? `${noun} family` : noun;
  return { label: nameOf(declared), kind, detail, text: member(declared) };
}

/** In a pattern, a family's bare name matches all its members. */
export function pattern(declared: Declared): Suggestion {
  return { ...named(declared), text: [nameText(nameOf(declared))] };
}

/** One for each argument or index. */
function samplesFor(declared: Declared): string[] {
  if (declared.$type === 'Definition') return declared.parameters.map(() => '0');
  return declared.$type === 'Node' || 'sizes' in declared ? firstIndices(declared) : [];
}

export const BUILTIN_CALLS: readonly Suggestion[] = [...FUNCTIONS].map(([name, [parameters, meaning]]) => {
  const holes = parameters.split(', ').map((parameter) => [hole(parameter)]);
  const text = snippet`${name}(${joined(holes, ', ')})`;
  return { label: name, kind: CompletionItemKind.Function, text, detail: `${name}(${parameters})`, meaning };
});
