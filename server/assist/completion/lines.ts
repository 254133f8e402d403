import { nameText } from '../../../src/formats/leeway-names.js';
import { itemsOf } from '../../../src/language/names/namespaces.js';
import { ownersOf } from '../../../src/language/names/lookup.js';
import { BODIES } from '../../../src/language/syntax/grammar.js';
import { ALL_FORMS, ALL_SETTINGS } from '../../../src/model/settings.js';
import type { Declared } from '../mentions.js';
import type { Declaration } from './line.js';
import { hole, plainText, snippet, type Hole, type Snippet } from './snippet.js';
import { keyword, member, template, type Suggestion } from './suggestion.js';

/** A body takes one line from each of these groups. */
const SINGLE = [
  ...ALL_SETTINGS.filter(([key]) => key !== 'sweep').map(([, { forms }]) => forms.map(({ word }) => word)),
  ['initial'],
  ['start'],
];
/** A body takes any number of lines of one kind from each of these groups. */
const RIVALS = [
  ['states', 'var'],
  ['reward', 'cost'],
];

/** The lines that a body can still take. They come as keywords, and filled in with the body's own names. */
export function lines(declaration: Declaration, written: ReadonlySet<string>): Suggestion[] {
  const isTaken = (group: readonly string[]): boolean => group.some((word) => written.has(word));
  const excluded = [
    ...SINGLE.filter(isTaken).flat(),
    ...RIVALS.filter(isTaken).flatMap((group) => group.filter((word) => !written.has(word))),
  ];
  const words = BODIES.flatMap(({ rule, lines }) => (rule === declaration.$type ? lines : []));
  const endings = endingsFor(declaration);
  return words
    .filter((word) => !excluded.includes(word))
    .flatMap((word) => {
      const filled = (endings[word] ?? sampleOf(word)).map((ending) =>
        template(`${word} ${plainText(ending)}`, [word, ' ', ...ending]),
      );
      // A setting is little more than its keyword, so one entry will do.
      return declaration.$type === 'Block' && filled.length > 0 ? filled : [keyword(word), ...filled];
    });
}

/** The last word of a setting's sample is its value, to be typed over. */
function sampleOf(word: string): Snippet[] {
  const sample = ALL_FORMS.find((form) => form.word === word)?.sample;
  if (sample === undefined) return [];
  const value = sample.lastIndexOf(' ') + 1;
  return [[sample.slice(0, value), hole(sample.slice(value))]];
}

function endingsFor(declaration: Declaration): Partial<Record<string, Snippet[]>> {
  const owners = ownersOf(declaration);
  const model = owners.find((owner) => owner.$type === 'Model');
  const some = (declared: Declared | undefined, otherwise: string): Hole =>
    hole(declared ? plainText(member(declared)) : otherwise);
  const [actions, states, observations] = (['actions', 'states', 'observations'] as const).map((kind) =>
    model ? itemsOf(model, kind) : [],
  );
  const firstNode = declaration.$type === 'Controller' ? declaration.nodes[0] : undefined;
  const [action, condition, node] = [some(actions[0], 'any'), some(states[0], 'true'), some(firstNode, 'first')];
  const [seen, other] = [some(observations[0], 'seen'), some(observations[1], 'other')];
  const constant = owners.flatMap(({ constants }) => constants).at(0);
  const newNode = hole('name');
  return {
    const: [snippet`${hole('name')} = ${hole('1')}`],
    def: [snippet`${hole('name')}(${hole('i')}) = ${hole('i')}`],
    var: [snippet`${hole('name')}: ${hole('0..9')}`],
    initial: [[hole('uniform')]],
    transition: [snippet`${action} -> ${hole('stay')}`],
    observe: [snippet`${action} when ${condition} -> { ${seen}: ${hole('0.9')}, ${other}: rest }`],
    reward: [snippet`${action}: ${hole('1')}`],
    cost: [snippet`${action}: ${hole('1')}`],
    terminal: [snippet`when ${condition}`],
    start: [[node]],
    node: [
      snippet`${newNode}: ${action} -> ${node}`,
      snippet`${newNode}: ${action} { ${seen} -> ${node}, else -> ${some(firstNode, 'first')} }`,
    ],
    sweep: constant && [snippet`${hole(nameText(constant.name))} in ${hole('1..5')}`],
    with: constant && [snippet`${hole(nameText(constant.name))} = ${hole('1')}`],
  };
}
