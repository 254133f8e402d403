// What the headings and notes of a table tell of its direction.
import type { Cell } from './cells.js';

/** Which lines of a table are each one true state. */
export type Direction = 'rows' | 'columns';

export interface Cue {
  readonly direction: Direction;
  /** False for a word that some fields use the other way, as ecology calls the truth "observed". */
  readonly isSure: boolean;
  readonly cell: Cell;
}

/** What a word calls one side of a table. */
interface Role {
  readonly isTruth: boolean;
  readonly isSure: boolean;
}

const anyOf = (words: string): RegExp =>
  new RegExp(`^y?(?:${words.trim().replace(/\s+/g, '|')})(?:class|label|value)?(?:e?s)?$`, 'u');

const TRUTH = anyOf(`
  actual(ly)? true (ground)?truth gt ref reference real gold(standard)? target expected known annotat(ed|ion) ytest
  wahre? tatsächliche? referenz réel(le)? référence verdadero referencia 真实.{0,2} 实际.{0,2}`);
const READING = anyOf(`
  preds? predict(ed|ion)? map(ped)? classified detect(ed|ion) estimated? forecast(ed)? reported reading seen perceived
  recogni[sz]ed rated assigned inferred guess(ed)? diagnosed hat vorhergesagte? vorhersage prédite? prédiction predicho predicción 预测.{0,2}`);
const LIKELY_TRUTH = anyOf('state label stimulus disease');
const LIKELY_READING = anyOf('obs observ(ed|ation) measure(d|ment) output response model classifier sensor detector');

const ROWS = /^(rows?|vertical(ly)?|↓|⬇)$/;
const COLUMNS = /^(columns?|cols?|horizontal(ly)?|→|➡)$/;
/** What may stand between a side and its role, or beside a role in a heading. */
const FILLER = anyOf(`
  y a an the one each is are was were what in on of by as to for along across down show(n)? give(n)? hold list(ed)? contain
  represent correspond indicate denote stand instance sample class label value category categories condition data ground`);

const LONGEST_HEADING = 4;
/** Longer text is prose or data. */
const MOST_CHARACTERS = 400;

/** For text that stands at one side of the table, such as `Predicted class` above its columns. */
export function cuesOfHeading(cell: Cell, side: Direction): Cue[] {
  const words = wordsOf(cell.text);
  const said = words.filter((word) => !FILLER.test(word) || roleOf(word));
  if (words.length > LONGEST_HEADING || words.some((word) => /^\d/.test(word))) return [];
  const role = roleIn(said);
  // `True species` is a heading, but `Model A` is a title.
  const isHeading = role?.isSure
    ? roleOf(said[0]) || roleOf(said[said.length - 1])
    : words.every((word) => word === 'class' || roleOf(word));
  return role && isHeading ? [cueOf(side, role, cell)] : [];
}

/** The corner heads the rows, unless it names both sides, as `Map \ Reference` does. */
export function cuesOfCorner(cell: Cell): Cue[] {
  const explained = cuesOfSentence(cell);
  if (explained.length > 0) return explained;
  return /[\\/|╲＼／]/.test(cell.text) ? cuesOfPair(cell, /[\\/|╲＼／]+/) : cuesOfHeading(cell, 'rows');
}

/** For a title or a note. There a slash tells nothing, and nor does `Predicted vs actual`. */
export function cuesOfNote(cell: Cell): Cue[] {
  const explained = cuesOfSentence(cell);
  const isPath = /\\\S*\.\w/.test(cell.text.slice(0, MOST_CHARACTERS));
  return explained.length > 0 || isPath ? explained : cuesOfPair(cell, /\\+/);
}

/** The sure cues if there are any, and else the others. Two doubtful ones that agree make each other sure. */
export function weighed(cues: readonly Cue[]): Cue[] {
  const sure = cues.filter(({ isSure }) => isSure);
  if (sure.length > 0) return sure;
  const isSure = cues.length > 1 && cues.every(({ direction }) => direction === cues[0].direction);
  return cues.map((cue) => ({ ...cue, isSure }));
}

