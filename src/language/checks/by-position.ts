// Text that counts on the order in which states or observations are declared: matrices, lists and comparisons.
import { nameText } from '../../formats/leeway-names.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { freshName } from '../../model/fresh-name.js';
import type * as ast from '../generated/ast.js';
import { ownersOf } from '../names/lookup.js';
import { itemNames, itemsOf, type ItemKind } from '../names/namespaces.js';
import { TYPE_MISMATCH } from '../rules.js';
import { fix, lineBreak, replace } from '../syntax/edits.js';
import { NEW_LINE, pattern, type Mistake } from '../syntax/mistakes.js';
import { codeOf, diagnoseAt, syntaxOf } from '../syntax/places.js';
import type { MistakesOf } from '../syntax/syntax-errors.js';

const MATRIX = pattern`^(transition|observe)\b([^]*?)\s*->\s*(?:(?:np\.)?(?:array|matrix) *\(\s*)?(\[\s*\[[^]*|\[[^\]]*;[^]*|c\([^]*,\s*n(?:row|col)[^]*)`;
const NO_MATRIX =
  'You cannot write a matrix here, because its rows and columns have no names. Write one rule for each state, as in ' +
  `'when left -> { near: 0.85, far: rest }'. Or save the matrix with its labels, and write 'probabilities from "matrix.csv"'.`;
const VECTOR = pattern`(?<=^(?:initial +|(?:transition|observe)\b.*-> *))\[(\s*NUMBER[^\[\];:]*)\]$`;
const BARE_INDEX = pattern`(?<=^initial +|->\s*|[\{,]\s*)\d+(?= *: *(?:NUMBER|rest\b)|$)`;
const COMPARISON = pattern`(?<=^node\b[^]*[\{,]\s*)(?!\s)(NAME)? *([<>]=?|==?) *(NAME|-?\d+)(?=\s*->)`;
const COMPARE: Readonly<Record<string, (left: number, right: number) => boolean>> = {
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};
/** A longer family is not written out for a fix. */
const MOST_MEMBERS = 100;

export const mistakesOfPosition: MistakesOf = (text, { container }) => {
  const model = container.$container && ownersOf(container).find((owner) => owner.$type === 'Model');
  if (!model) return [];
  return container === model
    ? [
        ...matrixMistakes(text, model),
        ...outcomeMistakes(model, text.startsWith('observe') ? 'observations' : 'states'),
      ]
    : [comparisonMistake(model, syntaxOf(container).root.fullText)];
};

/** `[0.7, 0.3]` and `{ 1: 0.7, 2: 0.3 }` */
function outcomeMistakes(model: ast.Model, kind: ItemKind): Mistake[] {
  const named = (_match: string, list: string): string[] => {
    const [outcomes, chances] = [membersOf(model, kind), list.trim().split(/\s*,\s*/)];
    const entries = chances.map((chance, at) => `${outcomes[at]}: ${chance}`);
    return chances.length === outcomes.length ? [`{ ${entries.join(', ')} }`] : [];
  };
  const families = itemsOf(model, kind).filter(({ sizes }) => sizes.length === 1);
  const member = (index: string): string[] => families.map(({ name }) => `${nameText(name)}[${index}]`);
  return [
    [
      VECTOR,
      `A distribution must name its outcomes. These numbers seem to follow the order in which the ${kind} are declared.`,
      named,
    ],
    [
      BARE_INDEX,
      'An outcome must be a name. To use a number, put it in square brackets after the name of its family.',
      member,
    ],
  ];
}

