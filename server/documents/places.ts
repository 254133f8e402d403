import { URI } from 'vscode-uri';
import * as language from '../../src/language/syntax/places.js';
import type { Position, Range } from '../../src/model/diagnostic.js';

export const FILE_START: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** What a `Place` calls the document with this URI. */
export function fileOf(uri: string): string {
  return language.fileOf(URI.parse(uri));
}

export function uriOf(file: string): string {
  return language.uriOf(file).toString();
}

/** Ranges that only touch overlap too, as a cursor at the end of a word is on it. */
export function overlap(first: Range, second: Range): boolean {
  return !isBefore(first.end, second.start) && !isBefore(second.end, first.start);
}

function isBefore(first: Position, second: Position): boolean {
  return first.line < second.line || (first.line === second.line && first.character < second.character);
}
