// Which columns of a log hold the true states and the outcomes.
import { UNKNOWN_COLUMN } from '../rules.js';
import { blankAt, isComment, isNumeric, isWide, type Line } from './cells.js';
import { refuseCell } from './refusal.js';
import { columnOf, isName, listed, noSuchColumn, type TableRequest } from './request.js';
import { roleIn, wordsOf, type Role } from './roles.js';
import type { Sheet } from './sheet.js';

export interface LogColumns {
  readonly header: Line;
  readonly given: number;
  readonly drawn: number;
  readonly grouped: readonly number[];
  readonly pooled: readonly number[];
}

interface Candidate {
  readonly column: number;
  readonly heading: string;
  readonly role?: Role;
  /** Whether most of its cells are names of that kind. */
  readonly hasGiven: boolean;
  readonly hasDrawn: boolean;
  readonly repeats: boolean;
}

type Pair = readonly [given: Candidate, drawn: Candidate];

const MOST_TITLES = 10;
const ROWS_SAMPLED = 200;
const MOST_CANDIDATES = 100;

const COUNT = /^(counts?|freq|frequency|n|(n|num|number|numberof)(samples|cases|obs)|anzahl)$/;
/** These may also head a measurement in a log of samples. */
const LIKELY_COUNT = /^(0|values?|size|totals?|num|number|samples|cases)$/;
const SHARE =
  /^(p|probs?|probability|probabilities|chance|share|proportion|prop|fraction|rate|percent|percentage|pct)$/;

/** What a heading says of the numbers under it. */
export function numbersUnder(heading: string): 'counts' | 'likely' | 'probabilities' | undefined {
  const word = wordsOf(heading).join('');
  return COUNT.test(word)
    ? 'counts'
    : LIKELY_COUNT.test(word)
      ? 'likely'
      : SHARE.test(word)
        ? 'probabilities'
        : undefined;
}

/** Undefined if the file is no log. Throws an `InputError`. */
export function logColumnsOf(sheet: Sheet, request: TableRequest): LogColumns | undefined {
  const { using, grouped, pooled } = request;
  // A header may start with `#`, for the number of the row.
  const lines = sheet.head.filter((cells) => isWide(cells) && (!isComment(cells) || cells[0].text === '#'));
  for (const [index, written] of lines.slice(0, MOST_TITLES).entries()) {
    const body = lines.slice(index + 1, index + 1 + ROWS_SAMPLED);
    // R gives no heading to the names of the rows.
    const isShort = body.length > 0 && body.every((cells) => cells.length === written.length + 1);
    const header = isShort ? [blankAt(written[0].start), ...written] : written;
    const find = (heading: string): number => {
      const column = columnOf(heading, header);
      return column >= 0 ? column : refuseCell(sheet.source, header[0], UNKNOWN_COLUMN, noSuchColumn(heading, header));
    };
    if (
      using
        ? using.some((heading) => columnOf(heading, header) < 0)
        : body.length === 0 || body[0].length > header.length
    )
      continue;
    const pair = using?.map(find) ?? pairIn(header, body, sheet, request);
    if (!pair) continue;
    if (pair[0] === pair[1]) {
      const message = "After 'using', the rule names this column twice. Name two different columns.";
      refuseCell(sheet.source, header[pair[0]], UNKNOWN_COLUMN, message);
    }
    return { header, given: pair[0], drawn: pair[1], grouped: grouped.map(find), pooled: pooled.map(find) };
  }
  if (!using) return undefined;
  const header = lines.at(0) ?? [blankAt(0)];
  const missing = using.find((heading) => columnOf(heading, header) < 0) ?? using[0];
  return refuseCell(sheet.source, header[0], UNKNOWN_COLUMN, noSuchColumn(missing, header));
}

