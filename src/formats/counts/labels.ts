import { FILLER, MOST_CHARACTERS, roleIn, roleInSensor, wordsOf, type Role, type RoleOf } from './roles.js';

const TOTAL = /^(grand|row|col|column)?(all|totals?|sums?|σ|∑|n|gesamt|summe|totale|totaal|somme|suma|合計|合计|总计)$/;

/** What stands beside a matrix and is no class. */
const REMARK =
  /^((overall|class|producers?|users?|perclass|balanced)?(accuracy|acc|error(rate)?)|recall|precision|f1(score)?|support|sensitivity|specificity|iou|kappa|[tf][pn]r|[pn]pv|(percent)?correct|omission|commission|(note|remark|comment|source)s?|year|date|id|index|unnamed0|%)$/;

/** Over counts, such a remark may as well be a reading that failed. */
const FAILURE = /^(error|omission)$/;
/** What a model may put before a class to name its observation, as in `seems_glass`. */
const SEEMING = /^(seems?|sees?|saw|looks?|hears?|heard|reads?|says?|shows?|reports?|tests?|o|z)$/;

const MOST_WORDS_OF_SIDE = 3;

const BITS = new Map(Object.entries({ false: '0', true: '1' }));

/** Equal for labels that differ only in case, spaces and such signs as people put between words. */
function folded(label: string): string {
  return label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=[^[])-|[\s_`:[\]\p{Cf}]/gu, '');
}

export function isTotal(label: string): boolean {
  return TOTAL.test(folded(label));
}

/** Also without punctuation, unless it is part of a number. `2.0` is 2. */
function bare(label: string): string {
  return folded(label.replace(/^(-?\d+)\.0+$/, '$1')).replace(/(?<!\d)[.,/]|[.,/](?!\d)|[\\|&'’"()*!?;–—]/g, '');
}

/** `numbers` are those under the label. */
export function isRemark(label: string, numbers: readonly string[]): boolean {
  if (FAILURE.test(bare(label)) && numbers.every((text) => /^\d+$/.test(text))) return false;
  return REMARK.test(bare(label).replace(/(?<=.)%$/, ''));
}

/** Equal for the cells, and the values of a model, that mean one group of rows. */
export function groupKey(text: string): string {
  const lower = text.normalize('NFKC').trim().toLowerCase();
  if (/^[-+]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?$/.test(lower))
    return String(Number(Number(lower.replace(',', '.')).toPrecision(15)));
  return BITS.get(lower) ?? lower.replace(/[\s_]+|(?<=\p{L})-(?=\p{L})/gu, '_');
}

/** Finds the name that a label means: the same text, or else the only one that is spelt alike or has that index. */
export function labelFinder(names: readonly string[]): (label: string) => number | undefined {
  const exact = new Map(names.map((name, index) => [name, index]));
  const alike = new Map<string, number | undefined>();
  names.forEach((name, index) => {
    const number = /^[^[]*\[(-?\d+)\]$/.exec(name)?.[1] ?? BITS.get(name);
    for (const key of new Set([folded(name), number ?? folded(name)]))
      alike.set(key, alike.has(key) ? undefined : index);
  });
  return (label) => exact.get(label) ?? alike.get(folded(label));
}

export interface LooseMatch {
  readonly index: number;
  /** What the label says of its side. */
  readonly role?: Role;
}

/** Like `labelFinder`, but a label may also have punctuation, and words that say its side. */
export function looseFinder(names: readonly string[], roleOf: RoleOf): (label: string) => LooseMatch | undefined {
  const finders = [names, names.map(bare), names.map((name) => bare(classIn(name)))].map(labelFinder);
  return (label) => {
    for (const { text, role } of readingsOf(label, roleOf)) {
      const index = finders[0](text) ?? finders[1](bare(text)) ?? finders[2](bare(text));
      if (index !== undefined && text) return { index, role };
    }
    // A member of a family stands for its index, where the names are numbers.
    const index = names.indexOf(/^\w+\[(-?\d+)\]$/.exec(label)?.[1] ?? '');
    return index < 0 ? undefined : { index };
  };
}

function classIn(name: string): string {
  const [, word = '', rest] = /^(\p{L}+)_(.+)$/u.exec(name) ?? [];
  const lower = word.toLowerCase();
  return SEEMING.test(lower) || roleInSensor(lower)?.isTruth === false ? rest : name;
}

/** The label itself, and then what is left of it without its side: `Predicted X`, `true_x`, `X (actual)`, `class 2`. */
export function* readingsOf(label: string, roleOf: RoleOf): Generator<{ text: string; role?: Role }> {
  yield { text: label };
  if (label.length > MOST_CHARACTERS) return;
  // R puts an X before a number.
  const text = label.replace(/^X(?=\d+$)|(?<=\p{L}) ?\(\d+\)$/u, '');
  yield { text };
  const words = [...text.matchAll(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\d+/gu)];
  for (let count = 1; count < words.length && count <= MOST_WORDS_OF_SIDE; count++) {
    const [end, start] = [words[count - 1].index + words[count - 1][0].length, words[words.length - count].index];
    for (const [side, rest] of [
      [text.slice(0, end), text.slice(end).replace(/^-|^[\s_.:=)\]]+(- )?/, '')],
      [text.slice(start), text.slice(0, start).replace(/[\s_.:([-]+$/, '')],
    ]) {
      const said = wordsOf(side);
      const role = roleIn(said, roleOf);
      const isSide = said.every((word) => roleOf(word) ?? FILLER.test(word));
      if (isSide && (role ?? said.includes('class'))) yield { text: rest, role };
    }
  }
}
