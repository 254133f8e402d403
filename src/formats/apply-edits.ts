import type { Position, TextEdit } from '../model/diagnostic.js';

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const lineStarts = [0, ...[...text.matchAll(/\r\n|\r|\n/g)].map((lineEnd) => lineEnd.index + lineEnd[0].length)];
  const offsetOf = ({ line, character }: Position): number => (lineStarts[line] ?? text.length) + character;
  let [edited, done] = ['', 0];
  for (const { range, newText } of edits.toSorted((a, b) => offsetOf(a.range.start) - offsetOf(b.range.start))) {
    edited += text.slice(done, offsetOf(range.start)) + newText;
    done = offsetOf(range.end);
  }
  return edited + text.slice(done);
}
