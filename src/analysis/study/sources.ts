import type { ExplanationSources } from '../../engine/explain/explain.js';
import type { Place } from '../../model/diagnostic.js';
import { shorten } from '../../model/quote.js';
import type { Study } from './study.js';

const LONGEST_TEXT = 60;

/** Where a study's rows and nodes are written. */
export function sourcesOf(study: Study): Omit<ExplanationSources, 'ownDelta'> {
  const { model, opened } = study;
  const linesByFile = new Map<string, string[]>();
  const textAt = ({ file, range }: Place): string => {
    const lines = linesByFile.get(file) ?? opened.files.readText(file).split(/\r\n|\r|\n/);
    linesByFile.set(file, lines);
    const line = lines[range?.start.line ?? 0].slice(range?.start.character ?? 0).slice(0, 10 * LONGEST_TEXT);
    // A rule's head says which rows it gives.
    return shorten(
      line
        .split(/ -> | \/\//)[0]
        .replace(/\s+/g, ' ')
        .trim(),
      LONGEST_TEXT,
    );
  };
  return {
    rowPlace: (table, row) => model.rowPlace(table, row),
    nodePlace(node) {
      const owner = study.ownerOf(node);
      return owner.written?.nodePlace(owner.node);
    },
    textAt,
  };
}
