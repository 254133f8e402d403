import { nameText } from '../../../src/formats/leeway-names.js';
import { LINE_WORDS, type Declaration } from '../sketch.js';
import { hole, plainText, snippet, type Hole, type Snippet } from './snippet.js';
import { keyword, member, template, type Suggestion } from './suggestion.js';
import type { Name } from './vocabulary.js';

const REPEATABLE = /^(const|def|var|states|actions|observations|transition|observe|reward|cost|terminal|node)$/;

const RIVALS = new Map(
  [
    ['loss', 'value'],
    ['sticky', 'nonsticky'],
    ['states', 'var'],
    ['reward', 'cost'],
  ].flatMap(([one, other]) => [
    [one, other],
    [other, one],
  ]),
);

/** The lines that a body can still take. They come as keywords, and filled in with the body's own names. */
export function lines({ header, statements }: Declaration, names: readonly Name[]): Suggestion[] {
  const written = new Set(statements.map(([{ image }]) => image));
  const words = (LINE_WORDS.get(header[0].image) ?? []).filter(
    (word) => !written.has(RIVALS.get(word) ?? '') && (REPEATABLE.test(word) || !written.has(word)),
  );
  const endings = endingsFor(names);
  return words.flatMap((word) => {
    const filled = (endings[word] ?? []).map((ending) =>
      template(`${word} ${plainText(ending)}`, [word, ' ', ...ending]),
    );
    // A setting is little more than its keyword, so one entry will do.
    return header[0].image === 'robustness' && filled.length > 0 ? filled : [keyword(word), ...filled];
  });
}

function endingsFor(names: readonly Name[]): Partial<Record<string, Snippet[]>> {
  const some = (kind: string, otherwise: string, index = 0): Hole => {
    const name = names.filter((each) => each.kind === kind).at(index);
    return hole(name ? plainText(member(name)) : otherwise);
  };
  const [action, condition, node] = [some('actions', 'any'), some('states', 'true'), some('node', 'first')];
  const [seen, other] = [some('observations', 'seen'), some('observations', 'other', 1)];
  const constant = names.find(({ kind }) => kind === 'const');
  const newNode = hole('name');
  return {
    const: [snippet`${hole('name')} = ${hole('1')}`],
    def: [snippet`${hole('name')}(${hole('i')}) = ${hole('i')}`],
    discount: [[hole('0.95')]],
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
      snippet`${newNode}: ${action} { ${seen} -> ${node}, else -> ${some('node', 'first')} }`,
    ],
    loss: [[hole('10%')]],
    value: [snippet`>= ${hole('0')}`],
    horizon: [[hole('20')]],
    floor: [[hole('0.01')]],
    support: [[hole('open')]],
    with: constant && [snippet`${hole(nameText(constant.name))} = ${hole('1')}`],
    require: [snippet`delta >= ${hole('0.01')}`],
  };
}
