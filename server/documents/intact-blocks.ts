import { AstUtils, type AstNode } from 'langium';
import { diagnosticsOf } from '../../src/language/checks/check-file.js';
import { rivalLineOf } from '../../src/language/checks/rival.js';
import type { Block, SourceFile } from '../../src/language/generated/ast.js';
import { ownersOf, targetOf, usedName } from '../../src/language/names/lookup.js';
import { brokenLinesOf } from '../../src/language/syntax/parser.js';
import { fileOf, placeOf } from '../../src/language/syntax/places.js';
import { unquoted } from '../../src/language/syntax/tokens.js';
import { overlap } from './places.js';
import { keywordOf, statementsOf } from './statements.js';

/** The blocks of a file that none of its errors touches: not in the block, nor in its controller, its rival or its model. */
export function intactBlocks(root: SourceFile): Block[] {
  const file = fileOf(AstUtils.getDocument(root).uri);
  const errors = diagnosticsOf(root).filter(({ severity }) => severity === 'error');
  const hasError = (node: AstNode): boolean => {
    const { range } = placeOf(node);
    return (
      brokenLinesOf(root).some(({ container }) => container === node) ||
      errors.some(({ place }) => place?.file !== file || !place.range || !range || overlap(place.range, range))
    );
  };
  // Nothing else is checked until the imports are sound.
  if (root.imports.some(hasError)) return [];

  // By name, as a broken namesake may be the one that is meant.
  const spoilt = new Set(
    statementsOf(root).flatMap(({ node, broken = [] }, index, all) => {
      if (!node) return broken.slice(1, 2).map(({ image }) => unquoted(image));
      // Without a closing brace, the broken text after it may be its own.
      const mayGoOn = all.at(index + 1)?.broken && !keywordOf(node, '}');
      return 'name' in node && (mayGoOn || hasError(node)) ? [node.name] : [];
    }),
  );
  return root.blocks.filter((block) => {
    const [owners, rival] = [ownersOf(block), rivalLineOf(block)];
    if (rival && (!targetOf(rival) || spoilt.has(usedName(rival)))) return false;
    return owners.at(-1)?.$type === 'Model' && [block, ...owners].every(({ name }) => !spoilt.has(name));
  });
}
