// What the headings and notes of a table tell of its direction.
import type { Cell } from './cells.js';
import { FILLER, MOST_CHARACTERS, roleIn, wordsOf, type Role, type RoleOf } from './roles.js';

/** Which lines of a table are each one true state. */
export type Direction = 'rows' | 'columns';

export interface Cue {
  readonly direction: Direction;
  /** False for a word that some fields use the other way, as ecology calls the truth "observed". */
  readonly isSure: boolean;
  readonly cell: Cell;
}

const ROWS = /^(rows?|vertical(ly)?|↓|⬇)$/;
const COLUMNS = /^(columns?|cols?|horizontal(ly)?|→|➡)$/;

const LONGEST_HEADING = 4;

/** For text that stands at one side of the table, such as `Predicted class` above its columns. */
export function cuesOfHeading(cell: Cell, side: Direction, roleOf: RoleOf): Cue[] {
  const words = wordsOf(cell.text);
  const said = words.filter((word) => !FILLER.test(word) || roleOf(word));
  if (words.length > LONGEST_HEADING || words.some((word) => /^\d/.test(word))) return [];
  const role = roleIn(said, roleOf);
  // `True species` is a heading, but `Model A` is a title.
  const isHeading = role?.isSure
    ? roleOf(said[0]) || roleOf(said[said.length - 1])
    : words.every((word) => word === 'class' || roleOf(word));
  return role && isHeading ? [cueOf(side, role, cell)] : [];
}

/** The corner heads the rows, unless it names both sides, as `Map \ Reference` does. */
export function cuesOfCorner(cell: Cell, roleOf: RoleOf): Cue[] {
  const explained = cuesOfSentence(cell, roleOf);
  if (explained.length > 0) return explained;
  return /[\\/|╲＼／]/.test(cell.text) ? cuesOfPair(cell, /[\\/|╲＼／]+/, roleOf) : cuesOfHeading(cell, 'rows', roleOf);
}

/** For a title or a note. There a slash tells nothing, and nor does `Predicted vs actual`. */
export function cuesOfNote(cell: Cell, roleOf: RoleOf): Cue[] {
  const explained = cuesOfSentence(cell, roleOf);
  const isPath = /\\\S*\.\w/.test(cell.text.slice(0, MOST_CHARACTERS));
  return explained.length > 0 || isPath ? explained : cuesOfPair(cell, /\\+/, roleOf);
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

function cuesOfPair(cell: Cell, divider: RegExp, roleOf: RoleOf): Cue[] {
  const parts = cell.text.length > MOST_CHARACTERS ? [] : cell.text.split(divider);
  if (parts.length !== 2) return [];
  return parts.flatMap((part, index) => {
    const role = roleIn(wordsOf(part), roleOf);
    return role ? cueOf(index === 0 ? 'rows' : 'columns', role, cell) : [];
  });
}

/** Text that names a side: `Rows are predictions`, `Actual (columns)`, `Map ↓ Reference →`. */
function cuesOfSentence(cell: Cell, roleOf: RoleOf): Cue[] {
  const words = wordsOf(cell.text);
  const sides = [...new Set(words.flatMap((word) => sideOf(word) ?? []))];
  if (sides.length === 0 || words.some((word) => /^(not|no|t|transposed?)$/.test(word))) return [];
  const roles = words.flatMap((word) => roleOf(word) ?? []).filter(({ isSure }) => isSure);
  // However the sentence is built, the first side goes with the first role.
  if (sides.length === 2 && roles.length === 2 && roles[0].isTruth !== roles[1].isTruth)
    return [cueOf(sides[0], roles[0], cell)];
  // `Rows correspond to states` does not say where a transition goes to.
  if (words.some((word) => /^(from|to)$/.test(word) && roleOf(word))) return [];
  if (/(rows?|columns?) +(and|&|\/) +(rows?|columns?)/i.test(cell.text)) return [];
  const clauses = cell.text.split(/[;,.\\/|\n]|\b(?:and|while|vs)\b/i).map(wordsOf);
  return clauses.flatMap((clause) => cuesOfClause(clause, sides.length === 2, cell, roleOf));
}

/** A note that names just one side must tie it to its role: `Rows with no label were left out` does not. */
function cuesOfClause(words: readonly string[], namesBothSides: boolean, cell: Cell, roleOf: RoleOf): Cue[] {
  const [side, ...others] = words.flatMap((word) => sideOf(word) ?? []);
  const role = roleIn(words, roleOf);
  if (!side || others.length > 0 || !role) return [];
  const ends = [words.findIndex(sideOf), words.findIndex((word) => roleOf(word)?.isSure === role.isSure)];
  const between = words.slice(Math.min(...ends) + 1, Math.max(...ends));
  return namesBothSides || between.every((word) => FILLER.test(word) || roleOf(word)) ? [cueOf(side, role, cell)] : [];
}

export function cueOf(side: Direction, { isTruth, isSure }: Role, cell: Cell): Cue {
  return { direction: isTruth ? side : opposite(side), isSure, cell };
}

function sideOf(word: string): Direction | undefined {
  return ROWS.test(word) ? 'rows' : COLUMNS.test(word) ? 'columns' : undefined;
}
