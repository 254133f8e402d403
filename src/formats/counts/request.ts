import { quote } from '../../model/quote.js';
import type { Line } from './cells.js';
import { labelFinder } from './labels.js';
import type { Form } from './refusal.js';
import type { RoleOf } from './roles.js';

/** What a rule asks of its file, and what its model knows. */
export interface TableRequest {
  readonly form: Form;
  readonly isTransition: boolean;
  readonly roleOf: RoleOf;
  /** The headings of a log's true states and of its outcomes. */
  readonly using?: readonly [given: string, drawn: string];
  /** The headings of the columns that part the rows into groups. */
  readonly grouped: readonly string[];
  /** Those whose groups are pooled on purpose. */
  readonly pooled: readonly string[];
  isGiven(label: string): boolean;
  isDrawn(label: string): boolean;
  isVariable(heading: string): boolean;
}

const MOST_LISTED = 8;

export function isName(label: string, request: TableRequest): boolean {
  return request.isDrawn(label) || request.isGiven(label);
}

/** -1 if there is no such column. */
export function columnOf(heading: string, header: Line): number {
  return labelFinder(header.map(({ text }) => text))(heading) ?? -1;
}

export function listed(names: readonly string[]): string {
  return names.slice(0, MOST_LISTED).map(quote).join(', ') + (names.length > MOST_LISTED ? ' and more' : '');
}

export function noSuchColumn(heading: string, header: Line): string {
  const headings = header.flatMap(({ text }) => text || []);
  return `The rule names the column ${quote(heading)}, but the header has ${listed(headings)}. Correct the rule or the header.`;
}