function matrixMistakes(text: string, model: ast.Model): Mistake[] {
  const [, kind, head, matrix] = new RegExp(MATRIX, 'u').exec(text) ?? [];
  if (!kind) return [];
  const rows = matrix
    .split(/\]\s*,?\s*\[|;/)
    .map((row) => row.replace(/^[\s[]+|[\s\],)]+$/g, '').split(row.includes(',') ? /\s*,\s*/ : /\s+/));
  const [states, outcomes] = [
    membersOf(model, 'states'),
    membersOf(model, kind === 'observe' ? 'observations' : 'states'),
  ];
  const width = rows[0].length;
  const isPlain = !/\bwhen\b|\/[/*]|\(/.test(head + matrix) && rows.every(({ length }) => length === width);
  if (!isPlain || rows.length > states.length || width > outcomes.length) return [[MATRIX, NO_MATRIX]];
  const rules = rows.map((row, state) => {
    const entries = row.map((chance, column) => `${outcomes[column]}: ${chance}`);
    return `${kind}${head} when ${states[state]} -> { ${entries.join(', ')} }`;
  });
  const reading = `The rows seem to be ${states[0]} to ${states[rows.length - 1]}, and the columns ${outcomes[0]} to ${outcomes[width - 1]}.`;
  const lacking =
    rows.length < states.length ? ` The matrix has no row for ${states[rows.length]}, which needs a rule too.` : '';
  // A pattern sees only the start of a long line.
  return [
    [MATRIX, `${NO_MATRIX} ${reading}${lacking}`, (seen) => (seen === text ? [rules.join(NEW_LINE)] : [])],
    [MATRIX, NO_MATRIX],
  ];
}

/** `>= grade3 -> …` and `rated >= 3 -> …` */
function comparisonMistake(model: ast.Model, source: string): Mistake {
  const observations = itemsOf(model, 'observations');
  const families = observations.filter(({ sizes }) => sizes.length === 1).map(({ name }) => name);
  const rewrite = (_match: string, name: string, sign: string, bound: string): string[] => {
    const family = name || (families.length === 1 && !itemNames(model, 'observations').has(bound) ? families[0] : '');
    if (families.includes(family)) {
      const index = freshName('level', source.match(/\blevel\w*/g) ?? []);
      return [sign in COMPARE ? `${family}[${index}] when ${index} ${sign} ${bound}` : `${family}[${bound}]`];
    }
    if (!(sign in COMPARE)) return [bound];
    const [stem, number] = numbered(bound);
    const meeting = observations.filter(
      ({ name }) => numbered(name)[0] === stem && COMPARE[sign](numbered(name)[1], number),
    );
    return meeting.length > 0 ? [meeting.map((item) => nameText(item.name)).join(', ')] : [];
  };
  return [
    COMPARISON,
    "An edge must start with the names of observations. To compare the index of an observation with a value, use 'when'.",
    rewrite,
  ];
}

/** "CS3" is "CS" and 3. */
function numbered(name: string): [stem: string, number: number] {
  const stem = name.replace(/\d+$/, '');
  return [stem, stem === name ? NaN : Number(name.slice(stem.length))];
}

/** `cost any: [0, 5, 20]`. It takes the place of the error of type, which could not say what to write. */
export function checkRewardLists(model: ast.Model): Diagnostic[] {
  return model.rewards.flatMap((reward) => {
    const { kind, any, patterns, condition, value } = reward;
    if (value.$type !== 'ListLiteral') return [];
    const message = `This is an array, but it must be a number. Write one line for each state, as in '${kind} any when broken: 5'. Or make the array a constant, and pick a value with an index.`;
    const states = membersOf(model, 'states');
    if (condition || value.elements.length !== states.length || value.elements.some(({ loops }) => loops.length > 0))
      return diagnoseAt(TYPE_MISMATCH, value, message);
    const observations = membersOf(model, 'observations');
    const head = `${kind} ${any ? 'any' : patterns.map(codeOf).join(', ')}`;
    const lines = states.map(
      (state, at) =>
        `${head} when ${observations.includes(state) ? `state(${state})` : state}: ${codeOf(value.elements[at])}`,
    );
    const title = `Give these values to the states ${states[0]} to ${states[states.length - 1]}, in this order`;
    return diagnoseAt(TYPE_MISMATCH, value, message, [fix(title, replace(reward, lines.join(lineBreak(reward))))]);
  });
}

/** As source text. None where a family's indices are not plain numbers, as the model may be in no state to be compiled. */
function membersOf(model: ast.Model, kind: ItemKind): string[] {
  const families = itemsOf(model, kind).map(({ name, sizes }): string[] => {
    if (sizes.length === 0) return [nameText(name)];
    const ends = sizes.length === 1 ? /^(?:(\d+)\.\.)?(\d+)$/.exec(codeOf(sizes[0])) : null;
    const low = Number(ends?.[1] ?? 0);
    const length = ends?.[1] ? Number(ends[2]) - low + 1 : Number(ends?.[2]);
    return length <= MOST_MEMBERS ? Array.from({ length }, (_, at) => `${nameText(name)}[${low + at}]`) : [];
  });
  return families.every(({ length }) => length > 0) ? families.flat() : [];
}