export function opposite(direction: Direction): Direction {
  return direction === 'rows' ? 'columns' : 'rows';
}

function cuesOfPair(cell: Cell, divider: RegExp): Cue[] {
  const parts = cell.text.length > MOST_CHARACTERS ? [] : cell.text.split(divider);
  if (parts.length !== 2) return [];
  return parts.flatMap((part, index) => {
    const role = roleIn(wordsOf(part));
    return role ? cueOf(index === 0 ? 'rows' : 'columns', role, cell) : [];
  });
}

/** Text that names a side: `Rows are predictions`, `Actual (columns)`, `Map ↓ Reference →`. */
function cuesOfSentence(cell: Cell): Cue[] {
  const words = wordsOf(cell.text);
  const sides = [...new Set(words.flatMap((word) => sideOf(word) ?? []))];
  if (sides.length === 0 || words.some((word) => /^(not|no|t|transposed?)$/.test(word))) return [];
  const roles = words.flatMap((word) => roleOf(word) ?? []).filter(({ isSure }) => isSure);
  // However the sentence is built, the first side goes with the first role.
  if (sides.length === 2 && roles.length === 2 && roles[0].isTruth !== roles[1].isTruth)
    return [cueOf(sides[0], roles[0], cell)];
  if (/(rows?|columns?) +(and|&|\/) +(rows?|columns?)/i.test(cell.text)) return [];
  const clauses = cell.text.split(/[;,.\\/|\n]|\b(?:and|while|vs)\b/i).map(wordsOf);
  return clauses.flatMap((clause) => cuesOfClause(clause, sides.length === 2, cell));
}

/** A note that names just one side must tie it to its role: `Rows with no label were left out` does not. */
function cuesOfClause(words: readonly string[], namesBothSides: boolean, cell: Cell): Cue[] {
  const [side, ...others] = words.flatMap((word) => sideOf(word) ?? []);
  const role = roleIn(words);
  if (!side || others.length > 0 || !role) return [];
  const ends = [words.findIndex(sideOf), words.findIndex((word) => roleOf(word)?.isSure === role.isSure)];
  const between = words.slice(Math.min(...ends) + 1, Math.max(...ends));
  return namesBothSides || between.every((word) => FILLER.test(word) || roleOf(word)) ? [cueOf(side, role, cell)] : [];
}

function cueOf(side: Direction, { isTruth, isSure }: Role, cell: Cell): Cue {
  return { direction: isTruth ? side : opposite(side), isSure, cell };
}

/** A sure word outweighs a doubtful one, as in `Predicted label`. Words that disagree tell nothing. */
function roleIn(words: readonly string[]): Role | undefined {
  const roles = words.flatMap((word) => roleOf(word) ?? []);
  const best = roles.some(({ isSure }) => isSure) ? roles.filter(({ isSure }) => isSure) : roles;
  return best.every(({ isTruth }) => isTruth === best[0].isTruth) ? best.at(0) : undefined;
}

function roleOf(word: string): Role | undefined {
  if (TRUTH.test(word) || READING.test(word)) return { isTruth: TRUTH.test(word), isSure: true };
  if (LIKELY_TRUTH.test(word) || LIKELY_READING.test(word)) return { isTruth: LIKELY_TRUTH.test(word), isSure: false };
  return undefined;
}

function sideOf(word: string): Direction | undefined {
  return ROWS.test(word) ? 'rows' : COLUMNS.test(word) ? 'columns' : undefined;
}

/** In lower case, and split as `PredictedClass`, `y_true` and `Reference.data` are meant. */
function wordsOf(text: string): string[] {
  if (text.length > MOST_CHARACTERS) return [];
  const spaced = text.normalize('NFKC').replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ');
  const joined = spaced.toLowerCase().replace(/\by[\s_.]test\b/, 'ytest');
  return joined.match(/\p{L}+|\d+|[↓⬇→➡]/gu) ?? [];
}