/** The pairs of columns with the best claim to be the true states and the outcomes. Undefined if none has any. */
function likeliestPairs(header: Line, body: readonly Line[], request: TableRequest): Pair[] | undefined {
  const candidates = candidatesIn(header, body, request);
  const names = header.filter(({ text }) => isName(text, request)).length;
  const all = candidates.flatMap((given) =>
    candidates.flatMap((drawn): Pair[] => (given === drawn ? [] : [[given, drawn]])),
  );
  // A log repeats its true states, as a matrix does not. A short one may still be told by its headings.
  const pairs = all.filter(
    (pair) => pair[0].repeats || (names < 2 && candidates.length === 2) || pair.every(({ role }) => role),
  );
  const fitting = pairs.filter(([given, drawn]) => given.hasGiven && drawn.hasDrawn);
  const isTold = (pair: Pair): boolean => areTold(pair, candidates.length === 2, request);
  const headed = pairs.filter(
    (pair) =>
      (pair[0].repeats || candidates.length === 2) &&
      pair.every(({ role, heading }) => role && !isName(heading, request)) &&
      isTold(pair),
  );
  const told = fitting.some(isTold) ? fitting.filter(isTold) : headed;
  // Labels that fit one way only need no heading.
  const open = told.length > 0 || names === 0 ? fitting.filter((pair) => pair[0].repeats || isTold(pair)) : [];
  const possible = open.filter((pair) => !isContradicted(pair) && pair.some(({ role }) => role?.isSure));
  // A pair that rests on one heading must have no rival.
  return [
    told.filter((pair) => pair.every(({ role }) => role?.isSure)),
    told.filter(([given, drawn]) => given.role?.isTruth && drawn.role?.isTruth === false),
    fitting.some(isTold) ? possible : told,
    open,
  ].find(({ length }) => length > 0);
}

function pairIn(header: Line, body: readonly Line[], sheet: Sheet, request: TableRequest): number[] | undefined {
  const chosen = likeliestPairs(header, body, request);
  if (!chosen) return undefined;
  if (chosen.length === 1 && !isContradicted(chosen[0])) return chosen[0].map(({ column }) => column);
  const headings = [...new Set(chosen.flat().map(({ heading }) => heading))];
  const [question, clause] = request.isTransition
    ? ['the state before a step, and which is the state after it', 'before -> after']
    : ['the true state, and which is the reading', 'truth -> reading'];
  const message = `This is a log, but its headings do not say which column of ${listed(headings)} is ${question}. Name the two columns in the rule, as in 'using ${clause}'.`;
  const changes = chosen.map(([given, drawn]) => ({ using: [given.heading, drawn.heading] as const }));
  return refuseCell(sheet.source, header[chosen[0][0].column], UNKNOWN_COLUMN, message, changes);
}

function candidatesIn(header: Line, body: readonly Line[], request: TableRequest): Candidate[] {
  const filtered = [...request.grouped, ...request.pooled].map((heading) => columnOf(heading, header));
  return header.slice(0, MOST_CANDIDATES).flatMap(({ text: heading }, column) => {
    if (!heading || isNumeric(heading) || numbersUnder(heading) || filtered.includes(column)) return [];
    const texts = body.map((cells) => cells.at(column)?.text ?? '');
    const distinct = [...new Set(texts)];
    const areMostly = (fits: (text: string) => boolean): boolean => {
      const fitting = new Set(distinct.filter(fits));
      return texts.filter((text) => fitting.has(text)).length * 2 > texts.length;
    };
    return {
      column,
      heading,
      role: roleIn(wordsOf(heading), request.roleOf),
      hasGiven: areMostly((text) => request.isGiven(text)),
      hasDrawn: areMostly((text) => request.isDrawn(text)),
      repeats: distinct.length < texts.length,
    };
  });
}

/** One sure heading is enough if its partner is plainly a label too, as `fold` is not. */
function areTold(pair: Pair, areAlone: boolean, request: TableRequest): boolean {
  const [given, drawn] = pair;
  if (isContradicted(pair)) return false;
  if (given.role?.isTruth && drawn.role?.isTruth === false) return true;
  const isPartner = ({ role, heading }: Candidate, other: Candidate): boolean =>
    areAlone ||
    role !== undefined ||
    request.isVariable(heading) ||
    wordsOf(other.heading).includes(heading.toLowerCase());
  return (
    (given.role?.isSure === true && isPartner(drawn, given)) || (drawn.role?.isSure === true && isPartner(given, drawn))
  );
}

function isContradicted([given, drawn]: Pair): boolean {
  return (given.role?.isSure === true && !given.role.isTruth) || (drawn.role?.isSure === true && drawn.role.isTruth);
}
